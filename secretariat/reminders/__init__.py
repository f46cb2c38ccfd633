"""This folder knows what each person has been reminded of, and fills their calendar feed."""

from secretariat.reminders.calendar_feeds import (
    engagements,
    has_feed,
    issue_feed,
    revoke_feed,
    subscriber,
)
from secretariat.reminders.digest_log import (
    Digest,
    forget_digests_to_come,
    last_digests,
    running_dossiers_unchecked,
    save_digest,
)

__all__ = [
    "Digest",
    "engagements",
    "forget_digests_to_come",
    "has_feed",
    "issue_feed",
    "last_digests",
    "revoke_feed",
    "running_dossiers_unchecked",
    "save_digest",
    "subscriber",
]
