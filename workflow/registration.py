"""Make an exercise's first events: its plan and, for a file from paper, its earlier steps."""

from dataclasses import replace
from datetime import date

from language import BadInput, Forbidden, Message, Text
from workflow.action_names import event_name
from workflow.authority import Actor, require_may_register
from workflow.circumstances import Circumstances
from workflow.events import Action, Event
from workflow.guards import objections
from workflow.paper import Transcription
from workflow.paper_keys import HELD, Paper, all_paper_steps, paper_steps
from workflow.plan import Plan
from workflow.recording import refuse
from workflow.replay import apply, effective_events, new_exercise
from workflow.rulebook import Rulebook


def register(
    rulebook: Rulebook,
    plan: Plan,
    paper: Paper | None,
    actor: Actor,
    circumstances: Circumstances,
    today: date,
) -> list[Event]:
    """Return a new file's events. Whatever an office above the planner registers is from paper."""
    require_may_register(actor, rulebook, from_paper=paper is not None)
    on_paper = paper is not None or actor.tier != rulebook.planner
    registration, transcription = open_file(rulebook, plan, actor, circumstances, today, on_paper)
    if not registration.from_paper:
        refuse(list(objections(transcription.exercise, registration, circumstances)))
    steps = paper_steps(rulebook, transcription.exercise.path)
    for key in paper or ():
        if key not in steps:
            message = Message("This step is not on the exercise's path. Leave it empty.")
            raise BadInput("unknown_value", message, field=f"from_paper.{key}", known=list(steps))
        if rulebook.is_beyond(steps[key].stage, actor.tier):
            raise _not_theirs(key)
    transcription.enter(paper or {})
    if transcription.left:
        raise _not_theirs(transcription.left[0])
    return [registration, *transcription.events]


def register_by_order(
    rulebook: Rulebook,
    plan: Plan,
    order: int,
    actor: Actor,
    circumstances: Circumstances,
    today: date,
) -> Event:
    """Open a draft for the company to prepare. Its guards wait for the submission."""
    registration, _ = open_file(rulebook, plan, actor, circumstances, today, on_paper=False)
    return replace(registration, order=order)


def open_file(
    rulebook: Rulebook,
    plan: Plan,
    actor: Actor,
    circumstances: Circumstances,
    today: date,
    on_paper: bool = True,
) -> tuple[Event, Transcription]:
    plan.check(rulebook)
    registration = Event(
        Action.REGISTER,
        today,
        number=1,
        office=actor.tier,
        from_paper=on_paper,
        plan=plan,
        rulebook_version=rulebook.version,
        holidays_edition=circumstances.holidays_edition,
    )
    return registration, Transcription(
        new_exercise(rulebook, registration), 1, actor, circumstances, today
    )


def paper_step_names(rulebook: Rulebook, tier: str) -> dict[str, Text]:
    """Return the main steps, of any path, that a clerk of this tier may enter from paper."""
    return {
        key: step.name(rulebook)
        for key, step in all_paper_steps(rulebook).items()
        if key == HELD or (step.stage and not step.document and not step.is_exceptional)
        if tier != rulebook.owner and not rulebook.is_beyond(step.stage, tier)
    }


def paper_warnings(
    rulebook: Rulebook, events: list[Event], circumstances: Circumstances
) -> list[tuple[str, Text]]:
    """Return the guards, by code, that this round's facts from paper did not meet."""
    registration, *facts = effective_events(events)
    is_history = any(fact.action is Action.KEEP_AS_HISTORY for fact in facts)
    if is_history or not any(fact.from_paper for fact in facts):
        return []
    exercise = new_exercise(rulebook, registration)
    warnings: list[tuple[str, Text]] = []
    for fact in facts:
        apply(exercise, fact)
        if exercise.round.submission is None:
            warnings.clear()
        if fact.from_paper:
            for unmet in objections(exercise, fact, circumstances):
                step = event_name(rulebook, fact)
                warning = Message("{step}, from paper: {guard}", step=step, guard=unmet.message)
                warnings.append((unmet.code, warning))
    return warnings


def _not_theirs(key: str) -> Forbidden:
    message = Message("Nobody records a step of an office above their own.")
    return Forbidden("forbidden", message, field=f"from_paper.{key}")
