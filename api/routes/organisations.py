"""These routes serve the organisations, and the exercises that they held before Mohlat."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from api.dependencies import AuthenticatedRoute, Call, IdempotentCall
from api.views.base import Page, page_of
from api.views.directory import Organisation, PastExercise, Voided
from secretariat import Transaction, exercises, offices
from secretariat.access import known_organisation
from secretariat.exercises import NewPastExercise, Retraction
from secretariat.offices import NewOrganisation, OrganisationChanges, Retirement
from secretariat.paging import Paging

router = APIRouter(prefix="/organisations", tags=["Organisations"], route_class=AuthenticatedRoute)


@router.post("", status_code=201, response_model=Organisation)
def add_organisation(new: NewOrganisation, call: IdempotentCall) -> Response:
    """Add an organisation. An admin of an organisation above it may do this."""
    return call.once(new, lambda tx: Organisation.of(offices.add_organisation(tx, new)))


@router.get("")
def list_organisations(paging: Annotated[Paging, Query()], call: Call) -> Page[Organisation]:
    """List the caller's organisation, those below it and those above it."""
    with call.read() as tx:
        return page_of(offices.list_organisations(tx, paging), Organisation.of)


@router.get("/{code}")
def get_organisation(code: str, call: Call) -> Organisation:
    """Show the caller's organisation, or one below or above it. Any other gets 404."""
    with call.read() as tx:
        return Organisation.of(known_organisation(tx, code))


@router.patch("/{code}")
def change_organisation(code: str, changes: OrganisationChanges, call: Call) -> Organisation:
    """Rename an organisation or give it aliases, or move it to another province or parent."""
    with call.write() as tx:
        return Organisation.of(offices.change_organisation(tx, code, changes))


@router.post("/{code}/retire", status_code=201, response_model=Organisation)
def retire_organisation(code: str, retirement: Retirement, call: IdempotentCall) -> Response:
    """Retire an organisation for good. Its successor takes what is running, and its experience."""
    return call.once(
        retirement, lambda tx: Organisation.of(offices.retire_organisation(tx, code, retirement))
    )


@router.post("/{code}/past-exercises", status_code=201, response_model=PastExercise)
def declare_past_exercise(code: str, new: NewPastExercise, call: IdempotentCall) -> Response:
    """Declare an exercise from before Mohlat. It counts as experience, marked as self-declared."""
    return call.once(
        new, lambda tx: PastExercise.of(exercises.declare_past_exercise(tx, code, new))
    )


@router.get("/{code}/past-exercises")
def list_past_exercises(
    code: str, paging: Annotated[Paging, Query()], call: Call
) -> Page[PastExercise]:
    """List the past exercises that are not void, in the order in which they were declared."""
    with call.read() as tx:
        declared = exercises.list_past_exercises(tx, code)
    return page_of(paging.of_recorded(declared), PastExercise.of)


@router.post("/{code}/past-exercises/{id}/void", status_code=201, response_model=Voided)
def void_past_exercise(
    code: str, id: int, retraction: Retraction, call: IdempotentCall
) -> Response:
    """Take back a past exercise that was declared by mistake. The record keeps both entries."""

    def void(tx: Transaction) -> Voided:
        exercises.void_past_exercise(tx, code, id, retraction)
        return Voided(id=id, reason=retraction.reason)

    return call.once(retraction, void)
