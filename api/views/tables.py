"""The API shows a document that is entered as tables in these views."""

from typing import Self

from pydantic import Field

import paperwork
from api.views.base import View
from language import Language
from workflow import Layout


class Advice(View):
    table: str | None = Field(examples=["incidents"])
    row: int | None
    """Rows count from 1, in the order of `tables`."""
    code: str = Field(examples=["before_its_occurrence"])
    message: str


class TabledDocument(View):
    kind: str = Field(examples=["incident_list"])
    layout: Layout
    tables: paperwork.Tables
    advice: list[Advice]

    @classmethod
    def of(cls, document: paperwork.TabledDocument, language: Language) -> Self:
        advice = [
            Advice.copied(each, message=each.message.text(language))
            for each in paperwork.advice_on(document)
        ]
        return cls.copied(document, advice=advice)
