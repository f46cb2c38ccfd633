"""Print the directive's annexes 1 to 3, and a receipt slip."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from formats.pdf import Block, Cover, Heading, Paragraph, Printout, Table
from language import Language, Message, Text, in_typed_order, nothing_here, render
from secretariat.exercises import Dossier, HistoryLine
from workflow import Action, Event, Step


@dataclass(frozen=True)
class Annexes:
    dossier: Dossier
    language: Language

    def named(self, name: str) -> Printout:
        sheets: dict[str, Callable[[], Printout]] = {
            "cover": self.cover,
            "approvals": self.approvals,
            "checklist": self.checklist,
        }
        if name not in sheets or not self.dossier.rulebook.has_content:
            raise nothing_here()
        return sheets[name]()

    def packet(self) -> list[Printout]:
        """Return every annex that the file has. One that only takes part has no checklist."""
        annexes = [self.named("cover"), self.named("approvals")]
        return [*annexes, self.checklist()] if self.dossier.exercise.path.organises else annexes

    def cover(self) -> Printout:
        offices = [office.name for office in self.dossier.offices.values()][:2]  # §3-3
        company = "\n".join(self.say(*reversed(offices)))
        [title] = self.say(self.dossier.exercise.plan.title)
        blocks: list[Block] = [Cover(company, title), self._particulars()]
        return self.sheet(Message("Exercise scenario"), _annex(1), blocks)

    def approvals(self) -> Printout:
        exercise, rulebook = self.dossier.exercise, self.dossier.rulebook
        blocks: list[Block] = [self._title(), self._particulars()]
        headings = self.say(
            Message("Position"), Message("Name"), Message("Date"), Message("Signature")
        )
        for step in exercise.path.steps:
            approval = exercise.round.approvals.get(step.stage)
            names = {s.title: s.name for s in approval.signatories} if approval else {}
            rows = [
                self.say(rulebook.signatories[title], names.get(title), _day_of(approval), "")
                for title in rulebook.stages[step.stage].signatories
            ]
            blocks += [
                Heading(*self.say(self.dossier.office(step.stage, approval).name)),
                Table(rows, (3, 4, 2, 3), headings, padding=11),
            ]
            blocks += map(Paragraph, self.say(*self._remarks(step)))
        return self.sheet(Message("Path and approvals"), _annex(2), blocks)

    def checklist(self) -> Printout:
        exercise, checklist = self.dossier.exercise, self.dossier.rulebook.checklist
        rows: list[Sequence[str | bool]] = [
            [*self.say(number, row.label), exercise.has_row(number), not exercise.has_row(number)]
            for number, row in checklist.items()
        ]
        needs = [
            row.need_for(exercise.plan.type, exercise.plan.level) for row in checklist.values()
        ]
        shaded = [index for index, need in enumerate(needs) if need == "required"]
        headings = self.say(
            Message("Row"), Message("Content"), Message("Present"), Message("Absent")
        )
        blocks: list[Block] = [
            self._title(),
            Table(rows, (2, 19, 3, 3), headings, shaded, padding=5.2),
            Paragraph(*self.say(Message("The shaded rows are required of this scenario."))),
        ]
        return self.sheet(Message("Scenario checklist"), _annex(3), blocks)

    def receipt(self, line: HistoryLine | None, clerk: str) -> Printout:
        if line is None or line.voided or line.event.action is not Action.RECEIVE:
            raise nothing_here()
        event, dossier = line.event, self.dossier
        office = dossier.office(str(event.stage), event)
        facts = [
            self.say(Message("Received by"), office.name),
            self.say(Message("Company"), dossier.company.name),
            self.say(Message("Exercise"), dossier.exercise.plan.title),
            self.say(Message("Received on"), line.day or _day_of(event)),
            [*self.say(Message("Letter number")), in_typed_order(line.letter_no or "")],
            self.say(Message("Documents"), dossier.rulebook.document_labels(event.documents)),
            self.say(Message("Recorded by"), clerk),
            self.say(Message("Entry in the history"), event.number),
        ]
        stamp = Table([self.say(Message("Stamp and signature"), "")], (1, 3), padding=34)
        return self.sheet(Message("Receipt"), None, [Table(facts, (1, 3)), stamp], office.name)

    def _remarks(self, step: Step) -> Iterator[Text]:
        """Yield the remarks that stand under an office's signatures."""
        this_round = self.dossier.exercise.round
        approval, waiver = this_round.approvals.get(step.stage), this_round.waivers.get(step.stage)
        if approval and approval.conditions:
            yield Message("Conditions: {text}", text=approval.conditions)
        if waiver:
            yield Message("Waiver: {text}", text=waiver.waiver)
        elif not step.approves and step.stage not in this_round.reviews:
            yield Message("This office only receives the file, and signs if it comes late.")

    def _stamp(self) -> Text | None:
        """Return the stamp that keeps the print of an ended file from passing for a valid one."""
        exercise = self.dossier.exercise
        if exercise.round.rejection:
            return Message("Rejected")
        if exercise.is_withdrawn:
            return Message("Withdrawn")
        return Message("Cancelled") if exercise.cancellation else None

    def _title(self) -> Heading:
        return Heading(*self.say(self.dossier.exercise.plan.title))

    def _particulars(self) -> Table:
        plan, rulebook = self.dossier.exercise.plan, self.dossier.rulebook
        window = plan.window
        dates = (
            Message("{first} to {last}", first=window.first, last=window.last)
            if window
            else plan.dates
        )
        author = Message(
            "Crisis management and passive defence office, {company}",
            company=self.dossier.company.name,
        )
        rows = [
            self.say(Message("Type"), rulebook.types[plan.type]),
            self.say(Message("Level"), rulebook.levels[plan.level].label),
            self.say(Message("Proposed dates"), dates),
        ]
        if (this_round := self.dossier.exercise.round).postponement:
            rows.append(self.say(Message("Postponed to"), this_round.fixed_date))
        if plan.days > 1:
            rows.append(self.say(Message("Number of days"), plan.days))
        rows += [
            self.say(Message("Prepared by"), author),
            self.say(Message("Prepared on"), self.dossier.events[0].on),
        ]
        return Table(rows, (1, 3))

    def sheet(
        self, title: Text, annex: Text | None, blocks: Sequence[Block], issuer: str | None = None
    ) -> Printout:
        dossier = self.dossier
        number, day = dossier.exercise.plan.reference or dossier.id, dossier.today
        footer = Message("File {number}. Printed from Mohlat on {day}.", number=number, day=day)
        if dossier.rulebook.deciding_stages:
            footer = Message(
                "File {number}, round {round}. Printed from Mohlat on {day}.",
                number=number,
                round=dossier.exercise.round.number,
                day=day,
            )
        stamp = self._stamp()
        if stamp:  # in the footer too, where a search or a screen reader finds it
            footer = Message("{field}: {fault}", field=stamp, fault=footer)
        issuer, heading, annex_text, foot, stamp_text = self.say(
            issuer or dossier.company.name, title, annex, footer, stamp
        )
        return Printout(self.language, issuer, heading, annex_text, foot, blocks, stamp_text)

    def say(self, *values: object) -> list[str]:
        return ["" if value is None else render(value, self.language) for value in values]


def _day_of(fact: Event | None) -> date | Text | None:
    return None if fact is None else fact.day or Message("Day unknown")


def _annex(number: int) -> Text:
    return Message("Annex {number}", number=number)
