"""A register, judged with no store."""

import gc
import json
import sys
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Annotated

import typer
from pydantic_core import to_json

from calendars import jalali, read_date
from formats.tables import LARGEST_MB
from mohlat.commands.output import AsJson, plain
from mohlat.commands.public import RulebookName, Weekend, public_calendar, source_of, today_in
from registers import Check, Register, Remark, Verdict, read_mapping, read_register
from workflow import Obligation, Rulebook, read_rulebook, states

app = typer.Typer()

File = Annotated[Path, typer.Argument(exists=True, dir_okay=False, help="CSV or xlsx.")]
Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="HEADING=COLUMN", help="What an unknown heading stands for."),
]


@app.command()
def check(
    file: File,
    today: Annotated[str | None, typer.Option(help="Judge it as of that day.")] = None,
    column: Columns = None,
    rulebook_name: RulebookName = "energy",
    weekend: Weekend = None,
    as_json: AsJson = False,
) -> None:
    """Say what is late and missing in a register. Stores nothing."""
    gc.disable()  # every row is kept to the end, and the collector would only walk them again
    rulebook = read_rulebook(source_of(rulebook_name))
    day = read_date(today) if today else today_in(rulebook)
    register = read_file(file, rulebook, column)
    checked = Check(register, rulebook, public_calendar(rulebook, weekend), day)
    if as_json:
        _print_as_json(checked, register)
    else:
        _print_verdicts(checked.verdicts(), day)
        print_remarks(checked.notes, register)
    gc.enable()
    stop_on(checked.faults)


def read_file(file: Path, rulebook: Rulebook, columns: list[str] | None) -> Register:
    with file.open("rb") as opened:
        data = opened.read(LARGEST_MB * 1024 * 1024 + 1)
    return read_register(data, rulebook, read_mapping(columns or ()))


def _print_verdicts(verdicts: Iterable[Verdict], today: date) -> None:
    rows = flagged = 0
    for verdict in verdicts:
        entry, exercise, flags = verdict.entry, verdict.assessment.exercise, verdict.flags
        rows, flagged = rows + 1, flagged + bool(flags)
        if flags:
            state = states.state_labels(exercise.rulebook)[exercise.state]
            print(plain(f"Row {entry.place.row}, {entry.plan.reference}: {state.text('en')}"))
            print(plain(f"  {entry.plan.title} ({entry.company})"))
            print(*(f"  {flag.code}: {flag.message.text('en')}" for flag in flags), sep="\n")
    print(f"On {jalali(today)}, something is late or missing in {flagged} of {rows} rows.")


def _print_as_json(checked: Check, register: Register) -> None:
    """A row at a time, so that a long register is never in memory twice."""
    separator = ""
    print('{"rows": [', end="")
    for verdict in checked.verdicts():
        sys.stdout.write(f"{separator}\n{to_json(_row(verdict)).decode()}")
        separator = ","
    rest = json.dumps(remarks_as_json(checked.faults, checked.notes, register), ensure_ascii=False)
    print(f"\n], {rest[1:]}")


def _row(verdict: Verdict) -> dict[str, object]:
    entry, assessment = verdict.entry, verdict.assessment
    flags = [
        {"code": flag.code, "message": flag.message.text("en"), "obligation": flag.obligation}
        for flag in verdict.flags
    ]
    return {
        "sheet": entry.place.sheet,
        "row": entry.place.row,
        "reference": entry.plan.reference,
        "state": assessment.exercise.state,
        "obligations": [_obligation(owed, assessment.today) for owed in assessment.obligations],
        "flags": flags,
    }


def _obligation(owed: Obligation, today: date) -> dict[str, object]:
    due, safe_due, received_on = owed.due, owed.deadline.safe_due, owed.received_on
    return {
        "key": owed.key,
        "due": due,
        "due_jalali": jalali(due),
        "safe_due": safe_due,
        "safe_due_jalali": jalali(safe_due),
        "provisional": owed.deadline.provisional,
        "status": owed.status(today),
        "received_on": received_on,
        "received_on_jalali": received_on and jalali(received_on),
        "working_days_late": owed.working_days_late(today),
    }


def remarks_as_json(
    faults: list[Remark], notes: list[Remark], register: Register
) -> dict[str, object]:
    return {
        "errors": [fault.in_language("en") for fault in faults],
        "notes": [note.in_language("en") for note in notes],
        "unknown_headings": register.unknown_headings,
    }


def print_remarks(notes: list[Remark], register: Register) -> None:
    for note in notes:
        print(plain(note.text.text("en")))
    if register.unknown_headings:
        print(plain(f"Not read: {', '.join(register.unknown_headings)}. See --column."))


def stop_on(faults: list[Remark]) -> None:
    for fault in faults:
        print(plain(f"mohlat: {fault.text.text('en')}"), file=sys.stderr)
    if faults:
        raise typer.Exit(2)
