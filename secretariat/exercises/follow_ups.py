"""The folders above this one may have something to do whenever a file moves."""

from collections.abc import Callable

from secretariat.exercises.dossiers import Dossier
from secretariat.storage import Transaction

FollowUp = Callable[[Transaction, Dossier], Dossier]
"""It runs in the step's transaction, and returns the file as it then stands."""

_follow_ups: list[FollowUp] = []


def whenever_a_file_moves(act: FollowUp) -> None:
    _follow_ups.append(act)


def follow_up(tx: Transaction, dossier: Dossier) -> Dossier:
    for act in _follow_ups:
        dossier = act(tx, dossier)
    return dossier
