"""The three principles of docs/rules.md, over random histories."""

from dataclasses import replace
from datetime import timedelta
from unittest.mock import patch

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.workflow.file import PLAIN, short
from tests.workflow.histories import (
    ASIDE,
    ENDINGS,
    FORWARD,
    TIERS,
    clear_today,
    copy_of,
    files,
    open_to,
    take,
)

many = settings(max_examples=100)


def held(file, on):
    """As the truth is told: by the company if it was cleared by then, or else from above."""
    file = copy_of(file)
    file.today = max(file.today, on)
    exercise = file.judged.exercise
    if exercise.state == "cleared" and exercise.round.cleared_on <= on:
        return file.do("hold", short(on))
    return file.do("report_uncleared", short(on), by="ministry")


def postponed(file, to):
    file = copy_of(file).postpone(short(to))
    for tier, offer in open_to(file, ["allow_postponement"]):
        take(file, tier, offer)
    return file


def notices(file):
    return [owed for owed in file.judged.obligations if owed.kind == "notice"]


def days_late(file):
    """Of each scenario that has come."""
    return {o.stage: o.working_days_late(file.today) for o in notices(file) if o.received_on}


def lasting_flags(file):
    lasting = ("late", "held_without_clearance", "held_on_other_day")
    return {(flag.code, flag.obligation) for flag in file.judged.flags if flag.code in lasting}


def companys_misses(file):
    return {stage for stage, tier in file.charges().items() if tier == "company"}


@many
@given(files(aside=ASIDE + ENDINGS), st.integers(-40, 40))
def test_a_holding_can_be_recorded_on_any_day_whatever_went_before(file, days):
    on = file.today + timedelta(days)
    assert held(file, on).judged.exercise.held_on == on


@many
@given(files())
def test_no_step_that_is_offered_is_refused(file):
    for tier, offer in open_to(file, {*FORWARD, *ASIDE, *ENDINGS} - {"postpone", "fix_date"}):
        take(after := copy_of(file), tier, offer)
        assert after.events[-1].action == offer.action


@many
@given(files(), st.integers(0, 60))
def test_an_office_above_is_never_charged_without_days_of_its_own(file, days):
    """They are a decision past its target, or a whole file that was not passed on that day."""
    file.today += timedelta(days)
    exercise = file.judged.exercise
    for missed, tier in file.charges().items():
        stays = [review for review in exercise.reviews if review.stage == tier and review.start]
        ends = [review.ended_by.on if review.ended_by else file.today for review in stays]
        overran = any(PLAIN.count(s.start, end) > 5 for s, end in zip(stays, ends, strict=True))
        arrived = file.owed(f"scenario_to_{missed}").received_on or file.today
        ways_out = [s.ended_by for s in stays if s.start <= arrived and not s.is_renewed][-1:]
        kept = any(not end or end.action != "return" or end.on > arrived for end in ways_out)
        assert tier == "company" or overran or (kept and (tier, missed) == ("parent", "ministry"))


@many
@given(files(), st.integers(1, 60))
def test_holding_later_never_improves_a_verdict(file, days):
    announced = file.judged.exercise.latest_day
    assume(announced >= file.today)
    on_the_day, afterwards = held(file, announced), held(file, announced + timedelta(days))
    on_the_day.today = afterwards.today
    assert days_late(afterwards) == days_late(on_the_day)
    assert afterwards.charges() == on_the_day.charges()
    assert lasting_flags(afterwards) > lasting_flags(on_the_day)


@many
@given(files(), st.integers(1, 45))
def test_postponing_openly_is_never_worse_than_holding_on_that_day_unannounced(file, days):
    exercise = file.judged.exercise
    to = max(exercise.day, file.today) + timedelta(days)
    assume(exercise.state != "draft" and to <= exercise.postponable_until)
    openly, silently = held(postponed(file, to), to), held(file, to)
    assert all(late <= days_late(silently)[stage] for stage, late in days_late(openly).items())
    assert lasting_flags(openly) <= lasting_flags(silently)
    assert companys_misses(openly) <= companys_misses(silently)


@many
@given(files(), st.integers(0, 90))
def test_following_the_advised_date_gives_on_time(file, days):
    file.today += timedelta(days)
    earliest = file.judged.earliest_date
    remedies = [f.remedy.text("en") for f in file.judged.flags if f.code in ("late", "overdue")]
    advice = [remedy for remedy in remedies if "earliest lawful" in remedy]
    assume(advice)

    if "new round" in advice[0]:
        file.do("withdraw")
    if "new round" in advice[0] or "plan's dates" in advice[0]:
        file.do("revise", plan=replace(file.judged.exercise.plan, dates=(earliest,)))
    elif "can be postponed" in advice[0]:
        file = postponed(file, earliest)
    else:
        [(tier, offer)] = open_to(file, ["allow_postponement"])
        take(file, tier, offer)
    clear_today(file).do("hold", short(file.judged.exercise.day))
    assert {owed.status(file.today) for owed in notices(file)} == {"on_time"}
    assert lasting_flags(file) == set()


@many
@given(files(aside=ASIDE + ENDINGS), st.booleans())
def test_ruling_actions_out_before_their_trial_loses_none(file, is_held):
    file = held(file, file.today) if is_held else file

    def available():
        return [file.available(tier) for tier in TIERS]

    with patch("workflow.available_actions._may_fit", return_value=True):
        by_trial_alone = available()
    assert available() == by_trial_alone
