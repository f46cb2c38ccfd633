"""This page takes a scenario's workbook, and shows its findings and prints."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

from fastapi import APIRouter, Depends, Response

import scenarios
from dashboard.held_files import held_file, hold_upload
from dashboard.request_context import Member, Post, PostWithFile, Visit
from formats import workbooks
from language import Label, NotFound, Refusal
from registers import Remark
from scenarios import (
    LARGEST_MB,
    CheckedScenario,
    Content,
    FaultyWorkbook,
    Printer,
    headings,
    site_protocol,
    with_content_rules,
)
from secretariat import exercises
from secretariat.exercises import open_dossier
from web import WORKBOOK_CAP, print_apart, read_apart, saved_as

router = APIRouter(prefix="/exercises/{id}/scenario")


@router.get("")
def scenario_page(id: int, visit: Visit) -> Response:
    return _page(id, visit, [])


def _require_may_save(id: int, visit: Visit) -> None:
    visit.check_before_upload(lambda tx: scenarios.require_may_save(tx, id))


@router.post("", dependencies=[Depends(_require_may_save)])
def upload_content(id: int, visit: PostWithFile) -> Response:
    """Store the workbook's content, unless it would empty something. Then ask first."""
    try:
        with visit.read() as tx:
            scenarios.require_may_save(tx, id)
        content = _read(visit.uploaded(LARGEST_MB).path.read_bytes())
        with visit.read() as tx:
            emptied = scenarios.emptied_by(tx, id, content)
    except Refusal as refusal:
        visit.refuse(refusal)
        return _page(id, visit, refusal.faults if isinstance(refusal, FaultyWorkbook) else [])
    if emptied:
        hold_upload(visit, LARGEST_MB)
        return _page(id, visit, [], emptied)
    return _save(id, visit, content)


@router.post("/replace")
def replace_content(id: int, visit: Post) -> Response:
    try:
        with visit.read() as tx:
            scenarios.require_may_save(tx, id)
        content = _read(held_file(visit))
    except Refusal as refusal:
        visit.refuse(refusal)
        return _page(id, visit, [])
    return _save(id, visit, content)


def _read(workbook: bytes) -> Content:
    return read_apart(partial(scenarios.read_content, workbook), WORKBOOK_CAP)


def _save(id: int, visit: Member, content: Content) -> Response:
    prepared = scenarios.PreparedContent.of(content, visit.store)
    return visit.attempt(
        lambda tx: scenarios.save_content(tx, id, prepared),
        f"/exercises/{id}/scenario",
        lambda: scenario_page(id, visit),
    )


@router.get("/template.xlsx")
def download_template(id: int, visit: Visit) -> Response:
    review = _review(id, visit)
    content = review.content if review else Content()
    template = scenarios.write_template(content, site_protocol(visit.store), visit.language)
    return saved_as(f"scenario-{id}.xlsx", workbooks.MEDIA_TYPE, template)


@router.get("/{print}.pdf")
def print_scenario(id: int, print: Literal["whole", "duty-forms"], visit: Visit) -> Response:
    with visit.read() as tx:
        printer = Printer(scenarios.open_scenario(tx, id), visit.language)
    sheet = printer.scenario() if print == "whole" else printer.duty_forms()
    return saved_as(f"scenario-{id}-{print}.pdf", "application/pdf", print_apart(sheet))


def _page(id: int, visit: Member, faults: list[Remark], emptied: Sequence[Label] = ()) -> Response:
    review = _review(id, visit)
    with visit.read() as tx:
        dossier = with_content_rules(open_dossier(tx, id))
        frozen = [kind for kind, rules in dossier.rulebook.documents.items() if rules.frozen]
        editable = frozen[0] in exercises.attachable(tx, dossier)
    return visit.page(
        "scenario.html",
        dossier=dossier,
        review=review,
        parts=list(Printer(review, visit.language).parts()) if review else [],
        sheets=headings(Content),
        editable=editable,
        faults=faults,
        emptied=emptied,
    )


def _review(id: int, visit: Member) -> CheckedScenario | None:
    with visit.read() as tx:
        open_dossier(tx, id)
        try:
            return scenarios.open_scenario(tx, id)
        except NotFound:
            return None
