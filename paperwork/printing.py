"""Print a document that was entered as tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from formats.pdf import Block, Heading, PageBreak, Paragraph, Printout, Subheading, Table
from language import Label, Language, Message, capitalised
from paperwork.storage import TabledDocument
from paperwork.tables import (
    GRAVITY,
    LIKELIHOOD,
    MODELS,
    Meeting,
    Tables,
    WrittenReport,
    columns_in_use,
    ratings,
)
from scenarios import Annexes, headings
from secretariat.fields import Input

_NARROW = ("number", "day", "time")
_WIDE = ("text", "description", "measures", "name", "expected_action")


def print_tables(document: TabledDocument, language: Language) -> Printout:
    annexes, rules = Annexes(document.dossier, language), document.dossier.rulebook.documents
    blocks: list[Block] = [Heading(*annexes.say(document.dossier.exercise.plan.title))]
    for name, rows in document.rows.items():
        if len(document.rows) > 1:
            blocks.append(Heading(*annexes.say(headings(Tables)[name])))
        blocks += table_blocks(annexes, name, rows)
    if document.layout == "hazards":
        blocks += [_key(annexes, "likelihood", LIKELIHOOD), _key(annexes, "gravity", GRAVITY)]
    marking = Message("Confidential") if rules[document.kind].confidential else None
    sheet = annexes.sheet(document.label, marking, blocks)
    return replace(sheet, landscape=document.layout in ("incidents", "hazards"))


def table_blocks(annexes: Annexes, name: str, rows: Sequence[Input]) -> Iterator[Block]:
    """Reports and minutes are set as text, and the rest as a table of the columns in use."""
    labels = headings(MODELS[name])
    if not rows:
        yield Paragraph(*annexes.say(Message("Nothing has been entered yet.")))
    elif isinstance(rows[0], WrittenReport | Meeting):
        for index, row in enumerate(rows):
            if index and isinstance(row, WrittenReport):
                yield PageBreak()
            yield from _as_text(annexes, row, labels)
    else:
        used = columns_in_use(rows)
        cells = [annexes.say(*(getattr(row, column) for column in used)) for row in rows]
        widths = [2 if column in _NARROW else 8 if column in _WIDE else 4 for column in used]
        names = [capitalised(heading) for heading in annexes.say(*map(labels.get, used))]
        yield Table(cells, widths, names, padding=4)


def _as_text(annexes: Annexes, row: Input, labels: dict[str, Label]) -> Iterator[Block]:
    filled = {column: text for column in labels if (text := getattr(row, column))}
    if title := [filled.pop(column) for column in ("author", "title", "date") if column in filled]:
        yield Heading(" – ".join(annexes.say(*title)))
    for column, text in filled.items():
        yield Subheading(capitalised(*annexes.say(labels[column])))
        yield from map(Paragraph, annexes.say(*text.splitlines()))


def _key(annexes: Annexes, column: str, scale: dict[str, Label]) -> Paragraph:
    name, listed = annexes.say(headings(MODELS["hazards"])[column], [*ratings(scale).values()])
    return Paragraph(f"{capitalised(name)} – {listed}")
