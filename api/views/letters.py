"""The API shows the letters of an inbox in these views."""

import datetime as dt
from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from api.views.base import View, in_jalali
from language import Language
from secretariat import Transaction
from secretariat.letters import FiledLetter, suggest


class LetterFile(View):
    name: str
    size: int
    sha256: str


class Suggestion(View):
    exercise: int
    title: str
    reasons: list[str]


class Letter(View):
    id: int
    their_id: str | None
    """Its id in the correspondence system."""
    kind: Literal["letter", "receipt"]
    status: Literal["waiting", "recorded", "dismissed"]
    number: str = Field(examples=["۱۴۰۴/ص/۷۷۳۱"])
    date: dt.date
    date_jalali: str = in_jalali("date")
    registered_on: dt.date
    registered_on_jalali: str = in_jalali("registered_on")
    sender: str
    receiver: str | None
    subject: str | None
    related: list[str]
    files: list[LetterFile]
    """The files are numbered from 1. For ECE, the last is the original, byte for byte."""
    exercise: int | None = None
    event: int | None = None
    """The entry that it became in that exercise's history."""
    reason: str | None = None
    """Why it was dismissed, or why the step that it names is not recorded."""
    suggestions: list[Suggestion]

    @classmethod
    def of_each(
        cls, tx: Transaction, found: Sequence[FiledLetter], language: Language
    ) -> list["Letter"]:
        suggested = iter(suggest(tx, [filed.letter for filed in found if not filed.settled]))
        views = []
        for filed in found:
            suggestions = [
                Suggestion.copied(one, reasons=[reason.text(language) for reason in one.reasons])
                for one in ([] if filed.settled else next(suggested))
            ]
            view = cls.copied(
                filed.letter,
                id=filed.id,
                their_id=filed.letter.id,
                kind="receipt" if filed.letter.is_receipt else "letter",
                suggestions=suggestions,
                **_outcome(filed, language),
            )
            views.append(view)
        return views


def _outcome(filed: FiledLetter, language: Language) -> dict[str, object]:
    if settled := filed.settled:
        return {
            "status": "recorded" if settled.event else "dismissed",
            "exercise": settled.exercise,
            "event": settled.event,
            "reason": settled.reason,
        }
    reason = filed.obstacle.text(language) if filed.obstacle else None
    return {"status": "waiting", "exercise": None, "reason": reason}
