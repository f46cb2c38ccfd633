"""A message is put into its reader's language only when it is shown."""

from dataclasses import dataclass
from datetime import time
from functools import cache, singledispatch
from importlib.resources import files
from typing import Literal, Protocol, get_args

from language.direction import isolated
from language.folding import persian_digits

Chosen = Literal["fa", "en"]
"""A reader can ask for one of these."""
Language = Literal[Chosen, "en-GB"]
"""The last is English with Gregorian dates, for the rulebooks that count in those."""
LANGUAGES: tuple[Chosen, ...] = get_args(Chosen)


class Text(Protocol):
    def text(self, language: Language) -> str: ...


@dataclass(frozen=True)
class Label:
    """A label is a name that comes with its data, such as a holiday's or a checklist row's."""

    fa: str
    en: str

    @classmethod
    def as_typed(cls, text: str) -> "Label":
        return cls(text, text)

    def text(self, language: Language) -> str:
        return self.fa if language == "fa" else self.en


class Message:
    """A message is an English sentence with `{named}` values. `fa.po` holds its Persian.

    A number chooses between two words in the form `{count} {count:day|days}`.
    """

    def __init__(self, english: str, /, **values: object) -> None:
        self.english = english
        self.values = values

    def text(self, language: Language) -> str:
        """A sentence that the catalogue lacks stays English. A test fails for each such one."""
        template = (language == "fa" and _persian().get(self.english)) or self.english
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
    return persian_digits(f"{value:.1f}").replace(".", "٫") if language == "fa" else f"{value:.1f}"


@render.register
def _clock_time(value: time, language: Language) -> str:
    return persian_digits(f"{value:%H:%M}") if language == "fa" else f"{value:%H:%M}"


@render.register(list)
@render.register(tuple)
def _series(values: list[object] | tuple[object, ...], language: Language) -> str:
    return ("، " if language == "fa" else ", ").join(render(value, language) for value in values)


@cache
def _persian() -> dict[str, str]:
    from babel.messages.pofile import read_po  # slow to import, and the commands speak English

    with files("language").joinpath("fa.po").open("rb") as catalogue:
        return {str(entry.id): str(entry.string) for entry in read_po(catalogue) if entry.id}
