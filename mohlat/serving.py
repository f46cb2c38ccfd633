"""Wire the parts together, and serve them."""

import gc
import signal
import socket
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from threading import Thread

import uvicorn
from starlette.types import Receive, Scope, Send

from api import API_PATHS, create_api
from compatibility import keep_old_names
from dashboard import create_dashboard
from language import Label, Unavailable
from mohlat.doctor import examine
from mohlat.settings import Settings
from notifications import Worker
from secretariat import Store
from web import RequestMiddleware


class Site:
    """A site is the API and the pages on one port. Each answers its own errors in its own way."""

    def __init__(self, store: Store, settings: Settings, *, demo: bool = False) -> None:
        self.middleware = RequestMiddleware(settings.requests_per_minute)
        self.api = create_api(store, self.middleware.metrics, settings.base_url)
        self.dashboard = create_dashboard(
            store,
            settings.base_url,
            demo=demo,
            examine=partial(examine, settings=settings),
            ldap=settings.ldap_server(),
            openid=settings.openid_provider(),
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self.api if scope.get("path", "").startswith(API_PATHS) else self.dashboard
        if scope["type"] == "http":
            await self.middleware.admit(app, scope, receive, send)
        else:
            await app(scope, receive, send)


def listen(host: str, port: int) -> socket.socket:
    """Bind the port before anything else is done, so that a taken one fails at once and plainly."""
    try:
        family = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0][0]
        listener = socket.create_server((host, port), family=family, backlog=1024)
        # Without this, each answer on a kept connection would wait 40 ms between its two writes.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return listener
    except OSError as error:
        cause = f"Cannot listen on {host}:{port}: {error.strerror}. Choose another --port."
        raise Unavailable("cannot_listen", Label.as_typed(cause)) from None


def address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve(site: Site, listener: socket.socket, worker: Worker | None) -> None:
    # Uvicorn raises the signal again once it has stopped, which would skip all cleaning up.
    _on_signal(sys.exit)
    gc.freeze()  # or each full collection would stall a request to walk all that was imported
    with _running(worker) if worker else nullcontext():
        config = uvicorn.Config(site, server_header=False, log_config=None, access_log=False)
        uvicorn.Server(config).run([listener])


def work(worker: Worker) -> None:
    _on_signal(worker.stop)
    worker.run()


@contextmanager
def _running(worker: Worker) -> Iterator[None]:
    thread = Thread(target=worker.run, name="worker")
    thread.start()
    try:
        yield
    finally:
        worker.stop()
        thread.join()


def _on_signal(act: Callable[[], object]) -> None:
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda _signal, _frame: act())


keep_old_names(__name__)
