"""Slow down guesses at passwords and codes, in such a way that a stranger locks nobody out.

Only an origin that has itself failed is ever barred. A browser that has signed in to an account
is an origin of its own, so nothing from its address bars it from that account.
"""

import hmac
import secrets
from collections.abc import Hashable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta
from ipaddress import IPv6Address, ip_network

from language import Message, TooMany, Unavailable
from secretariat.storage import COUNTED_FOR, SignInsFailed, Store

MOST_FAILURES = 5
"""This many are allowed for one account from one origin."""
MOST_FROM_AN_ADDRESS = 30
UNDER_ATTACK = 20
"""Once an account has had this many failures in all, each address gets one try."""


@dataclass(frozen=True)
class Origin:
    address: str = ""
    browser_pass: str = ""


@dataclass
class Attempt:
    has_succeeded: bool = False
    is_a_wrong_guess: bool = False
    """It counts, even if it then ends in an outage. Otherwise an outage is nobody's failure."""


def new_browser_pass(store: Store, username: str) -> str:
    """Make the cookie by which a browser shows later that it has signed in to this account."""
    nonce = secrets.token_hex(8)
    return f"{nonce}.{store.key.seal('browser', username, nonce)}"


@contextmanager
def attempt_at_password(
    store: Store, account: Hashable, username: str | None, origin: Origin
) -> Iterator[Attempt]:
    """`account` stands for the typed name, and `username` is None if no user has that name."""
    failures, now, network = store.failed_sign_ins, store.clock(), _network(origin.address)
    is_known = username is not None and _is_pass_of(store, username, origin.browser_pass)
    own = (account, origin.browser_pass if is_known else network)
    most = MOST_FAILURES
    if not is_known and failures.count(account, now) >= UNDER_ATTACK:
        most = 1
    if not is_known and failures.count(network, now) >= MOST_FROM_AN_ADDRESS:
        most = 0
    with _counted(store, own, most, username, origin, also=[account, network]) as attempt:
        yield attempt


@contextmanager
def attempt_at_code(store: Store, username: str, origin: Origin) -> Iterator[Attempt]:
    """Only someone who has passed the first step can use up these tries."""
    with _counted(store, ("code", username), MOST_FAILURES, username, origin, also=[]) as attempt:
        yield attempt


def record_failed_sign_ins(store: Store) -> None:
    """Put the waiting runs of failures in the audit, unless another writer is at work."""
    if not (runs := store.failed_sign_ins.take_to_record(store.clock())):
        return
    try:
        with store.write(wait=False) as tx:
            data, facts = tx.reference_data, []
            for run in runs:
                user = data.users.get(run.username or "")
                offices = [user.organisation] if user else [root.code for root in data.roots]
                facts += [(office, run) for office in offices]
            tx.record_facts(facts)
    except Unavailable:
        store.failed_sign_ins.put_back(runs)


@contextmanager
def _counted(
    store: Store,
    own: Hashable,
    most: int,
    username: str | None,
    origin: Origin,
    also: list[Hashable],
) -> Iterator[Attempt]:
    """The attempt is counted before it is checked, so many guesses at once gain nothing."""
    failures, now, attempt = store.failed_sign_ins, store.clock(), Attempt()
    with failures.lock:
        if not (is_barred := failures.count(own, now) >= most):
            failures.add(own, now)
    is_void = False
    try:
        if is_barred:
            raise _wait()
        yield attempt
    except Unavailable:
        is_void = not attempt.is_a_wrong_guess
        raise
    finally:
        if attempt.has_succeeded:
            failures.forget(own)
        elif is_void:
            failures.take_back(own)
        else:
            if not is_barred:
                for key in also:
                    failures.add(key, now)
            failures.note(SignInsFailed(username, 1, now, (origin.address,)))
        record_failed_sign_ins(store)


def _wait() -> TooMany:
    message = Message(
        "There have been too many wrong attempts from here. Wait {minutes} minutes.",
        minutes=COUNTED_FOR // timedelta(minutes=1),
    )
    return TooMany("too_many_attempts", message)


def _is_pass_of(store: Store, username: str, browser_pass: str) -> bool:
    nonce, _, seal = browser_pass.partition(".")
    right = store.key.seal("browser", username, nonce)
    return hmac.compare_digest(seal.encode(errors="replace"), right.encode())


def _network(address: str) -> str:
    """One machine may have a whole /64 of IPv6 addresses."""
    with suppress(ValueError):
        if mapped := IPv6Address(address).ipv4_mapped:
            return str(mapped)
        return str(ip_network(f"{address}/64", strict=False))
    return address
