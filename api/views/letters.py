"""Letters in an office's inbox."""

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
    """Numbered from 1. For ECE, the last is the original, byte for byte."""
    exercise: int | None = None
    event: int | None = None
    """The entry that it became in that exercise's history."""
    reason: str | None = None
    """Why it was dismissed, or why the step that it names was not recorded just now."""
    suggestions: list[Suggestion]

    @classmethod
    def of_each(
        cls, tx: Transaction, found: Sequence[FiledLetter], language: Language
    ) -> list["Letter"]:
        suggested = iter(suggest(tx, [filed.letter for filed in found if not filed.settled]))
        return [
            cls.model_validate(
                vars(filed.letter)
                | _outcome(filed, language)
                | {
                    "id": filed.id,
                    "their_id": filed.letter.id,
                    "kind": "receipt" if filed.letter.is_receipt else "letter",
                    "files": [vars(file) for file in filed.letter.files],
                    "suggestions": [
                        vars(one) | {"reasons": [reason.text(language) for reason in one.reasons]}
                        for one in (() if filed.settled else next(suggested))
                    ],
                }
            )
            for filed in found
        ]


def _outcome(filed: FiledLetter, language: Language) -> dict[str, object]:
    if filed.settled:
        return vars(filed.settled) | {"status": "recorded" if filed.settled.event else "dismissed"}
    reason = filed.obstacle and filed.obstacle.text(language)
    return {"status": "waiting", "exercise": None, "reason": reason}
