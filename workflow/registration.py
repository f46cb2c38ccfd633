"""The first events of an exercise: its plan and, for a file from paper, its earlier steps."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date

from language import BadInput, Conflict, Forbidden, Message, Refusal, Text
from workflow.authority import Actor
from workflow.circumstances import Circumstances
from workflow.events import Action, Event
from workflow.exercise import Exercise
from workflow.guards import objections
from workflow.naming import action_name, event_name
from workflow.plan import Plan
from workflow.recording import admit, check_day, refuse, stamped
from workflow.replay import apply, begin, standing
from workflow.rulebook import Path, Rulebook

HELD_ON = "held_on"


def register(
    rulebook: Rulebook,
    plan: Plan,
    paper: Mapping[str, date] | None,
    actor: Actor,
    around: Circumstances,
    today: date,
) -> list[Event]:
    """`paper` gives the days of earlier steps, by the keys of `paper_steps`."""
    if "clerk" not in actor.roles:
        raise Forbidden("forbidden", Message("Only a clerk registers an exercise."))
    if paper is not None and actor.tier == rulebook.owner:
        message = Message("Only an office above the company registers a file from paper.")
        raise Forbidden("forbidden", message)
    plan.check(rulebook)
    if actor.tier != rulebook.owner:
        paper = paper or {}
    registration = Event(
        Action.REGISTER,
        today,
        plan=plan,
        from_paper=paper is not None,
        rulebook_version=rulebook.version,
    )
    events = [stamped(registration, 1, actor, around)]
    exercise = begin(rulebook, events[0])
    if paper is None:
        refuse(list(objections(exercise, registration, around)))
        return events

    steps = paper_steps(exercise.path)
    for key in paper:
        if key not in steps:
            message = Message("This step is not on the exercise's path. Leave it empty.")
            raise BadInput("unknown_value", message, field=f"from_paper.{key}", known=list(steps))
        _require_own_or_below(rulebook, key, steps[key][1], actor)
    require_no_gap(exercise.path, paper)
    for key in (key for key in steps if key in paper):
        action, stage = steps[key]
        fact = Event(action, paper[key], stage=stage, from_paper=True)
        try:
            check_day(fact, today)
            for event in _with_implied(exercise, fact):
                numbered = stamped(event, len(events) + 1, actor, around)
                events.append(admit(exercise, numbered, around))
        except Refusal as refusal:
            raise _about(key, refusal) from None
    return events


def paper_steps(path: Path) -> dict[str, tuple[Action, str | None]]:
    """The steps that paper can show, in the order of the path."""
    steps: dict[str, tuple[Action, str | None]] = {}
    for step in path.steps:
        if step.receives:
            steps[f"{step.stage}_received"] = (Action.RECEIVE, step.stage)
        steps[f"{step.stage}_approved"] = (Action.APPROVE, step.stage)
    return steps | {HELD_ON: (Action.HOLD, None)}


def require_no_gap(path: Path, paper: Collection[str]) -> None:
    """Each step needs the one before it. A copy may reach any office from the company."""
    own = [f"{step.stage}_approved" for step in path.steps if not step.receives]
    for step in path.steps:
        earlier = [f"{s.stage}_approved" for s in path.before(step) if s.approves]
        received = [f"{step.stage}_received"] * step.receives
        for key, needed in (
            (f"{step.stage}_received", own),
            (f"{step.stage}_approved", earlier + received),
        ):
            if key in paper and (absent := [other for other in needed if other not in paper]):
                message = Message("A later step has its day, so this one needs its own too.")
                raise BadInput("missing_field", message, field=f"from_paper.{absent[0]}")


def paper_step_names(rulebook: Rulebook, tier: str) -> dict[str, Text]:
    """The steps of any path that a clerk of this tier may enter from paper."""
    longest = max(rulebook.paths.values(), key=lambda path: len(paper_steps(path)))
    return {
        key: action_name(rulebook, action, stage)
        for key, (action, stage) in paper_steps(longest).items()
        if tier != rulebook.owner and not _is_above(rulebook, stage, tier)
    }


def paper_warnings(
    rulebook: Rulebook, events: list[Event], around: Circumstances
) -> list[tuple[str, Text]]:
    """The guards, by code, that this round's facts from paper did not meet."""
    registration, *facts = standing(events)
    exercise = begin(rulebook, registration)
    warnings: list[tuple[str, Text]] = []
    for fact in facts if exercise.from_paper else ():
        apply(exercise, fact)
        if exercise.round.submission is None:
            warnings.clear()
        for unmet in objections(exercise, fact, around) if fact.from_paper else ():
            step = event_name(rulebook, fact)
            warning = Message("{step}, from paper: {guard}", step=step, guard=unmet.message)
            warnings.append((unmet.code, warning))
    return warnings


def _require_own_or_below(rulebook: Rulebook, key: str, stage: str | None, actor: Actor) -> None:
    if _is_above(rulebook, stage, actor.tier):
        message = Message("Nobody records a step of an office above their own.")
        raise Forbidden("forbidden", message, field=f"from_paper.{key}")


def _is_above(rulebook: Rulebook, stage: str | None, tier: str) -> bool:
    return stage is not None and rulebook.is_above(rulebook.stages[stage].tier, tier)


def _with_implied(exercise: Exercise, fact: Event) -> Iterator[Event]:
    """A step implies that the file was submitted, and an approval that its documents were in."""
    if fact.stage and exercise.round.submission is None:
        yield Event(Action.SUBMIT, fact.on, from_paper=True)
    step = exercise.step
    approves_here = fact.action is Action.APPROVE and step and step.stage == fact.stage
    if step and approves_here and exercise.has_received(step.stage) and exercise.missing(step):
        yield replace(fact, action=Action.RECEIVE, documents=tuple(exercise.missing(step)))
    yield fact


def _about(key: str, refusal: Refusal) -> Refusal:
    """The days of one request contradict each other, whatever is stored: that is bad input."""
    kind = BadInput if isinstance(refusal, Conflict) else type(refusal)
    return kind(refusal.code, refusal.message, field=f"from_paper.{key}", **refusal.details)
