"""A correspondence system, or a clerk, describes a letter with these inputs."""

import base64
import string
from typing import Annotated

from pydantic import BeforeValidator, Field

from formats.ece_in import EceDocument
from language import BadInput, Message
from secretariat.fields import Date, Input, Line, Number, Prose, Word, checked, parse

_WHITE_SPACE = str.maketrans("", "", string.whitespace + "\xa0")


def _decoded(content: object) -> object:
    try:
        return (
            base64.b64decode(content.translate(_WHITE_SPACE), validate=True)
            if isinstance(content, str)
            else content
        )
    except ValueError:
        raise BadInput("bad_value", Message("A file in the letter is not sound base64.")) from None


class NewLetterFile(Input):
    name: Line = Field(examples=["نامه.txt"])
    content: Annotated[bytes, BeforeValidator(checked(_decoded))] = Field(
        exclude=True, examples=["dGVzdA=="]
    )
    """Give the content in base64."""


class NamedStep(Input):
    exercise: Number | None = None
    """Give the exercise's id."""
    stage: Word | None = Field(None, examples=["parent"])
    """The office that the file goes to."""
    action: Word | None = Field(None, examples=["receive"])
    """Give `send` or `receive`.

    The default is `receive` if the stage is the caller's own office.
    """
    documents: list[Word] | None = Field(None, min_length=1, max_length=50)


class NewLetter(NamedStep):
    id: Word | None = Field(None, examples=["A-52871"])
    """Its id in the correspondence system."""
    number: Word = Field(examples=["۱۴۰۴/ص/۷۷۳۱"])
    date: Date
    registered_on: Date
    sender: Line = Field(examples=["آب منطقه‌ای نمونه"])
    receiver: Line | None = None
    subject: Prose | None = None
    related: list[Word] = Field([], max_length=100)
    """The numbers of the letters that it refers to."""
    files: list[NewLetterFile] = Field([], max_length=100)


class EceCover(NamedStep):
    registered_on: Date | None = None
    """An ECE letter has no such day, so the default is today. An ECE receipt has its own."""


class Confirmation(NamedStep):
    exercise: Number
    stage: Word = Field(examples=["parent"])
    on: Date | None = None
    """The step's day, where that is not the letter's day of registration."""


class Dismissal(Input):
    reason: Prose = Field(examples=["به مانوری مربوط نیست"])


def from_ece(document: EceDocument, cover: EceCover, today: object) -> NewLetter:
    said = {
        name: getattr(document, name)
        for name in ("number", "date", "sender", "receiver", "subject")
    }
    rest = {
        "related": [*document.related, *(k for k in document.keywords if k.startswith("mohlat:"))],
        "registered_on": document.registered_on or cover.registered_on or today,
        "files": [{"name": name[-200:], "content": content} for name, content in document.files],
    }
    return parse(NewLetter, dict(cover) | said | rest)
