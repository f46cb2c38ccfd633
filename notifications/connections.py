"""Every client connects alike: with a checked certificate, and under one deadline."""

import socket
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.client import HTTPException
from threading import Event, Thread
from typing import Any, Protocol

from notifications.failures import Unreachable


class Client(Protocol):
    @property
    def sock(self) -> Any: ...

    def close(self) -> None: ...


def tls_context() -> ssl.SSLContext:
    """Check the chain and the name, but not the form of each certificate's extensions.

    Python does that too from 3.13, and so refuses the authorities that many intranets have made.
    """
    context = ssl.create_default_context()
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    return context


@contextmanager
def exchange(client: Client, place: str, seconds: float) -> Iterator[None]:
    """Close the client afterwards, and hang up on it at the deadline.

    A socket's own timeout starts again with each byte, so a slow peer would never meet it.
    """
    finished, overdue = Event(), Event()

    def watch() -> None:
        wait = seconds
        while not finished.wait(wait):
            overdue.set()
            with suppress(OSError, TypeError):  # while it connects, it has no socket to shut
                socket.socket.shutdown(client.sock, socket.SHUT_RDWR)
            wait = 0.1

    Thread(target=watch, daemon=True).start()
    try:
        yield
    except ssl.SSLCertVerificationError as error:
        raise Unreachable(
            f"{place}: Its certificate is not trusted. If your intranet has its own authority, set "
            f"SSL_CERT_FILE to that authority's certificate, and use the name in it. {error}"
        ) from None
    except (OSError, HTTPException, UnicodeError) as error:
        cause = f"It did not finish within {seconds:g} seconds." if overdue.is_set() else error
        raise Unreachable(f"{place}: {cause}") from None
    finally:
        finished.set()
        client.close()
