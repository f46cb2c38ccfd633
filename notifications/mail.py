"""The mail channel words a delivery as things stand now, and sends it."""

from dataclasses import dataclass, replace
from datetime import datetime
from email.header import Header
from email.message import Message as Mail
from email.mime.multipart import MIMEMultipart
from email.mime.text import MIMEText
from email.utils import format_datetime, formataddr, parseaddr

from language import Language
from notifications.account_notices import word_account_notice
from notifications.digests import word_digest
from notifications.invitations import word_invitation
from notifications.news_wording import word_news
from notifications.smtp import MailFolder, MailServer
from notifications.wording import MailItem, Wording
from secretariat import Store, Transaction, User, outbox
from secretariat.access import permissions
from secretariat.exercises import Whereabouts, action_wanted, is_for
from secretariat.onboarding import INVITATION_MAIL
from secretariat.outbox import Channel, Delivery
from secretariat.reminders import Digest, save_digest
from secretariat.users import ACCOUNT_MAIL, find_recipient


@dataclass(frozen=True)
class MailChannel:
    post: MailServer | MailFolder
    sender: str
    base_url: str
    name: Channel = "mail"

    def deliver(self, store: Store, delivery: Delivery) -> None:
        with store.read() as tx:
            user = tx.reference_data.users[delivery.recipient]
            wording, digest = _worded(tx, delivery, user)
        if wording:
            language = tx.reference_data.rulebook(user.organisation).dialect(user.language)
            to = str(delivery.data.get("to", user.email))  # a notice may go to a former address
            mail = self._compose(delivery.id, wording, to, language, tx.now)
            self.post.send(delivery.id, mail)
        with store.write() as tx:
            outbox.settle_delivery(tx, delivery, "sent" if wording else "dropped")
            if digest:
                save_digest(tx, delivery.recipient, digest)

    def _compose(
        self, id: str, wording: Wording, to: str, language: Language, now: datetime
    ) -> Mail:
        name, address = parseaddr(self.sender)
        mail = MIMEMultipart("alternative")
        # EmailMessage loses spaces when it folds a long Persian subject. Header does not.
        subject = Header(wording.subject_line(language), "utf-8", header_name="Subject")
        headers = {
            "Subject": subject.encode(),
            "From": formataddr((name, address)),
            "To": to,
            "Date": format_datetime(now),
            "Message-ID": f"<{id}@{address.rpartition('@')[2]}>",
            "Auto-Submitted": "auto-generated",
            "Content-Language": language,
        }
        for header, value in headers.items():
            mail[header] = value
        for suffix, subtype in (("txt", "plain"), ("html", "html")):
            body = wording.body(f"{wording.template}.{suffix}", language, self.base_url)
            mail.attach(MIMEText(body, subtype, "utf-8"))
        return mail


def _worded(
    tx: Transaction, delivery: Delivery, user: User
) -> tuple[Wording | None, Digest | None]:
    """Return what to say, if it is still true and still for this user, and any digest in it."""
    if delivery.kind == INVITATION_MAIL:
        return word_invitation(tx, delivery), None
    if delivery.kind == ACCOUNT_MAIL:
        return word_account_notice(tx, delivery), None
    reader = find_recipient(tx, user.username)
    if reader is None or user.organisation != delivery.organisation:
        return None, None
    wording, digest = None, None
    if delivery.kind == "digest":
        wording, digest = word_digest(tx, delivery, reader) or (None, None)
    elif reader.wants(delivery.kind):
        wording = word_news(tx, delivery)
    if wording:
        wording = replace(wording, items=[_with_action(tx, item, user) for item in wording.items])
    return wording, digest


def _with_action(tx: Transaction, item: MailItem, reader: User) -> MailItem:
    """Add what the file wants of this reader, if anything."""
    dossier, office = item.dossier, reader.organisation
    path = [each.code for each in dossier.offices.values()]  # from the company upwards
    if office not in path:
        return item
    job = Whereabouts.of(dossier).job(office, path[: path.index(office) + 1], dossier.today)
    is_theirs = job and is_for(job, permissions(tx, reader))
    return replace(item, wanted=action_wanted(job, dossier)) if job and is_theirs else item
