"""Export the register, the report and the directory. Dates are text, which Excel leaves alone."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Literal, NamedTuple

from calendars import PROVINCES
from formats import workbooks
from formats.cells import Row
from formats.delimited import write_delimited
from language import Label, Language, Message, Text, TooLarge, without_marks
from registers import DAY_UNKNOWN, DIRECTORY_COLUMNS, NOT_YET, VERDICTS, YES, bare, columns
from secretariat.access import require_admin
from secretariat.exercises import Dossier, load_in_batches_unchecked
from secretariat.overviews import (
    SHARE,
    AuditFilter,
    ExerciseFilter,
    a_year_earlier,
    audit_kinds,
    audit_summary,
    counted_apart,
    exercise_ids,
    report_columns,
    useful_figures,
    whole_audit,
    year_before,
    yearly_report,
)
from secretariat.storage import Exported, Transaction, User
from workflow import ROLES, UNKNOWN, as_register_row, flag_names

Format = Literal["xlsx", "csv"]

MOST_AUDIT_ROWS = 50_000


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
    names = unambiguous_names(tx)
    cells = (_cells(dossier) | {"company": names[dossier.company.code]} for dossier in dossiers)
    rows = [_in(language, [row.get(key) for key in headings]) for row in cells]
    table = [_in(language, list(headings.values())), *rows]
    return _export(tx, "register", Message("Register"), table, format, language)


def export_report(
    tx: Transaction,
    year: int,
    office: str | None,
    format: Format,
    language: Language,
    *,
    only_useful: bool = False,
) -> Export:
    """The line of an office above is the sum of those below, and is marked so for a filter."""
    rulebook, figures = tx.rulebook, report_columns(tx.rulebook)
    figures[SHARE] = replace(figures[SHARE], heading=Message("Received on time, in per cent"))
    names = [
        *(f"type-{type}" for type in rulebook.types),
        *(f"level-{level}" for level in rulebook.levels),
        *("held", "on_time", "late", "overdue", SHARE),
        *(f"days-{stage}" for stage in rulebook.stages),
        *("duties_outstanding", "never_received", *counted_apart()),
    ]
    report, before = yearly_report(tx, year, office), year_before(tx, year, office)
    names = useful_figures(rulebook, names) if only_useful else names
    shown = [figures[name] for name in names]
    shown += [a_year_earlier(figures[n], year, before) for n in ("held", SHARE) if n in names]
    headings = [
        *(Message("Organisation"), *(column.heading for column in shown)),
        *(DIRECTORY_COLUMNS["parent"], Message("Kind of line")),
    ]
    rows, totals = [_in(language, headings)], []
    for line in report:
        own = line.organisation
        if own.tier != rulebook.owner:
            totals.append(len(rows))
        cells = [
            *(own.name, *(_rounded(column.value(line)) for column in shown)),
            own.parent and tx.reference_data.organisations[own.parent].name,
            rulebook.tiers[own.tier] if own.tier == rulebook.owner else Message("Subtotal"),
        ]
        rows.append(_in(language, cells))
    title = Message("Report for {year}", year=year)
    return _export(tx, f"report-{year}", title, rows, format, language, totals)


def _rounded(value: float | None) -> float | None:
    return value and round(value, 1)


def export_directory(
    tx: Transaction, format: Format, language: Language, *, provinces: bool = True
) -> Export:
    """Export the admin's organisations with their active users. It is its own template."""
    require_admin(tx)
    data, names, rows = tx.reference_data, unambiguous_names(tx), []
    headings = _directory_columns(provinces)
    for office in data.subtree(tx.office.code):
        own = {
            "organisation": office.name,
            "parent": office.parent and names[office.parent],
            "code": office.code,
            "province": PROVINCES.get(str(office.province)),
            "aliases": "؛ ".join(office.aliases) or None,
        }
        people = [_of_a_user(user) for user in data.staff[office.code]] or [{}]
        if not office.retired_on:
            rows += [_in(language, [*map((own | one).get, headings)]) for one in people]
    table = [_in(language, list(headings.values())), *rows]
    return _export(tx, "directory", Message("Directory"), table, format, language)


def export_audit(
    tx: Transaction, filter: AuditFilter, format: Format, language: Language
) -> Export:
    entries = whole_audit(tx, filter, MOST_AUDIT_ROWS + 1)
    if len(entries) > MOST_AUDIT_ROWS:
        message = Message(
            "An export has at most {most} entries. Choose fewer days.", most=MOST_AUDIT_ROWS
        )
        raise TooLarge("too_many", message)
    calendar, kinds = tx.rulebook.calendar, audit_kinds()
    headings = [
        *(Message("Row"), Message("Date"), Message("Clock"), Message("Organisation")),
        *(Message("Username"), Message("Token"), Message("Issued by")),
        *(Message("Subject"), Message("Note"), Message("Seal")),
    ]
    rows = [_in(language, headings)]
    for entry in entries:
        local, token = entry.at.astimezone(calendar.time_zone), entry.token
        cells = [
            *(entry.id, calendar.system.spelled(local.date()), f"{local:%H:%M:%S}"),
            tx.reference_data.organisations[entry.organisation].name,
            *(entry.actor, token and token.id, token and token.issued_by, kinds[entry.kind]),
            *(without_marks(audit_summary(entry).text(language)), entry.seal),
        ]
        rows.append(_in(language, cells))
    return _export(tx, "audit", Message("Audit"), rows, format, language)


def directory_template(language: Language, *, provinces: bool = True) -> Export:
    """Make a workbook with the headings alone, and a second sheet that explains each."""
    hints = {
        "organisation": Message("Its name. Repeat it in the row of each of its people."),
        "parent": Message("The name or code of the one above it. Empty means the top office."),
        "code": Message("Latin letters and digits. If it is empty, Mohlat makes one."),
        "province": Message("Its name or code."),
        "name": Message("Leave the person's cells empty for an organisation alone."),
        "username": Message("If it is empty, Mohlat makes one from the address or the role."),
        "email": Message("Invitations and reminders go there."),
        "roles": Message("Any of {roles}, with commas between.", roles=list(ROLES.values())),
        "aliases": Message("What else a register may call it, with semicolons between."),
    }
    headings = _directory_columns(provinces)
    guide = [_in(language, [headings[key], hints[key]]) for key in hints if key in headings]
    sheets = {
        Message("Directory").text(language): [_in(language, list(headings.values()))],
        Message("Guide").text(language): [
            _in(language, [Message("Column"), Message("Note")]),
            *guide,
        ],
    }
    content = workbooks.write_workbook(sheets, right_to_left=language == "fa")
    return Export("directory.xlsx", workbooks.MEDIA_TYPE, content)


def _directory_columns(provinces: bool) -> dict[str, Label]:
    return {key: name for key, name in DIRECTORY_COLUMNS.items() if provinces or key != "province"}


def unambiguous_names(tx: Transaction) -> dict[str, str]:
    """Map each organisation's code to its name, or to that code if another could be meant."""
    offices = list(tx.reference_data.subtree(tx.reference_data.root(tx.office.code).code))
    uses = Counter(key for office in offices for key in {bare(office.name), bare(office.code)})
    return {o.code: o.name if uses[bare(o.name)] == 1 else o.code for o in offices}


def _of_a_user(user: User) -> dict[str, object]:
    roles = Message("{names}", names=[ROLES[role] for role in user.roles])
    own = {"name": user.name, "username": user.username, "email": user.email, "phone": user.phone}
    return {**own, "roles": roles}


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
        "title": plan.title,
        "type": rulebook.types[plan.type],
        "level": plan.level,
        "exercise_date": proposed or "; ".join(map(spelled, plan.dates)),
        "role": rulebook.roles[plan.role],
        "days": plan.days if plan.days > 1 else None,
        "history": YES if exercise.is_history else None,
        "state": dossier.state_label,
        "flags": Message("{names}", names=[flag_names()[code] for code in flags]),
    }


def _in(language: Language, cells: Sequence[object]) -> Row:
    return [cell.text(language) if isinstance(cell, Label | Message) else cell for cell in cells]


def _export(
    tx: Transaction,
    name: str,
    title: Text,
    rows: list[Row],
    format: Format,
    language: Language,
    totals: Sequence[int] = (),
) -> Export:
    """The first row holds the headings. The audit notes each export."""
    tx.note_opening(tx.office.code, Exported(name, len(rows) - 1))
    if format == "csv":
        return Export(f"{name}.csv", "text/csv; charset=utf-8", write_delimited(rows))
    content = workbooks.write_workbook(
        {title.text(language): rows}, right_to_left=language == "fa", filters=True, totals=totals
    )
    return Export(f"{name}.xlsx", workbooks.MEDIA_TYPE, content)
