import os
import signal
import ssl
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
import trustme
from aiosmtpd.smtp import AuthResult

from notifications import MailChannel, MailFolder, MailServer, Worker
from secretariat import Store, open_store

BOTH = ["north-approver", "north-clerk"]


@pytest.fixture
def news(api):
    """Two mails wait: that a file was cleared, for the company's clerk and its approver."""
    return api.cleared(dates=["1470/03/10"])


def deliveries(api, status):
    return api.get("admin", "/deliveries", status=status)["items"]


def test_mail_outlasts_a_server_that_is_down_and_the_waits_double(api, closed_post, work, clock):
    api.record("north-clerk", api.draft(dates=["1405/03/10"]), "submit")
    for minutes in (1, 2, 4):
        work()
        [delivery] = deliveries(api, "waiting")
        clock.now += timedelta(minutes=minutes)
        assert datetime.fromisoformat(delivery["next_at"]) == clock.now
    assert "refused" in delivery["error"]
    closed_post.open()
    work()
    assert [mail["Message-ID"] for mail in closed_post.take()] == [
        f"<{delivery['id']}@example.org>"
    ]


@pytest.mark.parametrize("where", ["north-clerk", "DATA"])
def test_a_4xx_answer_is_tried_again(api, news, post, work, clock, where):
    post.answers[where] = "451 later"
    work()
    assert {delivery["error"] for delivery in deliveries(api, "waiting")} == {"451 later"}
    post.answers.clear()
    clock.now += timedelta(minutes=1)
    work()
    assert (len(deliveries(api, "sent")), deliveries(api, "waiting")) == (2, [])


def test_a_5xx_answer_holds_up_nobody_and_an_admin_sends_again(visit, news, post, work, clock):
    post.answers["north-approver"] = "550 no such user"
    work()
    clock.now += timedelta(hours=1)
    post.answers.clear()
    work()
    assert post.readers() == ["north-clerk"]
    admin = visit("north-admin").open("/deliveries?status=failed")
    assert "550 no such user" in admin.text()
    assert "north" not in visit("south-admin").open("/deliveries").text()
    admin.submit(admin.page.select_one("form[id^=replay]")["id"])
    work()
    assert post.readers() == ["north-approver"]


def test_two_workers_at_once_send_each_mail_once(api, store, database_url, post, new_worker, clock):
    for _ in range(10):
        api.cleared(dates=["1405/03/10"])
    api.draft()
    with closing(Store(store.home, database_url, clock=clock)) as other:
        open_store(other)
        workers = [new_worker(), new_worker()]
        workers[1].store = other
        with ThreadPoolExecutor() as pool:
            list(pool.map(Worker.run_once, workers))
    ids = [mail["Message-ID"] for mail in post.take()]
    assert len(ids) == len(set(ids)) == 10 * 2 + 2


@pytest.fixture
def sending(store, database_url, news, post):
    """A worker in a process of its own, whose first mail the server has not yet answered."""
    settings = {
        "MOHLAT_HOME": str(store.home),
        "MOHLAT_DATABASE_URL": database_url or "",
        "MOHLAT_SMTP_URL": f"smtp://127.0.0.1:{post.port}",
        "MOHLAT_MAIL_FROM": "mohlat@example.org",
    }
    post.may_answer.clear()
    command = [sys.executable, "-m", "mohlat", "worker"]
    with subprocess.Popen(command, env=os.environ | settings) as process:
        try:
            assert post.arrived.wait(60)
            yield process
        finally:
            process.kill()


def test_a_worker_killed_while_sending_loses_nothing(sending, post, work, clock):
    sending.kill()
    sending.wait()
    post.may_answer.set()
    [first] = post.take()
    clock.now = datetime.now(UTC) + timedelta(minutes=6)
    work()
    assert first["Message-ID"] in [mail["Message-ID"] for mail in post.mail]
    assert post.readers() == BOTH


def test_on_sigterm_a_worker_finishes_the_mail_in_hand(api, sending, post):
    sending.send_signal(signal.SIGTERM)
    post.may_answer.set()
    assert sending.wait(60) == 0
    assert len(deliveries(api, "sent")) == len(post.mail)


# aiosmtpd warns of its own attribute, and of a login without STARTTLS even inside TLS.
@pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH while not")
@pytest.mark.parametrize("scheme", ["smtp+starttls", "smtps"])
def test_tls_checks_the_certificate_and_logs_in(
    api, news, closed_post, new_worker, clock, tmp_path, monkeypatch, scheme
):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    closed_post.open(
        **{"ssl_context" if scheme == "smtps" else "tls_context": context},
        authenticator=lambda *a: AuthResult(success=a[-1] == (b"me", b"p@ss"), handled=False),
        auth_required=True,
        auth_require_tls=scheme != "smtps",
    )

    def errors_with(password):
        clock.now += timedelta(hours=1)
        new_worker(f"{scheme}://me:{password}@127.0.0.1").run_once()
        return " ".join(str(delivery["error"]) for delivery in deliveries(api, "waiting"))

    assert "CERTIFICATE_VERIFY_FAILED" in errors_with("p%40ss")
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    assert "535" in errors_with("wrong")
    assert (errors_with("p%40ss"), closed_post.readers()) == ("", BOTH)


def test_with_no_server_mail_goes_to_the_folder_and_the_dashboard_shows_it(store, visit, news):
    Worker(store, MailChannel(MailFolder(store.home), "m@example.org", "")).run_once()
    assert len(list(store.home.glob("mail/*.eml"))) == 2
    clerk = visit("north-clerk").open("/")
    assert "No mail server is set" in clerk.text()
    [link] = clerk.open("/deliveries").page.select("td > a")
    assert sorted(clerk.texts("td .chip")) == [
        "No longer needed",
        "Not sent: there was no mail server",
    ]
    assert clerk.open(link["href"]).text("h1") == "پرونده تأیید نهایی شد"
    visit("north-approver").open(link["href"], 404)


def test_health_reports_a_stalled_worker(api, visit, post, work, clock):
    assert api.http.get("/healthz").json() == {"status": "ok", "worker": "never_run"}
    work()
    assert api.http.get("/healthz").json() == {"status": "ok", "worker": "running"}
    clock.now += timedelta(minutes=16)
    assert api.http.get("/healthz").json() == {"status": "degraded", "worker": "stalled"}
    assert "No worker is running" in visit("north-clerk").open("/").text()


@pytest.mark.parametrize(
    ("where", "answer", "status"),
    [
        ("north-clerk", "554 5.7.1 <north-clerk@example.org>: Relay access denied", "waiting"),
        ("north-clerk", "554 Relay access denied", "waiting"),
        (
            "north-clerk",
            "504 5.5.2 <m@localhost>: Sender address rejected: need fully-qualified address",
            "waiting",
        ),
        (
            "north-clerk",
            "550 5.1.0 <m@example.org>: Sender address rejected: User unknown",
            "waiting",
        ),
        ("north-clerk", "553 sorry, that domain isn't in my list of allowed rcpthosts", "waiting"),
        ("DATA", "554 Message rejected by policy", "waiting"),
        ("north-clerk", "550 relay not permitted", "waiting"),
        (
            "north-clerk",
            "550 5.7.54 SMTP; Unable to relay recipient in non-accepted domain",
            "waiting",
        ),
        (
            "DATA",
            "550 5.7.60 SMTP; Client does not have permissions to send as this sender",
            "waiting",
        ),
        ("north-clerk", "550 5.1.1 <relay@example.org>: Recipient address rejected", "failed"),
        ("north-clerk", "550 5.1.1 User unknown in relay recipient table", "failed"),
        ("DATA", "552 5.3.4 Message too big", "failed"),
    ],
)
def test_only_an_answer_about_the_recipient_or_the_mail_is_final(
    api, news, post, work, where, answer, status
):
    post.answers[where] = answer
    work()
    theirs = api.get("admin", "/deliveries", recipient="north-clerk")["items"]
    assert [d["status"] for d in theirs if d["error"] == answer] == [status]


def test_an_admin_sends_all_that_failed_again(api, visit, news, post, work):
    post.answers = dict.fromkeys(BOTH, "550 no such user")
    work()
    api.post("north-clerk", "/deliveries/replay", expect=403)
    assert api.post("south-admin", "/deliveries/replay") == {"count": 0}
    assert api.post("admin", "/deliveries/replay", {"channel": "webhook"}) == {"count": 0}
    assert api.post("north-admin", "/deliveries/replay") == {"count": 2}
    work()
    post.answers.clear()
    visit("north-admin").open("/deliveries").submit("all-again")
    work()
    assert post.readers() == BOTH


@pytest.mark.filterwarnings("ignore:Session.login_data", "ignore:Requiring AUTH while not")
@pytest.mark.parametrize("without", ["LOGIN", "PLAIN"])
@pytest.mark.parametrize("password", ["گذرواژه", "a#b/c?d@e:f"])
def test_a_password_may_hold_any_character(news, closed_post, new_worker, password, without):
    login = (b"me", password.encode())
    closed_post.open(
        authenticator=lambda *a: AuthResult(success=a[-1] == login, handled=False),
        auth_required=True,
        auth_require_tls=False,
        auth_exclude_mechanism=[without],
    )
    new_worker(f"smtp://me:{password}@127.0.0.1").run_once()
    assert closed_post.readers() == BOTH


def test_a_plain_private_authority_is_advised_and_then_trusted(
    api, news, closed_post, new_worker, clock, tmp_path, monkeypatch
):
    def as_python_3_13_makes_it(*arguments, make=ssl.create_default_context):
        context = make(*arguments)
        context.verify_flags |= ssl.VERIFY_X509_STRICT
        return context

    new = "openssl req -x509 -config /dev/null -newkey rsa:2048 -nodes -subj /CN={0}"
    new += " -keyout {0}.key -out {0}.pem"
    for command in (
        new.format("authority") + " -addext basicConstraints=CA:TRUE",
        new.format("server")
        + " -addext subjectAltName=IP:127.0.0.1 -CA authority.pem -CAkey authority.key",
    ):
        subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "server.pem", tmp_path / "server.key")
    closed_post.open(tls_context=context)
    monkeypatch.setattr(ssl, "create_default_context", as_python_3_13_makes_it)

    new_worker("smtp+starttls://127.0.0.1").run_once()
    assert any("set SSL_CERT_FILE" in str(d["error"]) for d in deliveries(api, "waiting"))
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    clock.now += timedelta(minutes=1)
    new_worker("smtp+starttls://127.0.0.1").run_once()
    assert closed_post.readers() == BOTH


def test_a_server_that_answers_a_byte_at_a_time_is_given_up(
    api, store, news, dripping, monkeypatch
):
    monkeypatch.setattr("notifications.smtp.DEADLINE_SECONDS", 0.5)
    server = MailServer.at(f"smtp://127.0.0.1:{dripping.port}")
    Worker(store, MailChannel(server, "m@example.org", "")).run_once()
    assert any("within 0.5 seconds" in str(d["error"]) for d in deliveries(api, "waiting"))
