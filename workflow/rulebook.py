"""A rulebook holds an authority's tiers, paths, periods, documents and checklist, as data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cache, cached_property
from typing import Annotated, Literal, dataclass_transform, get_args
from zoneinfo import ZoneInfo

from pydantic import BeforeValidator, ConfigDict, Field, PositiveInt

from calendars import GREGORIAN, JALALI, Months, read_date, read_weekend
from language import LANGUAGES, BadInput, Chosen, Dialect, Label, Language, Message, Tag

RowNeed = Literal["required", "expected", "optional"]
Feature = Literal["correspondence", "incident_advice"]
"""A rulebook names these. Whether it has any other feature follows from its rules."""
Layout = Literal["objectives", "meetings", "incidents", "hazards", "report", "sector_reports"]
"""A document with one of these layouts can be entered as tables, in place of a file."""
PlainKind = Literal["grade", "done", "aspects", "remark"]
"""A criterion is graded, is done or not, has positives and negatives, or takes a remark alone."""

_Count = Annotated[int, Field(ge=0, le=1000)]
_Period = Annotated[int, Field(ge=1, le=1000)]
_Months = Annotated[int, Field(ge=0, le=60)]
_Words = Annotated[str, Field(pattern=r"^[^{}|]+$")]


def _read_day(value: object) -> date:
    """Read a Jalali or a Gregorian day. The year tells them apart."""
    try:
        return read_date(str(value))
    except BadInput as refusal:
        raise ValueError(str(refusal)) from None


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
class _Part:
    """A part is equal only to itself, so that it is quick as the key of a cache."""

    __pydantic_config__ = ConfigDict(extra="forbid")

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, eq=False, kw_only=True)(cls)


class CalendarRules(_Part):
    country: str
    time_zone: ZoneInfo
    weekend: tuple[str, ...]
    months: Literal["jalali", "gregorian"] = "jalali"

    @property
    def system(self) -> Months:
        return JALALI if self.months == "jalali" else GREGORIAN

    @property
    def usual_language(self) -> Chosen:
        return "fa" if self.months == "jalali" else "en"

    def locale(self, chosen: Chosen) -> Tag:
        return "en-GB" if (chosen, self.months) == ("en", "gregorian") else chosen

    def moved(self, day: date, months: int, days: int) -> date:
        return (self.system.add(day, months) if months else day) + timedelta(days=days)

    @cached_property
    def weekend_days(self) -> frozenset[int]:
        return read_weekend(self.weekend)

    def day_of(self, instant: datetime) -> date:
        return instant.astimezone(self.time_zone).date()


class Counting(_Part):
    receipt_day_counts: bool = True
    at_risk_working_days: _Count = 3
    acknowledge_working_days: _Count = 3
    decision_working_days: _Period = 5
    late_needs_waiver: bool = False
    duties_wait_for_open_day: bool = False
    """A duty that falls due on a day off is due on the receiving office's next open day."""
    shortest_duty_days: _Period | None = None
    """If given, the next exercise shortens a duty's time only once it is held, and to no less."""


class ReminderSchedule(_Part):
    """Every number here counts working days."""

    from_time: time = time(7)
    working_days_ahead: tuple[_Count, ...] = (10, 5, 2, 1, 0)
    overdue_every: _Period = 3
    escalate_from: _Period = 2
    others_every: _Period = 5


class Proposals(_Part):
    most_dates: Annotated[int, Field(ge=1, le=50)] = 3
    longest_window_days: _Period = 15
    longest_postponement_days: _Period = 90
    """They count from the round's last proposed date. A later day takes a new round."""


class Level(_Part):
    label: Label
    after: int | None = None


class Stage(_Part):
    label: Label
    tier: str
    signatories: tuple[str, ...] = ()
    resolution: str | None = None


class DocumentKind(_Part):
    label: Label
    frozen: bool = False
    """It is needed for submission, and cannot be changed for the rest of the round."""
    confidential: bool = False
    restricted: bool = False
    """Only the approvers of the exercise's own office open it, and the named evaluators."""
    for_assisting: bool = False
    optional: bool = False
    after: str | None = None
    """The document that must be there first."""
    layout: Layout | None = None
    by_evaluators: bool = False
    """Evaluators attach it too."""


class Step(_Part):
    stage: str
    working_days: _Period | None = None
    months: _Months = 0
    days: _Count = 0
    target: bool = False
    documents: tuple[str, ...] = ()
    approves: bool = False

    @cached_property
    def receives(self) -> bool:
        return bool(self.documents)

    @cached_property
    def main_document(self) -> str:
        """Return the document whose arrival meets the deadline."""
        return self.documents[0]

    @cached_property
    def key(self) -> str:
        """Return the key of the obligation to give this office its notice."""
        return f"{self.main_document}_to_{self.stage}"


class Path(_Part):
    label: Label
    section: str | None = None
    role: str = "organiser"
    types: tuple[str, ...]
    levels: tuple[int, ...]
    steps: tuple[Step, ...]
    organises: bool = True
    """Only an organiser has the checklist, the experience test and the duties."""
    before_submission: dict[str, _Period] = field(default_factory=dict)
    before_holding: dict[str, _Period] = field(default_factory=dict)
    """How many of each document must be attached by then."""
    advised_before_holding: dict[str, _Period] = field(default_factory=dict)
    """A lack of these is flagged, and refuses nothing."""

    @cached_property
    def receipts(self) -> list[Step]:
        return [step for step in self.steps if step.receives]

    @cached_property
    def own_steps(self) -> list[Step]:
        """List the steps that the file takes before it leaves the company."""
        return [step for step in self.steps if not step.receives]

    def step(self, stage: str | None) -> Step | None:
        return self._by_stage.get(stage)

    @cached_property
    def _by_stage(self) -> dict[str | None, Step]:
        return {step.stage: step for step in self.steps}

    def before(self, step: Step) -> tuple[Step, ...]:
        return self.steps[: list(self._by_stage).index(step.stage)]

    def approving_before(self, step: Step) -> Step | None:
        """Return the nearest earlier step that approves, to which this one can return a file."""
        return next((earlier for earlier in reversed(self.before(step)) if earlier.approves), None)

    def after(self, step: Step) -> tuple[Step, ...]:
        return self.steps[list(self._by_stage).index(step.stage) + 1 :]


class Duty(_Part):
    to: tuple[str, ...]
    section: str | None = None
    days: _Count = 0
    months: _Months = 0
    target: bool = False
    before_next_exercise: bool = False


class ChecklistRow(_Part):
    label: Label
    need: RowNeed = "required"
    types: tuple[str, ...] = ()
    levels: tuple[int, ...] = ()
    incident_forms: _Count = 0
    part: str | None = None
    """The part of a scenario's content that fills it."""
    document: str | None = None
    """The row counts as ticked once this document is entered as tables."""

    def need_for(self, type: str, level: int) -> RowNeed:
        applies = (not self.types or type in self.types) and (
            not self.levels or level in self.levels
        )
        return self.need if applies else "optional"


class RegisterWords(_Part):
    headings: dict[str, Label] = field(default_factory=dict)
    """Each heading stands under the key of a step from paper."""
    spellings: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Other words for a type, a level, a role or a column, by its key."""


class Form(_Part):
    label: Label
    criteria: dict[int, Label]
    kinds: dict[PlainKind, tuple[int, ...]] = field(default_factory=dict)
    """Each kind has the numbers of its criteria. Any other criterion is graded."""
    unplanned_incidents: bool = False

    def kind_of(self, number: int) -> PlainKind:
        return next((kind for kind, numbers in self.kinds.items() if number in numbers), "grade")


class EvaluationRules(_Part):
    grades: dict[PositiveInt, Label] = field(default_factory=dict)
    """A higher grade is a better one."""
    forms: dict[str, Form] = field(default_factory=dict)
    default_forms: tuple[str, ...] = ()
    """An exercise starts with these forms. If none is named, it starts with all."""
    poor_needs_fault: bool = False
    """A file with a poor score and no fault is flagged."""
    final_report: str | None = None
    """The drafted report takes its title and its text from this document."""

    def is_poor(self, grade: int) -> bool:
        """A poor grade is one below the middle of the scale."""
        return grade < (min(self.grades) + max(self.grades)) / 2


class Rulebook(_Part):
    name: str
    version: PositiveInt
    label: Label
    calendar: CalendarRules
    tiers: dict[str, Label]
    types: dict[str, Label]
    levels: dict[_Period, Level]
    stages: dict[str, Stage]
    documents: dict[str, DocumentKind]
    paths: dict[str, Path]
    effective_from: Annotated[date, BeforeValidator(_read_day)] | None = None
    """Before this day, an earlier version is in force."""
    planned_by: str | None = None
    checklist_before: Literal["submission", "holding"] = "submission"
    closes_after_corrections: bool = False
    counting: Counting = field(default_factory=Counting)
    reminders: ReminderSchedule = field(default_factory=ReminderSchedule)
    proposals: Proposals = field(default_factory=Proposals)
    roles: dict[str, Label] = field(
        default_factory=lambda: {"organiser": Label("برگزارکننده", "Organiser")}
    )
    states: dict[str, Label] = field(default_factory=dict)
    signatories: dict[str, Label] = field(default_factory=dict)
    duties: dict[str, Duty] = field(default_factory=dict)
    checklist: dict[_Period, ChecklistRow] = field(default_factory=dict)
    evaluation: EvaluationRules = field(default_factory=EvaluationRules)
    register_words: RegisterWords = field(default_factory=RegisterWords)
    languages: tuple[Chosen, ...] = ()
    """The pages offer these, and new users get the first."""
    words: dict[Chosen, dict[_Words, _Words]] = field(default_factory=dict)
    """In each language, the authority's own words stand under those that they replace."""
    features: tuple[Feature, ...] = get_args(Feature)

    @cached_property
    def offered_languages(self) -> tuple[Chosen, ...]:
        return self.languages or tuple(dict.fromkeys([self.calendar.usual_language, "fa", "en"]))

    @cache  # noqa: B019
    def dialect(self, chosen: Chosen) -> Language:
        """Return a language as this authority speaks it, with its words and its calendar."""
        tag = self.calendar.locale(chosen)
        return Dialect(tag, self.words[chosen]) if self.words.get(chosen) else tag

    @cached_property
    def dialects(self) -> list[Language]:
        """List every wording in which someone may have been given a heading to send back."""
        return [*LANGUAGES, *map(self.dialect, self.words)]

    @cached_property
    def owner(self) -> str:
        """Return the tier that holds exercises."""
        return next(reversed(self.tiers))

    @cached_property
    def planner(self) -> str:
        """Return the tier that drafts and submits them."""
        return self.planned_by or self.owner

    @cached_property
    def has_content(self) -> bool:
        """Say whether its checklist can be filled from a scenario's content."""
        return any(row.part for row in self.checklist.values())

    @cached_property
    def deciding_stages(self) -> list[str]:
        """List the stages that approve a file, or that decide on it when it comes late."""
        steps = [step for path in self.paths.values() for step in path.steps]
        deciding = {step.stage for step in steps if step.approves or self.can_refer(step)}
        return [stage for stage in self.stages if stage in deciding]

    def can_refer(self, step: Step) -> bool:
        """Say whether a late receipt here sends the file to review, for a waiver."""
        return self.counting.late_needs_waiver and step.receives and not step.target

    @cached_property
    def has_binding_notice(self) -> bool:
        """Say whether any office must have the file by a deadline, and not only by a target."""
        return any(not step.target for path in self.paths.values() for step in path.receipts)

    @cached_property
    def has_binding_duty(self) -> bool:
        return any(not duty.target for duty in self.duties.values())

    @cached_property
    def needs_experience(self) -> bool:
        return any(level.after for level in self.levels.values())

    @cached_property
    def has_assisting(self) -> bool:
        return any(kind.for_assisting for kind in self.documents.values())

    @cached_property
    def layouts(self) -> dict[str, Layout]:
        """Map each document that can be entered as tables to its layout."""
        return {name: kind.layout for name, kind in self.documents.items() if kind.layout}

    def tier_of(self, stage: str) -> str:
        """Return a stage's tier.

        What is at no stage, such as a correction, is the company's own.
        """
        return self.stages[stage].tier if stage in self.stages else self.owner

    @cached_property
    def owed_after(self) -> list[tuple[str, str]]:
        """Return each stage with each document that an organiser owes it after the exercise."""
        return [(stage, kind) for kind, duty in self.duties.items() for stage in duty.to]

    @cache  # noqa: B019
    def owed_to(self, stage: str) -> list[str]:
        return [kind for to, kind in self.owed_after if to == stage]

    @cached_property
    def _ranks(self) -> dict[str, int]:
        return {tier: rank for rank, tier in enumerate(self.tiers)}

    def is_above(self, tier: str, other: str) -> bool:
        return self._ranks[tier] < self._ranks[other]

    def is_beyond(self, stage: str | None, tier: str) -> bool:
        """Say whether a stage belongs to an office above that tier."""
        return stage in self.stages_above(tier)

    @cache  # noqa: B019
    def stages_above(self, tier: str) -> set[str]:
        return {name for name, stage in self.stages.items() if self.is_above(stage.tier, tier)}

    def tier_above(self, tier: str) -> str | None:
        return next((other for other in reversed(self.tiers) if self.is_above(other, tier)), None)

    def tier_below(self, tier: str) -> str | None:
        return next((other for other in self.tiers if self.is_above(tier, other)), None)

    @cache  # noqa: B019
    def path_for(self, type: str, level: int, role: str) -> Path:
        require_one_of(self.types, type, "type")
        require_one_of(self.levels, level, "level")
        require_one_of(self.roles, role, "role")
        return self.paths_for(type, level, role)[0]

    def paths_for(self, type: str, level: int, role: str) -> list[Path]:
        paths = self.paths.values()
        return [p for p in paths if p.role == role and type in p.types and level in p.levels]

    def notice(self, step: Step) -> int:
        """Return the working days to count back, the day of receipt among them."""
        assert step.working_days is not None
        return step.working_days + (0 if self.counting.receipt_day_counts else 1)

    def issuer(self, document: str) -> str | None:
        """Return the stage whose approval creates this document."""
        return self._issuers.get(document)

    @cached_property
    def _issuers(self) -> dict[str, str]:
        return {stage.resolution: name for name, stage in self.stages.items() if stage.resolution}

    @cache  # noqa: B019
    def rows(self, need: RowNeed, type: str, level: int) -> list[int]:
        return [n for n, row in self.checklist.items() if row.need_for(type, level) == need]

    def document_labels(self, kinds: list[str] | tuple[str, ...]) -> list[Label]:
        return [self.documents[kind].label for kind in kinds]


def in_force(versions: Sequence[Rulebook], day: date) -> Rulebook:
    """Choose among a rulebook's versions, oldest first. The first also serves any earlier day."""
    begun = [version for version in versions if (version.effective_from or day) <= day]
    return begun[-1] if begun else versions[0]


def require_one_of(
    known: Mapping[str, object] | Mapping[int, object], value: object, field: str
) -> None:
    if value not in known:
        message = Message("“{value}” is not one of {known}.", value=value, known=list(known))
        raise BadInput("unknown_value", message, field=field)
