"""An exercise as its events leave it. No calendar and no clock has a say in this."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from workflow import states
from workflow.events import Checklist, Event
from workflow.plan import Plan
from workflow.rulebook import Need, Path, Rulebook, Step


@dataclass
class Round:
    """One attempt at approval. A return or a withdrawal starts the next."""

    number: int = 1
    submission: Event | None = None
    dispatches: list[Event] = field(default_factory=list)
    receipts: list[Event] = field(default_factory=list)
    arrivals: dict[tuple[str, str], Event] = field(default_factory=dict)
    """By stage and document, the receipt that first brought it."""
    reviews: dict[str, date] = field(default_factory=dict)
    """The day on which each stage could begin to decide."""
    approvals: dict[str, Event] = field(default_factory=dict)
    rejection: Event | None = None
    fixed_date: date | None = None
    cleared_on: date | None = None


@dataclass(frozen=True)
class Attachment:
    event: Event
    round: int


@dataclass
class Exercise:
    rulebook: Rulebook
    plan: Plan
    path: Path
    from_paper: bool
    state: str = states.DRAFT
    round: Round = field(default_factory=Round)
    last_step: Event | None = None
    """No further step of the path may be dated before this one."""
    holding: Event | None = None
    checklist: Checklist = field(default_factory=Checklist)
    attachments: list[Attachment] = field(default_factory=list)
    released: set[int] = field(default_factory=set)
    """The attachments, by event number, that offices above may open."""

    def copy(self) -> "Exercise":
        """One to try an event on, which leaves this one as it is."""
        fields: dict[str, Any] = {
            name: value.copy() if isinstance(value, list | dict) else value
            for name, value in vars(self.round).items()
        }
        attachments, released = list(self.attachments), set(self.released)
        return replace(self, round=Round(**fields), attachments=attachments, released=released)

    @property
    def held_on(self) -> date | None:
        return self.holding.on if self.holding else None

    @property
    def day(self) -> date:
        """The day that deadlines count from."""
        return self.held_on or self.round.fixed_date or self.plan.proposed[0]

    @property
    def goes_ahead(self) -> bool:
        """The company organises it, and it is cleared or held: its other files depend on it."""
        return self.path.organises and (self.state == states.CLEARED or self.holding is not None)

    @property
    def step(self) -> Step | None:
        """The step that the file has reached, while it is on its path."""
        return states.steps_by_state(self.path).get(self.state)

    @property
    def holder(self) -> str | None:
        """The tier whose move it is."""
        if self.state in states.ENDED:
            return None
        if (step := self.step) is None:
            return self.rulebook.owner
        if self.state == states.review(step.stage):
            return self.rulebook.stages[step.stage].tier
        return self.sender(step)

    def sender(self, step: Step) -> str:
        earlier = self.path.before(step)
        return self.rulebook.stages[earlier[-1].stage].tier if earlier else self.rulebook.owner

    def arrival(self, stage: str, document: str) -> Event | None:
        return self.round.arrivals.get((stage, document))

    def has_received(self, stage: str) -> bool:
        return any(receipt.stage == stage for receipt in self.round.receipts)

    def missing(self, step: Step) -> list[str]:
        return [kind for kind in step.documents if (step.stage, kind) not in self.round.arrivals]

    def duties_to(self, stage: str) -> list[str]:
        if not (self.holding and self.path.organises):
            return []
        return [kind for to, kind in self.rulebook.owed_after if to == stage]

    def outstanding(self, stage: str) -> list[str]:
        """Every document that the stage still waits for."""
        step = self.path.step(stage)
        duties = [kind for kind in self.duties_to(stage) if not self.arrival(stage, kind)]
        return (self.missing(step) if step else []) + duties

    def unanswered(self, stage: str) -> list[Event]:
        """The dispatches to a stage that still waits for something, with no receipt after them."""
        if not self.round.dispatches:
            return []
        receipts = [receipt for receipt in self.round.receipts if receipt.stage == stage]
        return [
            dispatch
            for dispatch in self.round.dispatches
            if dispatch.stage == stage
            and self.outstanding(stage)
            and not any(r.number > dispatch.number or r.on > dispatch.on for r in receipts)
        ]

    def exists(self, document: str, on: date) -> bool:
        """A resolution exists from its approval, and a duty's document from the exercise."""
        if issuer := self.rulebook.issuer(document):
            return issuer in self.round.approvals and self.round.approvals[issuer].on <= on
        if document in self.rulebook.duties:
            return self.held_on is not None and self.held_on <= on
        return True

    @property
    def departure(self) -> Event | None:
        """The step after which the file may leave the company."""
        own = [step for step in self.path.steps if not step.receives]
        return self.round.approvals.get(own[-1].stage) if own else self.round.submission

    @property
    def current_attachments(self) -> list[Attachment]:
        """Without replaced scenarios, and without the resolutions of earlier rounds."""
        current: dict[object, Attachment] = {}
        for attachment in self.attachments:
            assert attachment.event.document
            kind = attachment.event.document.kind
            if self.rulebook.documents[kind].frozen:
                current[kind] = attachment
            elif attachment.round == self.round.number or not self.rulebook.issuer(kind):
                current[attachment.event.number] = attachment
        return list(current.values())

    @property
    def awaits_checklist(self) -> bool:
        """A file from paper is submitted with none, and may get one later."""
        submission = self.round.submission
        on_paper = submission is not None and submission.from_paper
        return on_paper and self.path.organises and not self.checklist.present

    def absent_rows(self, need: Need) -> list[int]:
        if not self.path.organises:
            return []
        rows = self.rulebook.rows(need, self.plan.type, self.plan.level)
        return [number for number in rows if not self.has_row(number)]

    def has_row(self, number: int) -> bool:
        ticked, needed = self.checklist, self.rulebook.checklist[number].incident_forms
        return number in ticked.present and ticked.incident_forms >= needed
