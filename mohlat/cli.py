"""This is the `mohlat` command. Status 2 means bad input, and 1 any other failure."""

import gc
import sys
from typing import Annotated

import typer

from language import BadInput, Refusal, TooLarge
from mohlat.commands import check, dates, directory, grading, registers, rulebooks, servers, store


def _app() -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_options)
    for commands in (check, dates, servers, directory, registers, store, rulebooks, grading):
        app.add_typer(commands.app)
    return app


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"mohlat {version('mohlat')}")
        raise typer.Exit


def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Approval paths and working-day deadlines for emergency exercises."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe would otherwise take a code page that has no Persian.
        stream.reconfigure(encoding="utf-8", errors="replace")  # type: ignore[union-attr]
    gc.freeze()  # the collector need not walk all that was imported, now or on exit
    try:
        _app()(prog_name="mohlat")
    except Refusal as refusal:
        print(f"mohlat: {refusal} {refusal.__cause__ or ''}".strip(), file=sys.stderr)
        sys.exit(2 if isinstance(refusal, BadInput | TooLarge) else 1)
    except OSError as error:
        print(f"mohlat: {error}", file=sys.stderr)
        sys.exit(1)
