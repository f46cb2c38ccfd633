"""On this page users change their own password, mail and calendar feed."""

from fastapi import APIRouter, Response

from dashboard.pages.users import account_page
from dashboard.request_context import SESSION, Post, Visit
from language import Refusal
from secretariat import reminders, users
from secretariat.fields import parse
from web import feed_address

router = APIRouter(prefix="/account")


@router.get("")
def own_page(visit: Visit) -> Response:
    return account_page(visit)


@router.post("/password")
def change_password(visit: Post) -> Response:
    try:
        new = parse(users.NewPassword, visit.form.data())
        with users.changing_own_password(visit.store, visit.user, new) as tx:
            secret = users.begin_session(tx, visit.address)
    except Refusal as refusal:
        visit.refuse(refusal)
        return account_page(visit)
    response = visit.redirect("/account", saved=True)
    visit.set_cookie(response, SESSION, secret)
    return response


@router.post("/notifications")
def choose_topics(visit: Post) -> Response:
    wanted = visit.form.values.get("topics", [])
    muted = users.Preferences(muted=[t for t in users.topic_names() if t not in wanted])
    return visit.attempt(
        lambda tx: users.choose_topics(tx, muted), "/account", lambda: account_page(visit)
    )


@router.post("/calendar-feed")
def issue_feed(visit: Post) -> Response:
    with visit.write() as tx:
        secret = reminders.issue_feed(tx)
    return account_page(visit, feed_address(visit.request, secret))
