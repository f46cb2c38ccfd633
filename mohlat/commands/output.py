"""Print a table for people, or JSON alone for programs."""

import json
from collections.abc import Iterable
from datetime import date
from typing import Annotated

import typer

from calendars import jalali

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else.")]


def print_json(value: object) -> None:
    print(json.dumps(value, ensure_ascii=False, indent=2))


def print_table(headings: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    from rich import box  # Rich is slow to import, and only a table needs it
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(*headings, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(str(cell)) for cell in row))  # as Text, brackets are not markup
    console = Console()
    Console(width=console.width if console.is_terminal else 200).print(table)


def spelled(day: date) -> str:
    return f"{day:%a} {jalali(day)} ({day})"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def plain(text: str) -> str:
    """Put text on one line, and drop anything that a terminal would obey."""
    return "".join(c for c in text.replace("\n", " ") if c.isprintable() or c == "\u200c")
