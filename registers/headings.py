"""Guess which column a register's heading stands for, from the words that it is made of."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from language import LANGUAGES, Label, Message, Text
from registers.columns import VERDICTS, columns, vocabulary
from registers.tables import Guess
from registers.words import bare, keys_by_word, words
from workflow import Rulebook, all_paper_steps

_ASIDE = re.compile(r"\(.*\)|\[.*\]|^\s*\d+\s?[-.)]", re.DOTALL)  # a hint, or a number
_EXERCISE = re.compile("مانور(?:ها)?|رزمایش|تمرین|exercise|drill")
_VERBS = {"received", "approved", "returned", "sent"}


def letter_key(step: str) -> str:
    """Return the key of the column that holds the number of a step's letter."""
    return f"{step}_letter_no"


@cache
def meanings(rulebook: Rulebook) -> dict[str, Text]:
    """Name all that a column can hold: what an export has, and what only people's registers do."""
    known = columns(rulebook)
    usual = [key for key, step in all_paper_steps(rulebook).items() if not step.is_exceptional]
    others: dict[str, Text] = {
        "row_number": Label("ردیف", "row number"),
        "type_and_level": Label("نوع و سطح مانور", "type and level"),
        "state": VERDICTS["state"],
    }
    letters = {
        letter_key(key): Message("{step}: the letter's number", step=known[key])
        for key in usual
        if key.endswith(("_received", "_approved"))
    }
    return {**known, **others, **letters}


@lru_cache(maxsize=4096)
def guess_column(rulebook: Rulebook, heading: str) -> Guess:
    if key := vocabulary(rulebook, "headings").get(bare(heading)):
        return Guess((str(key),), is_sure=True, is_exact=True)
    if heading == "#":
        return Guess(("row_number",), is_sure=True)
    if guess := _from_words(rulebook, bare(heading)):
        return guess
    guess = _from_words(rulebook, bare(_ASIDE.sub("", heading))) or Guess()
    aside = bare(" ".join(_ASIDE.findall(heading)))
    if guess.is_sure and _may_change_the_meaning(rulebook, aside, guess.keys[0]):
        others = _from_step_words(rulebook, aside) or Guess()
        return Guess(tuple(dict.fromkeys((*guess.keys, *others.keys))))
    return guess


def _from_words(rulebook: Rulebook, text: str) -> Guess | None:
    return _from_synonyms(rulebook, text) or _from_step_words(rulebook, text)


def _may_change_the_meaning(rulebook: Rulebook, aside: str, key: str) -> bool:
    """«تاریخ برگزاری (کمیته)» is more likely the committee's meeting than the exercise."""
    other_offices = [word for word, stage in _office_words(rulebook) if stage not in key]
    qualifiers = (*words("qualifiers")["other"], *other_offices)
    return key in all_paper_steps(rulebook) and any(word in aside for word in qualifiers)


def _from_synonyms(rulebook: Rulebook, text: str) -> Guess | None:
    synonyms = keys_by_word("headings") | vocabulary(rulebook, "headings")
    key = synonyms.get(text) or synonyms.get(_EXERCISE.sub("", text))
    if key in meanings(rulebook):
        return Guess((str(key),), is_sure=True)
    keys = tuple(key for key, spellings in words("doubtful_headings").items() if text in spellings)
    return Guess(keys) if keys else None


def _from_step_words(rulebook: Rulebook, text: str) -> Guess | None:
    senses, word = _step_words(rulebook)
    found = word.findall(text)
    said = {senses[one] for one in found}
    verbs, offices = said & _VERBS, said & rulebook.stages.keys()
    if "".join(found) != text or not (verbs or offices):
        return None
    # "Received from the parent" names the sender, and a dispatch is no receipt.
    stages = offices if offices and "from" not in said else rulebook.stages.keys()
    steps = {"received" if verb == "sent" else verb for verb in verbs} or {"received", "approved"}
    keys = [f"{stage}_{step}" for stage in stages for step in steps]
    if "number" in said and "date" not in said:
        keys = list(map(letter_key, keys))
    known = tuple(key for key in meanings(rulebook) if key in keys)
    is_sure = len(known) == 1 and len(offices) == 1 and said.isdisjoint({"sent", "from"})
    return Guess(known, is_sure) if known else None


@cache
def _step_words(rulebook: Rulebook) -> tuple[dict[str, str], re.Pattern[str]]:
    """Map each word of a step's heading to its sense, and make a pattern that finds them."""
    senses = keys_by_word("step_words") | dict(_office_words(rulebook))
    return senses, re.compile("|".join(sorted(senses, key=len, reverse=True)))


def _office_words(rulebook: Rulebook) -> Iterator[tuple[str, str]]:
    for name, stage in rulebook.stages.items():
        labels = [name, *map(stage.label.text, LANGUAGES)]
        own = rulebook.register_words.spellings.get(name, ())
        for word in (*map(bare, (*labels, *own)), *words("offices").get(name, ())):
            yield word, name
