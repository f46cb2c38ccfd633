"""Another client, who goes on reading while a trial runs."""

import time
from contextlib import contextmanager
from threading import Event, Thread

from secretariat import users

SLOWEST_SECONDS = 2


class Reader:
    """Asks in turn for a list, a signed-in page and the health."""

    def __init__(self, server, store, token):
        with store.write() as tx, tx.acting_as(users.user_of_token(tx, token)):
            cookie = f"mohlat_session={users.begin_session(tx, '127.0.0.1')}"
        self._server, self._headers = server, {"Authorization": f"Bearer {token}", "Cookie": cookie}

    @contextmanager
    def reading(self):
        """Gives a list, which gets the status and the seconds of each answer."""

        def read():
            while True:
                for path in ("/api/v1/exercises?limit=5", "/", "/healthz"):
                    started = time.monotonic()
                    try:
                        status = self._server.ask("GET", path, headers=self._headers)[0]
                    except OSError:
                        status = None
                    answers.append((status, time.monotonic() - started))
                if done.wait(0.1):
                    return

        answers, done = [], Event()
        thread = Thread(target=read)
        thread.start()
        try:
            yield answers
        finally:
            done.set()
            thread.join()

    def during(self, trial):
        with self.reading() as answers:
            counts, held = trial()
        failed, slowest = sum(status != 200 for status, _ in answers), max(s for _, s in answers)
        counts |= {"reads": len(answers), "failed reads": failed, "slowest": round(slowest, 2)}
        return counts, held and not failed and slowest < SLOWEST_SECONDS
