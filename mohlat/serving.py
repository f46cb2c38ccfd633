"""Wire the parts together, and serve them."""

import signal
import socket
import sys

import uvicorn
from fastapi import FastAPI

from api import create_api
from language import Label, Unavailable
from secretariat import Store
from secretariat.installation import tidy


def create_app(store: Store) -> FastAPI:
    return create_api(store)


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


def serve(store: Store, listener: socket.socket, *, worker: bool) -> None:
    for stop in (signal.SIGINT, signal.SIGTERM):
        # Uvicorn raises the signal again once it has stopped, which would skip all cleaning up.
        signal.signal(stop, lambda _signal, _frame: sys.exit())
    if worker:
        tidy(store)
    uvicorn.Server(uvicorn.Config(create_app(store), server_header=False)).run([listener])
