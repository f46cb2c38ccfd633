"""Registering an exercise and recording what happens to it."""

from dataclasses import replace
from datetime import date

from sqlalchemy import func, select

from language import BadInput, Conflict, Message, Refusal, fold_tightly
from secretariat import current, news, tables, track_records
from secretariat.access import own_or_below
from secretariat.dossiers import (
    Dossier,
    Entry,
    actor_of,
    assemble,
    open_dossier,
)
from secretariat.exercise_inputs import NewEvent, NewExercise, Revision, TickedChecklist
from secretariat.facts import Organisation
from secretariat.stand_ins import standing_in_for
from secretariat.store import Transaction
from workflow import (
    Action,
    Actor,
    Checklist,
    Event,
    Exercise,
    Plan,
    may_amend,
    may_record,
    record,
    register,
)


def register_exercise(tx: Transaction, new: NewExercise) -> Dossier:
    company = company_in_scope(tx, new.organisation, "organisation")
    id = free_id(tx)
    blank = assemble(
        tx, id, company.code, [], track_records.first_held(tx, [company.code])[company.code]
    )
    paper = None if new.from_paper is None else {k: d for k, d in new.from_paper.items() if d}
    events = register(blank.rulebook, new.plan(), paper, actor_of(tx), blank.around, blank.today)
    _check_plan(tx, blank, new.plan())
    return keep(tx, blank, events)


def revise_plan(tx: Transaction, id: int, revision: Revision) -> Dossier:
    dossier = open_dossier(tx, id)
    event = Event(Action.REVISE, dossier.today, plan=revision.plan())
    event, after = admitted(tx, dossier, as_own_or_paper(tx, dossier, event), revision.version)
    _check_plan(tx, dossier, revision.plan())
    return keep(tx, dossier, [event], after)


def tick_checklist(tx: Transaction, id: int, ticked: TickedChecklist) -> Dossier:
    dossier = open_dossier(tx, id)
    checklist = Checklist(tuple(sorted(set(ticked.present))), ticked.incident_forms)
    event = Event(Action.CHECKLIST, dossier.today, checklist=checklist)
    return add_event(tx, dossier, as_own_or_paper(tx, dossier, event), ticked.version)


def record_event(tx: Transaction, id: int, new: NewEvent) -> Dossier:
    dossier = open_dossier(tx, id)
    event = Event(Action(new.action), new.on or dossier.today, **new.particulars())
    return add_event(tx, dossier, event, new.version)


def add_event(tx: Transaction, dossier: Dossier, event: Event, version: int | None) -> Dossier:
    event, after = admitted(tx, dossier, event, version)
    return keep(tx, dossier, [event], after)


def admitted(
    tx: Transaction, dossier: Dossier, event: Event, version: int | None
) -> tuple[Event, Exercise]:
    """The event as it is to be stored. A stale version outranks any other conflict."""
    stale = version is not None and version != dossier.version
    try:
        recorded = record(
            dossier.exercise, dossier.events, event, actor_of(tx), dossier.around, dossier.today
        )
    except Conflict:
        if not stale:
            raise
    if stale:
        message = Message("The file has changed since you saw it. Look at it again.")
        raise Conflict("stale_version", message, version=dossier.version)
    return recorded


def is_possible(tx: Transaction, dossier: Dossier, event: Event) -> bool:
    try:
        admitted(tx, dossier, as_own_or_paper(tx, dossier, event), None)
    except Refusal:
        return False
    return True


def as_own_or_paper(tx: Transaction, dossier: Dossier, event: Event) -> Event:
    """On a file from paper, what the company would enter is entered for it."""
    paper = replace(event, from_paper=True)
    own = may_record(actor_of(tx), dossier.exercise, event)
    return paper if not own and may_record(actor_of(tx), dossier.exercise, paper) else event


def company_in_scope(tx: Transaction, code: str, field: str | None = None) -> Organisation:
    company = own_or_below(tx, code, field)
    if company.tier != tx.rulebook.owner:
        message = Message("{name} is not a company, and holds no exercises.", name=company.name)
        raise BadInput("not_a_company", message, field=field)
    return company


def free_id(tx: Transaction) -> int:
    return (tx.connection.scalar(select(func.max(tables.events.c.exercise_id))) or 0) + 1


def _check_plan(tx: Transaction, dossier: Dossier, plan: Plan) -> None:
    company, columns = dossier.company, tables.exercises.c
    tree = tx.reference.subtree(tx.reference.root(company.code).code)
    others = [o.code for o in tree if o.tier == company.tier and o.code != company.code]
    for code in plan.assisting:
        if code not in others:
            message = Message("“{code}” is not the code of another company.", code=code)
            raise BadInput("bad_bodies", message, field="bodies")
    if plan.reference:
        same = select(columns.id).where(columns.organisation == company.code)
        same = same.where(columns.reference == fold_tightly(plan.reference))
        if (holder := tx.connection.scalar(same)) not in (None, dossier.id):
            message = Message("The company already has a file {number}.", number=plan.reference)
            raise Conflict("already_exists", message, field="reference", exercise=holder)


def keep(
    tx: Transaction, before: Dossier, events: list[Event], after: Exercise | None = None
) -> Dossier:
    entries = [Entry(e, tx.now, tx.caller.username, _for_whom(tx, before, e)) for e in events]
    dossier = before.plus(entries, after)
    was, now = before.exercise if before.entries else None, dossier.exercise
    if now.held_on and now.held_on != (was and was.held_on):
        following = track_records.next_day(tx, dossier.company.code, now.held_on, dossier.id)
        dossier = replace(dossier, around=replace(dossier.around, next_exercise=following))
    current.commit_events(tx, [(dossier, entries)])
    news.announce_step(tx, before, dossier)
    _refresh_others(tx, dossier, _as_others_see(was) ^ _as_others_see(now))
    return dossier


def _as_others_see(exercise: Exercise | None) -> set[tuple[date, int | None]]:
    """Its day, and once it is held the level of which it gives experience."""
    if exercise is None or not exercise.goes_ahead:
        return set()
    return {(exercise.day, None), (exercise.day, exercise.plan.level if exercise.holding else None)}


def _refresh_others(
    tx: Transaction, dossier: Dossier, changed: set[tuple[date, int | None]]
) -> None:
    company = dossier.company.code
    for day, level in changed:
        if level is None:
            current.refresh(tx, track_records.held_just_before(tx, company, day))
        elif level not in [other.level for other in dossier.around.held_by(day)]:
            current.refresh_open(tx, company)


def _for_whom(tx: Transaction, dossier: Dossier, event: Event) -> str | None:
    """The absent approver, where the caller's own roles would not have been enough."""
    absent = standing_in_for(tx)
    if absent is None or not dossier.entries:
        return None
    own = Actor(tx.office.tier, frozenset(tx.caller.roles))
    if event.event and event.action is not Action.REMEDY:
        return None if may_amend(own, dossier.exercise, dossier.events[event.event - 1]) else absent
    return None if may_record(own, dossier.exercise, event) else absent
