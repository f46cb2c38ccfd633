"""These are the names of the states. Each stage of a rulebook adds two of its own."""

from functools import cache

from language import Message, Text
from workflow.rulebook import Path, Rulebook, Step

DRAFT = "draft"
CLEARED = "cleared"
HELD = "held"
CLOSED = "closed"
REJECTED = "rejected"
CANCELLED = "cancelled"

ENDED = (CLOSED, REJECTED, CANCELLED)
CALLED_OFF = (REJECTED, CANCELLED)
"""In these states, the file has ended without the exercise."""


def awaiting(stage: str) -> str:
    return f"awaiting_{stage}"


def review(stage: str) -> str:
    return f"{stage}_review"


def is_review(state: str) -> bool:
    return state.endswith(review(""))


def entry(step: Step) -> str:
    return awaiting(step.stage) if step.receives else review(step.stage)


def reachable(rulebook: Rulebook) -> dict[str, Text]:
    """Map each state that a file can reach to its usual name, in the order of the path."""
    labels: dict[str, Text] = {DRAFT: Message("Draft")}
    steps = [step for path in rulebook.paths.values() for step in path.steps]
    for name, stage in rulebook.stages.items():
        here = [step for step in steps if step.stage == name]
        if any(step.receives for step in here):
            labels[awaiting(name)] = Message("Awaiting receipt at {office}", office=stage.label)
        if name in rulebook.deciding_stages:
            labels[review(name)] = Message("Under review at {office}", office=stage.label)
    return labels | {
        CLEARED: Message("Cleared"),
        HELD: Message("Held"),
        CLOSED: Message("Closed"),
        REJECTED: Message("Rejected"),
        CANCELLED: Message("Cancelled"),
    }


def can_refer(rulebook: Rulebook, step: Step) -> bool:
    """Say whether a late receipt here sends the file to review, for a waiver."""
    return rulebook.can_refer(step)


@cache
def state_labels(rulebook: Rulebook) -> dict[str, Text]:
    return reachable(rulebook) | rulebook.states


def possible_states(rulebook: Rulebook) -> dict[str, Text]:
    """Where no office decides, none rejects."""
    labels = state_labels(rulebook).items()
    return {state: name for state, name in labels if state != REJECTED or rulebook.deciding_stages}


@cache
def steps_by_state(path: Path) -> dict[str, Step]:
    return {state(step.stage): step for step in path.steps for state in (awaiting, review)}
