"""Add to a stored file what a register's row has that is new."""

from dataclasses import replace
from datetime import date

from language import BadInput, Conflict, Message, Refusal
from registers import RegisterRow, Remark, as_text, bare, transcribe
from secretariat.exercises import Dossier
from workflow import (
    TALK,
    WAY_UP,
    Action,
    Actor,
    Event,
    Exercise,
    Plan,
    Transcription,
    may_record,
    may_void_or_correct,
    path_facts,
    record,
)


def new_events(
    dossier: Dossier, entry: RegisterRow, actor: Actor
) -> tuple[list[Event], list[Remark]]:
    """Return the events that the row adds to the file, and the notes on it."""
    _require_same_plan(dossier.exercise.plan, entry.plan)
    notes = []
    is_old = dossier.exercise.day < (entry.history_before or date.max)
    may_be_history = dossier.exercise.is_history or (is_old and _is_all_paper(dossier, actor))
    if entry.is_history and not may_be_history:
        message = Message(
            "Mohlat has more of this file than your register gave. It is not history."
        )
        notes.append(entry.place.remark("reference", "not_history", message))
        entry = replace(entry, is_history=False)
    corrections, exercise = _supply_days(dossier, entry, actor)
    version = dossier.version + len(corrections)
    transcription = Transcription(
        exercise.copy(), version, actor, dossier.circumstances, dossier.today
    )
    notes += transcribe(entry, transcription)
    events = transcription.events
    if events and not exercise.from_paper:
        events = _up_to_own_receipt(actor, exercise, events)
    return [*corrections, *events], notes


def _is_all_paper(dossier: Dossier, actor: Actor) -> bool:
    """No office can put away, as history, what another has recorded or is still working on."""
    recorded = [event for event in dossier.events if event.office and event.action not in TALK]
    return all(
        (event.from_paper or event.action is Action.CORRECT)
        and not dossier.rulebook.is_above(str(event.office), actor.tier)
        for event in recorded
    )


def _supply_days(
    dossier: Dossier, entry: RegisterRow, actor: Actor
) -> tuple[list[Event], Exercise]:
    """Correct each step that this office entered with no day, and that the row now dates."""
    exercise, corrections = dossier.exercise, list[Event]()
    for key in path_facts(exercise.path, exercise.round):
        fact, day = path_facts(exercise.path, exercise.round)[key], entry.paper.get(key)
        if (
            fact.day_unknown
            and isinstance(day, date)
            and may_void_or_correct(actor, exercise, fact)
        ):
            proposed = Event(
                Action.CORRECT, day, event=fact.number, letter_no=entry.letters.get(key)
            )
            events = [*dossier.events, *corrections]
            try:
                correction, exercise = record(
                    exercise, events, proposed, actor, dossier.circumstances, dossier.today
                )
            except Refusal as refusal:
                raise BadInput(refusal.code, refusal.message, field=key) from None
            corrections.append(correction)
    return corrections, exercise


def _up_to_own_receipt(actor: Actor, exercise: Exercise, events: list[Event]) -> list[Event]:
    """A company's own file takes the importer's receipts, and the steps that led to them."""
    entered = []
    for event in events:
        own = replace(event, from_paper=False)
        is_own_receipt = event.documents and event.day and may_record(actor, exercise, own)
        entered.append(own if is_own_receipt else event)
    below = [event for event in entered if event.from_paper]
    lead_up = all(e.action in WAY_UP and may_record(actor, exercise, e) for e in below)
    if entered[-1].from_paper or not lead_up:
        message = Message("The company keeps this file in Mohlat. Record its new steps there.")
        raise Conflict("conflict", message, field="reference")
    return entered


def _require_same_plan(stored: Plan, typed: Plan) -> None:
    for column, same, value in (
        ("title", bare(as_text(stored.title)) == bare(as_text(typed.title)), stored.title),
        ("type", stored.type == typed.type, stored.type),
        ("level", stored.level == typed.level, stored.level),
        ("role", stored.role == typed.role, stored.role),
        ("days", typed.days in (1, stored.days), stored.days),
        ("exercise_date", set(typed.proposed) <= set(stored.proposed), stored.proposed),
    ):
        if not same:
            message = Message("Mohlat has {value} for this. Correct one or the other.", value=value)
            raise Conflict("conflict", message, field=column)
