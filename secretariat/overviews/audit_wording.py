"""Say in a sentence what an entry of the audit records."""

from datetime import date
from typing import Any

from language import Message, Sentences, Text
from secretariat.overviews.audit import AuditEntry, AuditKind
from workflow import ROLES


def audit_kinds() -> dict[AuditKind, Text]:
    return {
        "sign_in": Message("Sign-ins"),
        "sign_in_failed": Message("Failed sign-ins"),
        "user": Message("Users, roles and tokens"),
        "organisation": Message("Organisations"),
        "calendar": Message("Calendar"),
        "webhook": Message("Webhooks"),
        "export": Message("Exports"),
        "reading": Message("Openings of confidential files"),
    }


def audit_summary(entry: AuditEntry) -> Text:
    said = entry.details
    match entry.kind:
        case "sign_in":
            method = _methods()[said["method"]]
            return Message("From {address}, with: {method}", address=said["address"], method=method)
        case "sign_in_failed":
            return Message(
                "Failures for {name}: {count}. From: {addresses}",
                name=said["username"] or Message("names that are no user's"),
                count=said["count"],
                addresses=said["addresses"],
            )
        case "user":
            return _of_a_user(entry)
        case "organisation":
            return _of_an_organisation(entry)
        case "calendar":
            return _of_the_calendar(entry.action, said)
        case "webhook" if entry.action == "webhook":
            return Message("A webhook was added: {url}", url=said["url"])
        case "webhook":
            return Message("Webhook {number} was ended.", number=said["id"])
        case "export":
            return Message(
                "“{name}” was exported. Rows: {count}", name=said["name"], count=said["rows"]
            )
    if entry.action == "letter_opened":
        return Message(
            "File {file} of letter {letter} was opened.", file=said["file"], letter=said["id"]
        )
    return Message(
        "Document {document} of file {number} was opened.",
        document=said["document"],
        number=said["exercise"],
    )


def _methods() -> dict[str, Text]:
    return {
        "password": Message("Password"),
        "ldap": Message("The organisation's password"),
        "oidc": Message("Single sign-on"),
        "invitation": Message("Invitation"),
        "code": Message("One-time code"),
        "recovery_code": Message("Recovery code"),
    }


def _of_a_user(entry: AuditEntry) -> Text:
    said = entry.details
    if entry.action == "stand_in":
        pair = Message(
            "{name}, standing in for {absent}", name=said["stand_in"], absent=said["absent"]
        )
        days = Message("{first} to {last}", first=_day(said["first"]), last=_day(said["last"]))
        return _labelled(pair, days)
    if entry.action == "stand_in_ended":
        return Message("The stand-in's term of entry {number} was ended.", number=said["id"])
    if entry.action == "credential":
        token = said.get("token")
        changes = {
            "password_set": Message("A password was set."),
            "token_issued": Message("Token {id} was issued.", id=token),
            "token_revoked": Message("Token {id} was revoked.", id=token),
            "invited": Message("An invitation was made."),
            "invited_by_mail": Message("An invitation was mailed."),
            "invitation_asked_for": Message("Someone said that the password was forgotten."),
            "moved_away": Message("They were moved to another office."),
            "feed_issued": Message("A calendar feed was issued."),
            "feed_revoked": Message("The calendar feed was revoked."),
            "codes_started": Message("One-time codes were started."),
            "codes_ended": Message("One-time codes were ended."),
        }
        return _labelled(said["username"], changes[said["change"]])
    added = Message("The user was added, as: {roles}", roles=_value("roles", said["roles"]))
    return _labelled(said["username"], added if entry.changes is None else _changed(entry.changes))


def _of_an_organisation(entry: AuditEntry) -> Text:
    said = entry.details
    if entry.action == "organisation_moved":
        moved = Message("From {old} to {new}", old=said["from_parent"], new=said["to_parent"])
        return _labelled(Message("Transfer to another office"), moved)
    if entry.action == "organisation_retired":
        return _labelled(Message("Retired"), said["reason"])
    if entry.action == "codes_required" and said["required"]:
        return Message("One-time codes are now required of approvers and admins.")
    if entry.action == "codes_required":
        return Message("One-time codes are no longer required.")
    added = Message("The organisation was added.")
    return _labelled(said["name"], added if entry.changes is None else _changed(entry.changes))


def _of_the_calendar(action: str, said: dict[str, Any]) -> Text:
    if action == "calendar_voided":
        return Message("A change to the calendar was voided: {reason}", reason=said["reason"])
    if action != "calendar_change":
        return Message("A working week was set.")
    change = said["change"]
    what = Message("Opened") if change["working"] else Message("Closed for the day")
    return _labelled(_day(change["day"]), _labelled(what, change["reason"]))


def _changed(changes: dict[str, tuple[Any, Any]]) -> Text:
    names = {
        "name": Message("Name"),
        "email": Message("E-mail"),
        "phone": Message("Phone"),
        "organisation": Message("Organisation"),
        "roles": Message("Roles"),
        "active": Message("State"),
        "parent": Message("Directly under"),
        "province": Message("Province"),
        "aliases": Message("Other names"),
        "successor": Message("Successor"),
    }
    lines = [
        Message(
            "{title}: from {old} to {new}.", title=names[n], old=_value(n, old), new=_value(n, new)
        )
        for n, (old, new) in sorted(changes.items(), reverse=True)
        if n in names
    ]
    return Sentences(*lines) if lines else Message("Other settings were saved.")


def _value(name: str, value: Any) -> object:
    if name == "active":
        return Message("Active") if value else Message("Deactivated")
    return [ROLES[role] for role in value] if name == "roles" else value or Message("None")


def _labelled(label: object, text: object) -> Text:
    return Message("{field}: {fault}", field=label, fault=text)


def _day(text: str) -> date:
    return date.fromisoformat(text)
