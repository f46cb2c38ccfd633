"""Write an exercise's evaluation forms, or copy them from the rulebook or another exercise."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count

from pydantic import Field
from sqlalchemy import select

from language import LANGUAGES, BadInput, Label, Message, NotFound, fold_tightly
from secretariat.exercises import (
    Dossier,
    add_event,
    as_own_or_paper,
    load_dossiers_unchecked,
    open_dossier,
)
from secretariat.fields import Input, Line, Number, Word
from secretariat.storage import Transaction, tables
from workflow import (
    Action,
    Criterion,
    CriterionKind,
    EvaluationForm,
    Event,
    require_one_of,
    rulebook_forms,
)

MOST_FORMS = 30
MOST_CRITERIA = 100
_LATEST_EARLIER = 20


class NewCriterion(Input):
    number: Number | None = None
    """Give the number of a criterion that the form has. A new one gets the next number."""
    label: Line = Field(examples=["مولد در کمتر از ده دقیقه راه افتاد"])
    kind: CriterionKind = "grade"
    """It takes a grade, one of its `choices`, done or not, positives and negatives, or a remark."""
    choices: list[Line] = Field([], max_length=12)


class NewForm(Input):
    label: Line = Field(examples=["ایستگاه پمپاژ"])
    criteria: list[NewCriterion] = Field(min_length=1, max_length=MOST_CRITERIA)
    unplanned_incidents: bool = False
    """It also asks for the incidents that nobody had planned."""
    version: Number | None = None


class CopiedForms(Input):
    exercise: Number | None = None
    """The id of the exercise whose forms are copied. If it is left out, the rulebook's are."""
    forms: list[Word] | None = Field(None, min_length=1, max_length=50, examples=[["fire"]])
    """The keys of the forms. If it is left out, all are copied."""


def save_form(tx: Transaction, id: int, key: str | None, new: NewForm) -> Dossier:
    """Change the form with this key. With no key, add one."""
    dossier = open_dossier(tx, id)
    forms, earlier = dossier.exercise.forms, forms_ever(dossier)
    old = form_among(forms, key) if key else None
    key = key or _free_key(form.key for form in earlier)
    numbers = [n for form in earlier if form.key == key for n in form.by_number]
    form = EvaluationForm(
        key,
        _kept_or_typed(old.label if old else None, new.label),
        _criteria(new.criteria, old.by_number if old else {}, max(numbers, default=0)),
        new.unplanned_incidents,
    )
    return _set_forms(tx, dossier, (forms | {form.key: form}).values(), new.version)


def remove_form(tx: Transaction, id: int, key: str) -> Dossier:
    dossier = open_dossier(tx, id)
    forms = dossier.exercise.forms
    removed = form_among(forms, key)
    return _set_forms(tx, dossier, (form for form in forms.values() if form is not removed))


def copy_forms(tx: Transaction, id: int, copied: CopiedForms) -> Dossier:
    """Add forms to those that the exercise has. One that it has already is passed over."""
    dossier = open_dossier(tx, id)
    source = rulebook_forms(dossier.rulebook)
    if copied.exercise is not None:
        source = open_dossier(tx, copied.exercise).exercise.forms
    forms, earlier = dossier.exercise.forms, forms_ever(dossier)
    for key in copied.forms or source:
        require_one_of(source, key, "forms")
        form = source[key]
        if not any(replace(own, key=key) == form for own in forms.values()):
            is_taken = key in forms or any(each.key == key and each != form for each in earlier)
            free = _free_key([*forms, *(each.key for each in earlier)]) if is_taken else key
            forms[free] = replace(form, key=free)
    return _set_forms(tx, dossier, forms.values())


def forms_ever(dossier: Dossier) -> list[EvaluationForm]:
    """List each form in every wording that it has had, with the latest last.

    No key or number of these is given out again, since a half-filled sheet may still name it.
    """
    own = (form for event in dossier.events for form in event.forms)
    return [*rulebook_forms(dossier.rulebook).values(), *own]


def earlier_with_forms(tx: Transaction, dossier: Dossier) -> list[Dossier]:
    """List the company's latest other exercises that have forms of their own."""
    exercises, events = tables.exercises.c, tables.events.c
    has_forms = select(events.number).where(events.exercise_id == exercises.id)
    query = select(exercises.id).where(
        exercises.organisation == dossier.company.code,
        exercises.id != dossier.id,
        ~exercises.struck_out,
        has_forms.where(events.action == Action.SET_FORMS.value).exists(),
    )
    ids = tx.connection.scalars(query.order_by(exercises.day.desc()).limit(_LATEST_EARLIER)).all()
    return [other for other in load_dossiers_unchecked(tx, ids) if other.exercise.forms]


def _set_forms(
    tx: Transaction, dossier: Dossier, forms: Iterable[EvaluationForm], version: int | None = None
) -> Dossier:
    event = Event(Action.SET_FORMS, dossier.today, forms=tuple(forms))
    if len(event.forms) > MOST_FORMS:
        message = Message("An exercise has at most {most} forms.", most=MOST_FORMS)
        raise BadInput("too_many_forms", message)
    return add_event(tx, dossier, as_own_or_paper(tx, dossier, event), version)


def form_among(forms: Mapping[str, EvaluationForm], key: str) -> EvaluationForm:
    if key not in forms:
        raise NotFound("not_found", Message("There is no such form."))
    return forms[key]


def _free_key(keys: Iterable[str]) -> str:
    taken = set(keys)
    return next(key for number in count(1) if (key := f"own_{number}") not in taken)


def _criteria(
    given: list[NewCriterion], old: Mapping[int, Criterion], last_number: int
) -> tuple[Criterion, ...]:
    unused = dict(old)
    next_numbers = count(last_number + 1)
    criteria = []
    for index, new in enumerate(given):
        before = unused.pop(new.number, None) if new.number is not None else None
        criteria.append(
            Criterion(
                before.number if before else next(next_numbers),
                _kept_or_typed(before.label if before else None, new.label),
                new.kind,
                _choices(new, f"criteria.{index}.choices"),
            )
        )
    return tuple(criteria)


def _choices(new: NewCriterion, field: str) -> tuple[str, ...]:
    choices = tuple({fold_tightly(choice): choice for choice in new.choices}.values())
    if new.kind == "choice" and len(choices) < 2:
        raise BadInput("bad_choices", Message("Give at least two choices."), field=field)
    if new.kind != "choice" and choices:
        message = Message("Only a criterion with choices takes these.")
        raise BadInput("bad_choices", message, field=field)
    return choices


def _kept_or_typed(old: Label | None, typed: str) -> Label:
    """A rulebook's label keeps its translations, as long as nobody changes it."""
    is_unchanged = old and typed in map(old.text, LANGUAGES)
    return old if old and is_unchanged else Label.as_typed(typed)
