"""An exercise's file with no database behind it. Days are Jalali, in 1404 unless they say."""

import pytest

from calendars import Calendar, jalali, published_holidays, read_date
from language import Refusal
from tests.sector import ALL_ROWS, COMMITTEE, DIRECTOR
from workflow import (
    UNKNOWN,
    Action,
    Actor,
    Checklist,
    Circumstances,
    Document,
    Event,
    OtherExercise,
    Plan,
    Signatory,
    assess,
    available_actions,
    packaged_source,
    read_rulebook,
    record,
    register,
)

ENERGY = read_rulebook(packaged_source())
NEXT_VERSION = ENERGY.version + 1


def energy_source(version, effective_from=None):
    """Give the packaged rulebook as another version of itself."""
    heading = f"\nversion = {version}"
    if effective_from:
        heading += f"\neffective_from = {effective_from}"
    return packaged_source().replace(f"\nversion = {ENERGY.version}", heading)


ENERGY_1 = read_rulebook(
    energy_source(1).replace("duties_wait_for_open_day = true\nshortest_duty_days = 30\n", "")
)
HEALTH = read_rulebook(packaged_source("health"))
PORTUGUESE = read_rulebook(packaged_source("portuguese"))
PLAIN = Calendar(published_holidays("IR"), ENERGY.calendar.weekend_days)


def day(text):
    return read_date(text if text.count("/") == 2 else f"1404/{text}")


def short(date):
    return date and jalali(date).removeprefix("1404/")


def held_before(level):
    return OtherExercise("earlier", level, day("1403/01/20"), self_declared=True)


def staff(tier):
    return Actor(tier, frozenset({"clerk", "approver"}))


def refusal(act, *arguments, **named):
    with pytest.raises(Refusal) as raised:
        act(*arguments, **named)
    return raised.value


class File:
    """The default exercise is on 09/25. At level 3 it is due on 09/04 and 09/11."""

    def __init__(self, type="operational", level=3, *, others=None, paper=None, by=None, **plan):
        self.rulebook = plan.pop("rulebook", ENERGY)
        self.today = day("08/01")
        self.calendar, self.next_exercise, self.next_held = PLAIN, None, None
        self.others = [held_before(3), held_before(2)] if others is None else others
        dates = tuple(map(day, plan.pop("dates", [] if "window" in plan else ["09/25"])))
        if paper is not None:
            paper = {key: UNKNOWN if text == UNKNOWN else day(text) for key, text in paper.items()}
            self.today = day("10/01")
        plan = Plan("سیلاب", type, level, dates=dates, **plan)
        actor = staff(by or self.rulebook.owner)
        self.events = register(self.rulebook, plan, paper, actor, self.circumstances, self.today)

    @property
    def circumstances(self):
        return Circumstances(
            lambda _tier, _edition: self.calendar,
            self.others,
            self.next_exercise,
            next_held=self.next_held,
            rulebook_in_force=ENERGY,
        )

    @property
    def judged(self):
        return assess(self.rulebook, self.events, self.circumstances, self.today)

    @property
    def state(self):
        return self.judged.exercise.state

    @property
    def flags(self):
        return [flag.code for flag in self.judged.flags]

    def flag(self, code):
        return next(flag for flag in self.judged.flags if flag.code == code)

    def owed(self, key):
        return next(owed for owed in self.judged.obligations if owed.key == key)

    def status(self, key):
        return self.owed(key).status(self.today)

    def available(self, tier):
        found = available_actions(self.judged.exercise, staff(tier), self.circumstances, self.today)
        return {(each.action, each.stage): each.blocked and each.blocked.code for each in found}

    def on(self, today):
        self.today = day(today)
        return self

    def do(self, action, on=None, stage=None, *, by=None, **fields):
        on = day(on) if on else self.today
        self.today = max(self.today, on)
        if action == "approve" and "signatories" not in fields:
            signed = COMMITTEE if stage == "committee" else DIRECTOR
            fields["signatories"] = tuple(Signatory(**signatory) for signatory in signed)
        is_the_stages = stage in ("parent", "ministry") and action != "send"
        by = by or (stage if is_the_stages else self.rulebook.owner)
        actor = staff(by) if isinstance(by, str) else by
        event = Event(Action(action), on, stage=stage, **fields)
        exercise = self.judged.exercise
        event, after = record(exercise, self.events, event, actor, self.circumstances, self.today)
        self.events.append(event)
        self.rulebook = after.rulebook
        return self

    def postpone(self, to, on=None, **fields):
        return self.do("postpone", on, date=day(to), reason="storm", **fields)

    def charges(self):
        """Who answers for each scenario that is late or overdue."""
        missed = [flag for flag in self.judged.flags if flag.code in ("late", "overdue")]
        return {f.obligation.removeprefix("scenario_to_"): f.charged_to for f in missed}

    def says(self, code):
        flag = self.flag(code)
        return f"{flag.message.text('en')} {flag.remedy.text('en')}"

    def attach(self, kind, on=None, **fields):
        return self.do("attach", on, document=Document(kind, reference="safe 2"), **fields)

    def prepared(self, rows=ALL_ROWS, incident_forms=10):
        self.do("checklist", checklist=Checklist(tuple(rows), incident_forms))
        return self.attach("scenario")

    def approved_by_committee(self):
        return self.prepared().do("submit", "08/02").do("approve", "08/03", "committee")

    def cleared(self):
        self.approved_by_committee()
        for step in self.judged.exercise.path.receipts:
            self.do("receive", stage=step.stage)
            if step.approves:
                self.do("approve", stage=step.stage)
        return self

    def number(self, action, stage=None):
        return next(e.number for e in self.events if (e.action, e.stage) == (action, stage))


def at_parent(on="09/01", **plan):
    return File(**plan).approved_by_committee().do("receive", on, "parent")


def held():
    return File().cleared().do("hold", "09/25")


def programme(on="07/20"):
    """Under the health rulebook, headquarters has submitted a programme. It is due on 07/25."""
    file = File(rulebook=HEALTH, by="headquarters").on(on)
    return file.attach("programme", by="headquarters").do("submit", by="headquarters")


def planned_in_portugal():
    """Under the Portuguese rulebook, a table-top exercise has been cleared."""
    file = File("ttx", 1, rulebook=PORTUGUESE).attach("planning_directive")
    return file.do("submit").do("receive", "08/03", "direction")


def held_in_portugal():
    file = planned_in_portugal().attach("planning_minutes").attach("operations_plan")
    return file.do("hold", "09/25")
