"""These dependencies tell a route who calls it, and run its one use case."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from http import HTTPStatus
from typing import Annotated

from fastapi import Depends, Header, Request, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import BaseModel

from api.views.base import View
from language import Language
from secretariat import Store, Transaction, User, users
from secretariat.storage import idempotency
from web import preferred_language


@dataclass(frozen=True)
class _Call:
    store: Store
    user: User
    language: Language

    def read(self) -> AbstractContextManager[Transaction]:
        return self.store.read(self.user)

    def write(self) -> AbstractContextManager[Transaction]:
        return self.store.write(self.user)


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


def _call(
    request: Request,
    token: Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))],
    accept_language: Annotated[str | None, Header(examples=["fa", "en"])] = None,
) -> _Call:
    store: Store = request.app.state.store
    with store.read() as tx:
        user = users.user_of_token(tx, token.credentials if token else "")
        rules = tx.reference_data.rulebook(user.organisation).calendar
    request.state.user = user.username
    return _Call(store, user, rules.locale(preferred_language(accept_language)))


Call = Annotated[_Call, Depends(_call)]


async def _post(
    request: Request,
    call: Call,
    idempotency_key: Annotated[
        str | None,
        Header(max_length=200, description="Any text that is new for each intended request."),
    ] = None,
) -> _Post:
    return _Post(call.store, call.user, call.language, request.url.path, idempotency_key)


IdempotentCall = Annotated[_Post, Depends(_post)]
