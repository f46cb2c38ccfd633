"""The main job from end to end, on a year in which little goes to plan."""

from datetime import timedelta
from statistics import fmean

from calendars import read_date
from secretariat.maintenance import verify
from tests.client import PLAN
from tests.sector import DUTIES

HOLIDAY = read_date("1404/09/03")
COUNTS = (
    *("held", "on_time", "late", "overdue", "never_received", "held_uncleared"),
    *("held_on_other_day", "postponed", "returned", "rejected", "cancelled", "written_off"),
    *("self_declared", "duties_outstanding", "duties_overdue", "duties_from_earlier_years"),
)


def working_days(first, stop):
    """Counted here without Mohlat's calendar: not Thursdays, Fridays or the one holiday."""
    first, stop = read_date(f"1404/{first}"), read_date(f"1404/{stop}")
    days = (first + timedelta(offset) for offset in range((stop - first).days))
    return sum(day.weekday() not in (3, 4) and day != HOLIDAY for day in days)


def figures(parts, share, at_parent, at_ministry=()):
    """A line of the report. Every committee here decides on the day of submission."""
    stays = {"committee": [0], "parent": at_parent, "ministry": at_ministry}
    return {name: sum(part.get(name, 0) for part in parts) for name in COUNTS} | {
        "share_on_time": share,
        "mean_days": {at: round(fmean(days), 1) if days else None for at, days in stays.items()},
    }


def verdict(file, stage):
    owed = next(o for o in file["obligations"] if o["key"] == f"scenario_to_{stage}")
    return owed["due_jalali"][5:], owed["status"], owed["charged_to"]


def test_an_untidy_year_ends_in_a_report_that_counts_each_miss_where_it_belongs(api, store, clock):
    def on(day, user, id, action, **fields):
        clock.set(f"1404/{day}")
        return api.record(user, id, action, **fields)

    clock.set("1404/08/03")
    for level, held_on in ((3, "1403/02/02"), (2, "1404/02/02")):
        past = {"title": "پیشین", "type": "tabletop", "level": level, "held_on": held_on}
        api.post("north-clerk", "/organisations/north/past-exercises", past)
    main, rejected = api.awaiting_parent(level=1), api.awaiting_parent("south")
    slow = api.awaiting_parent("lamp")
    on("08/03", "grid-clerk", slow, "receive", stage="parent")
    on("08/03", "south-clerk", api.draft("south", type="tabletop"), "cancel", reason="بودجه")

    # The letter comes late, and the parent's clerk registers it a second time.
    late = on("08/24", "water-clerk", main, "receive", stage="parent")
    assert verdict(late, "parent") == ("08/19", "late", "company")
    paper = {"committee_approved": "1404/08/03", "parent_received": "1404/08/24"}
    again = PLAN | {"organisation": "north", "level": 1, "from_paper": paper}
    twin = api.post("water-clerk", "/exercises", again)
    assert [w["exercise"] for w in twin["warnings"] if w["code"] == "likely_twin"] == [main]
    on("08/25", "water-approver", twin["id"], "cancel", duplicate_of=main, reason="تکراری")

    # The ministry sends the unsigned resolution back to the parent alone.
    on("08/25", "water-approver", main, "approve", stage="parent", waiver="پذیرفته شد")
    on("08/26", "ministry-clerk", main, "receive", stage="ministry")
    back = {"stage": "ministry", "to": "parent", "reason": "بی‌امضا"}
    sent_back = on("09/02", "ministry-approver", main, "return", **back)
    assert (sent_back["state"], sent_back["round"]) == ("parent_review", 1)
    on("09/04", "water-approver", main, "approve", stage="parent")
    on("09/05", "ministry-clerk", main, "receive", stage="ministry")
    cleared = on("09/09", "ministry-approver", main, "approve", stage="ministry")
    assert (cleared["state"], verdict(cleared, "ministry")) == (
        "cleared",
        ("08/26", "on_time", None),
    )

    # Three provinces close on the day of the exercise, so it is postponed by a week.
    on("09/10", "water-clerk", rejected, "receive", stage="parent")
    smog = {"date": "1404/09/24", "until": "1404/09/26", "working": False, "reason": "آلودگی هوا"}
    api.post("admin", "/calendar/changes", smog | {"provinces": ["IR-01", "IR-07", "IR-23"]})
    on("09/11", "water-approver", rejected, "reject", stage="parent", reason="تداخل")
    asked = on("09/11", "north-clerk", main, "postpone", date="1404/10/02", reason="تعطیلی")
    assert verdict(asked, "parent") == ("08/19", "late", "company")
    allowed = on("09/12", "ministry-approver", main, "allow_postponement")
    assert (verdict(allowed, "parent"), allowed["flags"]) == (("08/26", "on_time", None), [])

    # The other parent returns a file after a month. A rejected exercise is held all the same.
    on("09/15", "grid-approver", slow, "return", stage="parent", reason="ناقص")
    on("09/25", "ministry-approver", rejected, "report_uncleared", reason="خبر رسانه")
    on("10/02", "north-clerk", main, "hold")
    on("10/06", "water-clerk", main, "receive", stage="parent", documents=DUTIES)
    closed = on("10/06", "ministry-clerk", main, "receive", stage="ministry", documents=DUTIES)
    assert (closed["state"], closed["flags"]) == ("closed", [])
    on("10/06", "water-approver", rejected, "write_off", stage="parent", reason="پیگیری نشد")

    # Both of the slow file's scenarios are overdue, by less than its parent overran.
    clock.set("1404/10/07")
    assert working_days("09/04", "10/07") <= working_days("08/10", "09/15")
    north = {"held": 2, "self_declared": 1, "on_time": 2, "postponed": 1, "returned": 1}
    south = {"held": 1, "late": 1, "never_received": 1, "held_uncleared": 1, "cancelled": 1}
    south |= {"written_off": 1, "duties_outstanding": len(DUTIES)}
    lamp, grid = {"returned": 1}, {"returned": 1, "overdue": 2}
    at_water = [working_days("08/24", "08/25") + working_days("09/02", "09/04")]
    at_water.append(working_days("09/10", "09/11"))
    at_grid = [working_days("08/03", "09/15")]
    at_ministry = [working_days("08/26", "09/02") + working_days("09/05", "09/09")]
    report = {of.pop("organisation"): of for of in api.get("admin", "/reports/1404")["items"]}
    assert report == {
        "north": figures([north], 100, at_water[:1], at_ministry),
        "south": figures([south], 0, at_water[1:]),
        "water": figures([north, south], 50, at_water, at_ministry),
        "lamp": figures([lamp], None, at_grid),
        "grid": figures([grid], 0, at_grid),
        "ministry": figures([north, south, grid], 33, at_water + at_grid, at_ministry),
    }
    with store.read() as tx:
        assert verify(tx).faults == []
