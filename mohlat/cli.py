"""The `mohlat` command. Status 2 means bad input, and 1 any other failure."""

import sys

import typer

from language import BadInput, Refusal, TooLarge
from mohlat.commands import dates, servers, store

app = typer.Typer(
    help="Approval paths and working-day deadlines for emergency exercises.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for commands in (dates, servers, store):
    app.add_typer(commands.app)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe would otherwise take a code page that has no Persian.
        stream.reconfigure(encoding="utf-8", errors="replace")  # type: ignore[union-attr]
    try:
        app(prog_name="mohlat")
    except Refusal as refusal:
        print(f"mohlat: {refusal} {refusal.__cause__ or ''}".strip(), file=sys.stderr)
        sys.exit(2 if isinstance(refusal, BadInput | TooLarge) else 1)
    except OSError as error:
        print(f"mohlat: {error}", file=sys.stderr)
        sys.exit(1)
