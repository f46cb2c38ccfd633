"""The names of states. Each stage of a rulebook adds two of its own."""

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


def awaiting(stage: str) -> str:
    return f"awaiting_{stage}"


def review(stage: str) -> str:
    return f"{stage}_review"


def entry(step: Step) -> str:
    return awaiting(step.stage) if step.receives else review(step.stage)


@cache
def state_labels(rulebook: Rulebook) -> dict[str, Text]:
    """Every state that the rulebook can reach, in the order of the path."""
    labels: dict[str, Text] = {DRAFT: Message("Draft")}
    for name, stage in rulebook.stages.items():
        if stage.tier != rulebook.owner:
            labels[awaiting(name)] = Message("On its way to {office}", office=stage.label)
        labels[review(name)] = Message("Under review at {office}", office=stage.label)
    return labels | {
        CLEARED: Message("Cleared"),
        HELD: Message("Held"),
        CLOSED: Message("Closed"),
        REJECTED: Message("Rejected"),
        CANCELLED: Message("Cancelled"),
    }


@cache
def steps_by_state(path: Path) -> dict[str, Step]:
    return {state(step.stage): step for step in path.steps for state in (awaiting, review)}
