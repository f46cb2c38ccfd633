"""These pages give an exercise's papers as files to print."""

from fastapi import APIRouter, Response

from dashboard.request_context import Visit
from formats.pdf import Printout
from scenarios import Annexes
from secretariat import users
from secretariat.exercises import open_dossier, read_history
from secretariat.letters import export_ece
from web import print_apart, saved_as

router = APIRouter(prefix="/exercises/{id}")


@router.get("/print/{name}.pdf")
def print_annex(id: int, name: str, visit: Visit) -> Response:
    with visit.read() as tx:
        sheet = Annexes(open_dossier(tx, id), visit.language).named(name)
    return _as_pdf(sheet, f"{name}-{id}")


@router.get("/receipts/{number}.pdf")
def print_receipt(id: int, number: int, visit: Visit) -> Response:
    with visit.read() as tx:
        dossier = open_dossier(tx, id)
        line = next(
            (line for line in read_history(tx, dossier) if line.event.number == number), None
        )
        clerk = "".join(users.display_names(tx, [line.entry.actor] if line else []).values())
    return _as_pdf(Annexes(dossier, visit.language).receipt(line, clerk), f"receipt-{id}-{number}")


@router.get("/ece/{number}.xml")
def download_ece(id: int, number: int, visit: Visit, namespace: bool = True) -> Response:
    with visit.read() as tx:
        xml = export_ece(tx, id, number, namespace=namespace)
    return saved_as(f"ece-{id}-{number}.xml", "application/xml", xml)


def _as_pdf(sheet: Printout, name: str) -> Response:
    return saved_as(f"{name}.pdf", "application/pdf", print_apart(sheet))
