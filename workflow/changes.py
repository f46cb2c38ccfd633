"""Say what has changed in a file since it was last returned or withdrawn."""

from collections.abc import Iterator, Sequence

from language import Message, Text
from workflow.events import Event
from workflow.exercise import Exercise
from workflow.guards import row_names
from workflow.replay import effective_events, replay


def last_setback(exercise: Exercise) -> Event | None:
    """Return the last return or withdrawal, whether or not it began a new round."""
    setbacks = [*exercise.returns, *filter(None, [exercise.round.opened_by])]
    return max(setbacks, key=lambda setback: setback.number, default=None)


def changes_since(setback: Event, exercise: Exercise, events: Sequence[Event]) -> list[Text]:
    """List how the plan and the checklist differ from what they were at that step."""
    earlier = [fact for fact in effective_events(events) if fact.number <= setback.number]
    then = replay(exercise.rulebook, earlier)
    return [*_of_the_plan(then, exercise), *_of_the_checklist(then, exercise)]


def _of_the_plan(then: Exercise, now: Exercise) -> Iterator[Text]:
    for (name, old), (_, new) in zip(_particulars(then), _particulars(now), strict=True):
        if old != new:
            old, new = (value or Message("None") for value in (old, new))
            yield Message("{title}: from {old} to {new}", title=name, old=old, new=new)


def _particulars(exercise: Exercise) -> list[tuple[Text, object]]:
    plan, rulebook = exercise.plan, exercise.rulebook
    days = plan.proposed
    return [
        (Message("Title of the exercise"), plan.title),
        (Message("Type"), rulebook.types[plan.type]),
        (Message("Level"), rulebook.levels[plan.level].label),
        (Message("The company's part"), rulebook.roles[plan.role]),
        (Message("Proposed dates"), [days[0], days[-1]] if plan.window else days),
        (Message("Final date"), exercise.round.fixed_date),
        (Message("Number of days"), plan.days),
        (Message("Other bodies taking part"), [f"{b.name} {b.share}%" for b in plan.bodies]),
        (Message("Number of incident forms"), exercise.checklist.incident_forms),
    ]


def _of_the_checklist(then: Exercise, now: Exercise) -> Iterator[Text]:
    old, new = set(then.checklist.present), set(now.checklist.present)
    if added := sorted(new - old):
        yield Message("Now ticked: {rows}.", rows=row_names(now, added))
    if removed := sorted(old - new):
        yield Message("No longer ticked: {rows}.", rows=row_names(now, removed))
