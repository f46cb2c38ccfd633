"""One invented workbook with everything that only its looks tell.

`saved/` has it as LibreOffice saves it. To make those again, run this module and then, for each of
xls and ods, `soffice --headless --convert-to xls --outdir tests/registers/saved styled.xlsx`.
"""

from datetime import date
from pathlib import Path

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tests.registers.samples import HEADINGS, NORTH, row, workbook


def styled_workbook():
    def style(sheet):
        sheet["A2"].number_format, sheet["A3"].number_format = "0000", "0.00"
        for cell in sheet[4][1:]:
            cell.font = Font(strike=True)
        old, new = TextBlock(InlineFont(strike=True), "1404/09/20"), "\n1404/11/20"
        sheet["F5"] = CellRichText(old, TextBlock(InlineFont(strike=False), new))
        sheet["H5"].font = Font(strike=True)
        sheet.row_dimensions[6].hidden = True
        sheet.merge_cells("G6:H6")
        sheet.merge_cells("B6:B7")
        sheet["F8"].number_format = "d-mmm"
        sheet.parent["پنهان"].sheet_state = "hidden"

    references = [11, 1404.1, "struck", "moved", "merged", "below", "no year"]
    rows = [row(number, NORTH, "عملیاتی", 3, "09/25", "08/28", "09/04") for number in references]
    rows[5][5], rows[6][5] = date(2025, 12, 17), date(2025, 9, 25)
    return workbook([HEADINGS, *rows], [HEADINGS, rows[0]], names=["دفتر", "پنهان"], style=style)


if __name__ == "__main__":
    Path("styled.xlsx").write_bytes(styled_workbook())
