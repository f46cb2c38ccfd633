"""These routes serve users, their invitations, tokens and stand-ins."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from api.dependencies import AuthenticatedRoute, Call, IdempotentCall
from api.views.base import Page, page_of
from api.views.directory import Invitation, IssuedToken, OneTimeCodes, StandIn, Token, User
from secretariat import Transaction, onboarding, users
from secretariat.onboarding import NewInvitation
from secretariat.paging import Paging
from web import base_url

router = APIRouter(tags=["Users"], route_class=AuthenticatedRoute)


@router.get("/me")
def get_caller(call: Call) -> User:
    """Show the user whom the token stands for."""
    return User.of(call.user)


@router.get("/me/tokens")
def list_own_tokens(paging: Annotated[Paging, Query()], call: Call) -> Page[Token]:
    """List the caller's tokens, oldest first, with who issued each."""
    with call.read() as tx:
        return page_of(paging.slice(users.list_own_tokens(tx)), lambda token: Token.copied(token))


@router.delete("/me/tokens/{id}", status_code=204)
def revoke_own_token(id: str, call: Call) -> None:
    """Revoke one of the caller's tokens."""
    with call.write() as tx:
        users.revoke_own_token(tx, id)


@router.post("/users", status_code=201, response_model=User)
def add_user(new: users.NewUser, call: IdempotentCall) -> Response:
    """Add a user. An admin of the user's organisation, or of one above it, may do this."""
    return call.once(new, lambda tx: User.of(users.add_user(tx, new)))


@router.get("/users")
def list_users(filter: Annotated[users.UserFilter, Query()], call: Call) -> Page[User]:
    """List the users whom the calling admin manages."""
    with call.read() as tx:
        return page_of(users.list_users(tx, filter), User.of)


@router.get("/users/{username}")
def get_user(username: str, call: Call) -> User:
    """Show a user whom the calling admin manages."""
    with call.read() as tx:
        return User.of(users.managed_user(tx, username))


@router.patch("/users/{username}")
def change_user(username: str, changes: users.UserChanges, call: Call) -> User:
    """Change or move a user. `active: false` shuts them out at once. No user is ever deleted."""
    with call.write() as tx:
        return User.of(users.change_user(tx, username, changes))


@router.post("/users/{username}/invitations", status_code=201, response_model=Invitation)
def invite_user(
    username: str, request: Request, call: IdempotentCall, new: NewInvitation | None = None
) -> Response:
    """Make a link by which the user sets their own password. It replaces any earlier one."""
    wanted = new or NewInvitation()

    def invite(tx: Transaction) -> Invitation:
        issued = onboarding.invite(tx, username, wanted)
        url = base_url(request) + issued.path if issued.is_shown else None
        return Invitation(url=url, expires_at=issued.expires_at, mailed=issued.is_mailed)

    return call.once(wanted, invite)


@router.post("/users/{username}/tokens", status_code=201, response_model=IssuedToken)
def issue_token(username: str, call: IdempotentCall, new: users.NewToken | None = None) -> Response:
    """Issue a token that has the user's roles, or some of them. Only its hash is kept."""
    wanted = new or users.NewToken(label=None)

    def issue(tx: Transaction) -> IssuedToken:
        token, secret = users.issue_token(tx, username, wanted)
        return IssuedToken.copied(token, token=secret)

    return call.once(wanted, issue)


@router.get("/users/{username}/tokens")
def list_tokens(username: str, paging: Annotated[Paging, Query()], call: Call) -> Page[Token]:
    """List a user's tokens, oldest first, with the revoked ones."""
    with call.read() as tx:
        found = users.list_tokens(tx, username)
    return page_of(paging.slice(found), lambda token: Token.copied(token))


@router.delete("/users/{username}/tokens/{id}", status_code=204)
def revoke_token(username: str, id: str, call: Call) -> None:
    """Revoke a token. It is refused from the next request on."""
    with call.write() as tx:
        users.revoke_token(tx, username, id)


@router.delete("/users/{username}/one-time-codes", status_code=204)
def reset_codes(username: str, call: Call) -> None:
    """End the one-time codes of a user who has lost them, and sign that user out."""
    with call.write() as tx:
        users.reset_codes(tx, username)


@router.put("/organisations/{code}/one-time-codes")
def require_codes(code: str, requirement: users.CodeRequirement, call: Call) -> OneTimeCodes:
    """Say whether an office's own approvers and admins must give a one-time code on the pages."""
    with call.write() as tx:
        users.require_codes(tx, code, requirement)
    return OneTimeCodes(required=requirement.required)


@router.post("/stand-ins", status_code=201, response_model=StandIn)
def appoint_stand_in(new: users.NewStandIn, call: IdempotentCall) -> Response:
    """Let a colleague decide in an approver's place for some days. The history names both."""
    return call.once(new, lambda tx: StandIn.of(users.appoint_stand_in(tx, new)))


@router.get("/stand-ins")
def list_stand_ins(paging: Annotated[Paging, Query()], call: Call) -> Page[StandIn]:
    """List the stand-ins whose days are not over, at the caller's office and below it."""
    with call.read() as tx:
        return page_of(paging.of_recorded(users.list_stand_ins(tx)), StandIn.of)


@router.delete("/stand-ins/{id}", status_code=204)
def end_stand_in(id: int, call: Call) -> None:
    """End a stand-in's term. What they decided stays as it is."""
    with call.write() as tx:
        users.end_stand_in(tx, id)
