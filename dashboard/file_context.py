"""Gather what every page about one exercise shows: its notices, flags, documents and remarks."""

from functools import partial
from typing import Any

from dashboard.progress import setback
from language import Text
from secretariat import Transaction, exercises, users
from secretariat.exercises import Dossier, actor_in, advice_to, read_history
from workflow import Action, Checklist, Event, Flag, may_record, paper_warnings


def file_context(tx: Transaction, dossier: Dossier) -> dict[str, Any]:
    exercise, today = dossier.exercise, dossier.today
    history, openings = read_history(tx, dossier), exercises.list_openings(tx, dossier)
    people = [p for line in history for p in (line.entry.actor, line.entry.standing_in_for)]
    attached = [attachment.event for attachment in exercise.current_attachments]
    documents = [event for event in attached if exercises.may_open(tx, dossier, event)]
    ticking = Event(Action.CHECKLIST, today, checklist=Checklist())
    return {
        "dossier": dossier,
        "setback": setback(dossier),
        "twins": exercises.likely_twins(tx, dossier),
        "closures": exercises.closures(tx, dossier),
        "flags": _by_advice(tx, dossier),
        "warnings": paper_warnings(dossier.rulebook, dossier.events, dossier.circumstances),
        "documents": documents,
        "is_secret": partial(exercises.is_still_secret, tx, dossier),
        "withheld": sum(not _is_restricted(dossier, e) for e in attached if e not in documents),
        "attachable": exercises.attachable(tx, dossier),
        "editable": exercises.is_possible(tx, dossier, ticking),
        "history": history,
        "threads": exercises.threads(history),
        "may_comment": may_record(actor_in(tx, dossier), exercise, Event(Action.COMMENT, today)),
        "openings": openings,
        "names": users.display_names(tx, [*people, *(opening.reader for opening in openings)]),
    }


def _is_restricted(dossier: Dossier, attachment: Event) -> bool:
    return bool(
        attachment.document and dossier.rulebook.documents[attachment.document.kind].restricted
    )


def _by_advice(tx: Transaction, dossier: Dossier) -> list[tuple[Text, list[Flag]]]:
    """Group the flags that give the caller's office the same advice."""
    groups: dict[object, tuple[Text, list[Flag]]] = {}
    for flag in dossier.assessment.flags:
        advice = advice_to(tx.office, flag, dossier)
        key = flag.code, flag.charged_to, advice.text("en")
        groups.setdefault(key, (advice, []))[1].append(flag)
    return list(groups.values())
