"""Record the step that a letter names, or keep the letter waiting with the reason."""

from dataclasses import replace
from datetime import date

from sqlalchemy import bindparam, select

from language import LANGUAGES, BadInput, Conflict, Label, Message, Refusal, Text
from registers import bare
from secretariat.exercises import Dossier, check_event, open_dossier, save_events
from secretariat.letters.filing import FiledLetter, hold_letter, letters_unchecked, settle_letter
from secretariat.letters.inputs import NamedStep
from secretariat.storage import (
    Letter,
    LetterHeld,
    LetterSettled,
    Organisation,
    Transaction,
    fetch,
    tables,
)
from workflow import Action, Event, require_one_of

_letters = tables.letters.c
_AWAITING = select(_letters.id).where(_letters.awaits == bindparam("exercise"))


def possible_steps(letter: Letter) -> tuple[Action, ...]:
    """A letter stands for a dispatch or a receipt, and an ECE receipt only for a receipt."""
    return (Action.RECEIVE,) if letter.is_receipt else (Action.RECEIVE, Action.SEND)


def is_anothers_receipt(letter: Letter, office: Organisation) -> bool:
    """Vendors' codes differ, so a receipt's office is known by the name that it gives."""
    return letter.is_receipt and bare(letter.sender) not in (bare(office.name), bare(office.code))


def doubt_about(letter: Letter, office: Organisation) -> Text | None:
    """Say why the letter's day of registration cannot date a step until a clerk confirms it."""
    if is_anothers_receipt(letter, office):
        return Message(
            "This receipt is from “{sender}”, so its day is only evidence. "
            "A clerk must say when this office received the file.",
            sender=letter.sender,
        )
    if letter.registered_on < letter.date:
        return Message("It was registered before its own date. A clerk must confirm that.")
    return None


def record_step(
    tx: Transaction, filed: FiledLetter, named: NamedStep, day: date | None = None
) -> FiledLetter:
    """Record the step or refuse it. It is dated by the letter's registration, or else by `day`."""
    dossier = open_dossier(tx, named.exercise or 0)
    event = _checked_step(tx, dossier, filed.letter, named, day)
    return _record(tx, filed, dossier, event)[0]


def record_or_hold(tx: Transaction, filed: FiledLetter, named: NamedStep) -> FiledLetter:
    try:
        dossier = open_dossier(tx, named.exercise or 0)
    except Refusal as refusal:
        return hold(tx, filed, named, refusal.message)
    return _attempt(tx, filed, named, dossier, dossier.version)[0]


def hold(
    tx: Transaction,
    filed: FiledLetter,
    named: NamedStep,
    reason: Text,
    awaits_version: int | None = None,
) -> FiledLetter:
    held = LetterHeld(
        filed.id,
        _kept(tx, reason),
        filed.letter.registered_on,
        tx.caller.username,
        exercise=named.exercise,
        stage=named.stage,
        action=named.action,
        documents=tuple(named.documents or ()),
        awaits_version=awaits_version,
        has_other_steps=bool(filed.held and filed.held.has_other_steps),
        token=tx.token,
    )
    return hold_letter(tx, filed, held)


def keep_waiting(tx: Transaction, filed: FiledLetter) -> FiledLetter:
    """Store a letter's new day of registration, with the step and the reason that it had."""
    if filed.held is None:
        return hold(tx, filed, NamedStep(), Message("The letter names no step."))
    return hold_letter(tx, filed, replace(filed.held, registered_on=filed.letter.registered_on))


def keep_open(tx: Transaction, filed: FiledLetter, held: LetterHeld) -> None:
    """A letter that now covers another file may have named its first by mistake, or may not."""
    reason = Message(
        "This letter is recorded on another file, but it also named file {number}. "
        "A clerk must confirm or dismiss that.",
        number=held.exercise,
    )
    _leave_to_a_clerk(tx, replace(filed, held=None), replace(held, has_other_steps=True), reason)


def _step_of(held: LetterHeld) -> NamedStep:
    documents = list(held.documents) or None
    return NamedStep(
        exercise=held.exercise, stage=held.stage, action=held.action, documents=documents
    )


def try_waiting_letters(tx: Transaction, dossier: Dossier) -> Dossier:
    """Try the letters that wait for this file, earliest first, with their posters' rights."""
    if not fetch(tx.connection, _AWAITING, exercise=dossier.id):
        return dossier
    waiting = letters_unchecked(tx, _letters.awaits == dossier.id)
    for filed in sorted(waiting, key=lambda filed: (filed.letter.registered_on, filed.id)):
        filed, dossier = _try_again(tx, filed, dossier)
        if filed.settled:
            break  # its step has moved the file again, so the others have just been tried
    return dossier


def _try_again(
    tx: Transaction, filed: FiledLetter, dossier: Dossier
) -> tuple[FiledLetter, Dossier]:
    held = filed.held
    assert held
    assert held.awaits_version
    poster = tx.reference_data.users.get(held.posted_by)
    if poster is None or not poster.active:
        reason = Message("The user who posted this letter is deactivated. A clerk must confirm it.")
        return _leave_to_a_clerk(tx, filed, held, reason), dossier
    if any(_takes_back(event, dossier) for event in dossier.events[held.awaits_version :]):
        reason = Message(
            "Since this letter came, the file was returned, or a dispatch or receipt was voided. "
            "A clerk must confirm that it still holds."
        )
        return _leave_to_a_clerk(tx, filed, held, reason), dossier
    with tx.acting_as(poster, held.token):
        return _attempt(tx, filed, _step_of(held), dossier, held.awaits_version)


def _takes_back(event: Event, dossier: Dossier) -> bool:
    if event.action is Action.VOID and event.event:
        return dossier.events[event.event - 1].action in (Action.SEND, Action.RECEIVE)
    return event.action is Action.RETURN


def _leave_to_a_clerk(
    tx: Transaction, filed: FiledLetter, held: LetterHeld, reason: Text
) -> FiledLetter:
    return hold_letter(tx, filed, replace(held, reason=_kept(tx, reason), awaits_version=None))


def _kept(tx: Transaction, reason: Text) -> Label:
    return Label(*(reason.text(tx.rulebook.dialect(language)) for language in LANGUAGES))


def _attempt(
    tx: Transaction, filed: FiledLetter, named: NamedStep, dossier: Dossier, came_at_version: int
) -> tuple[FiledLetter, Dossier]:
    try:
        event = _checked_step(tx, dossier, filed.letter, named, None)
    except Conflict as not_yet:
        return hold(tx, filed, named, not_yet.message, came_at_version), dossier
    except Refusal as refusal:
        return hold(tx, filed, named, refusal.message), dossier
    return _record(tx, filed, dossier, event)


def _checked_step(
    tx: Transaction, dossier: Dossier, letter: Letter, named: NamedStep, day: date | None
) -> Event:
    stages = dossier.rulebook.stages
    if named.stage is None:
        raise BadInput("missing_field", Message("The letter names no step."), field="stage")
    require_one_of(stages, named.stage, "stage")
    ours = stages[named.stage].tier == tx.office.tier
    action = named.action or (Action.RECEIVE if ours or letter.is_receipt else Action.SEND)
    if action not in possible_steps(letter):
        message = Message(
            "A letter records only a dispatch or a receipt, and an ECE receipt only a receipt."
        )
        raise BadInput("bad_value", message, field="action")
    event = Event(
        Action(action),
        day or letter.registered_on,
        stage=named.stage,
        letter_no=letter.number,
        documents=tuple(named.documents or ()) if action == Action.RECEIVE else (),
    )
    return check_event(tx, dossier, event, None)[0]


def _record(
    tx: Transaction, filed: FiledLetter, dossier: Dossier, event: Event
) -> tuple[FiledLetter, Dossier]:
    """The letter is settled first, or its own step would make Mohlat try it again."""
    settled = settle_letter(tx, filed, LetterSettled(filed.id, dossier.id, event.number))
    return settled, save_events(tx, dossier, [event])
