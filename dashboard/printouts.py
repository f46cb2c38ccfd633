"""Lay out what an office prints for itself: a receipt slip, a reminder, and the yearly report."""

from collections.abc import Mapping, Sequence

from dashboard.request_context import Member
from formats.pdf import Block, Heading, Paragraph, Printout, Table
from language import Language, Message, Sentences, Text, in_typed_order, render
from scenarios import Annexes
from secretariat import Organisation, Transaction, users
from secretariat.exercises import OVERDUE_FLAGS, Dossier, open_dossier, read_history
from secretariat.overviews import Figures, ReportColumn


def receipt_slip(tx: Transaction, id: int, number: int, language: Language) -> Printout:
    dossier = open_dossier(tx, id)
    line = next((line for line in read_history(tx, dossier) if line.event.number == number), None)
    clerk = "".join(users.display_names(tx, [line.entry.actor] if line else []).values())
    return Annexes(dossier, language).receipt(line, clerk)


def reminder_letter(visit: Member, late: Organisation, dossiers: Sequence[Dossier]) -> Printout:
    rows = [
        [
            *_said(visit, dossier.exercise.plan.title),
            in_typed_order(dossier.exercise.plan.reference or ""),
            *_said(visit, dossier.exercise.day, _what_is_overdue(dossier)),
        ]
        for dossier in dossiers
    ]
    headings = (Message("Exercise"), Message("File number"), Message("Date"), Message("Overdue"))
    request = Message(
        "The deadlines of the files below have passed. Please do what each still needs, "
        "and inform this office of the result."
    )
    particulars = [
        _said(visit, Message("Recipient"), late.name),
        _said(visit, Message("Date"), visit.today),
        _said(visit, Message("Letter number"), ""),
    ]
    blocks: list[Block] = [
        Table(particulars, (1, 4)),
        Paragraph(*_said(visit, Message("Dear colleagues,"))),
        Paragraph(*_said(visit, request)),
        Table(rows, (5, 3, 3, 9), _said(visit, *headings)),
        Table([_said(visit, Message("Stamp and signature"), "")], (1, 4), padding=30, whole=True),
    ]
    return _sheet(visit, visit.office, Message("Reminder of overdue files"), blocks)


def report_sheet(
    visit: Member,
    year: int,
    report: Sequence[Figures],
    tables: Sequence[tuple[Text, Mapping[str, ReportColumn]]],
) -> Printout:
    owner = visit.rulebook.owner
    subtotals = [index for index, line in enumerate(report) if line.organisation.tier != owner]
    blocks: list[Block] = []
    for heading, columns in tables:
        rows = [
            _said(visit, line.organisation.name, *(c.shown(line) for c in columns.values()))
            for line in report
        ]
        headings = _said(visit, Message("Organisation"), *(c.heading for c in columns.values()))
        widths = [max(6, *map(len, heading.split())) for heading in headings[1:]]
        table = Table(rows, (20, *widths), headings, subtotals, padding=3)
        blocks += [Heading(*_said(visit, heading)), table]
    title = Message("Report for {year}", year=year)
    return _sheet(visit, report[0].organisation, title, blocks, landscape=True)


def _what_is_overdue(dossier: Dossier) -> Text:
    return Sentences(*(f.message for f in dossier.assessment.flags if f.code in OVERDUE_FLAGS))


def _sheet(
    visit: Member, issuer: Organisation, title: Text, blocks: list[Block], landscape: bool = False
) -> Printout:
    footer = Message("Printed from Mohlat on {day}.", day=visit.today)
    name, heading, foot = _said(visit, issuer.name, title, footer)
    return Printout(visit.language, name, heading, "", foot, blocks, landscape=landscape)


def _said(visit: Member, *values: object) -> list[str]:
    return [render(value, visit.language) for value in values]
