"""Wire the parts together, and serve them."""

import signal
import socket
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from threading import Thread

import uvicorn
from starlette.types import Receive, Scope, Send

from api import API_PATHS, create_api
from dashboard import create_dashboard
from language import Label, Unavailable
from notifications import Worker
from secretariat import Store


class Site:
    """The API and the dashboard on one port. Each answers its own errors in its own way."""

    def __init__(self, store: Store, base_url: str | None = None, *, demo: bool = False) -> None:
        self.api = create_api(store, base_url)
        self.dashboard = create_dashboard(store, base_url, demo=demo)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        for_programs = scope.get("path", "").startswith(API_PATHS)
        await (self.api if for_programs else self.dashboard)(scope, receive, send)


def listen(host: str, port: int) -> socket.socket:
    """Bound before anything else is done, so that a taken port fails at once and in plain words."""
    try:
        family = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0][0]
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        cause = f"Cannot listen on {host}:{port}: {error.strerror}. Choose another --port."
        raise Unavailable("cannot_listen", Label.as_typed(cause)) from None


def address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def serve(site: Site, listener: socket.socket, worker: Worker | None) -> None:
    # Uvicorn raises the signal again once it has stopped, which would skip all cleaning up.
    _on_signal(sys.exit)
    with _running(worker) if worker else nullcontext():
        uvicorn.Server(uvicorn.Config(site, server_header=False)).run([listener])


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
