"""These commands take the directory of organisations and people into the store, and out of it."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from mohlat.commands.check import RegisterArgument, spreadsheet_bytes, stop_on
from mohlat.commands.opening import opened_store
from mohlat.commands.output import AsJson, print_json
from mohlat.commands.registers import DryRun, OfficeOption, Yes, format_of
from mohlat.commands.remarks import grouped_lines
from registers import read_directory

app = typer.Typer()


@app.command()
def import_directory(
    file: RegisterArgument,
    dry_run: DryRun = False,
    yes: Yes = False,
    organisation: OfficeOption = "ministry",
    as_json: AsJson = False,
) -> None:
    """Store a spreadsheet's organisations and people: all of them, or none."""
    from secretariat import transfers
    from secretariat.maintenance import operator

    with opened_store() as store:
        caller, directory = operator(store, organisation), read_directory(spreadsheet_bytes(file))
        with store.read(caller) as tx:
            outcome = transfers.preview_directory(tx, directory)
        if not as_json:
            for line in grouped_lines(outcome.notes):
                print(line)
            for name, tally in (("Organisations", outcome.organisations), ("Users", outcome.users)):
                print(f"{name}: {tally.created} new, {tally.updated} changed,", end=" ")
                print(f"{tally.unchanged} unchanged.")
        stored = not (outcome.faults or dry_run)
        if stored and sys.stdin.isatty() and not (yes or as_json):
            typer.confirm("Store them?", abort=True)
        if stored:
            with store.write(caller) as tx:
                outcome = transfers.import_directory(tx, directory)
    if as_json:
        print_json(
            {
                "stored": stored,
                "organisations": asdict(outcome.organisations),
                "users": asdict(outcome.users),
                "errors": [fault.in_language("en") for fault in outcome.faults],
                "notes": [note.in_language("en") for note in outcome.notes],
            }
        )
    else:
        print("Stored." if stored else "Nothing was stored.")
    stop_on(outcome.faults)


@app.command()
def export_directory(
    file: Annotated[Path, typer.Argument(help="Ends in .xlsx or .csv.")],
    organisation: OfficeOption = "ministry",
    english: Annotated[bool, typer.Option("--english", help="Not in Persian.")] = False,
) -> None:
    """Write the organisations and their users to a file. Of a new store, that is a template."""
    from secretariat import transfers
    from secretariat.maintenance import operator
    from secretariat.storage import private_files

    format = format_of(file)
    with opened_store() as store, store.read(operator(store, organisation)) as tx:
        made = transfers.export_directory(tx, format, "en" if english else "fa")
    with private_files.appearing_whole(file) as written:
        written.write(made.content)
    print(f"Wrote {file}, for {organisation} and all below it.")
