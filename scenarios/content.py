"""These are the tables and sections of the directive's scenario (§3). A `Label` is a heading."""

from typing import Annotated, Any, get_args

from pydantic import BaseModel, Field

import incidents
from language import Label
from scenarios.cells import (
    Amount,
    Count,
    Degree,
    Magnitude,
    Qualifications,
    Supply,
    Units,
    Yes,
)
from secretariat.fields import ClockTime, Essay, Input, Line, Number, Prose

MOST_ROWS = 500

_Asset = Annotated[Line, Label("نام دارایی یا فرایند", "asset")]
_Name = Annotated[Line, Label("نام و نام خانوادگی", "name")]
_Place = Annotated[Line, Label("مکان", "place")]
_Start = Annotated[ClockTime, Label("ساعت آغاز", "start")]
_Day = Annotated[Count, Label("روز مانور", "day of the exercise")]
_Count = Annotated[Count, Label("تعداد", "count")]
_Item = Annotated[Line, Label("ابزار، تجهیزات یا ماشین‌آلات", "item")]
_Skill = Annotated[Line, Label("تخصص", "skill")]
_Note = Annotated[Prose | None, Label("توضیحات", "note")]


class TableRow(Input):
    row: Number | None = None
    """Findings name the row by this number. If it is left out, its place in the list is used."""


class Author(TableRow):
    name: _Name
    position: Annotated[Line | None, Label("محل اشتغال و سمت", "position")] = None
    qualifications: Annotated[Qualifications, Label("ویژگی‌ها (۱ تا ۷)", "qualifications (1-7)")] = (
        Field([])
    )


class Threat(TableRow):
    name: Annotated[Line, Label("تهدید", "threat")]
    likelihood: Annotated[Degree, Label("احتمال", "likelihood")]
    severity: Annotated[Degree, Label("شدت", "severity")]
    dominant: Annotated[Yes, Label("غالب", "dominant")] = False
    chosen: Annotated[Yes, Label("منتخب", "chosen")] = False


class Asset(TableRow):
    name: _Asset
    vulnerability: Annotated[Prose, Label("نوع آسیب‌پذیری", "vulnerability")]
    degree: Annotated[Degree, Label("میزان آسیب‌پذیری", "degree")]


class Measure(TableRow):
    asset: _Asset
    action: Annotated[Prose, Label("اقدام", "action")]
    place: _Place
    start: _Start
    minutes: Annotated[Count | None, Label("مدت به دقیقه", "minutes")] = None
    day: _Day = 1

    @property
    def begins(self) -> int:
        """Count the minutes from the first day's midnight to the start."""
        return ((self.day - 1) * 24 + self.start.hour) * 60 + self.start.minute


class Equipment(TableRow):
    asset: _Asset
    item: _Item
    count: _Count = 1


class Skill(TableRow):
    asset: _Asset
    skill: _Skill
    count: _Count = 1


class Person(TableRow):
    asset: _Asset
    skill: _Skill
    name: _Name
    workplace: Annotated[Line | None, Label("محل اشتغال", "workplace")] = None
    phone: Annotated[Line | None, Label("شماره تماس", "phone")] = None
    equipment: Annotated[Prose | None, Label("تجهیزات مرتبط", "equipment")] = None


class EquipmentStatus(TableRow):
    item: _Item
    status: Annotated[Supply, Label("وضعیت", "status")]
    lender: Annotated[Line | None, Label("تأمین موقت از", "borrowed from")] = None


class BudgetLine(TableRow):
    item: Annotated[Line, Label("سرفصل", "item")]
    rials: Annotated[Amount, Label("مبلغ به ریال", "rials")]
    source: Annotated[Line | None, Label("محل تأمین", "source")] = None
    note: _Note = None


class TollInput(Input):
    dead: Annotated[Amount | None, Label("کشته", "dead")] = None
    injured: Annotated[Amount | None, Label("مصدوم", "injured")] = None
    affected: Annotated[Amount | None, Label("نیازمند امداد", "needing relief")] = None
    damage_usd: Annotated[Amount | None, Label("خسارت به دلار", "damage in US dollars")] = None
    counties: Annotated[Amount | None, Label("تعداد شهرستان", "counties")] = None
    provinces: Annotated[Amount | None, Label("تعداد استان", "provinces")] = None
    magnitude: Annotated[Magnitude | None, Label("بزرگی زلزله", "magnitude")] = None

    def figures(self) -> incidents.Toll | None:
        given = self.model_dump(include=set(TollInput.model_fields), exclude_none=True)
        return incidents.Toll(**given) if given else None


class _IncidentForm(TableRow):
    title: Annotated[Line, Label("عنوان حادثه", "title")]
    place: _Place
    start: _Start
    day: _Day = 1
    details: Annotated[Prose, Label("جزئیات حادثه", "details")]
    prerequisites: Annotated[Prose | None, Label("پیش‌نیازها", "prerequisites")] = None
    simulation: Annotated[Prose | None, Label("شبیه‌سازی", "simulation")] = None
    actors: Annotated[Prose | None, Label("اقدام‌کنندگان", "who acts")] = None
    responsible: Annotated[Line | None, Label("مسئول اجرا", "responsible")] = None
    kind: Annotated[Line | None, Label("نوع حادثه", "kind")] = None
    """Give one of the dispatch protocol's kinds, by its key or its name."""
    units: Annotated[Units, Label("واحدهای اعزامی", "planned units")] = Field({})


class Incident(TollInput, _IncidentForm):
    pass


class Narrative(Input):
    introduction: Annotated[Essay | None, Label("مقدمه", "introduction")] = None
    reasons: Annotated[Essay | None, Label("دلایل برگزاری مانور", "why it is held")] = None
    dominant_threat_reasons: Annotated[
        Essay | None, Label("دلایل تعیین تهدید غالب", "why these threats are dominant")
    ] = None
    chosen_threat_reasons: Annotated[
        Essay | None, Label("دلایل انتخاب تهدید", "why this threat")
    ] = None
    level_reasons: Annotated[Essay | None, Label("دلایل انتخاب سطح", "why this level")] = None
    type_reasons: Annotated[Essay | None, Label("دلایل انتخاب نوع", "why this type")] = None
    general_training: Annotated[Essay | None, Label("برنامه آموزش عمومی", "general training")] = (
        None
    )
    specialist_training: Annotated[
        Essay | None, Label("برنامه آموزش تخصصی", "specialist training")
    ] = None
    simulation: Annotated[Essay | None, Label("برنامه شبیه‌سازی", "simulation")] = None


def _table() -> Any:
    return Field([], max_length=MOST_ROWS)


class Content(Input):
    narrative: Annotated[Narrative, Label("متن‌ها", "narrative")] = Narrative()
    authors: Annotated[list[Author], Label("تهیه‌کنندگان", "authors")] = _table()
    threats: Annotated[list[Threat], Label("تهدیدها", "threats")] = _table()
    assets: Annotated[list[Asset], Label("دارایی‌ها", "assets")] = _table()
    actions: Annotated[list[Measure], Label("اقدامات", "actions")] = _table()
    equipment: Annotated[list[Equipment], Label("تجهیزات", "equipment")] = _table()
    skills: Annotated[list[Skill], Label("تخصص‌ها", "skills")] = _table()
    people: Annotated[list[Person], Label("نفرات", "people")] = _table()
    equipment_status: Annotated[
        list[EquipmentStatus], Label("وضعیت تجهیزات", "equipment status")
    ] = _table()
    budget: Annotated[list[BudgetLine], Label("اعتبار", "budget")] = _table()
    incidents: Annotated[list[Incident], Label("حوادث", "incidents")] = _table()

    def numbered(self) -> "Content":
        def rows(name: str) -> list[TableRow]:
            listed = enumerate(getattr(self, name), 1)
            return [row.model_copy(update={"row": row.row or place}) for place, row in listed]

        return self.model_copy(update={name: rows(name) for name in TABLES})


def headings(model: type[BaseModel]) -> dict[str, Label]:
    fields = model.model_fields.items()
    return {
        name: mark for name, field in fields for mark in field.metadata if isinstance(mark, Label)
    }


TABLES: dict[str, type[TableRow]] = {
    name: get_args(field.annotation)[0]
    for name, field in Content.model_fields.items()
    if name != "narrative"
}
