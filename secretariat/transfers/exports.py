"""Export the register and the yearly report as tables. Dates are text, which Excel leaves alone."""

from collections.abc import Sequence
from datetime import date
from typing import Literal, NamedTuple

from formats import workbooks
from formats.cells import Row
from formats.delimited import write_delimited
from language import Label, Language, Message, Text
from registers import DAY_UNKNOWN, NOT_YET, VERDICTS, columns
from secretariat.exercises import Dossier, load_in_batches_unchecked
from secretariat.overviews import ExerciseFilter, counted_apart, exercise_ids, yearly_report
from secretariat.storage import Transaction
from workflow import UNKNOWN, as_register_row, flag_names

Format = Literal["xlsx", "csv"]


class Export(NamedTuple):
    name: str
    media_type: str
    content: bytes


def export_register(
    tx: Transaction, filter: ExerciseFilter, format: Format, language: Language
) -> Export:
    headings = {**columns(tx.rulebook), **VERDICTS}
    batches = load_in_batches_unchecked(tx, exercise_ids(tx, filter))
    dossiers = (each for batch in batches for each in batch if not each.exercise.is_struck_out)
    rows = [_in(language, [row.get(key) for key in headings]) for row in map(_cells, dossiers)]
    table = [_in(language, list(headings.values())), *rows]
    return _export("register", Message("Register"), table, format, language)


def export_report(
    tx: Transaction, year: int, office: str | None, format: Format, language: Language
) -> Export:
    rulebook = tx.rulebook
    headings = [
        *(Message("Organisation"), *rulebook.types.values()),
        *(level.label for level in rulebook.levels.values()),
        *(Message("Held"), Message("On time"), Message("Late"), Message("Overdue")),
        Message("Received on time, in per cent"),
        *(Message("Working days at {office}", office=s.label) for s in rulebook.stages.values()),
        Message("Duties outstanding"),
        Message("Never received"),
        *counted_apart().values(),
    ]
    rows = [
        [
            *(of.organisation.name, *map(of.of_type, rulebook.types)),
            *map(of.at_level, rulebook.levels),
            *(of.held, of.on_time, of.late, of.overdue, of.share_on_time),
            *(days and round(days, 1) for days in map(of.mean_days, rulebook.stages)),
            of.duties_outstanding,
            of.never_received,
            *(getattr(of, name) for name in counted_apart()),
        ]
        for of in yearly_report(tx, year, office)
    ]
    title = Message("Report for {year}", year=year)
    return _export(f"report-{year}", title, [_in(language, headings), *rows], format, language)


def _cells(dossier: Dossier) -> dict[str, object]:
    exercise, plan, rulebook = dossier.exercise, dossier.exercise.plan, dossier.rulebook
    spelled = rulebook.calendar.system.spelled
    words = {None: NOT_YET, UNKNOWN: DAY_UNKNOWN}
    proposed = (
        f"{spelled(window.first)} - {spelled(window.last)}" if (window := plan.window) else ""
    )
    flags = dict.fromkeys(flag.code for flag in dossier.assessment.flags)
    return {
        **{
            key: spelled(day) if isinstance(day, date) else words[day]
            for key, day in as_register_row(exercise).items()
        },
        "reference": plan.reference or f"#{dossier.id}",
        "company": dossier.company.name,
        "title": plan.title,
        "type": rulebook.types[plan.type],
        "level": plan.level,
        "exercise_date": proposed or "; ".join(map(spelled, plan.dates)),
        "role": rulebook.roles[plan.role],
        "days": plan.days if plan.days > 1 else None,
        "state": dossier.state_label,
        "flags": Message("{names}", names=[flag_names()[code] for code in flags]),
    }


def _in(language: Language, cells: Sequence[object]) -> Row:
    return [cell.text(language) if isinstance(cell, Label | Message) else cell for cell in cells]


def _export(name: str, title: Text, rows: list[Row], format: Format, language: Language) -> Export:
    if format == "csv":
        return Export(f"{name}.csv", "text/csv; charset=utf-8", write_delimited(rows))
    content = workbooks.write_workbook({title.text(language): rows}, right_to_left=language == "fa")
    return Export(f"{name}.xlsx", workbooks.MEDIA_TYPE, content)
