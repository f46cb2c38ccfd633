"""A program on the client that openapi-python-client makes. `test_deployment.py` runs it."""

import sys
from io import BytesIO
from pathlib import Path

from client import AuthenticatedClient, models
from client.api.documents import attach_document
from client.api.exercises import record_event, register_exercise, tick_checklist
from client.api.letters import download_ece, post_ece, post_letter
from client.api.registers import export_register, import_register
from client.types import File


def file(name):
    return File(BytesIO(Path(name).read_bytes()), name)


def call(operation, *arguments, **keywords):
    answer = operation.sync(*arguments, **keywords)
    assert not isinstance(answer, models.Problem | None), answer
    return answer


address, *tokens = sys.argv[1:]
clerk, approver, parent = (AuthenticatedClient(address, token) for token in tokens)

plan = models.NewExercise("سیل", "operational", 3, "north", dates=["1404/09/25"])
id = call(register_exercise, client=clerk, body=plan).id
call(tick_checklist, id, client=clerk, body=models.TickedChecklist(list(range(1, 29)), 10))
scenario = models.AttachDocumentNewDocument("scenario", file=file("letter.xml"))
call(attach_document, id, client=clerk, body=scenario)
call(record_event, id, client=clerk, body=models.PlainStep(models.PlainStepAction.SUBMIT))
signed = [models.Signature(title, f"نمونه {title}") for title in ("secretary", "chair")]
call(
    record_event,
    id,
    client=approver,
    body=models.Approval("approve", "committee", signatories=signed),
)

letter = call(post_ece, client=parent, body=file("letter.xml"), exercise=id, stage="parent")
assert letter.status == "recorded"
Path("receipt.xml").write_bytes(call(download_ece, id, letter.event, client=parent).payload.read())
other = models.NewLetter(
    "9", "1404/09/01", "1404/09/01", "x", files=[models.NewLetterFile("a", "b25l")]
)
assert call(post_letter, client=parent, body=other).files[0].size == 3

assert call(import_register, client=parent, body=file("register.csv")).created == 3
Path("export.xlsx").write_bytes(call(export_register, client=parent).payload.read())
