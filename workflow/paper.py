"""Enter a file from paper: a row of days becomes the events that it shows."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache

from language import BadInput, Conflict, Message, Refusal, Sentences
from workflow.authority import Actor
from workflow.circumstances import Circumstances
from workflow.events import Action, Event
from workflow.exercise import Exercise
from workflow.paper_keys import (
    CANCELLED,
    CLOSED,
    FIXED,
    HELD,
    POSTPONED,
    REJECTED,
    UNKNOWN,
    Paper,
    PaperDay,
    PaperStep,
    as_paper,
    before_going_back,
    first_receipt_key,
    paper_steps,
    path_steps,
    return_key,
)
from workflow.recording import admit, check_day
from workflow.rulebook import Path


@dataclass
class Transcription:
    """A transcription enters paper into an exercise, which it changes as it goes."""

    exercise: Exercise
    version: int
    actor: Actor
    circumstances: Circumstances
    today: date
    events: list[Event] = field(default_factory=list)
    left: list[str] = field(default_factory=list)
    """These steps were left for an office above, with all that must come after them."""
    idle: list[str] = field(default_factory=list)
    """The path did not need these approvals."""
    undated: list[str] = field(default_factory=list)
    """The paper leaves these steps empty, though a later one shows that they happened."""

    def __post_init__(self) -> None:
        self._above = self.exercise.rulebook.stages_above(self.actor.tier)
        self._steps = paper_steps(self.exercise.rulebook, self.exercise.path)
        self._letters: Mapping[str, str] = {}

    @property
    def is_new(self) -> bool:
        """Say whether the file held only its plan when this began."""
        return self.version == 1

    def keep_as_history(self) -> None:
        """Do this before any step is entered."""
        self._record(Action.KEEP_AS_HISTORY, self.today)

    def enter(self, paper: Paper, letters: Mapping[str, str] | None = None) -> None:
        """Enter the paper's steps, each with the number of its letter if `letters` has one.

        A return divides the steps: those up to its day go before it.
        """
        self._letters = letters or {}
        rest = {key: paper[key] for key in self._steps if key in paper}
        if self.exercise.previous_round and not self._returns(rest):
            # The paper may be older than the return or withdrawal that Mohlat has.
            stale = before_going_back(self.exercise).items()
            rest = {key: day for key, day in rest.items() if (key, day) not in stale}
        self._require_evidence(rest)
        if rest.get(CLOSED) and not (rest.get(HELD) or self.exercise.holding):
            message = Message("A later step has its day, so this one needs its own too.")
            raise BadInput("missing_field", message, field=f"from_paper.{HELD}")
        on_record = {(return_key(r.stage, r.to), r.on) for r in self.exercise.returns}
        for day, key in self._returns(rest):
            before = self._take_until(key, day, rest)
            if (key, day) not in on_record:
                self._enter_all(before)
            elif self._steps[key].to:  # the round went on, so its receipts can still be compared
                rest = {k: d for k, d in before.items() if k.endswith("_received")} | rest
        if alone := [key for key in rest if self._steps[key].before_return]:
            message = Message("Give the day of the return too.")
            raise BadInput("missing_field", message, field=f"from_paper.{alone[0]}")
        self._enter_all(rest)

    def _require_evidence(self, paper: Paper) -> None:
        """A step's day may be unknown only where a later step shows that it happened."""
        is_shown, on_path = False, path_steps(self.exercise.path)
        for key, day in reversed(list(paper.items())):
            may_lack = is_shown and (key in on_path or self._steps[key].before_return)
            if day == UNKNOWN and not may_lack and as_paper(self.exercise).get(key) != UNKNOWN:
                message = Message(
                    "Give this day. Only a step of the path may lack one, and only if a later "
                    "step has its day."
                )
                raise BadInput("day_required", message, field=f"from_paper.{key}")
            is_shown = is_shown or isinstance(day, date)

    def _returns(self, paper: Paper) -> list[tuple[date, str]]:
        return sorted(
            (day, key)
            for key, day in paper.items()
            if isinstance(day, date) and self._steps[key].action is Action.RETURN
        )

    def _take_until(self, returned: str, day: date, paper: dict[str, PaperDay | None]) -> Paper:
        """Take a return out of the paper, with the steps that came before it."""
        on_path, step = path_steps(self.exercise.path), self._steps[returned]
        if not step.to and (received := paper.pop(first_receipt_key(step.stage), None)):
            return {f"{step.stage}_received": received, returned: paper.pop(returned)}
        dated = {key: d for key, d in paper.items() if key in on_path and isinstance(d, date)}
        goes_on = HELD in paper or max(dated.values(), default=day) > day
        taken = {key for key in dated if dated[key] <= day} | {returned}
        if not goes_on or step.to:
            taken |= paper.keys() & on_path.keys() - dated.keys()
        # An office that returns a file has not approved it, whatever the day of its approval.
        taken -= {f"{step.stage}_approved"}
        if not self.exercise.returns:
            taken |= paper.keys() & {POSTPONED}
        return {key: paper.pop(key) for key in list(paper) if key in taken}

    def _enter_all(self, paper: Paper) -> None:
        recorded = as_paper(self.exercise) if self.version + len(self.events) > 1 else {}
        days = {key: day for key, day in paper.items() if day}
        # A receipt on record needs no approval before it, since a return may have undone that.
        needed = _gaps(self.exercise.path, days.keys() - recorded.keys())
        gaps = [key for key in needed if key not in recorded]
        if not self.exercise.returns and not self._returns(paper):
            self.undated += gaps
        days |= dict.fromkeys(gaps, UNKNOWN)
        for key in self._in_order(days):
            try:
                if key in recorded:
                    _require_same(recorded[key], days[key])
                else:
                    self._enter(key, days[key], paper)
            except Refusal as refusal:
                # The days contradict each other, whatever else is stored: that is bad input.
                said = refusal.message
                if refusal.code == "wrong_state" and recorded.keys() & {HELD, CANCELLED, REJECTED}:
                    advice = Message("Void its last step in Mohlat, and import again.")
                    said = Sentences(said, advice)
                at = f"from_paper.{key}"
                raise BadInput(refusal.code, said, field=at, **refusal.details) from None

    def _in_order(self, days: Paper) -> list[str]:
        """Order the steps as the columns are. Duties may follow a write-off, so those go by day."""
        keys = [key for key in self._steps if key in days]
        write_offs = [key for key in keys if self._steps[key].action is Action.WRITE_OFF]
        if not write_offs:
            return keys
        duties = [key for key in keys if self._steps[key].document in self.exercise.rulebook.duties]
        by_day = sorted([*write_offs, *duties], key=lambda key: str(days[key]))
        path = [key for key in keys if key not in by_day and key != CLOSED]
        return [*path, *by_day, *(key for key in keys if key == CLOSED)]

    def _enter(self, key: str, day: PaperDay, paper: Paper) -> None:
        exercise, step = self.exercise, self._steps[key]
        if key in (FIXED, POSTPONED):
            assert isinstance(day, date)
            return self._set_date(key, day)
        if isinstance(day, date):
            check_day(day, self.today)
        # Held, with an office's steps left out, the file would seem never to have been cleared.
        would_mislead = self.left and not (
            exercise.holding or (exercise.is_history and key == HELD)
        )
        if would_mislead or step.stage in self._above:
            return self.left.append(key)
        if exercise.is_history and step.action is Action.WRITE_OFF:
            return self.idle.append(key)
        if key == CLOSED:
            assert isinstance(day, date)
            return self._close(day)
        if step.stage and exercise.round.submission is None and not exercise.holding:
            self._record(Action.SUBMIT, day)
        return self._enter_step(key, day, paper)

    def _enter_step(self, key: str, day: PaperDay, paper: Paper) -> None:
        step, letter_no = self._steps[key], self._letters.get(key)
        if step.stage and step.action is Action.RECEIVE:
            documents = self._came(step, day, paper)
            return self._record(step.action, day, step.stage, documents, letter_no=letter_no)
        if step.stage and step.action is Action.APPROVE:
            return self._approve(key, step.stage, day)
        if key == REJECTED:
            if self.exercise.step is None:
                raise Conflict("wrong_state", Message("No office had the file to decide on."))
            return self._record(step.action, day, self.exercise.step.stage, letter_no=letter_no)
        return self._record(step.action, day, step.stage, to=step.to, letter_no=letter_no)

    def _set_date(self, key: str, day: date) -> None:
        if key == FIXED:
            return self._record(Action.FIX_DATE, self.today, new_date=day)
        if self.exercise.highest_approval in self._above:
            return self.left.append(key)
        # Paper shows the new date, and not the day on which it was asked for or allowed.
        self._record(Action.POSTPONE, UNKNOWN, new_date=day)
        if self.exercise.open_request:
            self._record(Action.ALLOW_POSTPONEMENT, UNKNOWN)
        return None

    def _came(self, step: PaperStep, day: PaperDay, paper: Paper) -> tuple[str, ...]:
        if step.document:
            return (step.document,)
        on_path = self.exercise.path.step(step.stage)
        by = day if isinstance(day, date) else date.max
        return tuple(
            kind
            for kind in (on_path.documents if on_path else ())
            if f"{kind}_to_{step.stage}" not in paper and self.exercise.exists(kind, by)
        )

    def _approve(self, key: str, stage: str, day: PaperDay) -> None:
        """An approval shows that its documents were in, though not since when."""
        exercise, step = self.exercise, self.exercise.path.step(stage)
        assert step
        if (missing := exercise.missing(step)) and step is exercise.step:
            self._record(Action.RECEIVE, UNKNOWN, stage, tuple(missing))
        if step.approves or exercise.is_referred(step) or exercise.missing(step):
            return self._record(Action.APPROVE, day, stage, letter_no=self._letters.get(key))
        return self.idle.append(key)

    def _close(self, day: date) -> None:
        exercise = self.exercise
        if exercise.held_on and day < exercise.held_on:
            message = Message(
                "It cannot have closed before it was held, on {day}.", day=exercise.held_on
            )
            raise Conflict("before_previous_step", message)
        for stage in exercise.rulebook.stages:
            duties = exercise.duties_to(stage)
            owed = [kind for kind in exercise.outstanding(stage) if kind in duties]
            if owed and stage in self._above:
                self.left.append(CLOSED)
            elif owed:
                self._record(Action.RECEIVE, day, stage, tuple(owed))

    def _record(
        self,
        action: Action,
        day: PaperDay,
        stage: str | None = None,
        documents: tuple[str, ...] = (),
        *,
        to: str | None = None,
        new_date: date | None = None,
        letter_no: str | None = None,
    ) -> None:
        on = day if isinstance(day, date) else self.today
        event = Event(
            action,
            on,
            number=self.version + len(self.events) + 1,
            office=self.actor.tier,
            from_paper=True,
            letter_no=letter_no,
            stage=stage,
            documents=documents,
            date=new_date,
            holidays_edition=self.circumstances.holidays_edition,
            day_unknown=day == UNKNOWN,
            to=to,
        )
        self.events.append(admit(self.exercise, event, self.circumstances))


def _require_same(recorded: PaperDay, given: PaperDay) -> None:
    if given in (recorded, UNKNOWN):
        return
    message = Message("Mohlat has {value} for this. Correct one or the other.", value=recorded)
    if recorded == UNKNOWN:
        message = Message("Mohlat has this step with no day. Give its day by a correction there.")
    raise Conflict("conflict", message)


def _gaps(path: Path, given: set[str]) -> list[str]:
    """Return the steps that are not given, but that the given steps imply."""
    shown = set(given)
    for key, earlier in reversed(_prerequisites(path)):
        if key in shown:
            shown.add(earlier)
    return [key for key in path_steps(path) if key in shown - given]


@cache
def _prerequisites(path: Path) -> list[tuple[str, str]]:
    """Return each step with one that it needs, in the order of the path.

    A receipt needs only the company's own approvals, since a copy may reach any office once the
    file has left the company.
    """
    pairs = []
    for step in path.steps:
        received, approved = f"{step.stage}_received", f"{step.stage}_approved"
        previous = path.approving_before(step)
        decisions = [approved, return_key(step.stage)]
        if previous:
            decisions.append(return_key(step.stage, previous.stage))
        for earlier in path.before(step):
            if earlier.approves and not earlier.receives:
                pairs.append((received, f"{earlier.stage}_approved"))
            if earlier.approves:
                pairs += [(decision, f"{earlier.stage}_approved") for decision in decisions]
        if step.receives:
            pairs += [(decision, received) for decision in decisions]
    return pairs
