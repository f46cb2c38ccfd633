"""The whole site, as proxies, monitors and other systems meet it."""

import mimetypes
import re
import ssl
import subprocess

import httpx2 as httpx
import pytest
import trustme

from formats.ece_in import read_ece
from registers import read_register
from tests import ROOT
from tests.formats.test_ece import LETTER
from tests.postgresql import free_port, listening, system_program
from tests.registers.samples import text
from tests.workflow.file import ENERGY

pytestmark = pytest.mark.parametrize("server", ["sqlite"], indirect=True)


def test_head_answers_as_get_does_without_the_body(api, address):
    feed = httpx.URL(api.post("admin", "/me/calendar-feed")["url"]).path
    with httpx.Client(base_url=address) as http:
        for path in ("/healthz", "/sign-in", feed, "/static/font.ttf", "/", "/api/v1/me"):
            head, get = http.head(path), http.get(path)
            assert (head.status_code, head.content) == (get.status_code, b""), path
            assert head.headers["content-length"] == get.headers["content-length"]


def test_static_files_keep_their_types_whatever_the_system_says(api, monkeypatch):
    mimetypes.init()
    for suffix in (".js", ".css", ".svg", ".ttf", ".png"):
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
    paths = [f"/static/{path.name}" for path in (ROOT / "dashboard/static").iterdir()]
    paths += ["/static/font.ttf", *re.findall(r'"(/static-[^"]+)"', api.http.get("/docs").text)]
    types = {api.http.get(path).headers["content-type"].partition(";")[0] for path in paths}
    assert types == {"text/javascript", "text/css", "image/svg+xml", "font/ttf", "image/png"}


@pytest.fixture
def nginx(address, lacking, tmp_path):
    """A client of nginx, which is set up as the manual says."""
    if not system_program("nginx"):
        lacking("nginx is not installed")
    authority, port, context = trustme.CA(), free_port(), ssl.create_default_context()
    authority.configure_trust(context)
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / "pem")
    sample = re.search(
        "```nginx(.*?)```", (ROOT / "docs/how-to/install.md").read_text("utf-8"), re.DOTALL
    )[1]
    sample = re.sub(r"/etc/ssl/[\w./]+", str(tmp_path / "pem"), sample)
    sample = sample.replace("443", f"127.0.0.1:{port}").replace("http://127.0.0.1:8000", address)
    folders = "".join(
        f"{name}_temp_path {tmp_path};"
        for name in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (tmp_path / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {tmp_path}/pid; events {{}}\n"
        f"http {{ access_log off; {folders} {sample} }}"
    )
    command = [system_program("nginx"), "-e", "stderr", "-c", tmp_path / "nginx.conf"]
    with (
        listening(command, port),
        httpx.Client(base_url=f"https://127.0.0.1:{port}", verify=context, timeout=60) as http,
    ):
        yield http


def test_through_the_manuals_nginx_an_early_refusal_keeps_its_status(api, nginx):
    def upload(token, megabytes):
        form = {"data": {"kind": "scenario"}, "files": {"file": ("a", b"x" * megabytes * 2**20)}}
        return nginx.post(path, headers={"Authorization": f"Bearer {token}"}, **form).status_code

    path = f"/api/v1/exercises/{api.draft()}/documents"
    tokens = ["wrong", api.tokens["north-viewer"], api.tokens["north-clerk"]]
    assert [upload(token, 50) for token in tokens * 3] == [401, 403, 413] * 3
    assert upload(api.tokens["north-clerk"], 1) == 201
    assert (
        nginx.get("/metrics").status_code,
        "Secure" in nginx.get("/sign-in").headers["set-cookie"],
    ) == (403, True)


def test_a_generated_client_goes_from_a_draft_to_a_receipt_and_an_export(
    api, address, lacking, tmp_path
):
    programs = ROOT / ".venv/generator/bin"
    if not programs.is_dir():
        lacking("openapi-python-client is not installed: `make test` does that")
    (tmp_path / "openapi.json").write_text(api.http.get("/openapi.json").text, "utf-8")
    (tmp_path / "settings.json").write_text('{"post_hooks": []}')
    (tmp_path / "letter.xml").write_text(LETTER, "utf-8")
    (tmp_path / "register.csv").write_text(text().replace("1404/", "1403/"), "utf-8")
    generate = (
        "generate --path openapi.json --config settings.json --output-path client --meta none"
    )
    made = subprocess.run(
        [programs / "openapi-python-client", *generate.split()],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    # It notes each media type that it does not know, and uses plain bytes in its place.
    said = made.stdout + made.stderr
    assert said.count("WARNING") == said.count("Unsupported content type")
    assert "Unable" not in said

    tokens = [api.tokens[name] for name in ("north-clerk", "north-approver", "water-clerk")]
    program = (ROOT / "tests/web/generated_client.py").read_bytes()
    used = subprocess.run(
        [programs / "python", "-", address, *tokens],
        input=program,
        cwd=tmp_path,
        capture_output=True,
    )
    assert used.returncode == 0, used.stderr.decode()
    assert api.owed(1, "scenario_to_parent")["received_on_jalali"] == "1404/09/01"
    assert len(read_register((tmp_path / "export.xlsx").read_bytes(), ENERGY, {}).entries) == 4
    assert read_ece((tmp_path / "receipt.xml").read_bytes()).number == "۱۴۰۴/ص/۷۷"
