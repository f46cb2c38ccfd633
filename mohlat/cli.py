"""The `mohlat` command. Status 2 means bad input, and 1 any other failure."""

import sys
from importlib import import_module

import typer

from language import BadInput, Refusal, TooLarge

_MODULES = ("check", "dates", "servers", "registers", "store", "rulebooks", "grading")
_ALONE = {"check": ["check"], "deadline": ["dates"], "calendar": ["dates"], "grade": ["grading"]}
"""These need no server, which is slow to import."""


def _app(command: str) -> typer.Typer:
    app = typer.Typer(
        help="Approval paths and working-day deadlines for emergency exercises.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    for name in _ALONE.get(command, _MODULES):
        app.add_typer(import_module(f"mohlat.commands.{name}").app)
    return app


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe would otherwise take a code page that has no Persian.
        stream.reconfigure(encoding="utf-8", errors="replace")  # type: ignore[union-attr]
    try:
        _app("".join(sys.argv[1:2]))(prog_name="mohlat")
    except Refusal as refusal:
        print(f"mohlat: {refusal} {refusal.__cause__ or ''}".strip(), file=sys.stderr)
        sys.exit(2 if isinstance(refusal, BadInput | TooLarge) else 1)
    except OSError as error:
        print(f"mohlat: {error}", file=sys.stderr)
        sys.exit(1)
