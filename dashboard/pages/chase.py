"""On this page an office above sees who holds overdue files, and reminds them."""

from fastapi import APIRouter, Response

from dashboard.printouts import reminder_letter
from dashboard.request_context import Post, Visit
from secretariat import Transaction
from secretariat.fields import parse
from secretariat.overviews import late_office, late_offices, overdue_files, remind_office
from secretariat.paging import Paging
from web import print_apart, saved_as

router = APIRouter(prefix="/chase")
_OFFICES_SHOWN, _FILES_SHOWN, _FILES_SHOWN_OF_ONE = 12, 2, 50


@router.get("")
def chase_page(visit: Visit, office: str | None = None) -> Response:
    paging = parse(Paging, visit.query("cursor") | {"limit": _OFFICES_SHOWN})
    most = _FILES_SHOWN_OF_ONE if office else _FILES_SHOWN
    with visit.read() as tx:
        all_late = late_offices(tx)
        page = paging.slice([late for late in all_late if office in (None, late.office.code)])
        files = [overdue_files(tx, late, most) for late in page.items]
    return visit.page("chase.html", all_late=all_late, page=page, files=files, only=office)


@router.post("/{code}")
def remind(code: str, visit: Post) -> Response:
    def remind_and_come_back(tx: Transaction) -> str:
        remind_office(tx, code, visit.form.values.get("note"))
        return visit.page_address

    return visit.attempt(remind_and_come_back, "{}", lambda: chase_page(visit))


@router.get("/{code}/letter.pdf")
def print_reminder(code: str, visit: Visit) -> Response:
    with visit.read() as tx:
        late = late_office(tx, code)
        letter = reminder_letter(visit, late.office, overdue_files(tx, late))
    return saved_as("reminder.pdf", "application/pdf", print_apart(letter))
