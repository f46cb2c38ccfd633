def test_a_refused_form_keeps_what_was_typed_with_the_error_beside_its_field(visit, api):
    typed = {"title": "سیلاب", "dates.0": "1404/10/10", "dates.1": "1404/07/31", "reference": "۷"}
    clerk = visit("north-clerk").open("/exercises/new").submit("plan", typed, 422)
    assert clerk.values("plan").items() >= typed.items()
    assert clerk.text(".field:has([name='dates.1']) .error").startswith("Month 7 of 1404 has 30")
    assert api.ids("admin") == []


def test_a_double_click_registers_once(visit, api):
    clerk = visit("north-clerk").open("/exercises/new")
    data = clerk.values("plan") | {"title": "سیلاب", "dates.0": "1404/10/10"}
    answers = [clerk.http.post("/exercises/new", data=data).url.path for _ in range(2)]
    assert (answers, api.ids("admin")) == (["/exercises/1"] * 2, [1])


def test_saving_a_plan_untouched_changes_nothing_in_it(visit, api):
    bodies = [{"name": "معین", "share": 20, "organisation": "lamp"}]
    id = api.draft(dates=["1404/09/25", "1404/09/29"], bodies=bodies, reference="04-1")
    before = api.get("admin", f"/exercises/{id}")
    visit("north-clerk", "fa").open(f"/exercises/{id}/plan").submit("plan")
    after = api.get("admin", f"/exercises/{id}")
    assert after == before | {"version": before["version"] + 1}


def test_a_blocked_action_says_why(visit, api):
    id = api.draft(level=2)
    assert "needs one held before at Level 3" in visit("north-clerk").open(f"/exercises/{id}").text(
        ".blocked"
    )


def test_a_returned_file_shows_the_reason_first(visit, api):
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    api.record("water-approver", id, "return", stage="parent", reason="Table 9 is short.")
    clerk = visit("north-clerk").open(f"/exercises/{id}")
    assert clerk.text(".notice") == "Return by the parent company – 1404/09/01: Table 9 is short."


def test_a_change_of_language_after_a_refusal_stays_on_the_page(visit, api):
    clerk = (
        visit("north-clerk").open(f"/exercises/{api.draft()}").submit("submit", {"on": "x"}, 422)
    )
    assert clerk.submit("language", {"language": "fa"}).response.url.path == "/exercises/1"


def test_a_decision_on_a_page_that_has_gone_stale_is_refused(visit, api):
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    approver = visit("water-approver").open(f"/exercises/{id}/decide")
    api.record("north-clerk", id, "send", stage="ministry")
    approver.submit("decide", {"signatories.0.name": "مدیرکل", "action": "approve"}, 409)
    assert "has changed since you saw it" in approver.text("[role=alert]")
    approver.submit("decide", {"action": "approve"}).open(f"/exercises/{id}")
    assert approver.text("#state") == "Sent, and awaiting receipt at the ministry"


def test_a_receipt_with_nothing_ticked_is_refused_and_not_taken_for_everything(visit, api):
    clerk = visit("water-clerk").open(f"/exercises/{api.awaiting_parent()}")
    clerk.submit("receive-parent", {"documents[]": [""]}, 422)
    clerk.submit("receive-parent", {"documents[]": ["scenario"]})
    assert "without: Committee's resolution" in clerk.text("#flags")


def test_the_history_shows_a_correction_beside_what_it_corrects(visit, api, clock):
    id = api.awaiting_parent()
    clock.set("1404/09/08")
    clerk = visit("water-clerk").open(f"/exercises/{id}").submit("receive-parent")
    assert "Late: 2 working days" in clerk.text("#deadlines")
    clerk.submit("correct-6", {"on": "۴ آذر ۱۴۰۴", "reason": "تاریخ دبیرخانه"})
    assert "1404/09/08 1404/09/04 Corrected" in clerk.text("#history")
    assert "Late" not in clerk.text("#deadlines")


def test_a_deadlines_calendar_numbers_the_working_days_and_names_the_holiday(visit, api):
    clerk = visit("north-clerk").open(f"/exercises/{api.draft(dates=['1404/09/22'])}")
    first = "#deadlines details:first-of-type"
    assert clerk.texts(f"{first} td small") == [str(count) for count in range(15, 0, -1)]
    assert "1404/09/03: Martyrdom of Fatima" in clerk.text(f"{first} .key")


def test_a_parents_clerk_enters_a_file_from_paper(visit, api):
    typed = {
        "organisation": "north",
        "title": "کاغذی",
        "type": "operational",
        "dates.0": "1404/10/10",
    }
    days = {
        "from_paper.committee_approved": "1404/08/20",
        "from_paper.parent_received": "1404/08/19",
    }
    clerk = visit("water-clerk").open("/exercises/new").submit("plan", typed | days, 422)
    assert "before the previous step" in clerk.text("details[open] .error")
    clerk.submit("plan", {"from_paper.parent_received": "1404/08/25"})
    assert clerk.text("#state") == "Under review at the parent company"


def test_a_download_is_an_attachment_and_its_reading_is_logged(visit, api):
    id = api.awaiting_parent()
    download = visit("water-clerk").http.get(f"/exercises/{id}/documents/3")
    assert download.headers["content-disposition"].startswith("attachment")
    assert "کارشناس دبیرخانه مادر تخصصی آب" in visit("north-clerk").open(f"/exercises/{id}").text(
        "#documents"
    )


def test_a_file_past_the_limit_is_refused_with_the_limit(visit, api):
    clerk = visit("north-clerk").open(f"/exercises/{api.draft()}")
    clerk.submit("attach", expect=413, file=("big.pdf", bytes(2_500_000)))
    assert "at most 2 MB" in clerk.text()


def test_each_sheet_prints_what_is_recorded_and_markup_stays_text(visit, api, pdf_text):
    title = '#panic("no") *bold* $x$'
    id = api.cleared(title=title)
    clerk = visit("water-clerk")
    for sheet, words in {
        "print/cover": "Level 3",
        "print/approvals": "Committee chair",
        "print/checklist": "Attachments",
        "receipts/6": "1404/09/01",
    }.items():
        text = pdf_text(clerk.http.get(f"/exercises/{id}/{sheet}.pdf").content)
        assert title in text
        assert words in text
    clerk.open(f"/exercises/{id}/receipts/5.pdf", 404)
