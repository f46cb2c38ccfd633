"""A request's context knows who is at the browser, and answers a page or a posted form."""

import hmac
import json
import secrets
from collections.abc import AsyncIterator, Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from functools import cached_property
from http import HTTPStatus
from typing import Annotated, Any

from fastapi import Depends, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse

from calendars import PROVINCES, Months, months_in
from dashboard.forms import Filled
from dashboard.rendering import templates
from language import (
    LANGUAGES,
    BadInput,
    Chosen,
    Forbidden,
    Label,
    Language,
    Message,
    Refusal,
    UnknownCaller,
    fold,
)
from secretariat import Organisation, Store, Transaction, User, users
from secretariat.access import permissions
from secretariat.storage import MEGABYTE, Upload, idempotency, too_large
from web import may_be_large, preferred_language, read_form, status_of

SESSION, LANGUAGE, _SAVED = "mohlat_session", "mohlat_language", "mohlat_saved"
BROWSER = "mohlat_browser"


class NotYetIn(Forbidden):
    """The user has a session, and one more step to take before it opens any other page."""

    def __init__(self, step: users.StepDue) -> None:
        super().__init__("step_due", Message("Sign in first."))
        self.step = step


class Guest:
    """A guest has not signed in. Their cookie only binds their CSRF token."""

    user: User | None = None

    def __init__(self, request: Request) -> None:
        self.request = request
        self.store: Store = request.app.state.store
        self.secret = self.cookie(SESSION) or secrets.token_urlsafe(32)
        self.form = Filled("")
        self.posted: Mapping[str, list[Any]] = {}
        """These are the form's fields just as they came."""
        self.upload: Upload | None = None
        self.status: int = HTTPStatus.OK
        self._once = self._posted_from = ""

    @property
    def chosen(self) -> Chosen:
        return known_language(self.cookie(LANGUAGE)) or self.offered_languages[0]

    @property
    def offered_languages(self) -> tuple[Chosen, ...]:
        """Many browsers in Iran ask for English, so only a wish for Portuguese counts."""
        wanted = preferred_language(self.request.headers.get("accept-language"))
        return ("pt", "en", "fa") if wanted == "pt" else ("fa", "en")

    @property
    def language(self) -> Language:
        return self.chosen

    @property
    def address(self) -> str:
        return self.request.client.host if self.request.client else ""

    @property
    def page_address(self) -> str:
        """Return the address to come back to. For a posted form, that is the page that held it."""
        url = self.request.url
        own = f"{url.path}?{url.query}".rstrip("?")
        return local(own if self.request.method == "GET" else self._posted_from)

    @cached_property
    def csrf(self) -> str:
        return csrf_of(self.store, self.secret)

    def form_for(self, id: str, defaults: dict[str, Any] | None = None) -> Filled:
        """Return a form as it was posted, or else with its defaults."""
        return self.form if self.form.id == id else Filled(id, defaults or {})

    async def take_form(self, upload: Upload | None = None) -> None:
        posted = await read_form(self.request, upload)
        token = str(posted.fields.get("csrf", [""])[-1]).encode(errors="replace")
        if not hmac.compare_digest(token, self.csrf.encode()):
            raise Forbidden("csrf", Message("This form has expired. Go back and load it again."))
        self.form, self.upload = Filled.posted(posted.fields), posted.upload
        self.posted = posted.fields
        self._once = str(posted.fields.get("once", [""])[-1])
        self._posted_from = str(posted.fields.get("page", [""])[-1])

    def uploaded(self, limit_mb: int) -> Upload:
        if self.upload is None:
            raise BadInput("missing_field", Message("This is required."), field="file")
        if self.upload.size > limit_mb * MEGABYTE:
            raise too_large(limit_mb)
        return self.upload

    def refuse(self, refusal: Refusal) -> None:
        if isinstance(refusal, UnknownCaller):  # they get the page to sign in, and not their form
            raise refusal
        self.form.refuse(refusal)
        self.status = status_of(refusal)

    def page(self, template: str, status: int | None = None, **context: Any) -> Response:
        saved = bool(self.cookie(_SAVED))
        html = templates(self.language).get_template(template)
        shared = {"visit": self, "saved": saved, "once": secrets.token_urlsafe(12)}
        response = HTMLResponse(html.render(shared | context), status or self.status)
        if saved:
            self.delete_cookie(response, _SAVED)
        if not self.cookie(SESSION):
            self.set_cookie(response, SESSION, self.secret)
        return response

    def redirect(self, address: str, *, saved: bool = False) -> Response:
        response = RedirectResponse(address, HTTPStatus.SEE_OTHER)
        if saved:
            self.set_cookie(response, _SAVED, "1", max_age=30)
        return response

    def cookie(self, name: str) -> str | None:
        return self.request.cookies.get(self._prefix + name)

    def set_cookie(self, response: Response, name: str, value: str, **more: Any) -> None:
        secure, name = bool(self._prefix), self._prefix + name
        response.set_cookie(name, value, httponly=True, samesite="lax", secure=secure, **more)

    def delete_cookie(self, response: Response, name: str) -> None:
        self.set_cookie(response, name, "", max_age=0)

    @property
    def _prefix(self) -> str:
        """Over TLS, this keeps any other host of the domain from setting our cookies."""
        return "__Host-" if self.request.url.scheme == "https" else ""

    @property
    def origin(self) -> users.Origin:
        return users.Origin(self.address, self.cookie(BROWSER) or "")


class Member(Guest):
    user: User

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        resumed = users.resume_session(self.store, self.secret)
        if resumed is None:
            raise UnknownCaller("unknown_caller", Message("Sign in first."))
        self.user, self.session = resumed
        with self.read() as tx:
            self.office: Organisation = tx.office
            self.reference_data, self.rulebook, self.today = (
                tx.reference_data,
                tx.rulebook,
                tx.today,
            )
            self.may = permissions(tx)
            self.step_due = users.step_due(tx, self.session)
        request.state.user = self.user.username
        if self.step_due and not isinstance(self, Arriving):
            raise NotYetIn(self.step_due)
        request.state.visit = self

    @property
    def language(self) -> Language:
        return self.rulebook.dialect(self.user.language)

    @property
    def offered_languages(self) -> tuple[Chosen, ...]:
        return self.rulebook.offered_languages

    @property
    def months(self) -> Months:
        return months_in(self.language)

    @cached_property
    def offices(self) -> dict[str, str]:
        """Return the names of the user's organisation and of those below it, by code."""
        return {
            office.code: office.name for office in self.reference_data.subtree(self.office.code)
        }

    @cached_property
    def companies(self) -> list[Organisation]:
        """Return the companies at and below the user's organisation, by name."""
        below = self.reference_data.subtree(self.office.code)
        return sorted(
            (o for o in below if o.tier == self.rulebook.owner), key=lambda o: fold(o.name)
        )

    @property
    def provinces(self) -> Mapping[str, Label]:
        return PROVINCES if self.rulebook.calendar.country == "IR" else {}

    def read(self) -> AbstractContextManager[Transaction]:
        return self.store.read(self.user)

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        with self.store.write(self.user) as tx:
            users.require_session(tx, self.session)
            yield tx

    def check_before_upload(self, require: Callable[[Transaction], object]) -> None:
        """Make an access check before a large file is read. A small one is refused on its form."""
        if may_be_large(self.request):
            with self.read() as tx:
                require(tx)

    def query(self, *names: str) -> dict[str, str]:
        return {name: value for name in names if (value := self.request.query_params.get(name))}

    def attempt(
        self, act: Callable[[Transaction], object], then: str, again: Callable[[], Response]
    ) -> Response:
        """Run a use case and go to `then`, formatted with its result, or show the form `again`.

        The same form posted twice, as by a double click, acts once.
        """
        sent = [
            self.request.url.path,
            self._once,
            self.form.values,
            self.upload and self.upload.sha256,
        ]
        key = self.store.key.seal("form", json.dumps(sent))
        try:
            with self.write() as tx:
                address = idempotency.earlier_answer(tx, key, key) if self._once else None
                if address is None:
                    address = then.format(act(tx))
                    if self._once:
                        idempotency.remember_answer(tx, key, key, address)
        except Refusal as refusal:
            self.refuse(refusal)
            return again()
        return self.redirect(address, saved=True)


class Arriving(Member):
    """They may have a step still to take. A page for them checks which it is."""


def known_language(tag: object) -> Chosen | None:
    return next((language for language in LANGUAGES if language == tag), None)


def csrf_of(store: Store, session_secret: str) -> str:
    return store.key.seal("csrf", session_secret)


def local(address: object) -> str:
    """Return the address if it is on this site, or else `/`, so that no link can lead away."""
    text = str(address or "")
    is_ours = text.startswith("/") and not text.startswith("//") and "\\" not in text
    return text if is_ours and text.isprintable() else "/"


Anyone = Annotated[Guest, Depends(Guest)]
Visit = Annotated[Member, Depends(Member)]
Arrival = Annotated[Arriving, Depends(Arriving)]


async def _posted_by_anyone(visit: Anyone) -> Guest:
    await visit.take_form()
    return visit


async def _posted(visit: Visit) -> Member:
    await visit.take_form()
    return visit


async def _posted_on_arriving(visit: Arrival) -> Arriving:
    await visit.take_form()
    return visit


async def _uploaded(visit: Visit) -> AsyncIterator[Member]:
    with visit.store.document_files.receiving() as upload:
        await visit.take_form(upload)
        yield visit


AnyonesPost = Annotated[Guest, Depends(_posted_by_anyone)]
Post = Annotated[Member, Depends(_posted)]
PostWithFile = Annotated[Member, Depends(_uploaded)]
ArrivalPost = Annotated[Arriving, Depends(_posted_on_arriving)]
