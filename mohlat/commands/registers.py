"""These commands take a secretariat's register into the store, and out of it."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Literal

import typer

from calendars import read_date, read_year
from language import BadInput, Label
from mohlat.commands.check import (
    ColumnOption,
    CompanyOption,
    HistoryOption,
    RegisterArgument,
    print_remarks,
    read_file,
    remarks_as_json,
    stop_on,
)
from mohlat.commands.opening import opened_store
from mohlat.commands.output import AsJson, print_json
from registers import with_history_before

app = typer.Typer()

OfficeOption = Annotated[str, typer.Option(help="The office, with all below it.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Only show the preview.")]
Yes = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask at a terminal.")]
Filter = Annotated[str | None, typer.Option(help="As in GET /exercises.")]


@app.command(name="import")
def import_(
    file: RegisterArgument,
    column: ColumnOption = None,
    dry_run: DryRun = False,
    yes: Yes = False,
    organisation: OfficeOption = "ministry",
    as_json: AsJson = False,
    history_before: HistoryOption = None,
    company: CompanyOption = None,
) -> None:
    """Store a register's rows as files from paper: all of them, or none."""
    from secretariat import transfers
    from secretariat.maintenance import operator

    until = read_date(history_before) if history_before else None
    with opened_store() as store:
        caller = operator(store, organisation)
        with store.read(caller) as tx, _progress("Checking") as progress:
            register = read_file(file, tx.rulebook, column, company)
            register = with_history_before(register, until, tx.today)
            outcome = transfers.preview_import(tx, register, progress)
        if not as_json:
            print_remarks(outcome.notes, register)
            print(f"New: {outcome.created}. With new days: {outcome.updated}.", end=" ")
            history = f" Kept as history: {outcome.history}." if outcome.history else ""
            print(f"Unchanged: {outcome.unchanged}.{history}")
        stored = not (outcome.faults or dry_run)
        if stored and sys.stdin.isatty() and not (yes or as_json):
            typer.confirm("Store them?", abort=True)
        if stored:
            with store.write(caller) as tx, _progress("Storing") as progress:
                outcome = transfers.import_register(tx, register, progress)
    if as_json:
        names = ("created", "updated", "unchanged", "history")
        counts = {name: getattr(outcome, name) for name in names}
        print_json(
            {"stored": stored, **counts, **remarks_as_json(outcome.faults, outcome.notes, register)}
        )
    else:
        print("Stored." if stored else "Nothing was stored.")
    stop_on(outcome.faults)


@app.command()
def export(
    file: Annotated[Path, typer.Argument(help="Ends in .xlsx or .csv.")],
    report: Annotated[
        str | None, typer.Option(metavar="YEAR", help="That year's report instead.")
    ] = None,
    organisation: OfficeOption = "ministry",
    state: Filter = None,
    type: Filter = None,
    level: Filter = None,
    flag: Filter = None,
    year: Filter = None,
    english: Annotated[bool, typer.Option("--english", help="Not in Persian.")] = False,
) -> None:
    """Write the register to a file."""
    from secretariat import transfers
    from secretariat.fields import parse
    from secretariat.maintenance import operator
    from secretariat.overviews import ExerciseFilter
    from secretariat.storage import private_files

    format = format_of(file)
    wanted = {"state": state, "type": type, "level": level, "flag": flag, "year": year}
    with opened_store() as store, store.read(operator(store, organisation)) as tx:
        if report:
            made = transfers.export_report(
                tx, read_year(report), None, format, "en" if english else "fa"
            )
        else:
            made = transfers.export_register(
                tx, parse(ExerciseFilter, wanted), format, "en" if english else "fa"
            )
    with private_files.appearing_whole(file) as written:
        written.write(made.content)
    print(f"Wrote {file}, for {organisation} and all below it.")


def format_of(file: Path) -> Literal["xlsx", "csv"]:
    formats: dict[str, Literal["xlsx", "csv"]] = {".xlsx": "xlsx", ".csv": "csv"}
    if file.suffix.lower() not in formats:
        raise BadInput("bad_file", Label.as_typed("The file's name must end in .xlsx or .csv."))
    return formats[file.suffix.lower()]


@contextmanager
def _progress(doing: str) -> Iterator[Callable[[int, int], None]]:
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(doing, total=None)

        def show(done: int, rows: int) -> None:
            bar.update(task, completed=done, total=rows)
            if not console.is_terminal and done % 2000 == 0 < done:
                print(f"{doing}: {done} of {rows} rows", file=sys.stderr)

        yield show
