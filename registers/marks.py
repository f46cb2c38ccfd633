"""Give users their own spreadsheet back, with each faulty cell marked."""

from collections import defaultdict
from collections.abc import Sequence

from formats.tables import read_styled_sheets
from language import Language, without_marks
from registers.cells import as_text
from registers.remarks import NO_ROW, Remark

MOST_MARKS = 5000


def with_faults_marked(
    data: bytes, faults: Sequence[Remark], headings: Sequence[str], language: Language
) -> bytes:
    """Return an xlsx. A fault that has no cell of its own is marked on its row's first cell.

    `headings` are some of the file's own, which tell a CSV file's delimiter.
    """
    from formats.marking import marked_workbook  # openpyxl is slow to import

    said = defaultdict(list)
    for fault in faults[:MOST_MARKS]:
        if fault.row != NO_ROW:
            text = fault.text if fault.position is None else fault.message
            said[fault.sheet, fault.row, fault.position or 0].append(text.text(language))
    marks = {cell: without_marks("\n".join(texts)) for cell, texts in said.items()}
    sheets = list(read_styled_sheets(data, lambda text: as_text(text) in headings))
    return marked_workbook(data, sheets, marks, right_to_left=language == "fa")
