"""These pages show the tree of organisations, and one organisation with its past exercises."""

from collections.abc import Callable
from urllib.parse import quote

from fastapi import APIRouter, Response

from dashboard.request_context import Member, Post, Visit
from secretariat import Transaction, exercises, offices, users
from secretariat.access import organisation_in_scope, require_admin
from secretariat.exercises import NewPastExercise, Retraction
from secretariat.fields import parse

router = APIRouter(prefix="/organisations")


@router.get("")
def organisations_page(visit: Visit) -> Response:
    with visit.read() as tx:
        require_admin(tx)
    return visit.page("organisations.html")


@router.post("")
def add_organisation(visit: Post) -> Response:
    def add(tx: Transaction) -> str:
        data = visit.form.data()
        parent = organisation_in_scope(tx, str(data.get("parent")), "parent")
        data["tier"] = tx.rulebook.tier_below(parent.tier) or parent.tier
        return offices.add_organisation(tx, parse(offices.NewOrganisation, data)).code

    return visit.attempt(add, "/organisations/{}", lambda: organisations_page(visit))


@router.get("/{code}")
def organisation_page(code: str, visit: Visit) -> Response:
    with visit.read() as tx:
        shown = organisation_in_scope(tx, code)
        is_company = shown.tier == tx.rulebook.owner
        past = exercises.list_past_exercises(tx, code) if is_company else None
    return visit.page("organisation.html", shown=shown, past=past)


@router.post("/{code}")
def change_organisation(code: str, visit: Post) -> Response:
    def change(tx: Transaction) -> None:
        data = visit.form.changes("province")
        if "aliases" in data:
            data["aliases"] = [line for line in str(data["aliases"]).splitlines() if line.strip()]
        offices.change_organisation(tx, code, parse(offices.OrganisationChanges, data))

    return _attempt(visit, code, change)


@router.post("/{code}/one-time-codes")
def require_codes(code: str, visit: Post) -> Response:
    requirement = users.CodeRequirement(required="required" in visit.form.values)
    return _attempt(visit, code, lambda tx: users.require_codes(tx, code, requirement))


@router.post("/{code}/retire")
def retire_organisation(code: str, visit: Post) -> Response:
    def retire(tx: Transaction) -> None:
        offices.retire_organisation(tx, code, parse(offices.Retirement, visit.form.data()))

    return _attempt(visit, code, retire)


@router.post("/{code}/past-exercises")
def declare_past_exercise(code: str, visit: Post) -> Response:
    def declare(tx: Transaction) -> None:
        exercises.declare_past_exercise(tx, code, parse(NewPastExercise, visit.form.data()))

    return _attempt(visit, code, declare)


@router.post("/{code}/past-exercises/{id}/void")
def void_past_exercise(code: str, id: int, visit: Post) -> Response:
    def void(tx: Transaction) -> None:
        exercises.void_past_exercise(tx, code, id, parse(Retraction, visit.form.data()))

    return _attempt(visit, code, void)


def _attempt(visit: Member, code: str, act: Callable[[Transaction], object]) -> Response:
    return visit.attempt(
        act, f"/organisations/{quote(code)}", lambda: organisation_page(code, visit)
    )
