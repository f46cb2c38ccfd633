"""A file from paper: the days of its steps, each under a key such as `parent_received`."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache

from language import BadInput, Conflict, Message, Refusal, Sentences, Text
from workflow import states
from workflow.authority import Actor
from workflow.circumstances import Circumstances
from workflow.events import Action, Event
from workflow.exercise import Exercise
from workflow.naming import action_name
from workflow.obligations import obligation_title
from workflow.recording import admit, check_day
from workflow.rulebook import Path, Rulebook

Paper = Mapping[str, date | None]
"""A later document came with the scenario, unless it has a day of its own, or None for not yet."""

FIXED, SUBMITTED, HELD, CLOSED = "fixed_date", "submitted_on", "held_on", "closed_on"
REJECTED, CANCELLED = "rejected_on", "cancelled_on"


@dataclass(frozen=True)
class PaperStep:
    action: Action
    stage: str | None = None
    document: str | None = None

    def name(self, rulebook: Rulebook) -> Text:
        if self.document:
            return obligation_title(rulebook, f"{self.document}_to_{self.stage}")
        if self.stage is None and self.action in (Action.REJECT, Action.RECEIVE):
            return Message("Rejected") if self.action is Action.REJECT else Message("Closed")
        return action_name(rulebook, self.action, self.stage)


@cache
def paper_steps(rulebook: Rulebook, path: Path) -> dict[str, PaperStep]:
    """In the order in which they are entered."""
    steps = {FIXED: PaperStep(Action.FIX_DATE), SUBMITTED: PaperStep(Action.SUBMIT)}
    for step in path.steps:
        stage = step.stage
        steps |= {f"{stage}_received": PaperStep(Action.RECEIVE, stage)} if step.receives else {}
        steps |= {
            f"{d}_to_{stage}": PaperStep(Action.RECEIVE, stage, d) for d in step.documents[1:]
        }
        steps[f"{stage}_approved"] = PaperStep(Action.APPROVE, stage)
    steps |= {REJECTED: PaperStep(Action.REJECT), HELD: PaperStep(Action.HOLD)}
    steps[CANCELLED] = PaperStep(Action.CANCEL)
    for kind, duty in rulebook.duties.items() if path.organises else ():
        steps |= {f"{kind}_to_{stage}": PaperStep(Action.RECEIVE, stage, kind) for stage in duty.to}
    return steps | {CLOSED: PaperStep(Action.RECEIVE)}


def all_paper_steps(rulebook: Rulebook) -> dict[str, PaperStep]:
    of_each = sorted((paper_steps(rulebook, path) for path in rulebook.paths.values()), key=len)
    return {key: step for steps in reversed(of_each) for key, step in steps.items()}


def days_on_record(exercise: Exercise) -> dict[str, date]:
    """The current round, as paper would show it."""
    this_round, last = exercise.round, exercise.last_step
    facts = {
        SUBMITTED: this_round.submission,
        REJECTED: this_round.rejection,
        HELD: exercise.holding,
    }
    facts[CANCELLED] = last if exercise.state == states.CANCELLED else None
    if exercise.state == states.CLOSED:
        rulebook = exercise.rulebook
        closing = [r for r in this_round.receipts if set(r.documents) & set(rulebook.duties)]
        closing += exercise.remedies.values() if rulebook.closes_after_corrections else ()
        facts[CLOSED] = max(closing, key=lambda fact: fact.on, default=None)
    for key, step in paper_steps(exercise.rulebook, exercise.path).items():
        if step.stage and step.action is Action.APPROVE:
            facts[key] = this_round.approvals.get(step.stage)
        elif step.stage:
            texts = {on_path.stage: on_path.text for on_path in exercise.path.receipts}
            facts[key] = exercise.arrival(step.stage, step.document or texts[step.stage])
    days = {key: fact.on for key, fact in facts.items() if fact}
    return days | ({FIXED: this_round.fixed_date} if this_round.fixed_date else {})


@dataclass
class Transcription:
    """Enters paper into an exercise, which it changes as it goes."""

    exercise: Exercise
    version: int
    actor: Actor
    around: Circumstances
    today: date
    events: list[Event] = field(default_factory=list)
    left: list[str] = field(default_factory=list)
    """For an office above, with all that must come after them."""
    idle: list[str] = field(default_factory=list)
    """Approvals that the path did not need."""

    def __post_init__(self) -> None:
        self._above = self.exercise.rulebook.stages_above(self.actor.tier)

    def enter(self, paper: Paper) -> None:
        steps = paper_steps(self.exercise.rulebook, self.exercise.path)
        recorded = days_on_record(self.exercise) if self.version > 1 else {}
        days = {key: day for key in steps if (day := paper.get(key))}
        _require_no_gap(self.exercise.path, days.keys() | recorded.keys())
        for key, day in days.items():
            try:
                if key not in recorded:
                    self._enter(key, steps[key], day, paper)
                elif recorded[key] != day:
                    message = Message(
                        "Mohlat has {value} for this. Correct one or the other.",
                        value=recorded[key],
                    )
                    raise Conflict("conflict", message)
            except Refusal as refusal:
                # The days contradict each other, whatever else is stored: that is bad input.
                at = f"from_paper.{key}"
                said = refusal.message
                if refusal.code == "wrong_state" and recorded.keys() & {HELD, CANCELLED, REJECTED}:
                    advice = Message("Void its last step in Mohlat, and import again.")
                    said = Sentences(said, advice)
                raise BadInput(refusal.code, said, field=at, **refusal.details) from None

    def _enter(self, key: str, step: PaperStep, day: date, paper: Paper) -> None:
        exercise = self.exercise
        if step.action is Action.FIX_DATE:
            return self._record(step.action, self.today, date=day)
        check_day(day, self.today)
        # Held, with an office's steps left out, the file would seem never to have been cleared.
        if (self.left and not exercise.holding) or step.stage in self._above:
            return self.left.append(key)
        if key == CLOSED:
            return self._close(day)
        if step.stage and exercise.round.submission is None and not exercise.holding:
            self._record(Action.SUBMIT, day)
        if step.stage and step.action is Action.RECEIVE:
            return self._record(
                step.action, day, step.stage, documents=self._came(step, day, paper)
            )
        if step.stage:
            return self._approve(key, step.stage, day)
        deciding = exercise.step.stage if key == REJECTED and exercise.step else None
        if key == REJECTED and deciding is None:
            raise Conflict("wrong_state", Message("No office had the file to decide on."))
        return self._record(step.action, day, deciding)

    def _came(self, step: PaperStep, day: date, paper: Paper) -> tuple[str, ...]:
        if step.document:
            return (step.document,)
        on_path = self.exercise.path.step(step.stage)
        came = [
            kind
            for kind in (on_path.documents if on_path else ())
            if f"{kind}_to_{step.stage}" not in paper and self.exercise.exists(kind, day)
        ]
        return tuple(came)

    def _approve(self, key: str, stage: str, day: date) -> None:
        """An approval implies that its documents were in."""
        exercise, step = self.exercise, self.exercise.path.step(stage)
        if step and (missing := exercise.missing(step)) and step is exercise.step:
            self._record(Action.RECEIVE, day, stage, documents=tuple(missing))
        needed = step is None or step.approves or stage in exercise.round.reviews
        if needed or (step and exercise.missing(step)):
            return self._record(Action.APPROVE, day, stage)
        return self.idle.append(key)

    def _close(self, day: date) -> None:
        exercise = self.exercise
        if exercise.held_on and day < exercise.held_on:
            message = Message(
                "It cannot have closed before it was held, on {day}.", day=exercise.held_on
            )
            raise Conflict("before_previous_step", message)
        arrived = exercise.round.arrivals
        for stage in exercise.rulebook.stages:
            owed = [kind for kind in exercise.duties_to(stage) if (stage, kind) not in arrived]
            if owed and stage in self._above:
                self.left.append(CLOSED)
            elif owed:
                self._record(Action.RECEIVE, day, stage, tuple(owed))

    def _record(
        self,
        action: Action,
        on: date,
        stage: str | None = None,
        documents: tuple[str, ...] = (),
        date: date | None = None,
    ) -> None:
        event = Event(
            action,
            on,
            self.version + len(self.events) + 1,
            self.actor.tier,
            from_paper=True,
            stage=stage,
            documents=documents,
            date=date,
            holidays_edition=self.around.holidays_edition,
        )
        self.events.append(admit(self.exercise, event, self.around))


def _require_no_gap(path: Path, given: Collection[str]) -> None:
    for key, earlier in _prerequisites(path):
        if key in given and earlier not in given:
            message = Message("A later step has its day, so this one needs its own too.")
            raise BadInput("missing_field", message, field=f"from_paper.{earlier}")


@cache
def _prerequisites(path: Path) -> list[tuple[str, str]]:
    """A copy may reach any office once the file has left the company."""
    pairs = [(CLOSED, HELD)]
    for step in path.steps:
        received, approved = f"{step.stage}_received", f"{step.stage}_approved"
        for earlier in (earlier for earlier in path.before(step) if earlier.approves):
            pairs += [(received, f"{earlier.stage}_approved")] * (not earlier.receives)
            pairs += [(approved, f"{earlier.stage}_approved")]
        pairs += [(approved, received)] * step.receives
    return pairs
