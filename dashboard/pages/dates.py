"""Answer what a date field asks, so that the browser needs no calendar of its own."""

from fastapi import APIRouter, Response

from calendars import InWords, read_date
from dashboard.grids import Month
from dashboard.request_context import Visit
from language import BadInput, Message, Text

router = APIRouter(prefix="/dates")


@router.get("/read")
def echo_date(visit: Visit, typed: str = "") -> dict[str, object]:
    try:
        day = visit.reference_data.calendar(visit.office.code).day(read_date(typed))
    except BadInput as refusal:
        return {"understood": False, "text": refusal.message.text(visit.language)}
    text: Text = InWords(day.date)
    if day.reason:
        text = Message("{day}, a day off: {reason}", day=text, reason=day.reason)
    return {"understood": True, "text": text.text(visit.language)}


@router.get("/month")
def picker_fragment(visit: Visit, typed: str = "") -> Response:
    calendar = visit.reference_data.calendar(visit.office.code)
    try:
        chosen = read_date(typed)
        weeks = Month.around(chosen, calendar, visit.months).weeks
    except BadInput:
        chosen = visit.today
        weeks = Month.around(chosen, calendar, visit.months).weeks
    month = Month.around(chosen, calendar, visit.months)
    return visit.page("parts/picker.html", month=month, weeks=weeks, chosen=chosen)
