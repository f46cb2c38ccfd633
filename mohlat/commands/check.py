"""The command `check` judges a register with no store."""

import gc
import json
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from calendars import jalali, read_date
from formats.tables import LARGEST_MB
from mohlat.commands import verdicts
from mohlat.commands.output import AsJson, counted, plain
from mohlat.commands.processes import in_processes
from mohlat.commands.public import RulebookName, Weekend, public_calendar, source_of, today_in
from mohlat.commands.remarks import grouped_lines
from registers import (
    Check,
    Register,
    Remark,
    Verdict,
    by_company,
    flood_note,
    history_offer,
    in_order,
    read_mapping,
    read_register,
    with_history_before,
)
from workflow import Rulebook, read_rulebook

ROWS_PER_PROCESS = 5000

app = typer.Typer()

_Place = tuple[str | None, int]

RegisterArgument = Annotated[
    Path, typer.Argument(exists=True, dir_okay=False, help="CSV, xlsx, xls or ods.")
]
ColumnOption = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="HEADING=COLUMN", help="What an unknown heading stands for."),
]

HistoryOption = Annotated[
    str | None,
    typer.Option(metavar="DATE", help="Earlier exercises are history: held, and not judged."),
]
CompanyOption = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The company, where nothing in the file names it."),
]


@app.command()
def check(
    file: RegisterArgument,
    today: Annotated[str | None, typer.Option(help="Judge it as of that day.")] = None,
    column: ColumnOption = None,
    rulebook_name: RulebookName = "energy",
    weekend: Weekend = None,
    as_json: AsJson = False,
    history_before: HistoryOption = None,
    company: CompanyOption = None,
) -> None:
    """Say what is late and missing in a register. Nothing is stored."""
    gc.disable()  # nothing here leaves cycles, and the collector would only walk each row again
    source = source_of(rulebook_name)
    rulebook = read_rulebook(source)
    day = read_date(today) if today else today_in(rulebook)
    public_calendar(rulebook, weekend)  # a bad weekend is refused before the file is read
    until = read_date(history_before) if history_before else None
    register = with_history_before(read_file(file, rulebook, column, company), until, day)
    judge = _Judge(source, weekend, day, verdicts.as_json if as_json else verdicts.as_text)
    rows, faults, notes, flagged = judge.whole(register)
    if not until and (offer := history_offer(flagged, rulebook, day)):
        notes.insert(0, flood_note(flagged, offer))
    if as_json:
        _print_as_json(rows, remarks_as_json(faults, notes, register))
    else:
        _print_as_text(rows, day)
        print_remarks(notes, register)
    gc.freeze()
    gc.enable()
    stop_on(faults)


class _Part(NamedTuple):
    written: dict[_Place, str]
    faults: list[Remark]
    notes: list[Remark]
    flagged: list[date]
    """These are the days of the exercises that have a flag."""


@dataclass(frozen=True)
class _Judge:
    """A judge travels to other processes, so it holds the rulebook as text."""

    source: str
    weekend: str | None
    today: date
    write: Callable[[Verdict], str]

    def whole(self, register: Register) -> tuple[list[str], list[Remark], list[Remark], list[date]]:
        """Return the verdicts, faults and notes in the order of the file, and the flagged days."""
        most = math.ceil(len(register.entries) / ROWS_PER_PROCESS)
        written: dict[_Place, str] = {}
        faults, notes, flagged = list(register.faults), list(register.notes), []
        for part in in_processes(self.part, by_company(register), most):
            written |= part.written
            faults += part.faults
            notes += part.notes
            flagged += part.flagged
        places = ((entry.place.sheet, entry.place.row) for entry in register.entries)
        rows = [written[place] for place in places if place in written]
        return rows, in_order(faults), in_order(notes), flagged

    def part(self, register: Register) -> _Part:
        rulebook = read_rulebook(self.source)
        checked = Check(register, rulebook, public_calendar(rulebook, self.weekend), self.today)
        part = _Part({}, checked.faults, checked.notes, [])
        for verdict in checked.verdicts():
            part.written[verdict.entry.place.sheet, verdict.entry.place.row] = self.write(verdict)
            if verdict.flags:
                part.flagged.append(verdict.assessment.exercise.day)
        return part


def read_file(
    file: Path, rulebook: Rulebook, columns: list[str] | None, company: str | None = None
) -> Register:
    return read_register(spreadsheet_bytes(file), rulebook, read_mapping(columns or ()), company)


def spreadsheet_bytes(file: Path) -> bytes:
    """Read no more of a file than shows that it is too large."""
    with file.open("rb") as opened:
        return opened.read(LARGEST_MB * 1024 * 1024 + 1)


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
    for line in grouped_lines(notes):
        print(line)
    if register.unknown_headings:
        print(plain(f"Not read: {', '.join(register.unknown_headings)}. See --column."))


def stop_on(faults: list[Remark]) -> None:
    for line in grouped_lines(faults):
        print(f"mohlat: {line}", file=sys.stderr)
    if faults:
        raise typer.Exit(2)
