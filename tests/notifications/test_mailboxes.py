"""Reading an office's mailbox, from a real Dovecot."""

import secrets
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from email.message import EmailMessage

import pytest
from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientError

from mohlat.settings import Settings
from notifications import Mailbox, MailChannel, MailFolder, Unreachable, Worker, mailboxes
from secretariat.maintenance import verify
from tests import servers
from tests.formats.test_ece import LETTER
from tests.postgresql import free_port

PASSWORD = "رمز-صندوق@۱"
ARRIVED = datetime(2025, 11, 19, 21, tzinfo=UTC)  # in Tehran, that is already 1404/08/29


@pytest.fixture(scope="module")
def dovecot(lacking):
    if not servers.program("dovecot"):
        lacking("Dovecot is not installed")
    with servers.folder_with_certificate() as folder, servers.dovecot(folder, PASSWORD) as ports:
        yield folder, *ports


@pytest.fixture
def mailbox(dovecot):
    return Mailbox.at(f"water=imap://{secrets.token_hex(4)}:{PASSWORD}@127.0.0.1:{dovecot[1]}/Post")


@pytest.fixture
def imap(mailbox):
    with IMAPClient(mailbox.host, mailbox.port, ssl=False) as client:
        client.plain_login(mailbox.username, PASSWORD)
        client.create_folder("Post")
        yield client


@pytest.fixture
def read(store, api, mailbox):
    """One round of a freshly started worker. Gives the inbox, oldest first."""

    def once(*boxes):
        mail = MailChannel(MailFolder(store.home), "m@example.org", "")
        Worker(store, mail, boxes or [mailbox]).run_once()
        return api.get("water-clerk", "/letters")["items"][::-1]

    return once


def mail(xml=None, subject="نامه"):
    message = EmailMessage()
    message["From"], message["Subject"] = "ministry@example.org", subject
    message.set_content("متن")
    if xml:
        message.add_attachment(xml.encode(), "text", "xml", filename="letter.xml")
    return message.as_bytes(policy=message.policy.clone(linesep="\r\n"))


def test_a_letter_comes_once_with_its_own_bytes_and_waits_for_a_clerk(api, store, imap, read):
    id = api.awaiting_parent()
    original = mail(LETTER)
    imap.append("Post", original, msg_time=ARRIVED)
    assert read() == read()  # a range past the last message still gives that last one
    [letter] = read()
    assert (letter["registered_on_jalali"], letter["status"]) == ("1404/08/29", "waiting")
    assert "proves nothing" in letter["reason"]
    path = f"/letters/{letter['id']}/files/{len(letter['files'])}"
    assert api.call("water-clerk", "GET", path).content == original
    assert api.get("admin", f"/exercises/{id}")["state"] == "awaiting_parent"
    imap.select_folder("Post", readonly=True)
    assert imap.search("UNSEEN") == [1]
    with store.read() as tx:
        assert verify(tx).faults == []


def test_the_last_message_is_not_fetched_again(imap, read, monkeypatch):
    imap.append("Post", mail())
    read()
    fetched = []
    monkeypatch.setattr(mailboxes, "_fetched", lambda _client, uid, *_: fetched.append(uid))
    read()
    assert fetched == []


def test_a_new_uidvalidity_loses_no_message_and_doubles_none(imap, read):
    first, second, third = (mail(subject=subject) for subject in "abc")
    for message in (first, second):
        imap.append("Post", message)
    read()
    imap.delete_folder("Post")
    imap.create_folder("Post")
    for message in (third, first):
        imap.append("Post", message)
    assert [letter["subject"] for letter in read()] == ["a", "b", "c"]


def test_a_bad_message_gets_an_entry_and_holds_up_no_other(imap, read, monkeypatch):
    monkeypatch.setattr(mailboxes, "LARGEST_MB", 1)
    bad = [
        mail("<Letter><LetterNo>"),
        b"From: =?x?q?\xff\x01?= <<@\r\nSubject: \xfe=?utf-8?b?AA==?=\r\n\r\n\xff",
        mail("x" * 2**20, subject="large"),
    ]
    for message in (*bad, mail(LETTER)):
        imap.append("Post", message)
    letters = read()
    assert [letter["number"].startswith("mail-") for letter in letters] == [True] * 3 + [False]
    assert (letters[2]["subject"], letters[2]["files"]) == ("large", [])
    assert "only in the mailbox" in letters[2]["reason"]


def test_a_letter_that_a_system_has_posted_is_not_taken_again(api, clock, imap, read):
    api.post("water-clerk", "/letters/ece", content=LETTER.encode())
    imap.append("Post", mail(LETTER), msg_time=clock.now)
    assert len(read()) == 1


def test_a_broken_mailbox_holds_up_no_other_and_shows_no_password(imap, read, mailbox, caplog):
    imap.append("Post", mail())
    changes = ({"port": free_port()}, {"password": "wrong"}, {"folder": "x"}, {"office": "x"})
    assert len(read(*(replace(mailbox, **change) for change in changes), mailbox)) == 1
    assert (caplog.text.count("was not read"), PASSWORD in caplog.text) == (4, False)


def test_a_certificate_is_checked(dovecot, imap, mailbox, monkeypatch):
    folder, _, tls_port = dovecot
    monkeypatch.setattr(mailboxes, "LOOPBACK", ())  # so that the plain port needs STARTTLS
    both = (replace(mailbox, scheme="imaps", port=tls_port), mailbox)
    for box in both:
        with pytest.raises(Unreachable, match="not trusted"):
            box.try_out()
    monkeypatch.setenv("SSL_CERT_FILE", str(folder / "authority.pem"))
    for box in both:
        box.try_out()


def test_the_setting_names_each_mailbox_and_a_mistake_shows_no_password():
    setting = "water=imaps://a:p%20w@mail.example grid=imap://b@x:p@mail.example/Post"
    boxes = Settings(mailboxes=setting).each_mailbox()
    assert [(b.office, b.username, b.password, b.port, b.folder) for b in boxes] == [
        ("water", "a", "p w", 993, "INBOX"),
        ("grid", "b@x", "p", 143, "Post"),
    ]
    with pytest.raises(ValueError, match="CODE=imaps") as refused:
        Mailbox.at("water=pop://a:hush@mail.example")
    assert "hush" not in str(refused.value)


def test_a_message_that_the_server_does_not_give_is_asked_for_again(imap, read, monkeypatch):
    for subject in "ab":
        imap.append("Post", mail(subject=subject))
    fetch = IMAPClient.fetch

    def all_but_the_first(client, uids, parts):
        if uids == [1]:
            raise IMAPClientError("[UNAVAILABLE]")
        return fetch(client, uids, parts)

    with monkeypatch.context() as patch:
        patch.setattr(IMAPClient, "fetch", all_but_the_first)
        assert read() == read()
    assert [letter["subject"] for letter in read()] == [None, "b", "a"]


def test_a_mail_does_not_date_a_letter_that_a_system_posts_later(api, imap, read, clock):
    id = api.awaiting_parent()
    clock.set("1404/09/10")
    imap.append("Post", mail(LETTER), msg_time=clock.now - timedelta(days=3))
    read()
    api.post("water-clerk", f"/letters/ece?exercise={id}&stage=parent", content=LETTER.encode())
    assert api.get("admin", f"/exercises/{id}/events")["items"][-1]["on_jalali"] == "1404/09/10"
    assert [letter["status"] for letter in read()] == ["waiting", "recorded"]


def test_a_retired_offices_mail_goes_on_to_its_successor(api, imap, read):
    imap.append("Post", mail(subject="before"))
    read()
    api.post("admin", "/organisations/water/retire", {"reason": "x", "successor": "grid"})
    imap.append("Post", mail(subject="after"))
    read()
    assert [letter["subject"] for letter in api.get("grid-clerk", "/letters")["items"]] == ["after"]
