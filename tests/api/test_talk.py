"""Comments and reminders, as a program records them."""

import pytest


def history(api, user, id):
    return api.get(user, f"/exercises/{id}/events")["items"]


@pytest.mark.parametrize(
    ("user", "status"),
    [
        ("north-clerk", 201),
        ("ministry-approver", 201),
        ("north-viewer", 403),
        ("north-evaluator", 403),
        ("south-clerk", 404),
    ],
)
def test_a_clerk_or_an_approver_who_sees_the_file_comments(api, user, status):
    api.record(user, api.draft(), "comment", status, note="نظر")


def test_a_comment_names_a_real_row_and_answers_a_real_entry(api):
    id = api.draft()
    asked = api.record("water-clerk", id, "comment", note="ناقص", row=28)["version"]
    api.record("north-clerk", id, "comment", note="کامل شد", event=asked)
    assert [(e["row"], e["event"]) for e in history(api, "admin", id)[-2:]] == [
        (28, None),
        (None, asked),
    ]
    api.record("water-clerk", id, "comment", 422, note="ناقص", row=29)
    api.record("water-clerk", id, "comment", 422, note="ناقص", event=asked + 2)
    api.record("water-clerk", id, "comment", 422, note=" ")


def test_talk_makes_no_form_stale_and_a_step_does(api):
    id = api.draft()
    seen = api.get("north-clerk", f"/exercises/{id}")["version"]
    api.record("water-clerk", id, "comment", note="نظر")
    api.record("water-clerk", id, "remind")
    api.record("north-clerk", id, "submit", version=seen)
    api.record("north-clerk", id, "withdraw", 409, reason="علت", version=seen)


def test_another_office_can_neither_answer_nor_void_an_internal_comment(api):
    id = api.draft()
    secret = api.record("water-clerk", id, "comment", note="راز", internal=True)["version"]
    for user in ("north-clerk", "ministry-clerk"):
        for action, words in (("comment", {"note": "x"}), ("void", {"reason": "x"})):
            hidden = api.record(user, id, action, 422, event=secret, **words)
            absent = api.record(user, id, action, 422, event=secret + 50, **words)
            assert hidden["code"] == absent["code"]


def test_an_internal_comment_stays_with_its_office_when_the_company_moves(api):
    id = api.draft()
    api.record("water-clerk", id, "comment", note="راز", internal=True)
    api.patch("admin", "/organisations/north", {"parent": "grid"})
    assert "راز" not in [event["note"] for event in history(api, "grid-clerk", id)]


def test_only_an_office_above_the_holder_reminds(api):
    id = api.awaiting_parent()
    api.record("north-clerk", id, "remind", 403)
    api.record("water-viewer", id, "remind", 403)
    api.record("water-clerk", id, "remind", note="زودتر")
    api.record("water-clerk", id, "receive", stage="parent")
    api.record("water-approver", id, "remind", 403)
    assert api.record("ministry-approver", id, "remind")["state"] == "parent_review"
    api.record("water-approver", id, "reject", stage="parent", reason="علت")
    api.record("ministry-approver", id, "remind", 409)
