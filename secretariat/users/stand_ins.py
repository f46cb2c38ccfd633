"""A stand-in is a colleague who decides, for some days, in the place of an absent approver."""

from pydantic import Field

from language import BadInput, Conflict, Forbidden, Message, NotFound
from secretariat.access import may_have_stand_in, permissions, scope
from secretariat.fields import Date, Input, Word
from secretariat.storage import Recorded, StandIn, StandInEnded, Transaction, User
from secretariat.users.accounts import managed_user
from secretariat.users.notices import tell_user
from secretariat.users.second_admin import require_not_own_maker, require_second_admin

LONGEST_TERM_DAYS = 366


class NewStandIn(Input):
    absent: Word = Field(examples=["north-approver"])
    stand_in: Word = Field(examples=["north-clerk"])
    first: Date = Field(alias="from")
    last: Date = Field(alias="to")


def appoint_stand_in(tx: Transaction, new: NewStandIn) -> Recorded[StandIn]:
    """Appoint a stand-in. The approver may do this, and so may an admin."""
    absent = _own_or_managed(tx, new.absent)
    if not may_have_stand_in(absent):
        raise BadInput("not_an_approver", Message("This user is no approver."), field="absent")
    office = [
        user.username for user in tx.reference_data.staff[absent.organisation] if user != absent
    ]
    if new.stand_in not in office:
        message = Message("A stand-in is another active user of the same office.")
        raise BadInput("not_a_colleague", message, field="stand_in")
    if new.stand_in == tx.caller.username:
        raise Forbidden("forbidden", Message("Nobody appoints themselves."), field="stand_in")
    if new.last < max(new.first, tx.today):
        message = Message("The last day is before the first, or has passed.")
        raise BadInput("bad_dates", message, field="to")
    if (new.last - new.first).days >= LONGEST_TERM_DAYS:
        message = Message(
            "A stand-in's term is at most {count} {count:day|days}.", count=LONGEST_TERM_DAYS
        )
        raise BadInput("bad_dates", message, field="to")
    for other in (recorded.fact for recorded in tx.reference_data.stand_ins):
        if other.stand_in == new.stand_in and other.first <= new.last and new.first <= other.last:
            message = Message("This user already stands in for someone on those days.")
            raise Conflict("already_exists", message, field="stand_in")
    fact = StandIn(absent.username, new.stand_in, new.first, new.last)
    id = tx.record_fact(absent.organisation, fact)
    stand_in = tx.reference_data.users[new.stand_in]
    require_second_admin(tx, [(stand_in, ["approver"])])
    if absent.username != tx.username:
        require_not_own_maker(tx, [stand_in])
        tell_user(tx, absent, "stand_in")
    return Recorded(id, absent.organisation, fact)


def end_stand_in(tx: Transaction, id: int) -> None:
    found = next((s for s in list_stand_ins(tx) if s.position == id), None)
    if found is None:
        raise NotFound("not_found", Message("There is no such stand-in."))
    _own_or_managed(tx, found.fact.absent)
    tx.record_fact(found.organisation, StandInEnded(id))


def list_stand_ins(tx: Transaction) -> list[Recorded[StandIn]]:
    seen = scope(tx)
    return [
        s for s in tx.reference_data.stand_ins if s.organisation in seen and s.fact.last >= tx.today
    ]


def _own_or_managed(tx: Transaction, username: str) -> User:
    """A token that does not carry its user's right to decide cannot pass that right on."""
    is_withheld = may_have_stand_in(tx.caller) and not permissions(tx).decide
    is_own = username == tx.caller.username and not is_withheld
    return tx.caller if is_own else managed_user(tx, username)
