"""These routes order one exercise from many companies, and say how far each has come."""

from typing import Self

from fastapi import APIRouter, Response
from pydantic import Field

from api.dependencies import AuthenticatedRoute, Call, IdempotentCall
from api.views.base import View
from api.views.exercises import Dates, plan_fields
from secretariat import exercises
from secretariat.exercises import OrderProgress

router = APIRouter(tags=["Exercises"], route_class=AuthenticatedRoute)


class OrderedExercise(View):
    id: int
    organisation: str = Field(examples=["water-north"])
    state: str = Field(examples=["draft"])


class Order(Dates):
    id: int
    ordered_by: str = Field(examples=["ministry"])
    type: str = Field(examples=["tabletop"])
    level: int = Field(examples=[3])
    letter_no: str | None
    exercises: list[OrderedExercise]
    """These are the files that the caller sees, in the order in which the companies were named."""

    @classmethod
    def of(cls, progress: OrderProgress) -> Self:
        plan = plan_fields(progress.order.plan)
        return cls(
            **{name: plan[name] for name in ("title", "type", "level", "dates", "window")},
            id=progress.id,
            ordered_by=progress.office.code,
            letter_no=progress.order.letter_no,
            exercises=[
                OrderedExercise(id=d.id, organisation=d.company.code, state=d.exercise.state)
                for d in progress.dossiers
            ],
        )


@router.post("/orders", status_code=201, response_model=Order)
def place_order(new: exercises.NewOrder, call: IdempotentCall) -> Response:
    """Open a draft for each company. Only the caller's office can cancel it."""
    return call.once(new, lambda tx: Order.of(exercises.place_order(tx, new)))


@router.get("/orders/{id}")
def get_order(id: int, call: Call) -> Order:
    """Say how far each company has come."""
    with call.read() as tx:
        return Order.of(exercises.open_order(tx, id))
