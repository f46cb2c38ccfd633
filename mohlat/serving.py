"""Wire the parts together, and serve them."""

import signal
import socket
import sys

import uvicorn
from starlette.types import Receive, Scope, Send

from api import API_PATHS, create_api
from dashboard import create_dashboard
from language import Label, Unavailable
from secretariat import Store
from secretariat.installation import tidy


class Site:
    """The API and the dashboard on one port. Each answers its own errors in its own way."""

    def __init__(self, store: Store, *, demo: bool = False) -> None:
        self.api = create_api(store)
        self.dashboard = create_dashboard(store, demo=demo)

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


def serve(store: Store, listener: socket.socket, *, worker: bool, demo: bool = False) -> None:
    for stop in (signal.SIGINT, signal.SIGTERM):
        # Uvicorn raises the signal again once it has stopped, which would skip all cleaning up.
        signal.signal(stop, lambda _signal, _frame: sys.exit())
    if worker:
        tidy(store)
    uvicorn.Server(uvicorn.Config(Site(store, demo=demo), server_header=False)).run([listener])
