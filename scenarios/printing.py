"""Print the whole scenario in the order of the checklist (§3-3), and each person's duty form."""

from collections.abc import Callable, Iterable, Iterator, Sequence

import incidents
from formats.pdf import Block, Heading, PageBreak, Paragraph, Printout, Table, require_printable
from language import Label, Language, Message, Text, in_typed_order, persian_digits
from scenarios import derived
from scenarios.annexes import Annexes
from scenarios.blanks import blank_form
from scenarios.content import TABLES, Incident, Measure, Narrative, TableRow, headings
from scenarios.findings import planned_units
from scenarios.storage import CheckedScenario, EarlierExercise
from scenarios.template import shown

_ON_ITS_OWN_PAGE = ("cover", "approvals", "checklist")
_WIDE = ("action", "vulnerability", "item", "asset", "name", "equipment", "note", "position")


class Printer:
    def __init__(self, review: CheckedScenario, language: Language) -> None:
        self._review, self._content = review, review.content
        self._dossier, self._annexes = review.dossier, Annexes(review.dossier, language)
        self._say = self._annexes.say

    def scenario(self) -> Printout:
        blocks: list[Block] = []
        for heading, part, content in self.parts():
            if part != "cover":
                blocks.append(Heading(heading))
            blocks += content
            if part in _ON_ITS_OWN_PAGE:
                blocks.append(PageBreak())
        marking = Message("Confidential") if self._content.incidents else None
        return self._annexes.sheet(Message("Exercise scenario"), marking, blocks)

    def parts(self) -> Iterator[tuple[str, str, list[Block]]]:
        """Yield the heading, part and blocks of each row of the checklist that is not empty."""
        for number, row in self._dossier.rulebook.checklist.items():
            if row.part and (blocks := list(self._part(row.part))):
                [heading] = self._say(Message("{number}. {row}", number=number, row=row.label))
                yield heading, row.part, blocks

    def duty_forms(self) -> Printout:
        forms = derived.duty_forms(self._content)
        # Each action is repeated for each of its people, so even laying them out may cost too much.
        duties = [duty for form in forms for duty in form.actions]
        require_printable(len(duties), sum(len(duty.action) for duty in duties))
        blocks = [block for form in forms for block in self._duties(form)]
        title = Message("Individual duties in an emergency")
        return self._annexes.sheet(title, Message("Annex {number}", number=5), blocks[:-1])

    def _part(self, part: str) -> Iterable[Block]:
        content = self._content
        special: dict[str, Callable[[], Iterable[Block]]] = {
            "threats": self._threats,
            "by_time": lambda: self._timetable(derived.by_time(content), "start", "place"),
            "by_place": lambda: self._timetable(derived.by_place(content), "place", "start"),
            "earlier": lambda: self._earlier(self._review.earlier),
            "bodies": self._bodies,
            "budget": lambda: [*self._table(content.budget), *self._total()],
            "incidents": self._incidents,
            "evaluation_forms": self._evaluation_forms,
            "attachments": self._attachments,
        }
        if part in _ON_ITS_OWN_PAGE:
            blocks = self._annexes.named(part).blocks
            return blocks if part == "cover" else blocks[1:]  # the cover has given the title
        if part in headings(Narrative):
            text = getattr(content.narrative, part) or ""
            return [Paragraph(line) for line in self._say(*text.splitlines())]
        if part in special:
            return special[part]()
        return self._table(getattr(content, part)) if part in TABLES else []

    def _threats(self) -> list[Block]:
        """The greatest risk comes first."""
        return self._table(sorted(self._content.threats, key=lambda t: -t.likelihood * t.severity))

    def _bodies(self) -> list[Block]:
        rows = [self._say(body.name, body.share) for body in self._dossier.exercise.plan.bodies]
        names = self._say(Message("Name"), Message("Share, in per cent"))
        return [Table(rows, (3, 1), names, padding=4)] if rows else []

    def _table(self, rows: Sequence[TableRow], columns: Sequence[str] = ()) -> list[Block]:
        """A column that nobody has filled in is left out."""
        if not rows:
            return []
        labels, fields = headings(type(rows[0])), type(rows[0]).model_fields
        used = [
            c for c in columns or labels if any(getattr(r, c) != fields[c].default for r in rows)
        ]
        cells = [
            [*self._say(n), *(self._cell(row, c) for c in used)] for n, row in enumerate(rows, 1)
        ]
        names = self._say(Message("Row"), *map(labels.get, used))
        return [Table(cells, [3, *(9 if c in _WIDE else 6 for c in used)], names, padding=4)]

    def _cell(self, row: TableRow, column: str) -> str:
        value = shown(row, column)
        if column == "phone" and value and not any(map(str.isalpha, str(value))):
            return in_typed_order(str(value))
        return self._say(self._grouped(value) if isinstance(value, int) else value)[0]

    def _grouped(self, number: int) -> Text:
        return Label(persian_digits(f"{number:,}").replace(",", "٬"), f"{number:,}")

    def _timetable(self, actions: Sequence[Measure], *first: str) -> list[Block]:
        return self._table(actions, ("day", *first, "asset", "action"))

    def _earlier(self, earlier: Sequence[EarlierExercise]) -> list[Block]:
        if not earlier:
            return [Paragraph(*self._say(Message("The company has held no exercise before.")))]
        names = (Message("Held on"), Message("Exercise"), Message("Threat"), Message("Level"))
        others = (Message("Other bodies taking part"), Message("Results"))
        rows = [
            self._say(e.held_on, e.title, _threats_of(e), e.level, e.bodies, _result(e))
            for e in earlier
        ]
        return [Table(rows, (6, 9, 6, 4, 7, 8), self._say(*names, *others), padding=4)]

    def _total(self) -> Iterator[Block]:
        if total := derived.budget_total(self._content):
            words = derived.rials_in_words(total)
            said = Message("Total: {rials} ({words})", rials=self._grouped(total), words=words)
            yield Paragraph(*self._say(said))

    def _incidents(self) -> Iterator[Block]:
        if withheld := self._review.incident_forms - len(self._content.incidents):
            said = Message(
                "{count} incident {count:form is|forms are} confidential until the exercise.",
                count=withheld,
            )
            yield Paragraph(*self._say(said))
        for incident in self._content.incidents:
            labels = headings(Incident).items()
            filled = [(c, label) for c, label in labels if getattr(incident, c) not in (None, {})]
            rows = [[*self._say(label), self._cell(incident, column)] for column, label in filled]
            rows += [self._say(*advice) for advice in self._advice(incident)]
            rows.append(self._say(Message("Stamp and signature"), "\n"))
            yield Table(rows, (1, 3), padding=4, whole=True)
        if any(incident.figures() for incident in self._content.incidents):
            yield from map(Paragraph, self._say(*incidents.grading_notes()))

    def _advice(self, incident: Incident) -> Iterator[tuple[Text, object]]:
        if toll := incident.figures():
            yield from incidents.grade(toll).advice()
        protocol = self._review.protocol
        if name := protocol.kind_called(incident.kind or ""):
            kind = protocol.kinds[name]
            short = protocol.shortfall(name, planned_units(incident, protocol))
            yield Message("Kind of incident"), kind.label
            yield Message("Dispatch priority"), kind.priority
            yield Message("Least units"), list(map(protocol.in_words, kind.needs))
            yield Message("Shortfall"), list(map(protocol.in_words, short)) or Message("None")
            if kind.alert:
                yield Message("Also alert"), [protocol.bodies[body] for body in kind.alert]
            yield from ((Message("Note"), note) for note in (kind.note, protocol.caveat) if note)

    def _evaluation_forms(self) -> Iterator[Block]:
        for form in self._dossier.exercise.forms.values():
            yield from blank_form(self._annexes, form)

    def _attachments(self) -> Iterator[Block]:
        kinds = self._dossier.rulebook.documents
        for attachment in self._dossier.exercise.current_attachments:
            document = attachment.event.document
            if document and kinds[document.kind].optional and not document.tables:
                name = document.file.name if document.file else document.reference
                said = Message("{field}: {fault}", field=kinds[document.kind].label, fault=name)
                yield Paragraph(*self._say(said))

    def _duties(self, form: derived.DutyForm) -> Iterator[Block]:
        person = form.posts[0]
        threats = [threat.name for threat in self._content.threats if threat.chosen]
        yield Heading(*self._say(person.name))
        facts = [
            self._say(Message("Threat"), threats),
            self._say(
                Message("Position in an emergency"),
                list(dict.fromkeys(p.skill for p in form.posts)),
            ),
            self._say(Message("Usual workplace"), person.workplace),
            [*self._say(Message("Emergency phone")), self._cell(person, "phone")],
            self._say(
                Message("Equipment"), [post.equipment for post in form.posts if post.equipment]
            ),
            self._say(Message("National number"), ""),
            self._say(Message("Commander, and their phone"), ""),
        ]
        yield Table(facts, (1, 3), padding=5)
        yield Heading(*self._say(Message("Duties")))
        yield from self._timetable(form.actions, "start", "place")
        signers = (
            Message("Set by the committee's secretary"),
            Message("Confirmed by the managing director"),
        )
        yield Table([self._say(signer, "") for signer in signers], (1, 2), padding=16)
        yield PageBreak()


def _threats_of(earlier: EarlierExercise) -> object:
    return Message("Its stored scenario is damaged.") if earlier.damaged else earlier.threats


def _result(earlier: EarlierExercise) -> Text | None:
    if earlier.self_declared:
        return Message("self-declared")
    faults = Message("Faults found: {count}", count=earlier.faults)
    if earlier.mean_grade is None:
        return faults if earlier.faults else None
    return Message("Mean grade {grade}. {faults}", grade=earlier.mean_grade, faults=faults)
