"""Paper can show these steps, each under a key such as `parent_received`."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Final, Literal

from language import Message, Text
from workflow import states
from workflow.action_names import action_name, sending_back
from workflow.events import Action, Event
from workflow.exercise import Exercise, Round
from workflow.obligations import obligation_title
from workflow.rulebook import Path, Rulebook

UNKNOWN: Final = "unknown"
PaperDay = date | Literal["unknown"]
Paper = Mapping[str, PaperDay | None]
"""A later document came with the scenario, unless it has a day of its own, or None for not yet."""

FIXED, POSTPONED, SUBMITTED = "fixed_date", "postponed_to", "submitted_on"
REJECTED, CANCELLED, HELD, CLOSED = "rejected_on", "cancelled_on", "held_on", "closed_on"


@dataclass(frozen=True)
class PaperStep:
    action: Action
    stage: str | None = None
    document: str | None = None
    to: str | None = None
    """For a return, the previous approving stage, if it went no further back."""
    before_return: bool = False
    """The receipt of the round that was returned, where the other columns show the next."""

    def name(self, rulebook: Rulebook) -> Text:
        if self.document:
            return obligation_title(rulebook, f"{self.document}_to_{self.stage}")
        if self.before_return:
            receipt = action_name(rulebook, self.action, self.stage)
            return Message("{step}, before the return", step=receipt)
        if self.stage and self.to:
            return sending_back(rulebook, self.stage, self.to)
        if self.action is Action.POSTPONE:
            return Message("Postponed to")
        if self.stage is None and self.action in (Action.REJECT, Action.RECEIVE):
            return Message("Rejected") if self.action is Action.REJECT else Message("Closed")
        return action_name(rulebook, self.action, self.stage)

    @property
    def is_exceptional(self) -> bool:
        """Say whether a tidy file goes its whole way without this step."""
        return self.before_return or self.action in (
            Action.POSTPONE,
            Action.RETURN,
            Action.WRITE_OFF,
        )


@cache
def path_steps(path: Path) -> dict[str, PaperStep]:
    """Return the steps of one round, from its submission to its clearance."""
    steps = {SUBMITTED: PaperStep(Action.SUBMIT)}
    for step in path.steps:
        stage = step.stage
        if step.receives:
            steps[f"{stage}_received"] = PaperStep(Action.RECEIVE, stage)
        for kind in step.documents[1:]:
            steps[f"{kind}_to_{stage}"] = PaperStep(Action.RECEIVE, stage, kind)
        steps[f"{stage}_approved"] = PaperStep(Action.APPROVE, stage)
    return steps


@cache
def paper_steps(rulebook: Rulebook, path: Path) -> dict[str, PaperStep]:
    """List the steps in the order in which they are entered.

    A return goes where its day puts it.
    """
    steps = {FIXED: PaperStep(Action.FIX_DATE), POSTPONED: PaperStep(Action.POSTPONE)}
    steps |= path_steps(path)
    for step in path.receipts:
        first = PaperStep(Action.RECEIVE, step.stage, before_return=True)
        steps[first_receipt_key(step.stage)] = first
        steps[return_key(step.stage)] = PaperStep(Action.RETURN, step.stage)
        if previous := path.approving_before(step):
            sent_back = PaperStep(Action.RETURN, step.stage, to=previous.stage)
            steps[return_key(step.stage, previous.stage)] = sent_back
    steps[REJECTED] = PaperStep(Action.REJECT)
    steps[CANCELLED] = PaperStep(Action.CANCEL)
    steps[HELD] = PaperStep(Action.HOLD)
    owed_after = rulebook.owed_after if path.organises else []
    for stage, kind in owed_after:
        steps[f"{kind}_to_{stage}"] = PaperStep(Action.RECEIVE, stage, kind)
    for stage, _ in owed_after:
        steps[f"{stage}_written_off"] = PaperStep(Action.WRITE_OFF, stage)
    return steps | {CLOSED: PaperStep(Action.RECEIVE)}


def all_paper_steps(rulebook: Rulebook) -> dict[str, PaperStep]:
    of_each = sorted((paper_steps(rulebook, path) for path in rulebook.paths.values()), key=len)
    return {key: step for steps in reversed(of_each) for key, step in steps.items()}


def return_key(stage: str | None, to: str | None = None) -> str:
    return f"{stage}_returned_to_{to}" if to else f"{stage}_returned"


def first_receipt_key(stage: str | None) -> str:
    return f"{stage}_received_before_return"


def first_day(paper: Paper) -> date | None:
    """Return the day of the earliest step that the paper dates."""
    steps = (day for key, day in paper.items() if key not in (FIXED, POSTPONED))
    return min((day for day in steps if isinstance(day, date)), default=None)


def days_on_record(exercise: Exercise) -> dict[str, date]:
    """Return the current round's steps whose days are known."""
    return {key: day for key, day in as_paper(exercise).items() if isinstance(day, date)}


def as_paper(exercise: Exercise) -> dict[str, PaperDay]:
    """Describe the current round as paper would show it."""
    this_round = exercise.round
    facts = {REJECTED: this_round.rejection, CANCELLED: exercise.cancellation}
    facts |= {HELD: exercise.holding, CLOSED: _closing(exercise)}
    facts |= {f"{stage}_written_off": fact for stage, fact in this_round.write_offs.items()}
    for stage, kind in exercise.rulebook.owed_after:
        facts[f"{kind}_to_{stage}"] = exercise.arrival(stage, kind)
    paper = _path_taken(exercise.path, this_round)
    paper |= {key: fact.on for key, fact in facts.items() if fact}
    if this_round.fixed_date:
        paper[POSTPONED if this_round.postponement else FIXED] = this_round.fixed_date
    return paper


def as_register_row(exercise: Exercise) -> dict[str, PaperDay | None]:
    """Describe the file as a register shows it. Entered again, that gives the same round.

    After a return, that is the return's day too. Until the file is submitted again, the steps are
    those of the returned round. From then on, only its receipt by the returning office is kept.
    """
    on_path = path_steps(exercise.path)
    this_round = _row_of(exercise.path, exercise.round)
    row = this_round | {key: day for key, day in as_paper(exercise).items() if key not in on_path}
    returned = _last_return(exercise)
    if returned is None:
        return row
    earlier = before_going_back(exercise)
    if returned.to:  # the round went on, and what has not come anew shows as it first came
        row = earlier | {key: day for key, day in row.items() if day}
    elif not this_round:
        row |= {key: day for key, day in earlier.items() if day != UNKNOWN}
    else:
        row[first_receipt_key(returned.stage)] = earlier.get(f"{returned.stage}_received", UNKNOWN)
    return row | {return_key(returned.stage, returned.to): returned.on}


def before_going_back(exercise: Exercise) -> dict[str, PaperDay | None]:
    """Return the steps that a register showed until the last return or withdrawal."""
    return _row_of(exercise.path, exercise.previous_round) if exercise.previous_round else {}


def _last_return(exercise: Exercise) -> Event | None:
    """Return the return that opened this round or came in it, if a register has a column for it."""
    if not exercise.returns:
        return None
    last, opened_by = exercise.returns[-1], exercise.round.opened_by
    is_recent = opened_by is None or opened_by.number <= last.number
    steps = paper_steps(exercise.rulebook, exercise.path)
    return last if is_recent and return_key(last.stage, last.to) in steps else None


def _row_of(path: Path, round: Round) -> dict[str, PaperDay | None]:
    """Describe a round for a register.

    A document that came with the scenario gets no day of its own, and a day of submission that was
    borrowed from the next step is left out.
    """
    row: dict[str, PaperDay | None] = dict(_path_taken(path, round))
    for step in path.receipts:
        scenario = round.arrivals.get((step.stage, step.main_document))
        if scenario:
            for kind in step.documents[1:]:
                key = f"{kind}_to_{step.stage}"
                row.setdefault(key, None)
                if round.arrivals.get((step.stage, kind)) == scenario:
                    del row[key]
    if round.submission and round.submission.from_paper:
        others = [day for key, day in row.items() if key != SUBMITTED]
        if row[SUBMITTED] in others:
            del row[SUBMITTED]
    return row


def _path_taken(path: Path, round: Round) -> dict[str, PaperDay]:
    return {key: fact.day or UNKNOWN for key, fact in path_facts(path, round).items()}


def path_facts(path: Path, round: Round) -> dict[str, Event]:
    """Return the fact behind each step of the path that this round has taken."""
    facts = {SUBMITTED: round.submission}
    for step in path.steps:
        facts[f"{step.stage}_approved"] = round.approvals.get(step.stage)
        for kind in step.documents:
            key = (
                f"{step.stage}_received"
                if kind == step.main_document
                else f"{kind}_to_{step.stage}"
            )
            facts[key] = round.arrivals.get((step.stage, kind))
    return {key: fact for key, fact in facts.items() if fact}


def _closing(exercise: Exercise) -> Event | None:
    """Return the last of the facts that closed the file."""
    if exercise.state != states.CLOSED:
        return None
    rulebook, this_round = exercise.rulebook, exercise.round
    if exercise.is_history and not all(map(this_round.arrivals.get, rulebook.owed_after)):
        return None
    facts = [r for r in this_round.receipts if not rulebook.duties.keys().isdisjoint(r.documents)]
    facts += this_round.write_offs.values()
    if rulebook.closes_after_corrections:
        facts += exercise.remedies.values()
    return max(facts, key=lambda fact: fact.on, default=None)
