"""A user's own page."""

from fastapi import APIRouter, Response

from dashboard.pages.users import account_page
from dashboard.visits import SESSION, Post, Visit
from language import Refusal
from secretariat import calendar_feeds, readers, sessions
from secretariat.fields import parse
from web import feed_address

router = APIRouter(prefix="/account")


@router.get("")
def own_page(visit: Visit) -> Response:
    return account_page(visit)


@router.post("/password")
def change_password(visit: Post) -> Response:
    try:
        new = parse(sessions.NewPassword, visit.form.data())
        sessions.change_own_password(visit.store, visit.user, new)
    except Refusal as refusal:
        visit.refuse(refusal)
        return account_page(visit)
    with visit.store.write(visit.user) as tx:
        secret = sessions.begin(tx, visit.address)
    response = visit.redirect("/account", saved=True)
    visit.set_cookie(response, SESSION, secret)
    return response


@router.post("/notifications")
def choose_topics(visit: Post) -> Response:
    wanted = visit.form.values.get("topics", [])
    muted = readers.Preferences(muted=[t for t in readers.topic_names() if t not in wanted])
    return visit.attempt(
        lambda tx: readers.choose_topics(tx, muted), "/account", lambda: account_page(visit)
    )


@router.post("/calendar-feed")
def issue_feed(visit: Post) -> Response:
    with visit.store.write(visit.user) as tx:
        secret = calendar_feeds.issue_feed(tx)
    return account_page(visit, feed_address(visit.request, secret))
