"""A one-time code, from an authenticator app, is a second proof of who signs in (RFC 6238)."""

import base64
import hmac
import re
import secrets
from dataclasses import dataclass

import pyotp
from pydantic import StrictBool
from sqlalchemy import select

from language import BadInput, Conflict, Forbidden, Message, fold
from secretariat.access import managed_organisation
from secretariat.fields import Input
from secretariat.storage import CodesRequired, Credential, SignedIn, Transaction, User, tables
from secretariat.users.accounts import managed_user
from secretariat.users.notices import tell_user
from secretariat.users.revocation import sign_out

RECOVERY_CODES = 10
_STEP_SECONDS = 30
_RECOVERY_SIGNS = "abcdefghjkmnpqrstuvwxyz23456789"  # none looks like another

_codes = tables.one_time_codes.c


class CodeRequirement(Input):
    required: StrictBool
    """The office's own approvers, stand-ins and admins must then use one-time codes."""


@dataclass(frozen=True)
class Enrolment:
    seed: str
    secret: str
    uri: str


def enrolment(tx: Transaction, seed: str | None = None) -> Enrolment:
    """Offer the caller a secret for their app. Nothing is stored until they give a code from it."""
    if recovery_codes_left(tx, tx.caller) is not None:
        raise Conflict("already_exists", Message("You use one-time codes already."))
    seed = seed if seed and re.fullmatch("[0-9a-f]{32}", seed) else secrets.token_hex(16)
    generator = _generator(tx, seed)
    uri = generator.provisioning_uri(tx.caller.username, issuer_name="Mohlat")
    return Enrolment(seed, generator.secret, uri)


def start_using_codes(tx: Transaction, seed: str, typed: str) -> list[str]:
    """Store the caller's enrolment, and return their recovery codes, which are shown only now."""
    seed = enrolment(tx, seed).seed
    if (step := _step_of(tx, seed, typed)) is None:
        raise _wrong_code()
    recovery = [_new_recovery_code() for _ in range(RECOVERY_CODES)]
    seals = " ".join(_recovery_seal(tx, code) for code in recovery)
    row = {"username": tx.caller.username, "seed": seed, "last_step": step, "recovery_seals": seals}
    tx.connection.execute(tables.one_time_codes.insert(), row)
    tx.record_fact(tx.office.code, Credential(tx.caller.username, "codes_started"))
    return recovery


def use_code(tx: Transaction, typed: str, address: str) -> None:
    """Accept a code from the caller's app, or a recovery code. Neither works twice."""
    is_own = _codes.username == tx.caller.username
    if (row := tx.connection.execute(select(tables.one_time_codes).where(is_own)).first()) is None:
        raise _wrong_code()
    step, seals = _step_of(tx, row.seed, typed), row.recovery_seals.split()
    used: dict[str, object]
    # A last step far ahead came from a wrong clock, and must not bar every code until that day.
    if step is not None and not step <= row.last_step <= step + 2:
        method, used = "code", {"last_step": step}
    elif (seal := _recovery_seal(tx, typed)) in seals:
        seals.remove(seal)
        method, used = "recovery_code", {"recovery_seals": " ".join(seals)}
    else:
        raise _wrong_code()
    tx.connection.execute(tables.one_time_codes.update().where(is_own).values(used))
    tx.record_fact(tx.office.code, SignedIn(method, address))


def stop_using_codes(tx: Transaction) -> None:
    """End the caller's own codes. The page asks for a code first."""
    _end(tx, tx.caller)


def reset_codes(tx: Transaction, username: str) -> None:
    """End the codes of a user who has lost them. Another admin does this, or the operator."""
    user = managed_user(tx, username)
    if username == tx.username:
        raise Forbidden("forbidden", Message("Another admin must reset your one-time codes."))
    if _end(tx, user):
        sign_out(tx, user)
        tell_user(tx, user, "codes")


def recovery_codes_left(tx: Transaction, user: User) -> int | None:
    """Return None for a user who does not use one-time codes."""
    query = select(_codes.recovery_seals).where(_codes.username == user.username)
    seals = tx.connection.scalar(query)
    return None if seals is None else len(seals.split())


def require_codes(tx: Transaction, code: str, requirement: CodeRequirement) -> None:
    office = managed_organisation(tx, code).code
    if requirement.required != (office in tx.reference_data.requiring_codes):
        tx.record_fact(office, CodesRequired(requirement.required))


def _end(tx: Transaction, user: User) -> bool:
    row = tables.one_time_codes.delete().where(_codes.username == user.username)
    if had_codes := bool(tx.connection.execute(row).rowcount):
        tx.record_fact(user.organisation, Credential(user.username, "codes_ended"))
    return had_codes


def _generator(tx: Transaction, seed: str) -> pyotp.TOTP:
    secret = bytes.fromhex(tx.store.key.seal("one-time codes", tx.caller.username, seed))[:20]
    return pyotp.TOTP(base64.b32encode(secret).decode(), interval=_STEP_SECONDS)


def _step_of(tx: Transaction, seed: str, typed: str) -> int | None:
    """Find the period of a code: this one, or the one on either side, as clocks differ."""
    generator, now = _generator(tx, seed), int(tx.now.timestamp()) // _STEP_SECONDS
    for step in (now, now - 1, now + 1):
        if hmac.compare_digest(generator.generate_otp(step).encode(), _plain(typed).encode()):
            return step
    return None


def _new_recovery_code() -> str:
    return "-".join("".join(secrets.choice(_RECOVERY_SIGNS) for _ in range(4)) for _ in range(7))


def _recovery_seal(tx: Transaction, typed: str) -> str:
    return tx.store.key.seal("recovery code", tx.caller.username, _plain(typed))


def _plain(typed: str) -> str:
    """People type Persian digits, capitals, spaces and dashes."""
    return re.sub("[^a-z0-9]", "", fold(typed[:100]))


def _wrong_code() -> BadInput:
    message = Message("This code is wrong, or has been used. Wait for the next one.")
    return BadInput("wrong_code", message, field="code")
