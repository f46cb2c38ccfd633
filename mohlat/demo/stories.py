"""A story is the course of one of the demo's files, and how it strays from a tidy one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from mohlat.demo.content import GRADES, SHEETS
from workflow import Path, Rulebook


@dataclass(frozen=True)
class Story:
    type: str
    level: int
    ahead: int
    """The exercise is this many working days from today. Steps after today are not taken."""
    role: str = "organiser"
    until: str | None = None
    """The last step that anyone takes."""
    late: Mapping[str, int] = field(default_factory=dict)
    """The working days by which a step slips, and with it all before the exercise."""
    incomplete: bool = False
    """The parent gets the scenario alone."""
    with_content: bool = False
    """The scenario is given as tables. Once held, it is evaluated too."""
    absent_rows: tuple[int, ...] = ()
    ending: tuple[str, dict[str, Any]] | None = None
    """Who records what, two working days after the last step."""
    then: tuple["Beat", ...] = ()
    """What happens after `until`. A `date` is in working days after the exercise."""
    days: int = 1
    evaluated: bool = False


@dataclass(frozen=True)
class Beat:
    name: str
    before: int
    """The step is this many working days before the exercise."""
    tier: str
    event: dict[str, Any]


_RETURNED = "parent", {"action": "return", "stage": "parent", "reason": "جدول ۹ کامل نیست."}
_REJECTED = (
    "parent",
    {"action": "reject", "stage": "parent", "reason": "با مانور سراسری تداخل دارد."},
)
_CANCELLED = "company", {"action": "cancel", "reason": "به‌علت تعمیرات اساسی لغو شد."}
_UNCLEARED = "parent", {"action": "report_uncleared", "reason": "بدون تأیید برگزار شد."}

THE_LAST_ENTRY = 0
"""As an `event`, this stands for the number of the file's last entry."""

_SIGNED = [{"title": "director_general", "name": "مدیرکل نمونه"}]


def _beat(before: int, tier: str, action: str, **particulars: Any) -> Beat:
    return Beat(action, before, tier, {"action": action, **particulars})


_ASKS_TO_POSTPONE = _beat(8, "company", "postpone", date=5, reason="هشدار هواشناسی برای روز مانور")
_POSTPONED = (
    _ASKS_TO_POSTPONE,
    _beat(7, "parent", "allow_postponement"),
    _beat(-5, "company", "hold"),
)
_RETURNED_AFTER_A_MONTH = _beat(10, "parent", "return", stage="parent", reason="جدول ۴ کامل نیست.")
_UNSIGNED = _beat(
    22, "ministry", "return", stage="ministry", to="parent", reason="مصوبه امضا ندارد."
)
_WITH_CONDITIONS = _beat(
    26, "parent", "approve", stage="parent", signatories=_SIGNED, conditions="با حضور آتش‌نشانی"
)
_PAPER_IS_AHEAD = (
    _beat(15, "parent", "approve", stage="committee", from_paper=True, day_unknown=True),
    _beat(15, "parent", "receive", stage="parent"),
)
_WRITTEN_OFF = tuple(
    _beat(-125, office, "write_off", stage=office, reason="مستندات در سیل از بین رفت.")
    for office in ("parent", "ministry")
)
_HELD_ANYWAY = _beat(0, "ministry", "report_uncleared", reason="با وجود رد برگزار شد.")
_HELD_UNANNOUNCED = (
    _beat(9, "company", "relabel", title="قطع گسترده ارتباطات", reason="عنوان نادرست بود."),
    _beat(-4, "company", "hold"),
)
_MENDED_LATER = (
    _beat(
        4,
        "parent",
        "correct",
        event=THE_LAST_ENTRY,
        letter_no="۷۷۳۱/ص",
        reason="شماره نامه اشتباه بود.",
    ),
    _beat(3, "ministry", "approve", stage="parent", from_paper=True),
    _beat(2, "parent", "waive", stage="parent", waiver="تأخیر به‌علت سیل پذیرفته شد."),
)
_QUERIED = (
    _beat(23, "parent", "comment", row=13, note="سهم آتش‌نشانی با متن سناریو نمی‌خواند."),
    _beat(22, "company", "comment", event=THE_LAST_ENTRY, note="رقم درست ۲۰ درصد است."),
    _beat(22, "parent", "comment", internal=True, note="تأخیر به‌علت تعطیلی استان بوده است."),
)
_CHASED = _beat(-3, "parent", "remind", note="لطفاً وضعیت برگزاری را اعلام کنید.")
_BY_MISTAKE = _beat(30, "parent", "cancel", mistake=True, reason="پرونده اشتباهی باز شده بود.")

SHOWCASED = (
    Story("operational", 3, -150, evaluated=True),
    Story("operational", 2, -30, until="reports", with_content=True),
    Story("tabletop", 3, 4),
    Story("tabletop", 2, 8, until="parent_sent"),
    Story("operational", 3, 17, until="committee_approved"),
    Story("operational", 2, 22, until="parent_received", late={"parent_sent": 6}, then=_QUERIED),
    Story("operational", 3, 18, until="parent_received", incomplete=True, absent_rows=(22, 26)),
    Story("operational", 2, 33, with_content=True),
    Story("operational", 1, 38, until="register", absent_rows=(13, 20, 21)),
    Story("operational", 3, 7, until="ministry_received", then=(_ASKS_TO_POSTPONE,), days=2),
    Story("operational", 3, 14, until="submit", then=_PAPER_IS_AHEAD),
    Story("tabletop", 2, 8, until="register"),  # a twin of the fourth
)
OTHERS = (
    Story("operational", 1, -170),
    Story("tabletop", 3, -140, until="reports"),
    Story("operational", 3, -120, late={"parent_sent": 6}),
    Story("tabletop", 1, -100, evaluated=True),
    Story("operational", 2, -90, late={"parent_approved": 6}),
    Story("operational", 3, -70, evaluated=True),
    Story("tabletop", 3, -60, role="participant"),
    Story("operational", 2, -50, until="parent_received", ending=_REJECTED),
    Story("operational", 3, -40, until="hold"),
    Story("tabletop", 2, -35, until="committee_approved", ending=_CANCELLED),
    Story("tabletop", 3, -25),
    Story("operational", 3, -12, until="submit", late={"submit": 23}, ending=_UNCLEARED),
    Story("operational", 3, -6, until="ministry_received", then=(_CHASED,)),
    Story("operational", 1, -3),
    Story("operational", 2, 9),
    Story("operational", 1, 14, until="ministry_received"),
    Story("operational", 2, 17, until="ministry_sent"),
    Story("operational", 1, 21),
    Story("operational", 3, 13, until="ministry_sent"),
    Story("operational", 2, 12, role="participant", until="ministry_sent"),
    Story("operational", 2, 24, until="parent_received", ending=_RETURNED),
    Story("operational", 1, 27),
    Story("operational", 2, 30),
    Story("tabletop", 1, 19),
    Story("operational", 3, 28),
    Story("operational", 3, -20, until="ministry_received", then=_POSTPONED),
    Story(
        "operational",
        3,
        9,
        until="parent_received",
        late={"register": -20},
        then=(_RETURNED_AFTER_A_MONTH,),
    ),
    Story("operational", 1, 20, until="ministry_received", then=(_UNSIGNED,)),
    Story("operational", 2, 25, until="parent_received", then=(_WITH_CONDITIONS,)),
    Story("tabletop", 3, -130, until="hold", then=_WRITTEN_OFF),
    Story("operational", 2, -15, until="parent_received", ending=_REJECTED, then=(_HELD_ANYWAY,)),
    Story("operational", 2, 26, until="submit", then=(_BY_MISTAKE,)),
    Story(
        "operational", 3, 1, until="parent_received", late={"parent_sent": 15}, then=_MENDED_LATER
    ),
    Story("operational", 3, -10, until="ministry_received", then=_HELD_UNANNOUNCED),
)


def beats(rulebook: Rulebook, story: Story) -> Iterator[Beat]:
    slip = 0
    for beat in _model_course(rulebook, rulebook.path_for(story.type, story.level, story.role)):
        slip += story.late.get(beat.name, 0)
        before = beat.before - slip if beat.before > 0 else beat.before
        alone = story.incomplete and beat.name == "parent_received"
        event = beat.event | ({"documents": ["scenario"]} if alone else {})
        yield Beat(beat.name, before, beat.tier, event)
        if beat.name == "hold" and (story.with_content or story.evaluated):
            yield from _lessons(rulebook, story)
        if beat.name == story.until:
            if story.ending:
                yield Beat("ending", before - 2, *story.ending)
            yield from story.then
            return


def _lessons(rulebook: Rulebook, story: Story) -> Iterator[Beat]:
    """Each exercise that is evaluated finds the same weak point, so that one fault comes back."""
    grades = {n: max(2, grade - (n + story.ahead) % 2) for n, grade in GRADES.items()}
    for sheet in SHEETS if story.with_content else [{"form": "general", "grades": grades}]:
        yield _beat(-1, rulebook.owner, "evaluate", evaluator="ارزیاب نمونه", **sheet)
    fault = {"fault": "مولد سیار دیر رسید.", "remedy": "استقرار دائم مولد", "owner": "بهره‌برداری"}
    yield _beat(-2, rulebook.owner, "report_fault", form="general", criterion=3, **fault)
    if not story.with_content:
        yield _beat(-12, rulebook.owner, "remedy", event=THE_LAST_ENTRY)


def _model_course(rulebook: Rulebook, path: Path) -> Iterator[Beat]:
    company = rulebook.owner
    first = rulebook.notice(path.receipts[0])
    yield Beat("register", first + 15, company, {})
    yield Beat("submit", first + 10, company, {"action": "submit"})
    sender = company
    for step in path.steps:
        name, stage = step.stage, rulebook.stages[step.stage]
        decided = first + 7
        if step.receives:
            arrives = rulebook.notice(step) + (4 if sender == company else 3)
            yield Beat(f"{name}_sent", arrives + 1, sender, {"action": "send", "stage": name})
            yield Beat(
                f"{name}_received", arrives, stage.tier, {"action": "receive", "stage": name}
            )
            decided = arrives - 3
        signed = [
            {"title": t, "name": f"{rulebook.signatories[t].fa} نمونه"} for t in stage.signatories
        ]
        approval = {"action": "approve", "stage": name, "signatories": signed}
        yield Beat(f"{name}_approved", decided, stage.tier, approval)
        sender = stage.tier
    yield Beat("hold", 0, company, {"action": "hold"})
    reports = [kind for kind, duty in rulebook.duties.items() if duty.target]
    for name, before, kinds in (("reports", -14, reports), ("duty_forms", -22, ["duty_forms"])):
        if path.organises:
            for office in ("parent", "ministry"):
                receipt = {"action": "receive", "stage": office, "documents": kinds}
                yield Beat(name if office == "ministry" else "", before, office, receipt)
