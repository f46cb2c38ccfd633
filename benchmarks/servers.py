"""Mohlat as a process of its own, on loopback, and a plain client for it."""

import http.client
import json
import os
import re
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from urllib.parse import quote

from tests.postgresql import free_port


class Server:
    def __init__(self, home, database_url=None):
        self.home, self.port, self.process = home, free_port(), None
        settings = {"HOME": home, "DATABASE_URL": database_url or "", "REQUESTS_PER_MINUTE": 10**9}
        settings["SETTINGS_FILE"] = os.devnull
        self._environment = {k: v for k, v in os.environ.items() if not k.startswith("MOHLAT_")}
        self._environment |= {f"MOHLAT_{name}": str(value) for name, value in settings.items()}

    def start(self, *options):
        command = [sys.executable, "-m", "mohlat", "serve", "--port", str(self.port), *options]
        with (self.home / "log").open("a") as log:
            self.process = subprocess.Popen(
                command, env=self._environment, stdout=subprocess.PIPE, stderr=log
            )
        assert self.process.stdout.readline(), (self.home / "log").read_text()[-2000:]
        self.ask("GET", "/healthz")
        return self

    def close(self):
        """With SIGKILL."""
        self.process.kill()
        self.process.communicate()

    def run(self, *arguments, timeout=None):
        command = [sys.executable, "-m", "mohlat", *arguments]
        return subprocess.run(
            command, env=self._environment, capture_output=True, text=True, timeout=timeout
        )

    def run_and_kill(self, seconds, *arguments):
        """Says whether the command was still running when it got SIGKILL."""
        try:
            self.run(*arguments, timeout=seconds)
        except subprocess.TimeoutExpired:
            return True
        return False

    def peak_mb(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024

    def ask(self, method, path, body=None, headers=None):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            connection.request(method, quote(path, "/?&="), body, headers or {})
            response = connection.getresponse()
            return response.status, response.read()

    def post(self, token, path, body, key=None):
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        headers |= {"Idempotency-Key": key} if key else {}
        status, answer = self.ask("POST", f"/api/v1{path}", json.dumps(body), headers)
        return status, json.loads(answer)

    def upload(self, token, id, megabytes):
        head = b'--b\r\nContent-Disposition: form-data; name="kind"\r\n\r\npermit\r\n--b\r\n'
        head += b'Content-Disposition: form-data; name="file"; filename="large"\r\n\r\n'
        chunks = [head, *[os.urandom(2**20)] * megabytes, b"\r\n--b--\r\n"]
        headers = {
            "Authorization": f"Bearer {token}",
            "Content-Type": "multipart/form-data; boundary=b",
            "Content-Length": str(sum(map(len, chunks))),
        }
        return self.ask("POST", f"/api/v1/exercises/{id}/documents", chunks, headers)[0]
