from fastapi import APIRouter, Response

from dashboard.sheets import Sheets
from dashboard.visits import Visit
from formats.pdf import Sheet, render_pdf
from secretariat import users
from secretariat.dossiers import open_dossier
from secretariat.history import history

router = APIRouter(prefix="/exercises/{id}")


@router.get("/print/{name}.pdf")
def print_annex(id: int, name: str, visit: Visit) -> Response:
    with visit.read() as tx:
        sheet = Sheets(open_dossier(tx, id), visit.language).named(name)
    return _as_pdf(sheet, f"{name}-{id}")


@router.get("/receipts/{number}.pdf")
def print_receipt(id: int, number: int, visit: Visit) -> Response:
    with visit.read() as tx:
        dossier = open_dossier(tx, id)
        line = next((line for line in history(tx, dossier) if line.event.number == number), None)
        clerk = "".join(users.names(tx, [line.entry.actor] if line else []).values())
    return _as_pdf(Sheets(dossier, visit.language).receipt(line, clerk), f"receipt-{id}-{number}")


def _as_pdf(sheet: Sheet, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}.pdf"'}
    return Response(render_pdf(sheet), headers=headers, media_type="application/pdf")
