"""On these pages an admin invites people, and people set their own password."""

from collections.abc import Callable

from fastapi import APIRouter, Response

from dashboard.admission import admit
from dashboard.request_context import Anyone, AnyonesPost, Member, Post, Visit
from language import NotFound, Refusal
from secretariat import Transaction, onboarding, users
from secretariat.fields import parse
from secretariat.onboarding import ChosenPassword, Invitation, NewInvitation
from secretariat.outbox import read_heartbeat
from web import base_url

router = APIRouter()


@router.get("/invitations")
def invitations_page(visit: Visit) -> Response:
    organisation = visit.query("organisation").get("organisation")
    with visit.read() as tx:
        return visit.page(
            "invitations.html",
            waiting=onboarding.awaiting_invitation(tx, organisation),
            organisation=organisation,
            has_mail_server=read_heartbeat(tx).has_mail_server,
        )


@router.post("/invitations")
def invite_everyone(visit: Post) -> Response:
    organisation = visit.form.values.get("organisation") or None
    return _slips(visit, lambda tx, new: onboarding.invite_everyone(tx, organisation, new))


@router.post("/users/{username}/invitations")
def invite_user(username: str, visit: Post) -> Response:
    return _slips(visit, lambda tx, new: [onboarding.invite(tx, username, new)])


def _slips(
    visit: Member, invite: Callable[[Transaction, NewInvitation], list[Invitation]]
) -> Response:
    """Answer with a page and not with a redirect, since the links are shown only once."""
    with visit.write() as tx:
        issued = invite(tx, NewInvitation(mail=visit.form.values.get("by") == "mail"))
    slips = [invitation for invitation in issued if not invitation.is_mailed]
    return visit.page(
        "slips.html", slips=slips, mailed=len(issued) - len(slips), site=base_url(visit.request)
    )


@router.get("/invitations/{secret}")
def invitation_page(secret: str, visit: Anyone) -> Response:
    """Opening the link uses nothing up, since mail scanners open links too."""
    with visit.store.read() as tx:
        return visit.page("set_password.html", invited=onboarding.invited_user(tx, secret))


@router.post("/invitations/{secret}")
def accept_invitation(secret: str, visit: AnyonesPost) -> Response:
    try:
        data = visit.form.data()
        chosen = parse(ChosenPassword, data | {"revoke_all": "revoke_all" in data})
        with onboarding.accepting_invitation(visit.store, secret, chosen) as tx:
            users.end_session_of(tx, visit.secret)
            user, session = tx.caller, users.begin_session(tx, visit.address, "invitation")
    except Refusal as refusal:
        if not isinstance(refusal, NotFound):
            visit.refuse(refusal)
        return invitation_page(secret, visit)
    return admit(visit, user, session, "/")


@router.get("/forgotten-password")
def forgotten_password_page(visit: Anyone) -> Response:
    return visit.page("forgotten_password.html", is_asked=False)


@router.post("/forgotten-password")
def ask_for_invitation(visit: AnyonesPost) -> Response:
    username = str(visit.form.values.get("username", ""))
    with visit.store.read() as tx:  # so that a flood of requests takes no write lock
        is_due = onboarding.may_be_invited_again(tx, username)
    if is_due:
        with visit.store.write() as tx:
            onboarding.ask_for_invitation(tx, username)
    return visit.page("forgotten_password.html", is_asked=True)
