"""A released name is the very thing that has today's name, whichever is imported first."""

import subprocess
import sys

import pytest

from tests.workflow.file import File
from workflow import assess


@pytest.mark.parametrize(
    "program",
    [
        "import secretariat.archive as old, secretariat.storage.document_files as new",
        "import secretariat.storage.document_files as new, secretariat.archive as old",
        "import workflow.mistakes as old, workflow.validation as new",
        "from secretariat.users import find_user as old, find_user_unchecked as new",
    ],
)
def test_an_old_name_works_as_a_programs_first_import(program):
    subprocess.run([sys.executable, "-c", f"{program}; assert old is new"], check=True)


def test_a_renamed_argument_takes_either_keyword():
    file = File().cleared()
    for keyword in ("around", "circumstances"):
        judged = assess(
            file.rulebook, file.events, today=file.today, **{keyword: file.circumstances}
        )
        assert judged.exercise.state == "cleared"


def test_a_renamed_member_is_read_under_either_name():
    step = File().judged.exercise.path.receipts[0]
    assert step.text == step.main_document == "scenario"
