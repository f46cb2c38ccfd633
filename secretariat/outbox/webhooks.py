"""An admin says where events are sent, and the operator says which hosts are allowed."""

import base64
from collections.abc import Collection
from urllib.parse import urlsplit

from pydantic import Field

from language import BadInput, Message, nothing_here
from secretariat.access import managed_organisation, require_admin, scope
from secretariat.fields import Input, Line, Word
from secretariat.storage import Key, Recorded, Transaction, Webhook, WebhookEnded

_PORTS = {"http": 80, "https": 443}


class NewWebhook(Input):
    url: Line = Field(examples=["https://letters.example/mohlat"])
    organisation: Word | None = None
    """It gets the events that this organisation sees. The caller's own, if left out."""


def add_webhook(tx: Transaction, new: NewWebhook) -> tuple[Recorded[Webhook], str]:
    """Add a webhook, and return it with its secret."""
    office = managed_organisation(tx, new.organisation or tx.office.code, "organisation").code
    require_allowed_host(new.url, tx.store.webhook_hosts)
    id = tx.record_fact(office, Webhook(new.url))
    secret = base64.b64encode(signing_key(tx.store.key, id)).decode()
    return Recorded(id, office, Webhook(new.url)), f"whsec_{secret}"


def list_webhooks(tx: Transaction) -> list[Recorded[Webhook]]:
    require_admin(tx)
    seen = scope(tx)
    return [webhook for webhook in tx.reference_data.webhooks if webhook.organisation in seen]


def end_webhook(tx: Transaction, id: int) -> None:
    found = next((webhook for webhook in list_webhooks(tx) if webhook.position == id), None)
    if found is None:
        raise nothing_here()
    tx.record_fact(found.organisation, WebhookEnded(id))


def end_webhook_unchecked(tx: Transaction, id: int) -> None:
    """End a webhook whose receiver has said that it is gone."""
    for webhook in tx.reference_data.webhooks:
        if webhook.position == id:
            tx.record_fact(webhook.organisation, WebhookEnded(id))


def signing_key(key: Key, id: int) -> bytes:
    """Derive a webhook's key, so that the database holds no secret."""
    return bytes.fromhex(key.seal("webhook", id))


def require_allowed_host(url: str, hosts: Collection[str]) -> None:
    """Refuse an address that `hosts` lacks. An entry is `host:port`, or a host with any port."""
    try:
        parts = urlsplit(url)
        usual_port = _PORTS[parts.scheme]
        port = parts.port or usual_port
    except (ValueError, KeyError):
        port = None
    if not port or not url.isascii() or not url.isprintable() or " " in url or "@" in parts.netloc:
        message = Message("Give an http:// or https:// address, with no password in it.")
        raise BadInput("bad_value", message, field="url")
    if parts.hostname not in hosts and f"{parts.hostname}:{port}" not in hosts:
        message = Message("The operator has not allowed this host in MOHLAT_WEBHOOK_HOSTS.")
        raise BadInput("host_not_allowed", message, field="url")
