"""The grid of duties records what went to each office, or came, in one form."""

from fastapi import APIRouter, Response

from dashboard.pages.exercise import exercise_page
from dashboard.request_context import Post
from language import BadInput, Message
from secretariat import Transaction, exercises
from workflow import Action

router = APIRouter()


@router.post("/exercises/{id}/duties")
def record_duties(id: int, visit: Post) -> Response:
    def record(tx: Transaction) -> None:
        values, dossier = visit.form.values, exercises.open_dossier(tx, id)
        ticked = [
            (action, stage, documents)
            for action in (Action.SEND, Action.RECEIVE)
            for stage in dossier.rulebook.stages
            if (documents := values.get(f"{action}.{stage}"))
        ]
        if not ticked:
            raise BadInput("missing_field", Message("Tick at least one document."))
        version = values.get("version")
        for action, stage, documents in ticked:
            step = {"action": action, "stage": stage, "documents": documents, "version": version}
            step |= {name: values.get(name) for name in ("on", "letter_no")}
            version = exercises.record_event(tx, id, exercises.parse_event(step)).version

    return visit.attempt(record, f"/exercises/{id}", lambda: exercise_page(id, visit))
