"""On this page an admin uploads the directory of organisations and people, and stores it."""

from functools import partial

from fastapi import APIRouter, Depends, Response

from dashboard.held_files import held_file, hold_upload, marked_file
from dashboard.request_context import Member, Post, PostWithFile, Visit
from language import Refusal
from registers import LARGEST_DIRECTORY_MB, Directory, read_directory
from secretariat import transfers
from secretariat.access import require_admin
from secretariat.transfers import DirectoryOutcome
from web import WORKBOOK_CAP, read_apart, reading_at_length, saved_as


def _require_admin(visit: Visit) -> None:
    with visit.read() as tx:
        require_admin(tx)


router = APIRouter(dependencies=[Depends(_require_admin)])


@router.get("/directory")
def directory_page(visit: Visit) -> Response:
    return visit.page("directory.html", outcome=None)


@router.post("/directory")
def upload_directory(visit: PostWithFile) -> Response:
    try:
        hold_upload(visit, LARGEST_DIRECTORY_MB)
    except Refusal as refusal:
        visit.refuse(refusal)
        return directory_page(visit)
    return review_directory(visit)


@router.post("/directory/review")
def review_directory(visit: Post) -> Response:
    step = visit.form.values.get("step")
    try:
        read = partial(read_directory, held_file(visit), visit.language)
        directory = read_apart(read, WORKBOOK_CAP)
        outcome, stored = _outcome(visit, directory, storing=step == "store")
        if step == "mark":
            return marked_file(visit, outcome.faults, directory.headings)
    except Refusal as refusal:
        visit.refuse(refusal)
        return directory_page(visit)
    names = {code: office.name for code, office in visit.reference_data.organisations.items()}
    names |= {listed.code: listed.wanted.name for listed in outcome.offices if listed.wanted}
    return visit.page("directory.html", outcome=outcome, stored=stored, names=names)


@router.get("/directory/template")
def directory_template(visit: Visit) -> Response:
    return saved_as(*transfers.directory_template(visit.language, provinces=bool(visit.provinces)))


@router.get("/exports/directory")
def export_directory(visit: Visit, format: transfers.Format = "xlsx") -> Response:
    with visit.read() as tx:
        made = transfers.export_directory(
            tx, format, visit.language, provinces=bool(visit.provinces)
        )
    return saved_as(*made)


def _outcome(
    visit: Member, directory: Directory, *, storing: bool
) -> tuple[DirectoryOutcome, bool]:
    """Preview or store the directory, and say whether it is stored."""
    act = transfers.import_directory if storing else transfers.preview_directory
    try:
        with reading_at_length(), visit.write() if storing else visit.read() as tx:
            return act(tx, directory), storing
    except transfers.FaultyDirectory as faulty:
        return faulty.outcome, False
