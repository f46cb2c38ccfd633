"""Lay out the duties after an exercise as a grid of documents by offices."""

from collections.abc import Iterable
from dataclasses import dataclass

from dashboard.progress import is_a_duty
from secretariat.exercises import Dossier
from workflow import Action, AvailableAction, Event, Obligation


@dataclass(frozen=True)
class DutyCell:
    owed: Obligation | None
    receipt: Event | None
    dispatch: Event | None
    """This one has no receipt yet, and says that the document went."""
    action: Action | None
    """The caller could record this of the document today."""
    is_expected: bool
    """It is in the next letter that the caller's office is to acknowledge."""


@dataclass(frozen=True)
class DutyGrid:
    stages: list[str]
    rows: dict[str, dict[str, DutyCell]]
    """The cells are by document, and then by stage. What an office is not owed has none."""

    @property
    def actions(self) -> set[Action]:
        return {cell.action for cell in self._cells() if cell.action}

    @property
    def senders_number(self) -> str | None:
        """Return the number of the letter that the caller's office has yet to acknowledge."""
        sent = (cell.dispatch for cell in self._cells() if cell.is_expected)
        return next((dispatch.letter_no for dispatch in sent if dispatch), None)

    def _cells(self) -> list[DutyCell]:
        return [cell for row in self.rows.values() for cell in row.values()]


def duty_grid(dossier: Dossier, offers: Iterable[AvailableAction]) -> DutyGrid | None:
    exercise = dossier.exercise
    if exercise.holding is None:
        return None
    possible = {
        (offer.stage, kind): offer.action
        for offer in offers
        if is_a_duty(dossier, offer)
        for kind in offer.documents
    }
    owed = {(o.stage, o.document): o for o in dossier.assessment.obligations if o.kind == "duty"}
    rows: dict[str, dict[str, DutyCell]] = {}
    for kind in dossier.rulebook.documents:
        for stage in dossier.rulebook.stages:
            if (stage, kind) in owed or (stage, kind) in possible:
                naming_it = [e for e in exercise.unanswered(stage) if kind in e.documents]
                action, coming = possible.get((stage, kind)), exercise.next_to_arrive(stage)
                is_expected = action is Action.RECEIVE and coming in naming_it
                rows.setdefault(kind, {})[stage] = DutyCell(
                    owed.get((stage, kind)),
                    exercise.arrival(stage, kind),
                    coming if is_expected else next(reversed(naming_it), None),
                    action,
                    is_expected,
                )
    stages = [s for s in dossier.rulebook.stages if any(s in row for row in rows.values())]
    return DutyGrid(stages, rows) if rows else None
