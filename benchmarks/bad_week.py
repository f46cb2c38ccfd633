"""A held lock, a relay, a clock, PgBouncer and interrupted commands, while another client reads."""

import random
import shutil
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from datetime import UTC, datetime, timedelta
from zipfile import is_zipfile

from benchmarks.files import STEPS, submitted
from benchmarks.heavy import HeavyRequests
from benchmarks.readers import Reader
from benchmarks.servers import Server
from calendars import jalali
from notifications import MailChannel, MailServer, Worker
from secretariat import Store, outbox
from tests.client import PLAN
from tests.notifications.conftest import PostOffice
from tests.releases.test_upgrade import FOLDER as RELEASE
from tests.releases.test_upgrade import copy_rows
from tests.sector import found_sector


class BadWeek:
    def __init__(self, folder, cluster, *, short):
        self.folder, self.cluster, self.kills = folder, cluster, 1 if short else 10
        self.short = short
        self.home, self.url, self.ahead = folder / "home", self.new_database(), timedelta()
        self.store = Store(self.home, self.url, clock=lambda: datetime.now(UTC) + self.ahead)
        self.tokens = found_sector(self.store)
        self.server = Server(self.home, self.url)

    def new_database(self):
        return self.cluster and self.cluster.new_database()

    def step(self, server, id, user, event):
        return server.post(self.tokens[user], f"/exercises/{id}/events", event)[0]

    def held_lock(self):
        """This process holds the lock, as a dead host would, while 60 clients try to write."""
        ids = submitted(self.store, 60)
        with ThreadPoolExecutor(60) as pool:

            def write_all():
                return Counter(pool.map(lambda id: self.step(self.server, id, *STEPS[0]), ids))

            with self.store.write():
                started = time.monotonic()
                during, seconds = write_all(), time.monotonic() - started
            after = write_all()
        counts = {"while held": dict(during), "seconds": round(seconds), "after": dict(after)}
        return counts, (during, after) == ({503: 60}, {201: 60}) and seconds < 25

    def work(self, post):
        server = MailServer.at(f"smtp://127.0.0.1:{post.port}")
        Worker(self.store, MailChannel(server, "mohlat@example.org", "")).run_once()
        return post.take()

    def relay(self):
        """A real SMTP server refuses as Postfix does, for an hour by the worker's clock."""
        submitted(self.store, 10)
        with ExitStack() as stack:
            post = PostOffice(stack).open()
            post.answers = dict.fromkeys(self.tokens, "554 5.7.1 Relay access denied")
            self.work(post)
            with self.store.read() as tx:
                during = outbox.count_deliveries(tx)
            post.answers, self.ahead = {}, timedelta(hours=1)
            ids = [mail["Message-ID"] for mail in self.work(post)]
        with self.store.read() as tx:
            after, self.ahead = outbox.count_deliveries(tx), timedelta()
        counts = {"while refused": during, "sent": len(ids), "after": after}
        is_whole = during["waiting"] >= 10 and not during["failed"] and not any(after.values())
        return counts, is_whole and len(ids) == len(set(ids)) >= 10

    def clock_jump(self):
        """The worker runs once a year ahead, and then on each of the next 14 days."""
        day = jalali(datetime.now(UTC).date() + timedelta(days=20))
        self.server.post(
            self.tokens["lamp-clerk"], "/exercises", PLAN | {"organisation": "lamp", "dates": [day]}
        )
        noon = datetime.now(UTC).replace(hour=8) - datetime.now(UTC)
        with ExitStack() as stack:
            post = PostOffice(stack).open()

            def reminders(days):
                self.ahead = noon + timedelta(days=days)
                return sum(mail["To"].startswith("lamp") for mail in self.work(post))

            on_a_working_day = next(filter(None, map(reminders, range(365, 385))), 0)
            counts = {
                "a year ahead": on_a_working_day,
                "afterwards": sum(map(reminders, range(1, 15))),
            }
        self.ahead = timedelta()
        return counts, all(counts.values())

    def pgbouncer(self):
        """A second server has three connections, in transaction mode, for eight clients."""
        ids = submitted(self.store, 2 * self.kills + 8)
        with (
            self.cluster.through_pgbouncer(self.url) as url,
            closing(Server(self.home, url).start("--no-worker")) as pooled,
            ThreadPoolExecutor(8) as pool,
        ):

            def approve_all():
                files = pool.map(lambda id: [self.step(pooled, id, *step) for step in STEPS], ids)
                statuses = Counter(status for file in files for status in file)
                return {"answers": dict(statuses)}, statuses.keys() == {201}

            counts, held = Reader(pooled, self.store, self.tokens["admin"]).during(approve_all)
        return {"through it": counts}, held

    def kill_times(self, server, *command):
        """Runs a command whole, and gives moments between the end of its imports and its own."""
        started = time.monotonic()
        assert server.run(*command).returncode == 0
        whole, started = time.monotonic() - started, time.monotonic()
        server.run("token", "nobody")
        idle = min(time.monotonic() - started, whole)
        return [random.uniform(0.9 * idle, whole) for _ in range(self.kills)]

    def interrupted_backup(self):
        [id], backups = submitted(self.store, 1), self.folder / "backups"
        for _ in range(3):
            assert self.server.upload(self.tokens["north-clerk"], id, 50) == 201
        backups.mkdir()
        killed = 0
        for number, seconds in enumerate(
            self.kill_times(self.server, "backup", backups / "whole.zip")
        ):
            killed += self.server.run_and_kill(seconds, "backup", backups / f"{number}.zip")
        broken = [
            path for path in backups.iterdir() if path.suffix != ".zip" or not is_zipfile(path)
        ]
        return {"killed": killed, "parts left": len(broken)}, not broken

    def interrupted_restore(self):
        def empty(name):
            return Server(self.folder / "restored" / str(name), self.new_database())

        command, counts = ("restore", self.folder / "backups/whole.zip"), Counter()
        for number, seconds in enumerate(self.kill_times(empty("whole"), *command)):
            target = empty(number)
            counts["killed"] += target.run_and_kill(seconds, *command)
            had_begun = (target.home / "chain.key").exists()
            counts["finished by a retry"] += target.run(*command).returncode == 0 and had_begun
            counts["sound"] += target.run("verify").returncode == 0
            shutil.rmtree(target.home)
        return dict(counts), counts["sound"] == self.kills

    def interrupted_upgrade(self):
        def released(name):
            home, url = self.folder / "released" / str(name), self.new_database()
            shutil.unpack_archive(RELEASE / "every-state.zip", home)
            if url:
                with closing(Store(home)) as source, closing(Store(home, url)) as target:
                    copy_rows(source, target)
            return Server(home, url)

        counts = Counter()
        for number, seconds in enumerate(self.kill_times(released("whole"), "upgrade")):
            target = released(number)
            counts["killed"] += target.run_and_kill(seconds, "upgrade")
            counts["finished by a retry"] += "Migrated" in target.run("upgrade").stdout
            counts["sound"] += target.run("verify").returncode == 0
        return dict(counts), counts["sound"] == self.kills

    def heavy_requests(self):
        return HeavyRequests(self.server, self.store, self.tokens).run()

    def run(self):
        """Yields each trial's name, its counts, and whether it held."""
        trials = [self.held_lock, self.relay, self.clock_jump]
        trials += [self.pgbouncer] if self.cluster else []
        trials += [self.interrupted_backup, self.interrupted_restore, self.interrupted_upgrade]
        trials += [] if self.short else [self.heavy_requests]
        with closing(self.store), closing(self.server.start("--no-worker")):
            for trial in trials:
                reader = Reader(self.server, self.store, self.tokens["admin"])
                yield trial.__name__, *reader.during(trial)
