"""The webhook channel signs its requests as the Standard Webhooks specification says."""

import base64
import hmac
import json
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from urllib.parse import urlsplit

from language import BadInput
from notifications.failures import Failure, Rejected, Unreachable
from secretariat import Store, outbox
from secretariat.outbox import Channel, Delivery

_PATIENCE_SECONDS = 15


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
            _post(url, body, headers)
        with store.write() as tx:
            outbox.settle_delivery(tx, delivery, "sent" if url else "dropped")


def _post(url: str, body: str, headers: dict[str, str]) -> None:
    """http.client follows no redirect and uses no proxy, so only the allowed host is reached."""
    parts = urlsplit(url)
    kind = HTTPSConnection if parts.scheme == "https" else HTTPConnection
    target = f"{parts.path or '/'}?{parts.query}".rstrip("?")
    try:
        with closing(kind(parts.netloc, timeout=_PATIENCE_SECONDS)) as connection:
            connection.request("POST", target, body, headers)
            with connection.getresponse() as response:
                status = response.status
    except (OSError, HTTPException) as error:
        raise Unreachable(f"{parts.netloc}: {error}") from None
    if not 200 <= status < 300:
        raise (Rejected if status == HTTPStatus.GONE else Failure)(f"HTTP {status}")
