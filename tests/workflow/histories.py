"""Random histories of one file: whatever the offices may do next, on days that creep forward."""

from contextlib import suppress
from datetime import timedelta

from hypothesis import strategies as st

from language import Refusal
from tests.workflow.file import File, day, short, staff
from workflow import available_actions, available_paper_actions

TIERS = ("company", "parent", "ministry")
KINDS = [("tabletop", 3), ("operational", 3), ("operational", 1)]
FORWARD = ("submit", "receive", "approve")
ASIDE = (
    *("return", "withdraw", "fix_date", "waive", "send", "confirm"),
    *("postpone", "allow_postponement", "refuse_postponement"),
)
ENDINGS = ("reject", "cancel")


def open_to(file, actions):
    """Each offer of those actions that is not blocked, with the tier that has it."""
    exercise = file.judged.exercise
    return [
        (tier, offer)
        for tier in TIERS
        for find in (available_actions, available_paper_actions)
        for offer in find(exercise, staff(tier), file.circumstances, file.today)
        if offer.action in actions and not offer.blocked
    ]


def take(file, tier, offer, **fields):
    if offer.needs_waiver:
        fields["waiver"] = "accepted"
    file.do(offer.action, stage=offer.stage, by=tier, from_paper=offer.from_paper, **fields)


def clear_today(file):
    """Every office does its part at once."""
    while own := [found for found in open_to(file, FORWARD) if not found[1].from_paper]:
        take(file, *own[0])
    return file


def copy_of(file):
    copy = File.__new__(File)
    vars(copy).update(vars(file), events=list(file.events))
    return copy


def files(aside=ASIDE):
    """Plain random choices, since Hypothesis's own favour files that never leave the company."""
    return st.builds(_random_file, st.randoms(use_true_random=True), st.just(aside))


def _random_file(random, aside):
    """One that has not been held. Two steps in three take it forward."""
    proposed = sorted(random.sample(range(30), random.randint(1, 3)))
    dates = [short(day("09/10") + timedelta(days)) for days in proposed]
    file = File(*random.choice(KINDS), dates=dates, days=random.randint(1, 3)).prepared()
    for _ in range(random.randint(2, 14)):
        file.today += timedelta(random.choice([0, 0, 0, 1, 2, 4, 9, 17]))
        if possible := open_to(file, random.choice([FORWARD, FORWARD, aside])):
            tier, offer = random.choice(possible)
            with suppress(Refusal):  # a date or a stage that was drawn may be refused
                take(file, tier, offer, **_particulars(random, file, offer))
    return file


def _particulars(random, file, offer):
    exercise = file.judged.exercise
    if offer.action == "postpone":
        return {"date": max(exercise.day, file.today) + timedelta(random.randint(1, 30))}
    if offer.action == "fix_date":
        return {"date": random.choice(exercise.plan.proposed)}
    if offer.action == "return":
        return {"to": random.choice([None, "committee" if offer.stage == "parent" else "parent"])}
    return {}
