"""On these pages an admin manages users, with their tokens, sessions and stand-ins."""

from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from fastapi import APIRouter, Response

from dashboard.request_context import Member, Post, Visit
from language import Refusal
from secretariat import Transaction, User, reminders, users
from secretariat.access import may_have_stand_in
from secretariat.fields import parse
from secretariat.overviews import audit_summary, changes_by_others

router = APIRouter(prefix="/users")


@router.get("")
def users_page(visit: Visit) -> Response:
    asked = visit.query("organisation", "cursor")
    with visit.read() as tx:
        page = users.list_users(tx, parse(users.UserFilter, asked))
    return visit.page("users.html", page=page, organisation=asked.get("organisation", ""))


@router.post("")
def add_user(visit: Post) -> Response:
    def add(tx: Transaction) -> str:
        new = parse(users.NewUser, visit.form.data())
        if new.password:
            users.require_strong(new.password, new.username)
        return users.add_user(tx, new).username

    return visit.attempt(add, "/users/{}", lambda: users_page(visit))


@router.get("/{username}")
def user_page(username: str, visit: Visit) -> Response:
    return _user_page(visit, username, secret=None)


@router.post("/{username}")
def change_user(username: str, visit: Post) -> Response:
    def change(tx: Transaction) -> None:
        data = visit.form.changes("email", "phone")
        if "active" in data:
            data["active"] = data["active"] == "true"
        changes = parse(users.UserChanges, data | {"revoke_all": "revoke_all" in data})
        if changes.password:
            users.require_strong(changes.password, username)
        users.change_user(tx, username, changes)

    return _attempt(visit, username, change)


@router.post("/{username}/tokens")
def issue_token(username: str, visit: Post) -> Response:
    """Answer with a page and not with a redirect, since the token is kept nowhere."""
    try:
        with visit.write() as tx:
            _, secret = users.issue_token(tx, username, new_token(visit))
    except Refusal as refusal:
        visit.refuse(refusal)
        return _user_page(visit, username, secret=None)
    return _user_page(visit, username, secret)


@router.post("/{username}/tokens/{id}/revoke")
def revoke_token(username: str, id: str, visit: Post) -> Response:
    return _attempt(visit, username, lambda tx: users.revoke_token(tx, username, id))


@router.post("/{username}/codes/reset")
def reset_codes(username: str, visit: Post) -> Response:
    return _attempt(visit, username, lambda tx: users.reset_codes(tx, username))


@router.post("/{username}/sessions/{id}/end")
def end_session(username: str, id: str, visit: Post) -> Response:
    return _attempt(visit, username, lambda tx: users.end_session(tx, username, id))


@router.post("/{username}/stand-ins")
def appoint_stand_in(username: str, visit: Post) -> Response:
    data = visit.form.data() | {"absent": username}
    return _attempt(
        visit, username, lambda tx: users.appoint_stand_in(tx, parse(users.NewStandIn, data))
    )


@router.post("/{username}/stand-ins/{id}/end")
def end_stand_in(username: str, id: int, visit: Post) -> Response:
    return _attempt(visit, username, lambda tx: users.end_stand_in(tx, id))


@router.post("/{username}/calendar-feed/revoke")
def revoke_feed(username: str, visit: Post) -> Response:
    return _attempt(visit, username, lambda tx: reminders.revoke_feed(tx, username))


def new_token(visit: Member) -> users.NewToken:
    data = visit.form.data()
    return parse(users.NewToken, data | {"roles": data.get("roles") or None})


def account_page(visit: Member, feed: str | None = None, secret: str | None = None) -> Response:
    with visit.read() as tx:
        return visit.page(
            "account.html",
            topics=users.useful_topics(visit.rulebook),
            feed=feed,
            secret=secret,
            tokens=users.list_own_tokens(tx),
            changes=[(entry, audit_summary(entry)) for entry in changes_by_others(tx)],
            **_about(tx, visit.user),
        )


def _user_page(visit: Member, username: str, secret: str | None) -> Response:
    with visit.read() as tx:
        about = _about(tx, users.managed_user(tx, username))
        return visit.page(
            "user.html", tokens=users.list_tokens(tx, username), secret=secret, **about
        )


def _about(tx: Transaction, user: User) -> dict[str, Any]:
    """Gather what both an admin and the user see on a user's page."""
    colleagues = tx.reference_data.staff[user.organisation]
    involved = [
        s for s in users.list_stand_ins(tx) if user.username in (s.fact.absent, s.fact.stand_in)
    ]
    return {
        "shown": user,
        "may_have_stand_in": may_have_stand_in(user),
        "sessions": users.list_sessions(tx, user.username),
        "recovery_codes_left": users.recovery_codes_left(tx, user),
        "must_use_codes": users.must_use_codes(tx, user),
        "has_feed": reminders.has_feed(tx, user.username),
        "stand_ins": involved,
        "colleagues": {other.username: other.name for other in colleagues if other != user},
        "names": users.display_names(
            tx, [p for s in involved for p in (s.fact.absent, s.fact.stand_in)]
        ),
    }


def _attempt(visit: Member, username: str, act: Callable[[Transaction], object]) -> Response:
    if username == visit.user.username and not visit.form.id.startswith(("user", "token")):
        return visit.attempt(act, "/account", lambda: account_page(visit))
    return visit.attempt(act, f"/users/{quote(username)}", lambda: user_page(username, visit))
