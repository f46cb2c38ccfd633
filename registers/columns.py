"""These are the columns of a register, and the words that people put in them."""

from collections.abc import Mapping
from functools import cache

from language import LANGUAGES, Label, Term, Text
from registers.words import bare, keys_by_word
from workflow import Rulebook, all_paper_steps

REQUIRED = ("reference", "company", "title", "type", "level", "exercise_date")
NOT_YET = Label("نرسیده", "not yet")
"""This stands in the column of a document that did not come with the scenario."""

DAY_UNKNOWN = Label("نامعلوم", "unknown")
"""This stands in the column of a step that was taken, though nobody knows when."""

VERDICTS = {"state": Label("وضعیت پرونده", "state of the file"), "flags": Label("هشدارها", "flags")}
"""An export ends in these columns, for people. An import stores nothing from them."""

YES = Label("بله", "yes")
"""This stands in the column `history` of a file that is kept as history."""

_PLAN = {
    "reference": Label("شماره پرونده", "reference"),
    "company": Term("شرکت", "company"),
    "title": Term("عنوان مانور", "title"),
    "type": Term("نوع مانور", "type"),
    "level": Term("سطح مانور", "level"),
    "exercise_date": Label("تاریخ اجرا", "exercise date"),
    "role": Term("نقش شرکت", "role"),
}
_DAYS = Label("تعداد روز", "number of days")
_HISTORY = Label("ثبت به‌عنوان سابقه", "kept as history")


@cache
def columns(rulebook: Rulebook) -> dict[str, Text]:
    """Map each column's key to its heading. Those that a tidy file leaves empty come last."""
    steps, named = all_paper_steps(rulebook), rulebook.register_words.headings
    names = {key: named.get(key) or step.name(rulebook) for key, step in steps.items()}
    usual = {key: names[key] for key in steps if not steps[key].is_exceptional}
    return {**_PLAN, **named, **usual, "days": _DAYS, **names, "history": _HISTORY}


def usual_headings(rulebook: Rulebook) -> dict[str, str]:
    """A remark calls a column this, if the file does not have it."""
    language = rulebook.dialect(rulebook.offered_languages[0])
    return {key: name.text(language) for key, name in columns(rulebook).items()}


def means_unknown(text: str) -> bool:
    return bare(text[:100]) in (*map(DAY_UNKNOWN.text, LANGUAGES), "نامشخص")


@cache
def vocabulary(rulebook: Rulebook, column: str) -> dict[str, str | int]:
    """Map each bare spelling to its key in `type`, `level` or `role`, or among the `headings`."""
    labels: Mapping[str, Mapping[str, Text] | Mapping[int, Text]] = {
        "headings": {**columns(rulebook), **VERDICTS},
        "type": rulebook.types,
        "level": {number: level.label for number, level in rulebook.levels.items()},
        "role": rulebook.roles,
    }
    usual = {word: key for word, key in keys_by_word("terms").items() if key in labels[column]}
    return usual | {
        bare(word): key
        for key, label in labels[column].items()
        for word in (
            str(key),
            *map(label.text, rulebook.dialects),
            *rulebook.register_words.spellings.get(str(key), ()),
        )
    }
