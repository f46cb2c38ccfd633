"""What each printed sheet of an exercise says."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from formats.pdf import Block, Cover, Heading, Paragraph, Sheet, Table
from language import Language, Message, NotFound, Text, in_typed_order, render
from secretariat.dossiers import Dossier
from secretariat.history import Line
from workflow import Action


@dataclass(frozen=True)
class Sheets:
    dossier: Dossier
    language: Language

    def named(self, name: str) -> Sheet:
        sheets: dict[str, Callable[[], Sheet]] = {
            "cover": self.cover,
            "approvals": self.approvals,
            "checklist": self.checklist,
        }
        if name not in sheets:
            raise NotFound("not_found", Message("There is nothing here."))
        return sheets[name]()

    def cover(self) -> Sheet:
        company, title = self._say(self.dossier.company.name, self.dossier.exercise.plan.title)
        blocks: list[Block] = [Cover(company, title), self._particulars()]
        return self._sheet(Message("Exercise scenario"), 1, blocks)

    def approvals(self) -> Sheet:
        exercise, rulebook = self.dossier.exercise, self.dossier.rulebook
        blocks: list[Block] = [self._title(), self._particulars()]
        headings = self._say(
            Message("Position"), Message("Name"), Message("Date"), Message("Signature")
        )
        for step in exercise.path.steps:
            approval = exercise.round.approvals.get(step.stage)
            names = {s.title: s.name for s in approval.signatories} if approval else {}
            rows = [
                self._say(
                    rulebook.signatories[title], names.get(title), approval and approval.on, ""
                )
                for title in rulebook.stages[step.stage].signatories
            ]
            blocks += [
                Heading(*self._say(self.dossier.office(step.stage).name)),
                Table(rows, (3, 4, 2, 3), headings, padding=11),
            ]
            if approval and approval.waiver:
                blocks.append(
                    Paragraph(*self._say(Message("Waiver: {text}", text=approval.waiver)))
                )
            elif not step.approves and step.stage not in exercise.round.reviews:
                note = Message("This office only receives the file, and signs if it comes late.")
                blocks.append(Paragraph(*self._say(note)))
        return self._sheet(Message("Path and approvals"), 2, blocks)

    def checklist(self) -> Sheet:
        exercise, checklist = self.dossier.exercise, self.dossier.rulebook.checklist
        rows: list[Sequence[str | bool]] = [
            [*self._say(number, row.label), exercise.has_row(number), not exercise.has_row(number)]
            for number, row in checklist.items()
        ]
        needs = [
            row.need_for(exercise.plan.type, exercise.plan.level) for row in checklist.values()
        ]
        shaded = [index for index, need in enumerate(needs) if need == "required"]
        headings = self._say(
            Message("Row"), Message("Content"), Message("Present"), Message("Absent")
        )
        blocks: list[Block] = [
            self._title(),
            Table(rows, (2, 19, 3, 3), headings, shaded, padding=5.2),
            Paragraph(*self._say(Message("The shaded rows are required of this scenario."))),
        ]
        return self._sheet(Message("Scenario checklist"), 3, blocks)

    def receipt(self, line: Line | None, clerk: str) -> Sheet:
        if line is None or line.voided or line.event.action is not Action.RECEIVE:
            raise NotFound("not_found", Message("There is nothing here."))
        event, dossier = line.event, self.dossier
        office = dossier.office(str(event.stage))
        facts = [
            self._say(Message("Received by"), office.name),
            self._say(Message("Company"), dossier.company.name),
            self._say(Message("Exercise"), dossier.exercise.plan.title),
            self._say(Message("Received on"), line.corrected_on or event.on),
            [*self._say(Message("Letter number")), in_typed_order(event.letter_no or "")],
            self._say(Message("Documents"), dossier.rulebook.document_labels(event.documents)),
            self._say(Message("Recorded by"), clerk),
            self._say(Message("Entry in the history"), event.number),
        ]
        stamp = Table([self._say(Message("Stamp and signature"), "")], (1, 3), padding=34)
        return self._sheet(Message("Receipt"), None, [Table(facts, (1, 3)), stamp], office.name)

    def _title(self) -> Heading:
        return Heading(*self._say(self.dossier.exercise.plan.title))

    def _particulars(self) -> Table:
        plan, rulebook = self.dossier.exercise.plan, self.dossier.rulebook
        window = plan.window
        dates = Message("{first} to {last}", **vars(window)) if window else plan.dates
        author = Message(
            "Crisis management and passive defence office, {company}",
            company=self.dossier.company.name,
        )
        rows = [
            self._say(Message("Type"), rulebook.types[plan.type]),
            self._say(Message("Level"), rulebook.levels[plan.level].label),
            self._say(Message("Proposed dates"), dates),
            self._say(Message("Prepared by"), author),
            self._say(Message("Prepared on"), self.dossier.events[0].on),
        ]
        return Table(rows, (1, 3))

    def _sheet(
        self, title: Text, annex: int | None, blocks: Sequence[Block], issuer: str | None = None
    ) -> Sheet:
        dossier = self.dossier
        footer = Message(
            "File {number}, round {round}. Printed from Mohlat on {day}.",
            number=dossier.exercise.plan.reference or dossier.id,
            round=dossier.exercise.round.number,
            day=dossier.today,
        )
        annexed = Message("Annex {number}", number=annex) if annex else None
        issuer, heading, annex_text, foot = self._say(
            issuer or dossier.company.name, title, annexed, footer
        )
        return Sheet(self.language, issuer, heading, annex_text, foot, blocks)

    def _say(self, *values: object) -> list[str]:
        return ["" if value is None else render(value, self.language) for value in values]
