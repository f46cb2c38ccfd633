"""The webhook channel signs its requests as the Standard Webhooks specification says."""

import base64
import hmac
import json
from datetime import datetime, timedelta
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.client import HTTPConnection, HTTPSConnection
from urllib.parse import urlsplit

from language import BadInput
from notifications.connections import exchange, tls_context
from notifications.failures import Deferred, Failure, Gone, Rejected
from secretariat import Store, outbox
from secretariat.outbox import Channel, Delivery

DEADLINE_SECONDS = 15


class WebhookChannel:
    name: Channel = "webhook"

    def deliver(self, store: Store, delivery: Delivery) -> None:
        id = int(delivery.recipient)
        with store.read() as tx:
            url = next((w.fact.url for w in tx.reference_data.webhooks if w.position == id), None)
        if url:
            try:
                outbox.require_allowed_host(url, store.webhook_hosts)
            except BadInput as refusal:
                raise Rejected(str(refusal)) from None
            body = json.dumps(delivery.data, separators=(",", ":"))
            timestamp = str(int(tx.now.timestamp()))
            signed = f"{delivery.id}.{timestamp}.{body}".encode()
            signature = hmac.digest(outbox.signing_key(store.key, id), signed, "sha256")
            headers = {
                "content-type": "application/json",
                "webhook-id": delivery.id,
                "webhook-timestamp": timestamp,
                "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
            }
            _post(url, body, headers, tx.now)
        with store.write() as tx:
            outbox.settle_delivery(tx, delivery, "sent" if url else "dropped")


def _post(url: str, body: str, headers: dict[str, str], now: datetime) -> None:
    """http.client follows no redirect and uses no proxy, so only the allowed host is reached."""
    parts = urlsplit(url)
    if parts.scheme == "https":
        connection: HTTPConnection = HTTPSConnection(
            parts.netloc, timeout=DEADLINE_SECONDS, context=tls_context()
        )
    else:
        connection = HTTPConnection(parts.netloc, timeout=DEADLINE_SECONDS)
    with exchange(connection, parts.netloc, DEADLINE_SECONDS):
        connection.request("POST", f"{parts.path or '/'}?{parts.query}".rstrip("?"), body, headers)
        with connection.getresponse() as response:
            status, retry_after = response.status, response.getheader("Retry-After", "")
    if 200 <= status < 300:
        return
    if status == HTTPStatus.GONE:
        raise Gone(f"HTTP {status}")
    wait = _wait_asked_for(retry_after.strip(), now)
    raise Deferred(f"HTTP {status}", wait) if wait > timedelta() else Failure(f"HTTP {status}")


def _wait_asked_for(retry_after: str, now: datetime) -> timedelta:
    """The header holds a number of seconds, or a date."""
    try:
        if retry_after.isdecimal():
            return timedelta(seconds=min(int(retry_after), 10**9))
        return parsedate_to_datetime(retry_after) - now
    except (TypeError, ValueError, OverflowError):
        return timedelta()
