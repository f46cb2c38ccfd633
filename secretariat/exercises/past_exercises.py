"""A company declares the exercises that it held before Mohlat (table 2), to show experience."""

from pydantic import Field

from language import BadInput, Forbidden, Message, NotFound
from secretariat.access import permissions
from secretariat.exercises import refreshing
from secretariat.exercises.recording import company_in_scope
from secretariat.fields import Date, Input, Line, Number, Prose, Word
from secretariat.storage import PastExercise, PastExerciseVoided, Recorded, Transaction
from workflow import require_one_of


class NewPastExercise(Input):
    title: Line = Field(examples=["قطع برق ایستگاه پمپاژ"])
    type: Word = Field(examples=["operational"])
    level: Number = Field(examples=[2])
    held_on: Date = Field(examples=["1403/07/15"])


class Retraction(Input):
    reason: Prose = Field(examples=["سطح مانور اشتباه ثبت شده بود"])


def declare_past_exercise(
    tx: Transaction, company: str, new: NewPastExercise
) -> Recorded[PastExercise]:
    _require_right(tx, company)
    require_one_of(tx.rulebook.types, new.type, "type")
    require_one_of(tx.rulebook.levels, new.level, "level")
    if new.held_on > tx.today:
        message = Message(
            "{day} has not come yet. Today is {today}.", day=new.held_on, today=tx.today
        )
        raise BadInput("future_date", message, field="held_on")
    fact = PastExercise(new.title, new.type, new.level, new.held_on)
    return Recorded(_note(tx, company, fact), company, fact)


def void_past_exercise(tx: Transaction, company: str, id: int, retraction: Retraction) -> None:
    _require_right(tx, company)
    if id not in [past.position for past in list_past_exercises(tx, company)]:
        raise NotFound("not_found", Message("There is no such exercise."))
    _note(tx, company, PastExerciseVoided(id, retraction.reason))


def list_past_exercises(tx: Transaction, company: str) -> list[Recorded[PastExercise]]:
    return tx.reference_data.past_exercises[company_in_scope(tx, company).code]


def _require_right(tx: Transaction, company: str) -> None:
    company_in_scope(tx, company)
    if not permissions(tx).declare_past_exercises:
        raise Forbidden("forbidden", Message("Only a clerk or an admin enters past exercises."))


def _note(tx: Transaction, company: str, fact: object) -> int:
    position = tx.record_fact(company, fact)
    refreshing.refresh_open(tx, company)
    return position
