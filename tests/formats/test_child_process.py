import os
import sys
import time
from functools import partial

import pytest

from formats.child_process import Cap, in_child_process
from formats.ece_in import read_ece
from formats.pdf import Paragraph, Printout, render_pdf, require_printable
from tests.workflow.file import refusal

CAP = Cap(seconds=60, megabytes=200)


def test_a_result_or_a_refusal_comes_back():
    assert in_child_process(os.getpid, CAP) != os.getpid()
    assert "DTD" in str(refusal(in_child_process, partial(read_ece, b"<!DOCTYPE a><a/>"), CAP))


def test_a_fault_of_our_own_is_no_refusal():
    with pytest.raises(RuntimeError, match="ValueError"):
        in_child_process(partial(int, "x"), CAP)


def test_work_is_ended_at_its_time():
    assert refusal(in_child_process, partial(time.sleep, 600), Cap(1, 200)).code == "too_costly"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps the memory")
def test_work_is_ended_at_its_memory_whether_in_python_or_in_typst():
    assert len(in_child_process(partial(bytearray, 10 * 2**20), CAP)) == 10 * 2**20
    long = Printout(
        "fa", "a", "b", "c", "d", [Paragraph(f"{n} آب و برق " * 400) for n in range(200)]
    )
    for work in (partial(bytearray, 300 * 2**20), partial(render_pdf, long)):
        assert refusal(in_child_process, work, CAP).code == "too_costly"


def test_a_print_may_fill_its_limits_and_no_more():
    require_printable(10_000, 1_000_000)
    for size in ((10_001, 1), (1, 1_000_001)):
        assert refusal(require_printable, *size).code == "print_too_large"
