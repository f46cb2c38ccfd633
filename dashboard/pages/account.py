"""On this page users change their own password, codes, tokens, mail and calendar feed."""

from fastapi import APIRouter, Response

from dashboard.pages.users import account_page, new_token
from dashboard.request_context import SESSION, Member, Post, Visit
from language import BadInput, Message, Refusal
from secretariat import reminders, users
from secretariat.fields import parse
from web import feed_address

router = APIRouter(prefix="/account")


@router.get("")
def own_page(visit: Visit) -> Response:
    return account_page(visit)


@router.post("/password")
def change_password(visit: Post) -> Response:
    return changed_password(visit, "/account") or account_page(visit)


def changed_password(visit: Member, then: str) -> Response | None:
    """Change the password and go on, or else mark the form as refused."""
    data = {name: value for name, value in visit.form.data().items() if name != "next"}
    try:
        new = parse(users.NewPassword, data | {"revoke_all": "revoke_all" in data})
        users.require_strong(new.password, visit.user.username)
        if new.password == new.current:
            message = Message("The new password must differ from the current one.")
            raise BadInput("weak_password", message, field="password")
        with users.changing_own_password(visit.store, visit.user, new, visit.origin) as tx:
            has_code = users.recovery_codes_left(tx, tx.caller) is not None  # or they were not in
            secret = users.begin_session(tx, visit.address, has_code=has_code)
    except Refusal as refusal:
        visit.refuse(refusal)
        return None
    response = visit.redirect(then, saved=True)
    visit.set_cookie(response, SESSION, secret)
    return response


@router.post("/codes/end")
def stop_using_codes(visit: Post) -> Response:
    try:
        with users.attempt_at_code(visit.store, visit.user.username, visit.origin) as attempt:
            with visit.write() as tx:
                users.use_code(tx, str(visit.form.values.get("code", "")), visit.address)
                users.stop_using_codes(tx)
            attempt.has_succeeded = True
    except Refusal as refusal:
        visit.refuse(refusal)
        return account_page(visit)
    return visit.redirect("/account", saved=True)


@router.post("/tokens")
def issue_own_token(visit: Post) -> Response:
    try:
        with visit.write() as tx:
            _, secret = users.issue_own_token(tx, new_token(visit))
    except Refusal as refusal:
        visit.refuse(refusal)
        return account_page(visit)
    return account_page(visit, secret=secret)


@router.post("/tokens/{id}/revoke")
def revoke_own_token(id: str, visit: Post) -> Response:
    return visit.attempt(
        lambda tx: users.revoke_own_token(tx, id), "/account", lambda: account_page(visit)
    )


@router.post("/notifications")
def choose_topics(visit: Post) -> Response:
    wanted = visit.form.values.get("topics", [])
    offered = users.useful_topics(visit.rulebook)
    muted = users.Preferences(muted=[topic for topic in offered if topic not in wanted])
    return visit.attempt(
        lambda tx: users.choose_topics(tx, muted), "/account", lambda: account_page(visit)
    )


@router.post("/calendar-feed")
def issue_feed(visit: Post) -> Response:
    with visit.write() as tx:
        secret = reminders.issue_feed(tx)
    return account_page(visit, feed_address(visit.request, secret))
