"""Say who answers for a delay. An office answers for its own days, and for nobody else's."""

from collections import Counter
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from workflow.circumstances import Circumstances
from workflow.events import DECISIONS, Action
from workflow.exercise import Exercise, Review
from workflow.obligations import Obligation
from workflow.periods import step_deadline


class Charge(NamedTuple):
    tier: str
    overran: tuple[str, int] | None = None
    """If slow decisions explain the delay, this is the stage, and its days past its targets."""


def charge(
    exercise: Exercise,
    obligation: Obligation,
    owed: list[Obligation],
    circumstances: Circumstances,
    today: date,
) -> Charge:
    """Say which office answers for a missed obligation. `owed` is all of the exercise's."""
    rulebook = exercise.rulebook
    if obligation.kind == "decision":
        return Charge(rulebook.tier_of(obligation.stage))
    if obligation.kind != "notice":
        return Charge(rulebook.owner)
    if obligation.never_received and (exercise.round.rejection or exercise.cancellation):
        return Charge(rulebook.planner)  # no office had a file to pass on
    # Once the exercise has been held, a scenario that never came grows no later.
    until = obligation.received_on or (exercise.notice_day if exercise.holding else today)
    if _is_late_only_for_an_early_holding(exercise, obligation, until):
        return Charge(rulebook.owner)
    delay = obligation.delay_on(until)
    overruns = _overruns(exercise, circumstances, until) if delay else Counter()
    if 0 < delay <= overruns.total():
        stage, days = overruns.most_common(1)[0]
        return Charge(rulebook.tier_of(stage), (stage, days))
    return Charge(forwarder(exercise, obligation, owed, until))


def forwarder(exercise: Exercise, notice: Obligation, owed: list[Obligation], until: date) -> str:
    """An office that forwards a file answers only for more delay than it inherited."""
    notices = [other for other in owed if other.kind == "notice"]
    previous = next((earlier for earlier, later in pairwise(notices) if later is notice), None)
    if previous is None:
        return exercise.rulebook.planner
    complete_on = _complete_on(exercise, previous.stage, until)
    if complete_on is not None:
        inherited = 0 if previous.target else previous.delay_on(complete_on)
        if not inherited or notice.delay_on(notice.received_on or until) > inherited:
            return exercise.rulebook.tier_of(previous.stage)
    return forwarder(exercise, previous, owed, until)


def days_at_offices(exercise: Exercise, circumstances: Circumstances) -> dict[str, int]:
    """Count by stage the working days that the file has waited for a decision, in all rounds.

    A stay that ended with no decision counts only if it ran past its target, since a shorter one
    says nothing of how long the office takes.
    """
    allowed = exercise.rulebook.counting.decision_working_days
    spent: dict[str, int] = {}
    for review in [] if exercise.is_history else exercise.reviews:
        end = review.ended_by
        if end is None or end.day is None or review.start is None or _has_borrowed_start(review):
            continue
        days = circumstances.calendar(exercise, review.stage, end).count(review.start, end.day)
        if end.action in DECISIONS or days > allowed:
            spent[review.stage] = spent.get(review.stage, 0) + days
    return spent


def _is_late_only_for_an_early_holding(exercise: Exercise, notice: Obligation, until: date) -> bool:
    step, announced = exercise.path.step(notice.stage), exercise.announced_day
    if step is None or exercise.held_on is None or exercise.held_on >= announced:
        return False
    return until <= step_deadline(exercise.rulebook, step, notice.calendar, announced).due


def _has_borrowed_start(review: Review) -> bool:
    """Paper shows no day of submission, so that is recorded on the day of the decision."""
    opener, end = review.opened_by, review.ended_by
    on_paper = opener.action is Action.SUBMIT and opener.from_paper
    return on_paper and end is not None and end.on == opener.on


def _overruns(exercise: Exercise, circumstances: Circumstances, until: date) -> Counter[str]:
    """Count by stage above the planner its working days past its decision targets, up to a day.

    The target is the full one: an office is not blamed for time that a late file cut short. An
    overrun is made good once the exercise has since been moved by as much as all of them.
    """
    rulebook, stays = exercise.rulebook, []
    for review in exercise.reviews:
        end = review.ended_by.day if review.ended_by else until
        if review.start and end and rulebook.is_beyond(review.stage, rulebook.planner):
            calendar = circumstances.calendar(exercise, review.stage, review.ended_by)
            target = calendar.shift(review.start, rulebook.counting.decision_working_days)
            overran = calendar.count(target, min(end, until))
            moved_since = calendar.count(review.exercise_day, exercise.notice_day)
            stays.append((review.stage, overran, moved_since))
    total = sum(overran for _, overran, _ in stays)
    overruns: Counter[str] = Counter()
    for stage, overran, moved_since in stays:
        if moved_since < total:
            overruns[stage] += overran
    return overruns


def _complete_on(exercise: Exercise, stage: str, until: date) -> date | None:
    """Return the day from which an office had the whole file to pass on, as of `until`."""
    step = exercise.path.step(stage)
    assert step
    if not step.approves:
        days = [receipt.day for receipt in exercise.arrivals_for(step) if receipt.day]
        return max(days) if len(days) == len(step.documents) else None
    for review in reversed(exercise.reviews):
        is_this_rounds = (review.stage, review.round) == (stage, exercise.round.number)
        if is_this_rounds and not review.is_renewed and (review.start or date.min) <= until:
            end = review.ended_by
            if end and end.action is Action.RETURN and not end.is_after(until):
                return None
            # Where paper does not date the receipt, the office had the file by its decision.
            return review.start or (end.day if end else None)
    return None
