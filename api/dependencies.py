"""These dependencies tell a route who calls it, and run its one use case."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from http import HTTPStatus
from typing import Annotated, TypeVar

from fastapi import Depends, Header, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import BaseModel

from api.views.base import View
from language import Language
from secretariat import Store, Transaction, User, users
from secretariat.storage import idempotency
from web import LimitedRoute, preferred_language

_Found = TypeVar("_Found")
_BEARER = HTTPBearer(auto_error=False)


@dataclass(frozen=True)
class _Call:
    store: Store
    user: User
    language: Language
    token: str = field(repr=False)

    def read(self) -> AbstractContextManager[Transaction]:
        return self.store.read(self.user)

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        with self.store.write(self.user) as tx:
            users.user_of_token(tx, self.token)  # it may have been revoked since
            yield tx

    async def check(self, require: Callable[[Transaction], _Found]) -> _Found:
        """Make an access check from a route that has yet to read its body."""

        def in_a_read() -> _Found:
            with self.read() as tx:
                return require(tx)

        return await run_in_threadpool(in_a_read)


@dataclass(frozen=True)
class _Post(_Call):
    path: str
    key: str | None

    def once(
        self, body: BaseModel, create: Callable[[Transaction], View], also: str = ""
    ) -> Response:
        """Run `create`, or repeat the answer that this Idempotency-Key has had.

        `also` stands for any part of the request that is not in `body`.
        """
        request = f"{self.path} {body.model_dump_json()} {also}"
        with self.write() as tx:
            if self.key and (earlier := idempotency.earlier_answer(tx, self.key, request)):
                return _created(earlier, {"Idempotency-Replayed": "true"})
            view = create(tx)
            if self.key:
                kept = view.without_secrets().model_dump_json()
                idempotency.remember_answer(tx, self.key, request, kept)
            return _created(view.model_dump_json(), {})


def _created(body: str, headers: dict[str, str]) -> Response:
    return Response(body, HTTPStatus.CREATED, headers, "application/json")


async def _call(
    request: Request,
    _token: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)],
    accept_language: Annotated[str | None, Header(examples=["fa", "en", "pt"])] = None,
) -> _Call:
    """The arguments put the two headers into the description."""
    return await authenticate(request)


async def authenticate(request: Request) -> _Call:
    """Find out who calls, once for each request."""
    if not hasattr(request.state, "call"):
        bearer = await _BEARER(request)
        token = bearer.credentials if bearer else ""
        request.state.call = await run_in_threadpool(_call_with, token, request)
    call: _Call = request.state.call
    return call


def _call_with(token: str, request: Request) -> _Call:
    store: Store = request.app.state.store
    with store.read() as tx:
        user = users.bearer_of_token(tx, token)
        rulebook = tx.reference_data.rulebook(user.organisation)
    request.state.user = user.username
    language = rulebook.dialect(preferred_language(request.headers.get("accept-language")))
    return _Call(store, user, language, token)


class AuthenticatedRoute(LimitedRoute):
    """This route reads no body from a caller that it does not know."""

    async def admit(self, request: Request) -> None:
        await authenticate(request)


Call = Annotated[_Call, Depends(_call)]


async def _post(
    request: Request,
    call: Call,
    idempotency_key: Annotated[
        str | None,
        Header(max_length=200, description="Any text that is new for each intended request."),
    ] = None,
) -> _Post:
    return _Post(
        call.store, call.user, call.language, call.token, request.url.path, idempotency_key
    )


IdempotentCall = Annotated[_Post, Depends(_post)]
