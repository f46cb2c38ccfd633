from icalendar import Calendar

from calendars import jalali


def entries(api, url):
    events = Calendar.from_ical(api.http.get(url).content).walk("VEVENT")
    return {str(e["uid"]): (jalali(e["dtstart"].dt), e["sequence"], e["summary"]) for e in events}


def test_an_entry_moves_with_its_deadline_and_goes_when_it_is_met(api):
    id = api.awaiting_parent(type="tabletop", title="a,b;c\nEND:VEVENT")
    api.draft("south")
    url = api.post("north-clerk", "/me/calendar-feed")["url"]
    before = entries(api, url)
    assert [day for day, _, _ in before.values()] == ["1404/09/25", "1404/09/11"]
    assert all("a,b;c\nEND:VEVENT" in summary for _, _, summary in before.values())

    api.post("admin", "/calendar/changes", {"date": "1404/09/15", "working": False, "reason": "x"})
    exercise, deadline = before
    assert entries(api, url)[deadline][:2] == ("1404/09/10", before[deadline][1] + 1)
    api.record("water-clerk", id, "receive", stage="parent")
    assert list(entries(api, url)) == [exercise]


def test_an_address_ends_when_replaced_revoked_or_its_user_leaves(api, visit):
    clerk = visit("north-clerk").open("/account")
    for end in (
        lambda: clerk.submit("feed"),
        lambda: clerk.submit("revoke-feed"),
        lambda: api.call("north-admin", "DELETE", "/users/north-clerk/calendar-feed", expect=204),
        lambda: api.call("admin", "PATCH", "/users/north-clerk", {"active": False}, expect=200),
    ):
        url = clerk.open("/account").submit("feed").text(".secret")
        assert api.http.get(url).headers["content-type"].startswith("text/calendar")
        end()
        assert api.http.get(url).status_code == 404


def test_an_empty_feed_has_the_one_component_that_icalendar_requires(api):
    url = api.post("north-clerk", "/me/calendar-feed")["url"]
    [zone] = Calendar.from_ical(api.http.get(url).content).subcomponents
    assert [part.name for part in zone.walk()] == ["VTIMEZONE", "STANDARD"]
