"""A comment is posted from any page about its file, and the writer comes back to that page."""

from fastapi import APIRouter, Response

from dashboard.pages.decision import decision_page
from dashboard.pages.exercise import exercise_page
from dashboard.pages.preparation import preparation_page
from dashboard.request_context import Post
from secretariat import exercises

router = APIRouter()
_PAGES = {"/decide": decision_page, "/prepare": preparation_page}


@router.post("/exercises/{id}/comments")
def add_comment(id: int, visit: Post) -> Response:
    data = visit.form.data()
    comment = data | {"action": "comment", "internal": "internal" in data}
    part = next((part for part in _PAGES if visit.page_address.endswith(part)), "")
    return visit.attempt(
        lambda tx: exercises.record_event(tx, id, exercises.parse_event(comment)),
        f"/exercises/{id}{part}#comments",
        lambda: _PAGES.get(part, exercise_page)(id, visit),
    )
