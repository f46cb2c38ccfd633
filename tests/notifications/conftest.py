import email
import email.policy
from contextlib import ExitStack, suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer
from threading import Event, Thread

import pytest
from aiosmtpd.controller import Controller

from notifications import MailChannel, MailServer, Worker
from tests.postgresql import free_port

SITE = "https://mohlat.example"


class PostOffice:
    """A real SMTP server on loopback."""

    def __init__(self, stack):
        self.port, self.mail, self.answers = free_port(), [], {}
        self.arrived, self.may_answer = Event(), Event()
        self.may_answer.set()
        self._stack = stack

    def open(self, **options):
        controller = Controller(self, hostname="127.0.0.1", port=self.port, **options)
        controller.start()
        self._stack.callback(controller.stop)
        self._stack.callback(self.may_answer.set)
        return self

    def take(self):
        taken, self.mail = self.mail, []
        return taken

    def readers(self):
        return sorted(mail["To"].partition("@")[0] for mail in self.take())

    async def handle_RCPT(self, _server, _session, envelope, address, _options):  # noqa: N802
        envelope.rcpt_tos.append(address)
        return self.answers.get(address.partition("@")[0], "250 OK")

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        self.mail.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        self.arrived.set()
        self.may_answer.wait(60)
        return self.answers.get("DATA", "250 OK")


@pytest.fixture
def closed_post():
    with ExitStack() as stack:
        yield PostOffice(stack)


@pytest.fixture
def post(closed_post):
    return closed_post.open()


class Drip(BaseRequestHandler):
    def handle(self):
        self.server.called.set()
        with suppress(OSError):
            while not self.server.may_stop.wait(0.02):
                self.request.sendall(b"2")


@pytest.fixture
def dripping():
    """A server on loopback that answers anything, a byte at a time, and never ends a line."""
    with ThreadingTCPServer(("127.0.0.1", 0), Drip) as server:
        server.port, server.called, server.may_stop = server.server_address[1], Event(), Event()
        Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.may_stop.set()
        server.shutdown()


@pytest.fixture
def new_worker(store, closed_post):
    def make(url="smtp://127.0.0.1"):
        server = MailServer.at(f"{url}:{closed_post.port}")
        return Worker(store, MailChannel(server, "مهلت <mohlat@example.org>", SITE))

    return make


@pytest.fixture
def work(new_worker, clock):
    """One round of a freshly started worker."""

    def on(day=None, at="08:00"):
        if day:
            clock.set(day, at)
        new_worker().run_once()

    return on


def text_of(mail):
    body = mail.get_body(["plain"]).get_content()
    return body.replace("\u2068", "").replace("\u2069", "")


def in_english(api, *usernames):
    for username in usernames:
        api.call("admin", "PATCH", f"/users/{username}", {"language": "en"}, expect=200)
