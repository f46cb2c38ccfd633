"""A caller sends these inputs to register an exercise, and to record its events."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field, StrictBool, TypeAdapter, ValidationError

from secretariat.fields import (
    ClockTime,
    Date,
    DayOnPaper,
    Input,
    InvalidFields,
    Line,
    Number,
    Prose,
    Word,
)
from workflow import Answer, Body, Fault, Plan, Scores, Signatory, UnplannedIncident, Window


class ProposedWindow(Input):
    first: Date = Field(alias="from")
    last: Date = Field(alias="to")


class OtherBody(Input):
    name: Line = Field(examples=["آتش‌نشانی"])
    share: Annotated[Number, Field(le=100)] = Field(examples=[20])
    """Its share of the exercise, in per cent."""
    organisation: Word | None = None
    """Its code, if it is an assisting company in the same tree."""


class Proposal(Input):
    title: Line = Field(examples=["سیلاب در حوضه بالادست"])
    type: Word = Field(examples=["operational"])
    """`tabletop` or `operational`."""
    level: Number = Field(examples=[3])
    """1 is the largest, and 3 the smallest."""
    role: Word = "organiser"
    """`organiser` or `participant`."""
    dates: list[Date] = Field([], max_length=50, examples=[["1406/03/10"]])
    """Give one to three dates, or else `window`."""
    window: ProposedWindow | None = None
    reference: Word | None = Field(None, examples=["06-101"])
    """The file's number in the secretariat's register. A company uses each only once."""
    bodies: list[OtherBody] = Field([], max_length=100)
    """The other bodies that take part."""
    days: Number = Field(1, examples=[1])
    """How many days it lasts. Notice counts from the first, and the duties from the last."""

    def plan(self) -> Plan:
        window = Window(self.window.first, self.window.last) if self.window else None
        bodies = tuple(Body(body.name, body.share, body.organisation) for body in self.bodies)
        return Plan(
            title=self.title,
            type=self.type,
            level=self.level,
            role=self.role,
            dates=tuple(sorted(self.dates)),
            window=window,
            reference=self.reference,
            bodies=bodies,
            days=self.days,
        )


def _example(**body: Any) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": [body]})


_PLAN = {"title": "سیلاب در حوضه بالادست", "type": "operational", "level": 3}


class NewExercise(Proposal):
    model_config = _example(organisation="water-north", **_PLAN, dates=["1406/03/10"])

    organisation: Word
    """The company's code."""
    from_paper: dict[Word, DayOnPaper] | None = Field(None, max_length=50)
    """For a file that the offices below never entered, the days of its earlier steps:
    `committee_approved`, `parent_received`, `parent_approved`, `ministry_received`,
    `ministry_approved`, `held_on`, and the other columns of a register."""


class Revision(Proposal):
    model_config = _example(**_PLAN, dates=["1406/03/17", "1406/03/24"])

    version: Number | None = None


class NewOrder(Input):
    model_config = _example(
        **_PLAN, dates=["1406/03/10"], organisations=["water-north"], letter_no="۱۴۰۵/۱۲۰"
    )

    title: Line
    type: Word
    level: Number
    dates: list[Date] = Field([], max_length=50)
    """Give one to three dates, or else `window`."""
    window: ProposedWindow | None = None
    organisations: list[Word] = Field(min_length=1, max_length=500)
    """The codes of the companies."""
    letter_no: Word | None = None

    def plan(self) -> Plan:
        window = Window(self.window.first, self.window.last) if self.window else None
        dates = tuple(sorted(self.dates))
        return Plan(self.title, self.type, self.level, dates=dates, window=window)


class TickedChecklist(Input):
    present: list[Number] = Field(max_length=500, examples=[list(range(1, 29))])
    """The numbers of the rows that the scenario holds."""
    incident_forms: Number = Field(0, examples=[10])
    version: Number | None = None


class NewEvent(Input):
    action: str
    on: Date | None = None
    """The day it happened. Today, if left out."""
    letter_no: Word | None = Field(None, examples=["۱۴۰۴/ص/۷۷۳۱"])
    note: Prose | None = None
    version: Number | None = None
    """The version that the caller saw. If the exercise has changed since, the answer is 409."""
    from_paper: StrictBool = False
    """A step of an office below, which a clerk enters from the paper in hand."""

    def particulars(self) -> dict[str, Any]:
        """The fields of the event itself."""
        return {name: value for name, value in self if name not in ("action", "on", "version")}


class _MayLackItsDay(NewEvent):
    day_unknown: StrictBool = False
    """With `from_paper`: the paper shows that the step was taken, and not when."""


class PlainStep(_MayLackItsDay):
    action: Literal["submit", "hold"]


class Formality(NewEvent):
    action: Literal["confirm", "change_rulebook"]


class ReasonedStep(NewEvent):
    action: Literal["withdraw", "cancel", "report_uncleared"]
    reason: Prose
    duplicate_of: Number | None = None
    """On `cancel`: the id of the file that this one repeats."""
    mistake: StrictBool = False
    """On `cancel`, this says that the file should never have been opened.

    Like `duplicate_of`, it takes the file out of every report.
    """


class _Staged(NewEvent):
    stage: Word = Field(examples=["parent"])
    """`committee`, `parent` or `ministry`."""


class Dispatch(_Staged):
    action: Literal["send"]
    documents: list[Word] | None = Field(None, min_length=1, max_length=50)
    """These kinds went."""

    def particulars(self) -> dict[str, Any]:
        return super().particulars() | {"documents": tuple(dict.fromkeys(self.documents or ()))}


class Receipt(_Staged, _MayLackItsDay):
    action: Literal["receive"]
    documents: list[Word] | None = Field(None, min_length=1, max_length=50)
    """These kinds came. Before the exercise, the default is all that the stage needs."""

    def particulars(self) -> dict[str, Any]:
        return super().particulars() | {"documents": tuple(self.documents or ())}


class Signature(Input):
    title: Word = Field(examples=["director_general"])
    name: Line


class Approval(_Staged, _MayLackItsDay):
    action: Literal["approve"]
    signatories: list[Signature] = Field([], max_length=10)
    """`secretary` and `chair` for the committee, and `director_general` above it."""
    waiver: Prose | None = None
    """Why a file that came late is approved all the same."""
    conditions: Prose | None = None
    """What the company must do or observe. They show on the file and on annex 2."""

    def particulars(self) -> dict[str, Any]:
        signatories = tuple(Signatory(s.title, s.name) for s in self.signatories)
        return super().particulars() | {"signatories": signatories}


class Objection(_Staged):
    action: Literal["return", "reject"]
    reason: Prose
    to: Word | None = None
    """On `return`: the previous approving stage, if the file is to go back no further."""


class Waiver(_Staged):
    action: Literal["waive"]
    waiver: Prose


class WriteOff(_Staged):
    action: Literal["write_off"]
    reason: Prose


class FixedDate(NewEvent):
    action: Literal["fix_date"]
    date: Date


class Postponement(NewEvent):
    action: Literal["postpone"]
    date: Date
    """The new first day."""
    reason: Prose


class PostponementAllowed(NewEvent):
    action: Literal["allow_postponement"]
    reason: Prose | None = None


class PostponementRefused(NewEvent):
    action: Literal["refuse_postponement"]
    reason: Prose


class Relabelling(NewEvent):
    action: Literal["relabel"]
    title: Line | None = None
    reference: Word | None = None
    """Give this, `title`, or both."""
    reason: Prose


class GivenAnswer(Input):
    choice: Line | None = None
    """One of the criterion's choices."""
    done: bool | None = None
    positives: Prose | None = None
    negatives: Prose | None = None
    """These two are for a criterion of the kind `aspects`."""
    remark: Prose | None = None
    """A criterion of any kind takes one."""


class NotedIncident(Input):
    text: Prose
    injected_by: Line | None = None
    at: ClockTime | None = None
    remark: Prose | None = None


class Evaluating(NewEvent):
    action: Literal["evaluate"]
    form: Word = Field(examples=["general"])
    evaluator: Line
    site: Line | None = None
    """A second sheet of the same form, evaluator and site replaces the first."""
    grades: dict[Number, Number | None] = Field({}, max_length=500, examples=[{"1": 5, "2": 3}])
    """By criterion, from 1 (very poor) to 5. Leave out what was not seen."""
    answers: dict[Number, GivenAnswer] = Field({}, max_length=500)
    """By criterion, whatever is not a grade."""
    unplanned: list[NotedIncident] = Field([], max_length=100)
    """The incidents that nobody had planned."""

    def particulars(self) -> dict[str, Any]:
        grades = sorted((n, grade) for n, grade in self.grades.items() if grade is not None)
        given = {n: answer.model_dump(exclude_none=True) for n, answer in self.answers.items()}
        scores = Scores(
            self.form,
            self.evaluator,
            tuple(grades),
            self.site,
            tuple(Answer(number, **given[number]) for number in sorted(given) if given[number]),
            tuple(UnplannedIncident(**dict(incident)) for incident in self.unplanned),
        )
        common = super().particulars().items()
        return {"scores": scores} | {k: v for k, v in common if k in NewEvent.model_fields}


class FaultReport(NewEvent):
    action: Literal["report_fault"]
    fault: Prose
    remedy: Prose
    owner: Line
    """The person or unit that is to carry out the remedy."""
    due: Date
    form: Word | None = None
    criterion: Number | None = None
    """With `form`: the criterion that it was found under. Reports match faults by it."""

    def particulars(self) -> dict[str, Any]:
        fields = super().particulars()
        fault = Fault(*map(fields.pop, ("fault", "remedy", "owner", "due", "form", "criterion")))
        return {"fault": fault, **fields}


class Remedying(NewEvent):
    action: Literal["remedy"]
    event: Number
    """The number, in the history, of the fault's report."""


class Comment(NewEvent):
    action: Literal["comment"]
    note: Prose
    row: Number | None = None
    """The row of the checklist that it is about."""
    event: Number | None = None
    """The number, in the history, of the entry that it answers."""
    internal: StrictBool = False
    """Only the caller's office reads it. An answer to an internal comment is always internal."""

    def particulars(self) -> dict[str, Any]:
        fields = super().particulars()
        del fields["internal"]
        return fields


class Reminding(NewEvent):
    action: Literal["remind"]


class Voiding(NewEvent):
    action: Literal["void"]
    event: Number
    """Its number in the history."""
    reason: Prose


class Correction(NewEvent):
    action: Literal["correct"]
    event: Number
    """Its number in the history."""
    on: Date | None = None
    """The right day. Give this, the right `letter_no`, or both."""
    reason: Prose


AnyEvent = Annotated[
    PlainStep
    | ReasonedStep
    | Dispatch
    | Receipt
    | Approval
    | Objection
    | Waiver
    | WriteOff
    | Formality
    | FixedDate
    | Postponement
    | PostponementAllowed
    | PostponementRefused
    | Relabelling
    | Evaluating
    | FaultReport
    | Remedying
    | Comment
    | Reminding
    | Voiding
    | Correction,
    Field(discriminator="action"),
]
_ANY_EVENT: TypeAdapter[NewEvent] = TypeAdapter(AnyEvent)


def parse_event(data: Mapping[str, object]) -> NewEvent:
    try:
        return _ANY_EVENT.validate_python(dict(data))
    except ValidationError as error:
        # Pydantic puts the action before the name of each field.
        raise InvalidFields({**e, "loc": e["loc"][1:]} for e in error.errors()) from None
