"""This page shows the office's letters, and lets a clerk say what each one means."""

from collections.abc import Callable, Collection

from fastapi import APIRouter, Response

from dashboard.progress import available_to_caller
from dashboard.request_context import Member, Post, PostWithFile, Visit
from formats.ece_in import LARGEST_MB
from language import BadInput, Message, Refusal
from secretariat import Transaction, letters
from secretariat.exercises import Dossier, load_dossiers_unchecked, plain_name
from secretariat.fields import parse
from secretariat.letters import Confirmation, Dismissal, EceCover, possible_steps, suggest
from secretariat.overviews import ExerciseFilter, list_exercises
from web import attachment, holding_a_large_body, read_letter
from workflow import Action, AvailableAction

router = APIRouter(prefix="/inbox")


@router.get("")
def inbox_page(visit: Visit, settled: bool = False) -> Response:
    asked = {"waiting": not settled, "limit": 25, **visit.query("cursor")}
    with visit.read() as tx:
        page = letters.list_letters(tx, parse(letters.LetterFilter, asked))
        suggestions = suggest(tx, [] if settled else [filed.letter for filed in page.items])
    return visit.page("inbox.html", page=page, suggestions=suggestions, settled=settled)


@router.post("")
def upload_ece(visit: PostWithFile) -> Response:
    def take(tx: Transaction) -> int:
        return letters.take_ece(tx, original, parse(EceCover, visit.form.data()), document).id

    with holding_a_large_body():
        try:
            original = visit.uploaded(LARGEST_MB).path.read_bytes()
            document = read_letter(original)
        except Refusal as refusal:
            visit.refuse(refusal)
            return inbox_page(visit)
        return visit.attempt(take, "/inbox/{}", lambda: inbox_page(visit))


@router.post("/paper")
def enter_paper_letter(visit: PostWithFile) -> Response:
    """Put a letter that came on paper in the inbox, with its scan if there is one."""

    def take(tx: Transaction) -> int:
        return letters.take_letter(tx, parse(letters.NewLetter, data)).id

    data: dict[str, object] = visit.form.data() | {"files": []}
    with holding_a_large_body():
        if scan := visit.upload:
            data["files"] = [{"name": plain_name(scan.name), "content": scan.path.read_bytes()}]
        return visit.attempt(take, "/inbox/{}", lambda: inbox_page(visit))


@router.get("/{id}")
def letter_page(id: int, visit: Visit) -> Response:
    search = parse(ExerciseFilter, {**visit.query("q"), "limit": 5})
    with visit.read() as tx:
        filed = letters.find_letter(tx, id)
        reasons = {found.exercise: found.reasons for found in suggest(tx, [filed.letter])[0]}
        dossiers = (
            list_exercises(tx, search).items
            if search.q
            else load_dossiers_unchecked(tx, list(reasons))
        )
        steps, may_open = possible_steps(filed.letter), letters.may_open_letter_files(tx, id)
        candidates = [(dossier, _open_steps(tx, dossier, steps)) for dossier in dossiers]
    return visit.page(
        "letter.html",
        filed=filed,
        candidates=candidates,
        reasons=reasons,
        may_open=may_open,
        needs_a_day=letters.is_anothers_receipt(filed.letter, visit.office),
    )


@router.post("/{id}/confirm")
def confirm_letter(id: int, visit: Post) -> Response:
    def confirm(tx: Transaction) -> None:
        confirmation = parse(Confirmation, visit.form.data())
        if "on" in visit.form.values and confirmation.on is None:  # the form asked for it
            raise BadInput("missing_field", Message("This is required."), field="on")
        letters.confirm_letter(tx, id, confirmation)

    return _attempt(visit, id, confirm)


@router.post("/{id}/dismiss")
def dismiss_letter(id: int, visit: Post) -> Response:
    data = visit.form.data()
    return _attempt(visit, id, lambda tx: letters.dismiss_letter(tx, id, parse(Dismissal, data)))


@router.get("/{id}/files/{number}")
def download_letter_file(id: int, number: int, visit: Visit) -> Response:
    with visit.read() as tx:
        return attachment(*letters.fetch_letter_file(tx, id, number))


def _attempt(visit: Member, id: int, act: Callable[[Transaction], object]) -> Response:
    return visit.attempt(act, "/inbox", lambda: letter_page(id, visit))


def _open_steps(
    tx: Transaction, dossier: Dossier, steps: Collection[Action]
) -> list[AvailableAction]:
    """List those of the steps that the caller could record on the file now, as their own."""
    return [
        available
        for available in available_to_caller(tx, dossier)
        if available.action in steps and not available.from_paper and not available.blocked
    ]
