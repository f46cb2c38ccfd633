def test_a_closure_shows_what_it_would_move_and_moves_it_only_when_confirmed(visit, api):
    id = api.draft()
    admin = visit("ministry-admin").open("/calendar")
    admin.submit("day", {"date": "1404/09/15", "reason": "آلودگی"})
    assert "Scenario to the parent company: from 1404/09/04 to 1404/09/02" in admin.text()
    assert api.owed(id, "scenario_to_parent")["due_jalali"] == "1404/09/04"
    assert admin.submit("day", {"step": "back"}).values("day")["reason"] == "آلودگی"
    admin.submit("day").submit("day", {"step": "confirm"})
    assert api.owed(id, "scenario_to_parent")["due_jalali"] == "1404/09/02"
    assert "آلودگی" in admin.text(".month .holiday")


def test_a_parents_admin_changes_its_working_week(visit, api):
    id = api.draft()
    admin = visit("water-admin").open("/calendar")
    admin.submit("week", {"effective_from": "1404/09/02", "weekend[]": ["fri"]})
    admin.submit("week", {"step": "confirm"})
    assert api.owed(id, "scenario_to_parent")["due_jalali"] == "1404/09/08"


def test_an_admin_adds_a_company_a_user_and_a_token_that_shows_once(visit, api):
    admin = visit("water-admin").open("/organisations")
    admin.submit("organisation", {"name": "شرق", "code": "east", "province": "IR-09"})
    admin.open("/users").submit("user", {"name": "نمونه", "username": "e", "organisation": "east"})
    api.tokens["e"] = admin.submit("token", {"label": "اتوماسیون"}).text(".secret")
    assert api.get("e", "/me")["organisation"] == "east"
    assert api.tokens["e"] not in admin.open("/users/e").response.text
    admin.submit(admin.page.select_one("form[id^=token-]")["id"])
    api.get("e", "/me", expect=401)


def test_the_administration_is_for_admins(visit):
    clerk = visit("water-clerk")
    for address in ("/users", "/users/north-clerk", "/organisations"):
        assert clerk.open(address, 403).text("h1") == "Only an admin does this."


def test_a_stand_in_decides_on_their_days_alone_and_the_history_names_both(visit, api, clock):
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    days = {"stand_in": "water-viewer", "from": "1404/09/02", "to": "1404/09/04"}
    visit("water-approver").open("/account").submit("stand-in", days)
    for day in ("1404/09/01", "1404/09/05"):
        clock.set(day)
        api.record("water-viewer", id, "approve", stage="parent", expect=403)
    clock.set("1404/09/04")
    stand_in = visit("water-viewer").open("/")
    assert stand_in.text("#standing-in") == "You stand in for تصویب‌کننده مادر تخصصی آب today."
    stand_in.follow("#decide .button")
    stand_in.submit("decide", {"signatories.0.name": "جانشین", "action": "approve"})
    stand_in.open(f"/exercises/{id}")
    both = "مشاهده‌گر مادر تخصصی آب, standing in for تصویب‌کننده مادر تخصصی آب"
    assert both in stand_in.text("#history")


def test_a_stand_in_is_a_colleague_and_can_be_ended(api):
    days = {"absent": "water-approver", "from": "1404/09/01", "to": "1404/09/04"}
    api.post("water-admin", "/stand-ins", days | {"stand_in": "north-clerk"}, 422)
    api.post("water-admin", "/stand-ins", days | {"stand_in": "water-admin"}, 403)
    made = api.post("water-admin", "/stand-ins", days | {"stand_in": "water-clerk"})
    id = api.awaiting_parent()
    api.record("water-clerk", id, "receive", stage="parent")
    api.call("water-approver", "DELETE", f"/stand-ins/{made['id']}", expect=204)
    api.record("water-clerk", id, "approve", stage="parent", expect=403)
