"""List the files that an office expects in the post."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import select

from secretariat.access import scope
from secretariat.exercises import Dossier, actor_in, load_dossiers_unchecked
from secretariat.overviews.desk import in_scope
from secretariat.overviews.lists import matching
from secretariat.storage import Transaction, tables
from workflow import Action, Event, available_actions, states

MOST_EXPECTED = 30

_exercises, _obligations = tables.exercises.c, tables.obligations.c


@dataclass(frozen=True)
class Expected:
    """The caller could record this file's receipt today."""

    dossier: Dossier
    stage: str
    documents: tuple[str, ...]

    @property
    def dispatch(self) -> Event | None:
        """Return the letter that should come first, of those that have no receipt."""
        return self.dossier.exercise.next_to_arrive(self.stage)

    @property
    def likely_documents(self) -> list[str]:
        """Return what that letter says went. Before the exercise, a file usually comes whole."""
        went = self.dispatch.documents if self.dispatch else ()
        is_whole = not (went or self.dossier.exercise.holding)
        return [kind for kind in self.documents if is_whole or kind in went]


def search_post(tx: Transaction, typed: str | None = None) -> tuple[list[Expected], int]:
    """Return the first expected files that match, and the count of the rest.

    Those that are known to be on their way come first.
    """
    office, rulebook = tx.office, tx.rulebook
    tiers = {name: stage.tier for name, stage in rulebook.stages.items()}
    on_its_way = [states.awaiting(name) for name in tiers if tiers[name] == office.tier]
    at_home = [states.review(name) for name in tiers if tiers[name] == rulebook.planner]
    is_owed = select(_obligations.key).where(
        _obligations.exercise_id == _exercises.id,
        _obligations.kind.in_(["notice", "duty"]),
        _obligations.office == office.code,
        _obligations.outstanding,
    )
    query = select(_exercises.id).where(
        in_scope(tx),
        ~_exercises.ended,
        _exercises.state.not_in([states.DRAFT, *at_home]),
        _exercises.state.in_(on_its_way) | is_owed.exists(),
        *matching(tx, typed, scope(tx)),
    )
    query = query.order_by(
        _exercises.waits_for != office.code,
        _exercises.state.not_in(on_its_way),
        _exercises.next_due,
        _exercises.id,
    )
    ids = tx.connection.scalars(query).all()
    return expected_of(tx, ids[:MOST_EXPECTED]), len(ids[MOST_EXPECTED:])


def expected_of(tx: Transaction, ids: Sequence[int]) -> list[Expected]:
    """Return those of these files whose receipt the caller could record."""
    found, seen = [], set(scope(tx))
    for dossier in load_dossiers_unchecked(tx, ids):
        if dossier.company.code in seen and (expected := _expected(tx, dossier)):
            found.append(expected)
    return found


def _expected(tx: Transaction, dossier: Dossier) -> Expected | None:
    actor, circumstances = actor_in(tx, dossier), dossier.circumstances
    for receipt in available_actions(
        dossier.exercise, actor, circumstances, dossier.today, [Action.RECEIVE]
    ):
        if receipt.stage and not receipt.from_paper and not receipt.blocked:
            return Expected(dossier, receipt.stage, receipt.documents)
    return None
