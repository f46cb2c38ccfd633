"""Lay out what a mail says, as text and as HTML, in one language."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import groupby
from typing import ClassVar

from jinja2 import Environment, PackageLoader, StrictUndefined, select_autoescape

from language import Language, Message, Text, in_typed_order, own_words, render, without_marks
from secretariat.exercises import Dossier
from workflow import effective_events


@dataclass(frozen=True)
class MailLine:
    what: Text
    why: Text
    urgent: bool = False


@dataclass(frozen=True)
class MailItem:
    dossier: Dossier
    lines: Sequence[MailLine]
    is_linked: bool = True
    """This is false for a reader who may not open the file's page."""
    wanted: Text | None = None
    """This is what the reader is to do with the file."""

    @property
    def numbers(self) -> list[Text]:
        """Name the file's reference and its latest letter, by which an office finds the paper."""
        if not self.is_linked:
            return []
        steps = [fact for fact in effective_events(self.dossier.events) if not fact.internal_to]
        letter = next((step.letter_no for step in reversed(steps) if step.letter_no), None)
        reference = self.dossier.exercise.plan.reference
        return [
            Message("{field}: {fault}", field=name, fault=in_typed_order(number))
            for name, number in (
                (Message("File number"), reference),
                (Message("Letter number"), letter),
            )
            if number
        ]

    @property
    def groups(self) -> list[list[MailLine]]:
        """Group the lines that come under one rule, so that the rule is said once."""
        return [list(lines) for _, lines in groupby(self.lines, lambda line: line.why.text("en"))]


@dataclass(frozen=True)
class Wording:
    subject: Text
    heading: Text
    items: Sequence[MailItem]
    template: ClassVar[str] = "mail"

    def subject_line(self, language: Language) -> str:
        return without_marks(_on_one_line(self.subject, language))

    def body(self, template: str, language: Language, base_url: str) -> str:
        environment = _templates(language, own_words(language))
        return environment.get_template(template).render(mail=self, base_url=base_url)


@cache
def _templates(language: Language, _words: object) -> Environment:
    environment = Environment(
        loader=PackageLoader("notifications"),
        autoescape=select_autoescape(),
        undefined=StrictUndefined,
        finalize=partial(_on_one_line, language=language),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"_": Message, "language": language}
    return environment


def _on_one_line(value: object, language: Language) -> str:
    return " ".join((value if isinstance(value, str) else render(value, language)).split())
