"""Races, kills, a restart, a full disk and a bad week, on both databases. Linux only.

python -m benchmarks.faults [--short]
"""

import http.client
import logging
import random
import resource
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import count, product
from pathlib import Path
from threading import Barrier, Event

from benchmarks.bad_week import BadWeek
from benchmarks.files import STEPS, submitted
from benchmarks.servers import Server
from secretariat import Store
from secretariat.exercises import load_dossiers_unchecked
from tests.postgresql import running_cluster
from tests.sector import found_sector

CLIENTS = 50


class Trial:
    def __init__(self, home, cluster, *, short):
        self.home, self.cluster, self.short = home, cluster, short
        self.url = cluster and cluster.new_database()
        self.store = Store(home, self.url)
        self.tokens = found_sector(self.store)
        self.server = Server(home, self.url)

    def events(self, id):
        with self.store.read() as tx:
            return load_dossiers_unchecked(tx, [id])[0].events

    def races(self):
        """Over two servers, 50 clients send each step at the same moment."""
        ids, start, outcomes = submitted(self.store, 1 if self.short else 10), Barrier(CLIENTS), []
        with (
            closing(Server(self.home, self.url).start()) as second,
            ThreadPoolExecutor(CLIENTS) as pool,
        ):

            def send(client, id, user, event):
                start.wait()
                server = (self.server, second)[client % 2]
                return server.post(self.tokens[user], f"/exercises/{id}/events", event)[0]

            for id in ids:
                for user, event in STEPS:
                    sent = [pool.submit(send, c, id, user, event) for c in range(CLIENTS)]
                    outcomes.append(Counter(future.result() for future in sent))
        total = sum(outcomes, Counter())
        stored = sum(len(self.events(id)) - 4 for id in ids)
        sound = all(one == {201: 1, 409: CLIENTS - 1} for one in outcomes)
        return {
            "races": len(outcomes),
            "answers": dict(total),
            "stored": stored,
        }, sound and stored == len(outcomes)

    def kills(self):
        """Each write has its own letter number, and is retried under one key until answered."""
        ids, done, acknowledged, retries = (
            submitted(self.store, 10 if self.short else 400),
            Event(),
            [],
            count(),
        )
        for id in ids:
            self.server.post(self.tokens[STEPS[0][0]], f"/exercises/{id}/events", STEPS[0][1])

        def write(client):
            for serial in count():
                if done.is_set():
                    return
                id, key = random.choice(ids), f"{client}-{serial}"
                event = {"action": "send", "stage": "parent", "letter_no": key}
                while True:
                    try:
                        path = f"/exercises/{id}/events"
                        status, _ = self.server.post(self.tokens["north-clerk"], path, event, key)
                        break
                    except (OSError, http.client.HTTPException, ValueError) as error:
                        if not isinstance(error, ConnectionRefusedError):
                            next(retries)
                        time.sleep(0.1)
                acknowledged.append((key, status))

        kills = 3 if self.short else 100
        with ThreadPoolExecutor(8) as pool:
            writers = [pool.submit(write, client) for client in range(8)]
            try:
                for _ in range(kills):
                    time.sleep(random.uniform(0.2, 0.6))
                    self.server.close()
                    self.server.start()
            finally:
                done.set()
            for writer in writers:
                writer.result()
        stored = Counter(e.letter_no for id in ids for e in self.events(id) if e.letter_no)
        faults = {
            "refused": sum(status != 201 for _, status in acknowledged),
            "lost": sum(not stored[key] for key, _ in acknowledged),
            "doubled": sum(times > 1 for times in stored.values()),
        }
        counts = {"kills": kills, "acknowledged": len(acknowledged), "cut off": next(retries)}
        return counts | faults, bool(acknowledged) and not any(faults.values())

    def full_disk(self):
        """The kernel's limit on the size of the server's files stands in for the disk's end."""
        [id], token = submitted(self.store, 1), self.tokens["north-clerk"]
        pid, unlimited = self.server.process.pid, resource.RLIM_INFINITY
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (100 * 2**20, unlimited))
        during = self.server.upload(token, id, 101)
        left = len([*self.home.glob("documents/*/*"), *self.events(id)[4:]])
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
        counts = {
            "while full": during,
            "left behind": left,
            "after": self.server.upload(token, id, 101),
        }
        return counts, list(counts.values()) == [507, 0, 201]

    def restart(self):
        [id], (user, event) = submitted(self.store, 1), STEPS[0]
        self.cluster.stop()
        during = self.server.post(self.tokens[user], f"/exercises/{id}/events", event, "key")[0]
        health = self.server.ask("GET", "/healthz")[0]
        self.cluster.start()
        after = self.server.post(self.tokens[user], f"/exercises/{id}/events", event, "key")[0]
        counts = {
            "while down": during,
            "healthz": health,
            "after": after,
            "stored": len(self.events(id)) - 4,
        }
        return counts, list(counts.values()) == [503, 503, 201, 1]

    def verify(self):
        run = self.server.run("verify")
        return {"said": run.stdout.partition(". The last")[0]}, run.returncode == 0

    def run(self):
        restart = [self.restart] if self.cluster else []
        with closing(self.store), closing(self.server.start()):
            for part in (self.races, self.full_disk, *restart, self.kills, self.verify):
                yield part.__name__, *part()


def main():
    random.seed(1404)
    logging.disable(logging.WARNING)  # the relay's refusals are expected
    all_held = True
    with running_cluster() as postgresql:
        for cluster, trials in product((None, postgresql), (Trial, BadWeek)):
            database = "PostgreSQL" if cluster else "SQLite"
            with tempfile.TemporaryDirectory(prefix="mohlat-faults-") as home:
                for name, counts, held in trials(
                    Path(home), cluster, short="--short" in sys.argv
                ).run():
                    print(f"{'ok' if held else 'FAILED':6} {database} {name}: {counts}", flush=True)
                    all_held &= held
    sys.exit(not all_held)


if __name__ == "__main__":
    main()
