"""The command `check` judges a register with no store."""

import gc
import json
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from calendars import jalali, read_date
from formats.tables import LARGEST_MB
from mohlat.commands import verdicts
from mohlat.commands.output import AsJson, counted, plain
from mohlat.commands.processes import in_processes
from mohlat.commands.public import RulebookName, Weekend, public_calendar, source_of, today_in
from registers import Check, Register, Remark, Verdict, by_company, read_mapping, read_register
from workflow import Rulebook, read_rulebook

ROWS_PER_PROCESS = 5000

app = typer.Typer()

_Place = tuple[str | None, int]

RegisterArgument = Annotated[Path, typer.Argument(exists=True, dir_okay=False, help="CSV or xlsx.")]
ColumnOption = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="HEADING=COLUMN", help="What an unknown heading stands for."),
]


@app.command()
def check(
    file: RegisterArgument,
    today: Annotated[str | None, typer.Option(help="Judge it as of that day.")] = None,
    column: ColumnOption = None,
    rulebook_name: RulebookName = "energy",
    weekend: Weekend = None,
    as_json: AsJson = False,
) -> None:
    """Say what is late and missing in a register. Nothing is stored."""
    gc.disable()  # nothing here leaves cycles, and the collector would only walk each row again
    source = source_of(rulebook_name)
    rulebook = read_rulebook(source)
    day = read_date(today) if today else today_in(rulebook)
    public_calendar(rulebook, weekend)  # a bad weekend is refused before the file is read
    register = read_file(file, rulebook, column)
    judge = _Judge(source, weekend, day, verdicts.as_json if as_json else verdicts.as_text)
    rows, faults, notes = judge.whole(register)
    if as_json:
        _print_as_json(rows, remarks_as_json(faults, notes, register))
    else:
        _print_as_text(rows, day)
        print_remarks(notes, register)
    gc.freeze()
    gc.enable()
    stop_on(faults)


@dataclass(frozen=True)
class _Judge:
    """A judge travels to other processes, so it holds the rulebook as text."""

    source: str
    weekend: str | None
    today: date
    write: Callable[[Verdict], str]

    def whole(self, register: Register) -> tuple[list[str], list[Remark], list[Remark]]:
        """Return the verdicts, faults and notes, in the order of the file."""
        most = math.ceil(len(register.entries) / ROWS_PER_PROCESS)
        written: dict[_Place, str] = {}
        faults, notes = list(register.faults), []
        for own, own_faults, own_notes in in_processes(self.part, by_company(register), most):
            written |= own
            faults += own_faults
            notes += own_notes
        order = {(e.place.sheet, e.place.row): n for n, e in enumerate(register.entries)}
        faults.sort(key=lambda fault: (fault.sheet or "", fault.row))
        notes.sort(key=lambda note: order[note.sheet, note.row])
        return [written[place] for place in order if place in written], faults, notes

    def part(self, register: Register) -> tuple[dict[_Place, str], list[Remark], list[Remark]]:
        rulebook = read_rulebook(self.source)
        checked = Check(register, rulebook, public_calendar(rulebook, self.weekend), self.today)
        written = {
            (verdict.entry.place.sheet, verdict.entry.place.row): self.write(verdict)
            for verdict in checked.verdicts()
        }
        return written, checked.faults, checked.notes


def read_file(file: Path, rulebook: Rulebook, columns: list[str] | None) -> Register:
    with file.open("rb") as opened:
        data = opened.read(LARGEST_MB * 1024 * 1024 + 1)
    return read_register(data, rulebook, read_mapping(columns or ()))


def _print_as_text(rows: list[str], today: date) -> None:
    flagged = [row for row in rows if row]
    share = f"{len(flagged)} of {counted(len(rows), 'row')}"
    total = f"On {jalali(today)}, something is late or missing in {share}."
    print(*flagged, total, sep="\n")


def _print_as_json(rows: list[str], remarks: dict[str, object]) -> None:
    """Print one row at a time, so that a long register is never in memory twice."""
    print('{"rows": [', end="")
    sys.stdout.writelines(f"{',' if index else ''}\n{row}" for index, row in enumerate(rows))
    print(f"\n], {json.dumps(remarks, ensure_ascii=False)[1:]}")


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
