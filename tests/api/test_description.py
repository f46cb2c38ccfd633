import re
import subprocess
import sys

import pytest


def test_the_docs_page_loads_nothing_from_outside(api):
    addresses = re.findall(r'(?:src|href)="([^"]+)"', api.http.get("/docs").text)
    assert len(addresses) >= 2
    assert all(a.startswith("/") and api.http.get(a).status_code == 200 for a in addresses)


def test_every_operation_is_described(api):
    paths = api.http.get("/openapi.json").json()["paths"]
    operations = [operation for methods in paths.values() for operation in methods.values()]
    assert len(operations) > 50
    assert [o["operationId"] for o in operations if not o.get("description")] == []


@pytest.mark.parametrize("user", ["north-clerk", "admin"])
def test_schemathesis_finds_no_server_error_and_no_undescribed_answer(api, address, user, tmp_path):
    api.draft(), api.awaiting_parent(), api.cleared()
    (tmp_path / "schemathesis.toml").write_text(
        '[parameters]\n"path.id" = 2\n"path.code" = "north"\n"path.username" = "south-clerk"\n'
    )
    checks = "not_a_server_error,status_code_conformance,content_type_conformance"
    run = subprocess.run(
        [
            *(sys.executable, "-m", "schemathesis.cli", "run", f"{address}/openapi.json"),
            *("--header", f"Authorization: Bearer {api.tokens[user]}"),
            *("--checks", f"{checks},response_schema_conformance"),
            *("--phases", "examples,fuzzing", "--max-examples", "8", "--seed", "1404"),
        ],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr
    assert re.search(r"[1-9]\d{2,} generated", run.stdout), run.stdout
