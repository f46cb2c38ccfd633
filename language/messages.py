"""A message is put into its reader's language only when it is shown."""

from dataclasses import dataclass
from datetime import time
from functools import cache, singledispatch
from importlib.resources import files
from typing import Literal, Protocol, cast, get_args

from language.dialects import Dialect, reworded
from language.direction import isolated
from language.folding import persian_digits

Chosen = Literal["fa", "en", "pt"]
"""A reader can ask for one of these."""
Tag = Literal[Chosen, "en-GB"]
"""The last is English with Gregorian dates, for the rulebooks that count in those."""
Language = Tag | Dialect
LANGUAGES: tuple[Chosen, ...] = get_args(Chosen)
TRANSLATED = ("fa", "pt")
LANGUAGE_NAMES: dict[Chosen, str] = {"fa": "فارسی", "en": "English", "pt": "Português"}


def without_dialect(language: Language) -> Tag:
    return cast(Tag, str(language))


class Text(Protocol):
    def text(self, language: Language) -> str: ...


@dataclass(frozen=True)
class Label:
    """A label is a name that comes with its data, such as a holiday's or a checklist row's."""

    fa: str
    en: str
    pt: str | None = None
    """If this is left out, the catalogue's Portuguese stands in for it, or else the English."""

    @classmethod
    def as_typed(cls, text: str) -> "Label":
        return cls(text, text)

    def text(self, language: Language) -> str:
        if language == "fa":
            return self.fa
        if language != "pt":
            return self.en
        was_typed = self.fa == self.en
        return self.pt or (self.en if was_typed else _translated(self.en, "pt"))


class Term(Label):
    """A term is a label in Mohlat's own wording, which a dialect may change."""

    def text(self, language: Language) -> str:
        return reworded(super().text(language), language)


class Message:
    """A message is an English sentence with `{named}` values. `fa.po` and `pt.po` translate it.

    A number chooses between two words in the form `{count} {count:day|days}`.
    """

    def __init__(self, english: str, /, **values: object) -> None:
        self.english = english
        self.values = values

    def text(self, language: Language) -> str:
        template = reworded(_translated(self.english, language), language)
        if not self.values:
            return template
        values = self.values.items()
        return template.format_map({name: render(value, language) for name, value in values})


class _Number(str):
    """This is a number in its digits. As its format, it takes a singular and a plural."""

    def __format__(self, words: str) -> str:
        if not words:
            return str(self)
        singular, plural = words.split("|")
        return singular if int(self) == 1 else plural


class Sentences:
    """These texts are read one after the other."""

    def __init__(self, *parts: Text) -> None:
        self.parts = parts

    def text(self, language: Language) -> str:
        return " ".join(part.text(language) for part in self.parts)


@singledispatch
def render(value: object, language: Language) -> str:
    """Write a value as it reads inside a sentence."""
    return str(value)


@render.register
def _typed(value: str, language: Language) -> str:
    return isolated(value, in_persian=language == "fa")


@render.register
def _text(value: Label | Message | Sentences, language: Language) -> str:
    return value.text(language)


@render.register
def _number(value: int, language: Language) -> str:
    return _Number(persian_digits(str(value)) if language == "fa" else value)


@render.register
def _decimal(value: float, language: Language) -> str:
    if language == "fa":
        return persian_digits(f"{value:.1f}").replace(".", "٫")
    return f"{value:.1f}".replace(".", "," if language == "pt" else ".")


@render.register
def _clock_time(value: time, language: Language) -> str:
    return persian_digits(f"{value:%H:%M}") if language == "fa" else f"{value:%H:%M}"


@render.register(list)
@render.register(tuple)
def _series(values: list[object] | tuple[object, ...], language: Language) -> str:
    return ("، " if language == "fa" else ", ").join(render(value, language) for value in values)


def _translated(english: str, language: Language) -> str:
    """A sentence that the catalogue lacks stays English. A test fails for each such one."""
    return (language in TRANSLATED and _catalogue(str(language)).get(english)) or english


@cache
def _catalogue(language: str) -> dict[str, str]:
    from babel.messages.pofile import read_po  # slow to import, and the commands speak English

    with files("language").joinpath(f"{language}.po").open("rb") as catalogue:
        return {str(entry.id): str(entry.string) for entry in read_po(catalogue) if entry.id}
