"""These pages give an exercise's papers as files to print."""

from fastapi import APIRouter, Response

from dashboard.printouts import receipt_slip
from dashboard.request_context import Visit
from formats.pdf import Printout
from scenarios import Annexes
from secretariat.exercises import open_dossier
from secretariat.letters import export_ece
from web import print_apart, saved_as

router = APIRouter(prefix="/exercises/{id}")


@router.get("/print/{name}.pdf")
def print_annex(id: int, name: str, visit: Visit) -> Response:
    with visit.read() as tx:
        annexes = Annexes(open_dossier(tx, id), visit.language)
    sheets = annexes.packet() if name == "packet" else [annexes.named(name)]
    return _as_pdf(f"{name}-{id}", *sheets)


@router.get("/receipts/{number}.pdf")
def print_receipt(id: int, number: int, visit: Visit) -> Response:
    with visit.read() as tx:
        slip = receipt_slip(tx, id, number, visit.language)
    return _as_pdf(f"receipt-{id}-{number}", slip)


@router.get("/ece/{number}.xml")
def download_ece(id: int, number: int, visit: Visit, namespace: bool = True) -> Response:
    with visit.read() as tx:
        xml = export_ece(tx, id, number, namespace=namespace)
    return saved_as(f"ece-{id}-{number}.xml", "application/xml", xml)


def _as_pdf(name: str, *sheets: Printout) -> Response:
    return saved_as(f"{name}.pdf", "application/pdf", print_apart(*sheets))
