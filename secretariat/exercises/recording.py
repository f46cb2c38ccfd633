"""Register an exercise, and record what happens to it."""

from dataclasses import replace

from sqlalchemy import func, select

from language import BadInput, Conflict, Forbidden, Message, Refusal
from secretariat.access import (
    actor_of,
    organisation_in_scope,
    own_actor,
    require_not_retired,
    sees,
    standing_in_for,
)
from secretariat.exercises import (
    announcements,
    derived_tables,
    handovers,
    refreshing,
    track_records,
)
from secretariat.exercises.dossiers import (
    Dossier,
    Entry,
    assemble_dossier,
    load_dossiers_unchecked,
    open_dossier,
    with_rulebook_of_its_time,
)
from secretariat.exercises.follow_ups import follow_up
from secretariat.exercises.inputs import (
    Comment,
    Correction,
    NewEvent,
    NewExercise,
    Revision,
    TickedChecklist,
)
from secretariat.storage import Organisation, Transaction, tables
from workflow import (
    AMENDMENTS,
    LASTING_FLAGS,
    Action,
    Checklist,
    Event,
    Exercise,
    Flag,
    Plan,
    effective_events,
    judge,
    may_record,
    may_void_or_correct,
    no_such_entry,
    record,
    register,
)


def register_exercise(tx: Transaction, new: NewExercise) -> Dossier:
    company = company_in_scope(tx, new.organisation, "organisation")
    require_not_retired(tx, company, "organisation")
    id = next_exercise_id(tx)
    blank = assemble_dossier(
        tx, id, company.code, [], track_records.first_held(tx, [company.code])[company.code]
    )
    paper = None if new.from_paper is None else {k: d for k, d in new.from_paper.items() if d}
    blank = with_rulebook_of_its_time(tx, blank, paper or {})
    events = register(
        blank.rulebook, new.plan(), paper, actor_of(tx), blank.circumstances, blank.today
    )
    _check_plan(tx, blank, new.plan())
    return save_events(tx, blank, events)


def revise_plan(tx: Transaction, id: int, revision: Revision) -> Dossier:
    dossier = open_dossier(tx, id)
    event = Event(Action.REVISE, dossier.today, plan=revision.plan())
    event, after = check_event(tx, dossier, as_own_or_paper(tx, dossier, event), revision.version)
    _check_plan(tx, dossier, revision.plan())
    return save_events(tx, dossier, [event], after)


def tick_checklist(tx: Transaction, id: int, ticked: TickedChecklist) -> Dossier:
    dossier = open_dossier(tx, id)
    checklist = Checklist(tuple(sorted(set(ticked.present))), ticked.incident_forms)
    event = Event(Action.CHECKLIST, dossier.today, checklist=checklist)
    return add_event(tx, dossier, as_own_or_paper(tx, dossier, event), ticked.version)


def record_event(tx: Transaction, id: int, new: NewEvent) -> Dossier:
    dossier = open_dossier(tx, id)
    event, after = check_event(tx, dossier, _as_event(tx, dossier, new), new.version)
    if event.duplicate_of is not None:
        _require_original(tx, dossier, event.duplicate_of)
    return save_events(tx, dossier, [event], after)


def flags_raised_by(tx: Transaction, id: int, new: NewEvent) -> list[Flag]:
    """List the flags that would stay on the file for good, if the event were recorded."""
    dossier = open_dossier(tx, id)
    _, after = check_event(tx, dossier, _as_event(tx, dossier, new), new.version)
    before = {(flag.code, flag.obligation) for flag in dossier.assessment.flags}
    return [
        flag
        for flag in judge(after, dossier.circumstances, dossier.today).flags
        if flag.code in LASTING_FLAGS and (flag.code, flag.obligation) not in before
    ]


def _as_event(tx: Transaction, dossier: Dossier, new: NewEvent) -> Event:
    event = Event(Action(new.action), new.on or dossier.today, **new.particulars())
    if event.day_unknown and new.on:
        message = Message("Give the day, or say that it is unknown, but not both.")
        raise BadInput("bad_value", message, field="day_unknown")
    if isinstance(new, Correction) and new.on is None:
        event = _with_its_day_unchanged(dossier, event)
    if isinstance(new, Comment) and new.internal:
        event = replace(event, internal_to=tx.office.code)
    if event.action is Action.REMIND and dossier.holder:
        event = replace(event, to_office=dossier.holder.code)
    if event.action in (Action.COMMENT, *AMENDMENTS) and event.event is not None:
        event = _as_private_as_its_subject(tx, dossier, event)
    return event


def _as_private_as_its_subject(tx: Transaction, dossier: Dossier, event: Event) -> Event:
    """What answers or voids an internal comment is internal. To other offices, neither exists."""
    subject = next((e for e in dossier.events if e.number == event.event), None)
    if subject is None or not subject.is_readable_at(tx.office.code):
        raise no_such_entry(event.event)
    return replace(event, internal_to=event.internal_to or subject.internal_to)


def preview_rulebook_change(tx: Transaction, dossier: Dossier) -> tuple[Event, Exercise]:
    """Show what moving the file to the rulebook in force would do. Nothing is stored."""
    return check_event(tx, dossier, Event(Action.CHANGE_RULEBOOK, dossier.today), None)


def _with_its_day_unchanged(dossier: Dossier, correction: Event) -> Event:
    if correction.letter_no is None:
        message = Message("Give the right day, the right letter number, or both.")
        raise BadInput("missing_field", message, field="on")
    for fact in effective_events(dossier.events):
        if fact.number == correction.event:
            return replace(correction, on=fact.on, day_unknown=fact.day_unknown)
    return correction


def _require_original(tx: Transaction, duplicate: Dossier, id: int) -> None:
    columns = tables.exercises.c
    original = select(columns.id).where(columns.id == id, ~columns.struck_out)
    original = original.where(columns.organisation == duplicate.company.code)
    if tx.connection.scalar(original) in (None, duplicate.id):
        message = Message("The company has no other file {number} that stands.", number=id)
        raise BadInput("unknown_exercise", message, field="duplicate_of")


def add_event(tx: Transaction, dossier: Dossier, event: Event, version: int | None) -> Dossier:
    event, after = check_event(tx, dossier, event, version)
    return save_events(tx, dossier, [event], after)


def check_event(
    tx: Transaction, dossier: Dossier, event: Event, version: int | None
) -> tuple[Event, Exercise]:
    """Hold an event to the rules, and return it as it is to be stored, with the exercise after it.

    A stale version outranks any other conflict.
    """
    if not sees(tx, dossier.company.code):
        message = Message("This file has left your office, which can now only read it.")
        raise Forbidden("forbidden", message)
    stale = version is not None and not dossier.last_change <= version <= dossier.version
    try:
        recorded = record(
            dossier.exercise,
            dossier.events,
            event,
            actor_of(tx),
            dossier.circumstances,
            dossier.today,
        )
    except Conflict:
        if not stale:
            raise
    if stale:
        message = Message("The file has changed since you saw it. Look at it again.")
        raise Conflict("stale_version", message, version=dossier.version_for(tx.office))
    return recorded


def is_possible(tx: Transaction, dossier: Dossier, event: Event) -> bool:
    try:
        check_event(tx, dossier, as_own_or_paper(tx, dossier, event), None)
    except Refusal:
        return False
    return True


def as_own_or_paper(tx: Transaction, dossier: Dossier, event: Event) -> Event:
    """Mark an event as from paper, if that is the only way in which the caller may record it."""
    paper = replace(event, from_paper=True)
    own = may_record(actor_of(tx), dossier.exercise, event)
    return paper if not own and may_record(actor_of(tx), dossier.exercise, paper) else event


def company_in_scope(tx: Transaction, code: str, field: str | None = None) -> Organisation:
    company = organisation_in_scope(tx, code, field)
    if company.tier != tx.rulebook.owner:
        message = Message("{name} is not a company, and holds no exercises.", name=company.name)
        raise BadInput("not_a_company", message, field=field)
    return company


def next_exercise_id(tx: Transaction) -> int:
    return (tx.connection.scalar(select(func.max(tables.events.c.exercise_id))) or 0) + 1


def _check_plan(tx: Transaction, dossier: Dossier, plan: Plan) -> None:
    company = dossier.company
    tree = tx.reference_data.subtree(tx.reference_data.root(company.code).code)
    others = [o.code for o in tree if o.tier == company.tier and o.code != company.code]
    for code in plan.assisting:
        if code not in others:
            message = Message("“{code}” is not the code of another company.", code=code)
            raise BadInput("bad_bodies", message, field="bodies")


def _require_free_reference(tx: Transaction, dossier: Dossier) -> None:
    columns, reference = tables.exercises.c, dossier.listed_reference
    same = select(columns.id).where(columns.organisation == dossier.company.code)
    holder = tx.connection.scalar(same.where(columns.reference == reference))
    if holder not in (None, dossier.id):
        typed = dossier.exercise.plan.reference
        message = Message("The company already has a file {number}.", number=typed)
        raise Conflict("already_exists", message, field="reference", exercise=holder)


def save_events(
    tx: Transaction, before: Dossier, events: list[Event], after: Exercise | None = None
) -> Dossier:
    """Store events that have been checked, queue their news, and refresh what depends on them."""
    entries = [Entry(e, tx.now, tx.caller.username, _for_whom(tx, before, e)) for e in events]
    dossier = before.plus(entries, after)
    was = before.exercise if before.entries else None

    old_reference = before.listed_reference if was else None
    if dossier.listed_reference not in (None, old_reference):
        _require_free_reference(tx, dossier)
    held_on = dossier.exercise.held_on
    if held_on and held_on != (was.held_on if was else None):
        following = track_records.following(tx, dossier.company.code, held_on, dossier.id)
        circumstances = replace(
            dossier.circumstances, next_exercise=following.cleared_or_held, next_held=following.held
        )
        dossier = replace(dossier, circumstances=circumstances)

    derived_tables.commit_events(tx, [(dossier, entries)])
    announcements.announce_step(tx, before, dossier)
    refreshing.refresh_others(tx, was, dossier)
    dossier = follow_up(tx, dossier)
    if dossier.company.retired_on and not dossier.exercise.is_over:
        handovers.pass_on_running_files(tx, dossier.company)
        [dossier] = load_dossiers_unchecked(tx, [dossier.id])
    return dossier


def _for_whom(tx: Transaction, dossier: Dossier, event: Event) -> str | None:
    """Return the absent approver, if the caller's own roles would not have been enough."""
    absent = standing_in_for(tx)
    if absent is None or not dossier.entries:
        return None
    own = own_actor(tx)
    if event.event and event.action in AMENDMENTS:
        return (
            None
            if may_void_or_correct(own, dossier.exercise, dossier.events[event.event - 1])
            else absent
        )
    return None if may_record(own, dossier.exercise, event) else absent
