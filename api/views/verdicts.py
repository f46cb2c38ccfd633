"""The API shows an exercise's obligations, flags and available actions in these views."""

from datetime import date
from typing import Self

from pydantic import Field

import workflow
from api.views.base import View, in_jalali
from api.views.calendar import Explained, explained
from language import Language
from secretariat.exercises import Dossier


class Obligation(Explained):
    key: str = Field(examples=["scenario_to_parent"])
    exercise: int
    title: str
    office: str = Field(examples=["parent"])
    """The stage that is to receive or to decide. For a correction, the company's own tier."""
    document: str | None = Field(examples=["scenario"])
    target: bool
    """A target is reminded, but missing it is no breach."""
    status: workflow.Status
    received_on: date | None
    """For a decision, the day on which it was taken."""
    received_on_jalali: str | None = in_jalali("received_on")
    working_days_late: int | None
    """For an overdue file, how late it would be if it came today."""
    working_days_left: int | None
    never_received: bool = False
    """The exercise was held, and the office has not had its scenario."""
    charged_to: str | None = Field(None, examples=["company"])
    """For a missed deadline, the tier that answers for it."""

    @classmethod
    def of(cls, dossier: Dossier, owed: workflow.Obligation, language: Language) -> Self:
        charged = dossier.charged_to(owed)
        return cls.model_validate(
            explained(owed.deadline, language)
            | {
                "key": owed.key,
                "exercise": dossier.id,
                "title": owed.title.text(language),
                "rule": owed.rule.text(language),
                "section": owed.section,
                "office": owed.stage,
                "document": owed.document,
                "target": owed.target,
                "status": owed.status(dossier.today),
                "received_on": owed.received_on,
                "working_days_late": owed.working_days_late(dossier.today),
                "working_days_left": owed.working_days_left(dossier.today),
                "never_received": owed.never_received,
                "charged_to": charged.tier if charged else None,
            }
        )


class Flag(View):
    code: workflow.FlagCode
    message: str
    """What is wrong, who holds the file, and what would mend it."""
    remedy: str
    holder: str | None
    """The code of the organisation that holds the file."""
    obligation: str | None = Field(examples=["scenario_to_parent"])
    charged_to: str | None = Field(examples=["company"])
    """The tier that answers for a delay."""
    waived: bool
    documents: list[str]
    rows: list[int]

    @classmethod
    def of(cls, dossier: Dossier, flag: workflow.Flag, language: Language) -> Self:
        return cls(
            code=flag.code,
            message=dossier.in_full(flag).text(language),
            remedy=flag.remedy.text(language),
            holder=dossier.holder.code if dossier.holder else None,
            obligation=flag.obligation,
            charged_to=flag.charged_to,
            waived=flag.waived,
            documents=list(flag.documents),
            rows=list(flag.rows),
        )


class Notice(View):
    code: str = Field(examples=["missing_section"])
    message: str


class Caution(Notice):
    exercise: int | None = None
    """For `likely_twin`, the other file."""


class Action(View):
    action: str = Field(examples=["approve"])
    stage: str | None = Field(examples=["parent"])
    label: str
    allowed: bool
    blocked: Notice | None
    """If `allowed` is false, this says why."""
    needs_waiver: bool
    from_paper: bool
    """The caller would enter it for an office below, with `from_paper`."""
    documents: list[str]
    """For a dispatch or a receipt, what the office waits for."""

    @classmethod
    def of(cls, dossier: Dossier, offer: workflow.AvailableAction, language: Language) -> Self:
        refusal = offer.blocked
        return cls(
            action=offer.action,
            stage=offer.stage,
            label=workflow.action_name(dossier.rulebook, offer.action, offer.stage).text(language),
            allowed=refusal is None,
            blocked=Notice(code=refusal.code, message=refusal.message.text(language))
            if refusal
            else None,
            needs_waiver=offer.needs_waiver,
            from_paper=offer.from_paper,
            documents=list(offer.documents),
        )
