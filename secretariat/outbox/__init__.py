"""Mail and webhooks wait here until a worker has sent them."""

from secretariat.outbox.deliveries import (
    Channel,
    Delivery,
    DeliveryFilter,
    DeliveryStatus,
    Outgoing,
    claim_delivery,
    count_deliveries,
    enqueue,
    find_delivery,
    forget_old_deliveries,
    list_deliveries,
    send_again,
    settle_delivery,
)
from secretariat.outbox.event_feed import queue_webhooks, read_feed
from secretariat.outbox.heartbeat import WorkerState, read_heartbeat, record_heartbeat
from secretariat.outbox.webhooks import (
    NewWebhook,
    add_webhook,
    end_webhook,
    list_webhooks,
    require_allowed_host,
    signing_key,
)

__all__ = [
    "Channel",
    "Delivery",
    "DeliveryFilter",
    "DeliveryStatus",
    "NewWebhook",
    "Outgoing",
    "WorkerState",
    "add_webhook",
    "claim_delivery",
    "count_deliveries",
    "end_webhook",
    "enqueue",
    "find_delivery",
    "forget_old_deliveries",
    "list_deliveries",
    "list_webhooks",
    "queue_webhooks",
    "read_feed",
    "read_heartbeat",
    "record_heartbeat",
    "require_allowed_host",
    "send_again",
    "settle_delivery",
    "signing_key",
]
