"""This is an exercise as its events leave it. No calendar and no clock has a say in it."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import TypeVar

from workflow import states
from workflow.events import Action, Checklist, Event, Scores
from workflow.forms import Assignment, EvaluationForm, rulebook_forms
from workflow.plan import Plan
from workflow.rulebook import Path, RowNeed, Rulebook, Step

_Part = TypeVar("_Part")


@dataclass(frozen=True)
class Review:
    """A review is one stay of the complete file with an office that is to decide on it."""

    stage: str
    round: int
    start: date | None
    """It is None if paper does not show the day."""
    exercise_day: date
    """This was the exercise's day when the stay began."""
    opened_by: Event
    ended_by: Event | None = None

    @property
    def is_renewed(self) -> bool:
        """Say whether the office above sent the file back to this one alone."""
        return self.opened_by.action is Action.RETURN


@dataclass(frozen=True)
class PostponementRequest:
    """An office above has to allow this postponement."""

    asked: Event
    answer: Event | None = None
    answered_at: str | None = None
    """The stage whose approver answered."""


@dataclass
class Round:
    """A round is one attempt at approval. A return or a withdrawal starts the next."""

    number: int = 1
    submission: Event | None = None
    dispatches: list[Event] = field(default_factory=list)
    receipts: list[Event] = field(default_factory=list)
    arrivals: dict[tuple[str, str], Event] = field(default_factory=dict)
    """Each pair of a stage and a document has the receipt that first brought it."""
    reviews: dict[str, date] = field(default_factory=dict)
    """The day on which each stage could begin to decide."""
    approvals: dict[str, Event] = field(default_factory=dict)
    rejection: Event | None = None
    fixed_date: date | None = None
    cleared_on: date | None = None
    opened_by: Event | None = None
    """The return or withdrawal that ended the round before."""
    waivers: dict[str, Event] = field(default_factory=dict)
    write_offs: dict[str, Event] = field(default_factory=dict)
    """Waivers and write-offs are kept by stage."""
    postponement: Event | None = None
    """This postponement gave `fixed_date`."""
    request: PostponementRequest | None = None
    """This is the last request, whether or not it has been answered."""
    confirmation: Event | None = None

    def copy(self) -> "Round":
        return _with_own_collections(self)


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
    scores: dict[tuple[str, str], Scores] = field(default_factory=dict)
    """They are kept by form, and by evaluator and site."""
    faults: dict[int, Event] = field(default_factory=dict)
    remedies: dict[int, Event] = field(default_factory=dict)
    """Faults and remedies are kept by the number of the event that reported the fault."""
    previous_round: Round | None = None
    """The round as it stood at the last return or withdrawal."""
    reviews: list[Review] = field(default_factory=list)
    returns: list[Event] = field(default_factory=list)
    """Reviews and returns are kept from every round."""
    open_return: Event | None = None
    """The last return, until the file is back at the office that returned it."""
    cancellation: Event | None = None
    was_postponed: bool = False
    was_received: bool = False
    """An office above the planner has received the file, in any round."""
    is_history: bool = False
    """It is from before Mohlat. It counts as held and as experience, and none of it is judged."""
    ordered_by: str | None = None
    """The tier of the office that ordered it."""
    own_forms: tuple[EvaluationForm, ...] | None = None
    """It is None as long as the exercise has the rulebook's forms."""
    evaluators: tuple[Assignment, ...] = ()
    sheet_notes: dict[tuple[str, str], str | None] = field(default_factory=dict)
    """They are kept as the scores are."""

    def copy(self) -> "Exercise":
        """Return a copy to try an event on, which leaves this exercise as it is."""
        copy = _with_own_collections(self)
        copy.round = self.round.copy()
        return copy

    @property
    def is_over(self) -> bool:
        """It has ended, and no correction is outstanding."""
        return self.state in states.ENDED and len(self.faults) == len(self.remedies)

    @property
    def held_on(self) -> date | None:
        return self.holding.on if self.holding else None

    @property
    def day(self) -> date:
        """Return the day on which it was held, or else the first on which it may be."""
        return self.held_on or self.announced_day

    @property
    def announced_day(self) -> date:
        """Return the first day on which it was announced to begin."""
        return self.round.fixed_date or self.plan.proposed[0]

    @property
    def latest_day(self) -> date:
        """Return the last day on which it was announced to begin."""
        return self.round.fixed_date or self.plan.proposed[-1]

    @property
    def notice_day(self) -> date:
        """Return the day that deadlines count from.

        Holding it later than announced does not move it.
        """
        return min(self.holding.on, self.latest_day) if self.holding else self.day

    def last_day(self, first: date) -> date:
        """Return the day on which it ends, if it begins on `first`."""
        return first + timedelta(days=self.plan.days - 1)

    @property
    def own_days(self) -> set[date]:
        """Return every day on which it took place or, until it is held, may take place."""
        settled = self.held_on or self.round.fixed_date
        return {
            first + timedelta(days=offset)
            for first in ([settled] if settled else self.plan.proposed)
            for offset in range(self.plan.days)
        }

    @property
    def postponable_until(self) -> date:
        longest = self.rulebook.proposals.longest_postponement_days
        return self.plan.proposed[-1] + timedelta(days=longest)

    @property
    def highest_approval(self) -> str | None:
        """Return the highest stage above the planner's office that approved in this round."""
        above = self.rulebook.stages_above(self.rulebook.planner)
        approved = [step.stage for step in self.path.steps if step.stage in self.round.approvals]
        return next((stage for stage in reversed(approved) if stage in above), None)

    @property
    def open_request(self) -> Event | None:
        """Return the postponement that waits for an answer. It lapses when the exercise is held."""
        request = self.round.request
        if request is None or request.answer or self.holding or self.state in states.ENDED:
            return None
        return request.asked

    @property
    def is_struck_out(self) -> bool:
        """It was cancelled as a duplicate or a mistake, and so belongs in no report."""
        cancellation = self.cancellation if self.state == states.CANCELLED else None
        return cancellation is not None and cancellation.strikes_out

    @property
    def is_withdrawn(self) -> bool:
        """It was withdrawn, and has not been submitted again."""
        opened_by = self.round.opened_by if self.state == states.DRAFT else None
        return opened_by is not None and opened_by.action is Action.WITHDRAW

    @property
    def is_held_uncleared(self) -> bool:
        """It was not cleared when its holding was recorded. Later entries may show otherwise."""
        if self.holding and self.is_history:
            return not self.was_cleared_by(self.holding.on)
        return self.holding is not None and self.holding.action is Action.REPORT_UNCLEARED

    def was_cleared_by(self, day: date) -> bool:
        cleared_on = None if self.cancellation else self.round.cleared_on
        return cleared_on is not None and cleared_on <= day

    @property
    def outcome(self) -> Event | None:
        """Return its holding, or else the cancellation or rejection that has ended it."""
        if self.holding or self.state not in states.CALLED_OFF:
            return self.holding
        return self.cancellation or self.round.rejection

    @property
    def goes_ahead(self) -> bool:
        """The company organises it, and it is cleared or held: its other files depend on it."""
        return self.path.organises and (self.state == states.CLEARED or self.holding is not None)

    @property
    def step(self) -> Step | None:
        """Return the step that the file has reached, while it is on its path."""
        return states.steps_by_state(self.path).get(self.state)

    @property
    def holder(self) -> str | None:
        """Return the tier whose move it is."""
        if self.is_over:
            return None
        if (step := self.step) is None:
            if self.open_request and self.highest_approval:
                return self.rulebook.tier_of(self.highest_approval)
            return self.rulebook.planner if self.state == states.DRAFT else self.rulebook.owner
        if self.state == states.review(step.stage):
            return self.rulebook.stages[step.stage].tier
        return self.sender(step)

    def sender(self, step: Step) -> str:
        earlier = self.path.before(step)
        return self.rulebook.stages[earlier[-1].stage].tier if earlier else self.rulebook.planner

    def arrival(self, stage: str, document: str) -> Event | None:
        return self.round.arrivals.get((stage, document))

    def has_received(self, stage: str) -> bool:
        return any(receipt.stage == stage for receipt in self.round.receipts)

    def missing(self, step: Step) -> list[str]:
        return [kind for kind in step.documents if (step.stage, kind) not in self.round.arrivals]

    def duties_to(self, stage: str) -> list[str]:
        return [*self.rulebook.owed_to(stage)] if self.holding and self.path.organises else []

    def expected_at(self, stage: str) -> list[str]:
        """Return every document that the stage is owed by now, whether or not it has come."""
        step = self.path.step(stage)
        return [*(step.documents if step else ()), *self.duties_to(stage)]

    def outstanding(self, stage: str) -> list[str]:
        """Return every document that the stage still waits for."""
        return [] if stage in self.round.write_offs else self.absent_at(stage)

    def absent_at(self, stage: str) -> list[str]:
        """Return each document that the stage is owed and has not had, even one written off."""
        return [kind for kind in self.expected_at(stage) if not self.arrival(stage, kind)]

    def arrivals_for(self, step: Step) -> list[Event]:
        """Return the receipts that brought those of the step's documents that have come."""
        arrivals = (self.arrival(step.stage, kind) for kind in step.documents)
        return [receipt for receipt in arrivals if receipt]

    def is_referred(self, step: Step) -> bool:
        """Say whether the file came late to this step, which then has to decide on a waiver."""
        receipt = self.arrival(step.stage, step.main_document) if step.receives else None
        return receipt is not None and receipt.referred

    def unanswered(self, stage: str) -> list[Event]:
        """Return the dispatches that no receipt answers, to stages that are still waiting.

        A dispatch that says what went is answered only by a receipt of some of that.
        """
        if not self.round.dispatches:
            return []
        receipts = [receipt for receipt in self.round.receipts if receipt.stage == stage]
        outstanding = set(self.outstanding(stage))

        def is_on_its_way(dispatch: Event) -> bool:
            went = set(dispatch.documents) or outstanding
            later = [r for r in receipts if r.number > dispatch.number or r.on > dispatch.on]
            if dispatch.documents:
                later = [receipt for receipt in later if not went.isdisjoint(receipt.documents)]
            return not later and not went.isdisjoint(outstanding)

        return [d for d in self.round.dispatches if d.stage == stage and is_on_its_way(d)]

    def next_to_arrive(self, stage: str) -> Event | None:
        """Return the first unanswered dispatch or, if the same was sent again, that later one."""
        sent = self.unanswered(stage)
        return next((d for d in reversed(sent) if d.documents == sent[0].documents), None)

    def exists(self, document: str, on: date) -> bool:
        """A resolution exists from its approval, and a duty's document from the exercise."""
        if issuer := self.rulebook.issuer(document):
            approval = self.round.approvals.get(issuer)
            return approval is not None and not approval.is_after(on)
        if document in self.rulebook.duties:
            return self.holding is not None and self.holding.on <= on
        return True

    @property
    def departure(self) -> Event | None:
        """Return the step after which the file may leave the company."""
        own = self.path.own_steps
        return self.round.approvals.get(own[-1].stage) if own else self.round.submission

    @property
    def awaits_confirmation(self) -> bool:
        """An office above has entered, from paper, that the company's own file has left it."""
        departure = None if self.from_paper or self.round.confirmation else self.departure
        return departure is not None and departure.from_paper

    @property
    def current_attachments(self) -> list[Attachment]:
        """List the attachments, without replaced scenarios or earlier rounds' resolutions."""
        current: dict[object, Attachment] = {}
        for attachment in self.attachments:
            assert attachment.event.document
            kind = attachment.event.document.kind
            if self.rulebook.documents[kind].frozen:
                current[kind] = attachment
            elif attachment.event.document.tables:
                current[kind, "tables"] = attachment
            elif attachment.round == self.round.number or not self.rulebook.issuer(kind):
                current[attachment.event.number] = attachment
        return list(current.values())

    @property
    def content(self) -> Event | None:
        """Return the scenario's attachment, where Mohlat can read it."""
        attached = (attachment.event for attachment in self.current_attachments)
        return next((e for e in attached if e.document and e.document.structured), None)

    def tables_of(self, kind: str) -> Event | None:
        """Return the attachment that holds a document's tables, if it was entered as tables."""
        attached = (attachment.event for attachment in reversed(self.attachments))
        with_tables = (e for e in attached if e.document and e.document.tables)
        return next((e for e in with_tables if e.document and e.document.kind == kind), None)

    def lacking(self, needed: Mapping[str, int]) -> dict[str, int]:
        """Count how many more of each document must be attached."""
        missing = Counter(needed)
        for attachment in self.current_attachments:
            if document := attachment.event.document:
                missing[document.kind] -= document.count
        return dict(+missing)

    @property
    def accepted_forms(self) -> Mapping[str, EvaluationForm]:
        """Until the exercise has forms of its own, any of the rulebook's can be filled in."""
        if self.own_forms is None:
            return rulebook_forms(self.rulebook)
        return {form.key: form for form in self.own_forms}

    @property
    def forms(self) -> dict[str, EvaluationForm]:
        """Return its own forms, or else the rulebook's default ones and any other in use."""
        default = self.rulebook.evaluation.default_forms
        if self.own_forms is not None or not default:
            return dict(self.accepted_forms)
        in_use = {*default, *self.criteria_in_use, *(named.form for named in self.evaluators)}
        return {key: form for key, form in self.accepted_forms.items() if key in in_use}

    @property
    def criteria_in_use(self) -> dict[str, set[int]]:
        """Map each form that a sheet or a fault rests on to the criteria that they name."""
        used: dict[str, set[int]] = defaultdict(set)
        for sheet in self.scores.values():
            used[sheet.form] |= {*dict(sheet.grades), *(a.criterion for a in sheet.answers)}
        for event in self.faults.values():
            if event.fault and event.fault.form and event.fault.criterion is not None:
                used[event.fault.form].add(event.fault.criterion)
        return dict(used)

    @property
    def awaits_checklist(self) -> bool:
        """A file from paper is submitted with none, and may get one later."""
        submission = self.round.submission
        on_paper = submission is not None and submission.from_paper
        return on_paper and self.path.organises and not self.checklist.present

    def absent_rows(self, need: RowNeed) -> list[int]:
        if not self.path.organises:
            return []
        rows = self.rulebook.rows(need, self.plan.type, self.plan.level)
        return [number for number in rows if not self.has_row(number)]

    def has_row(self, number: int) -> bool:
        ticked, row = self.checklist, self.rulebook.checklist[number]
        if row.part == "bodies" and self.content:  # they are in the plan, which can be revised
            return bool(self.plan.bodies)
        tables = self.tables_of(row.document) if row.document else None
        if tables and tables.document and tables.document.count:
            return True
        return number in ticked.present and ticked.incident_forms >= row.incident_forms


def _with_own_collections(original: _Part) -> _Part:
    """Copy an object with its lists, dicts and sets. What they hold is frozen, and is shared."""
    duplicate = object.__new__(type(original))
    duplicate.__dict__ = {
        name: value.copy() if type(value) in (list, dict, set) else value
        for name, value in original.__dict__.items()
    }
    return duplicate
