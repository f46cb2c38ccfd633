"""Draw the manual's diagrams of the paths, from the same arrows as the state machine."""

from collections.abc import Iterator

from workflow import states
from workflow.events import Action
from workflow.machine import SETTLE, Arrow, arrows
from workflow.rulebook import Path, Rulebook

_FORWARD = (Action.SUBMIT, SETTLE, Action.APPROVE, Action.HOLD)
_INTRODUCTION = """\
# The paths

`make diagrams` draws these from the rulebook. They show the way forward. Before the exercise, a
return or a withdrawal also leads back to `draft`, or a return to the previous office's review. A
review can end in `rejected`, and the company or an office above can cancel.
"""


def diagrams(rulebook: Rulebook) -> str:
    """Write a Markdown page that has a Mermaid diagram for each path."""
    lines = [line for path in rulebook.paths.values() for line in _diagram(path)]
    return "\n".join([_INTRODUCTION, *lines])


def _diagram(path: Path) -> Iterator[str]:
    yield from (f"## {path.label.en} (§{path.section})", "", "```mermaid", "stateDiagram-v2")
    yield f"    [*] --> {states.DRAFT}"
    for arrow in arrows(path):
        if arrow.action in _FORWARD:
            yield f"    {arrow.source} --> {arrow.dest}: {_caption(path, arrow)}"
    yield from ("```", "")


def _caption(path: Path, arrow: Arrow) -> str:
    if arrow.action != SETTLE:
        return arrow.action
    for step in path.receipts:
        if arrow.source == states.review(step.stage):
            return "postponed, and now in time"
        if arrow.source == states.awaiting(step.stage):
            if arrow.dest == states.review(step.stage) and not step.approves:
                return "receive late"
            return f"receive, {step.working_days} working days ahead"
    return "every duty received" if path.organises else "at once"
