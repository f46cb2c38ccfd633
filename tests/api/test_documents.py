import hashlib

import pytest

from secretariat.exercises import list_openings, open_dossier
from secretariat.maintenance import ADMIN
from secretariat.storage import MEGABYTE


def stored(store):
    return sorted(path.name for path in (store.home / "documents").rglob("*") if path.is_file())


def test_a_file_is_stored_once_under_its_hash_and_comes_back_as_an_attachment(api, store):
    id, content = api.draft(), b"<script>alert(1)</script>"
    api.attach("north-clerk", id, content, kind="permit")
    document = api.attach("north-clerk", id, content, name="..\\..\\مجوز\u202e.html")["documents"][
        0
    ]
    response = api.call("north-clerk", "GET", f"/exercises/{id}/documents/{document['id']}")

    assert document["name"] == "مجوز.html"
    assert stored(store).count(hashlib.sha256(content).hexdigest()) == 1
    assert (response.content, response.headers["content-type"]) == (
        content,
        "application/octet-stream",
    )
    assert response.headers["content-disposition"].startswith("attachment;")


@pytest.mark.parametrize("encoding", ["data", "json", "files"])
def test_a_reference_to_paper_is_taken_in_any_encoding(api, encoding):
    fields = {"kind": "scenario", "reference": "گاوصندوق ۲"}
    sent = (
        {name: (None, value) for name, value in fields.items()} if encoding == "files" else fields
    )
    exercise = api.post("north-clerk", f"/exercises/{api.draft()}/documents", **{encoding: sent})
    assert [document["reference"] for document in exercise["documents"]] == ["گاوصندوق ۲"]


@pytest.mark.parametrize(
    ("size", "fields", "status"),
    [
        (2 * MEGABYTE + 1, {}, 413),
        (4 * MEGABYTE, {}, 413),
        (0, {}, 422),
        (1, {"reference": "too"}, 422),
        (1, {"kind": "poem"}, 422),
        (1, {"kind": "final_report"}, 409),
    ],
)
def test_a_refused_upload_leaves_nothing_behind(api, store, size, fields, status):
    id = api.draft()
    before = stored(store)
    api.attach("north-clerk", id, b"x" * size, expect=status, **fields)
    assert (stored(store), api.get("admin", f"/exercises/{id}")["version"]) == (before, 3)


def test_a_file_of_exactly_the_limit_is_taken(api):
    assert (
        api.attach("north-clerk", api.draft(), b"x" * 2 * MEGABYTE)["documents"][0]["size"]
        == 2 * MEGABYTE
    )


def test_an_upload_that_was_cut_off_is_not_stored(api):
    body = b'--b\r\nContent-Disposition: form-data; name="kind"\r\n\r\npermit\r\n'
    body += b'--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\nhalf'
    headers = {"Content-Type": "multipart/form-data; boundary=b"}
    path = f"/exercises/{api.draft()}/documents"
    assert (
        "cut off"
        in api.post("north-clerk", path, None, 422, content=body, headers=headers)["detail"]
    )


def test_a_round_keeps_its_scenario_when_the_next_replaces_it(api):
    id = api.awaiting_parent()
    assert api.attach("north-clerk", id, b"second", expect=409)["code"] == "frozen"
    api.record("north-clerk", id, "withdraw", reason="new text")
    api.attach("north-clerk", id, b"second")
    assert api.call("water-clerk", "GET", f"/exercises/{id}/documents/3").content == b"the scenario"
    api.get("water-clerk", f"/exercises/{id}/documents/7", 404)


def test_reading_a_confidential_document_is_noted(api, store):
    id = api.awaiting_parent()
    api.attach("north-clerk", id, b"permit", kind="permit")
    for number in (3, 6):
        api.call("water-clerk", "GET", f"/exercises/{id}/documents/{number}", expect=200)
    with store.read(ADMIN) as tx:
        assert [(r.reader, r.document) for r in list_openings(tx, open_dossier(tx, id))] == [
            ("water-clerk", 3)
        ]


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"kind": "permit"}, "file_or_reference"),
        ({"kind": "map", "reference": "x"}, "unknown_value"),
        ({"kind": "permit", "reference": "x", "organisation": "south"}, "not_assisting"),
        ({"kind": "assisting_copy", "reference": "x", "organisation": "lamp"}, "not_assisting"),
        ({"kind": "assisting_copy", "reference": "x", "organisation": "south"}, None),
    ],
)
def test_an_attachment_says_what_it_is_and_whom_it_is_for(api, fields, code):
    id = api.draft(bodies=[{"name": "x", "share": 10, "organisation": "south"}])
    answer = api.call("north-clerk", "POST", f"/exercises/{id}/documents", fields)
    assert answer.json().get("code") == code


def test_a_reference_to_paper_has_no_file_to_open(api):
    id = api.draft()
    on_paper = {"kind": "permit", "reference": "x"}
    number = api.post("north-clerk", f"/exercises/{id}/documents", on_paper)["version"]
    api.call("north-clerk", "GET", f"/exercises/{id}/documents/{number}", expect=404)
