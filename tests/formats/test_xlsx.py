import io
import zipfile
from datetime import datetime, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook
from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from formats.xlsx.books import read_workbook
from tests.workflow.file import refusal

USUAL = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
STRICT = "http://purl.oclc.org/ooxml/spreadsheetml/main"
FORMATS = [
    *BUILTIN_FORMATS.values(),
    *("[$-fa-IR,16]yyyy/mm/dd;@", "[$-3160429]d\\ mmmm\\ yyyy", "[$-F400]h:mm:ss\\ AM/PM"),
    *('0" days"', "[Red]0.0", "0\\m", "[mm]:ss", "0000\\/00\\/00"),
]


def rows(data):
    return {sheet.name: dict(sheet.rows) for sheet in read_workbook(data)}


def packed(sheet, *, texts="", namespace=USUAL, rename=str, before=""):
    """As other programs than openpyxl write it. Its style 1 is a date."""

    def links(**targets):
        each = (f'<Relationship Id="{k}" Type="x/{k}" Target="{t}"/>' for k, t in targets.items())
        return f'<Relationships xmlns="p">{"".join(each)}</Relationships>'

    parts = {
        "_rels/.rels": links(officeDocument="xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": links(
            worksheet="/xl/worksheets/a.xml", sharedStrings="./texts.xml", styles="styles.xml"
        ),
        "xl/workbook.xml": f'<workbook xmlns="{namespace}" xmlns:r="r"><sheets>'
        '<sheet name="a" r:id="worksheet"/><sheet name="chart" r:id="other"/></sheets></workbook>',
        "xl/styles.xml": f'<styleSheet xmlns="{namespace}"><cellStyleXfs><xf numFmtId="14"/>'
        '</cellStyleXfs><cellXfs><xf/><xf numFmtId="14"/></cellXfs></styleSheet>',
        "xl/worksheets/a.xml": f'{before}<x:worksheet xmlns:x="{namespace}" xmlns="{namespace}">'
        f"{sheet}</x:worksheet>",
        **({"xl/texts.xml": f'<sst xmlns="{namespace}">{texts}</sst>'} if texts else {}),
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in parts.items():
            archive.writestr(rename(name), xml)
    return file.getvalue()


def one_row(cells, **named):
    return rows(packed(f"<sheetData><row>{cells}</row></sheetData>", **named))["a"].get(1)


_VALUES = (
    st.text("سیل a<&'\n۱", min_size=1)
    | st.integers(0, 80_000)
    | st.integers(0, 80_000 * 1440).map(lambda minutes: minutes / 1440)
    | st.booleans()
)


@given(
    st.dictionaries(
        st.tuples(st.integers(1, 40), st.integers(1, 60)),
        st.tuples(_VALUES, st.sampled_from(FORMATS)),
        max_size=25,
    ),
    st.sampled_from([WINDOWS_EPOCH, MAC_EPOCH]),
)
def test_any_cells_in_any_format_read_as_openpyxl_reads_them(cells, epoch):
    book, file = Workbook(), io.BytesIO()
    book.epoch = epoch
    for place, (value, code) in cells.items():
        book.active.cell(*place, value).number_format = code
    book.save(file)
    theirs = load_workbook(file).active
    assert {
        (number, index + 1): value
        for number, row in rows(file.getvalue())["Sheet"].items()
        for index, value in enumerate(row)
        if value is not None
    } == {place: theirs.cell(*place).value for place in cells}


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('<c t="s"><v>0</v></c>', "سیل بهاره"),
        ('<c t="s"><v>1</v></c>', "_x000D_"),
        ('<x:c t="inlineStr">\n <x:is>\n  <x:t>سیل</x:t>\n </x:is>\n</x:c>', "سیل"),
        ("<c><v>1.5E1</v></c>", 15.0),
        ('<c s="1"><v>46007</v></c>', datetime.fromisoformat("2025-12-16")),
        ('<c s="1"><v>0.5</v></c>', time(12)),
        ('<c s="1"><v>14040925</v></c>', "#VALUE!"),
        ('<c t="d"><v>2025-12-16T00:00:00Z</v></c>', datetime.fromisoformat("2025-12-16")),
        ('<c t="d"><v>PT1H</v></c>', "PT1H"),
        ('<c t="e"><f>A9</f><v>#REF!</v></c>', "#REF!"),
        ("<c><f>1+1</f><v>2</v></c>", 2),
        ('<c t="n"><f>G2</f><v/></c>', "=G2"),
        ('<c t="str"><f>G2</f></c>', "=G2"),
        ('<c><f t="shared" si="0"/></c>', "="),
        ('<c t="str"><f>""</f><v></v></c>', None),
        ('<c s="1"/>', None),
    ],
)
def test_a_cell_is_what_excel_shows_and_an_uncomputed_formula_is_never_empty(cell, value):
    texts = "<si><r><t>سیل </t></r><r><rPr/><t>بهاره</t></r><rPh><t>seyl</t></rPh></si>"
    texts += "<si><t>_x005F_x000D_</t></si>"
    assert one_row(f"{cell}<c><v>7</v></c>", texts=texts) == [value, 7]


@pytest.mark.parametrize(
    "how",
    [{}, {"namespace": STRICT}, {"rename": str.title}, {"rename": lambda n: n.replace("/", "\\")}],
)
def test_each_way_of_packing_reads_alike(how):
    cells = '<c r="C1" s="1"><v>46007</v></c><c r="A1" t="s"><v>0</v></c>'
    day = datetime.fromisoformat("2025-12-16")
    assert one_row(cells, texts="<si><t>سیل</t></si>", **how) == ["سیل", None, day]


def test_a_stray_cell_in_the_far_corner_costs_nothing():
    sheet = '<row r="2"><c><v>1</v></c></row><row r="1048576"><c r="XFD1048576"><v>2</v></c></row>'
    assert rows(packed(f"<sheetData>{sheet}</sheetData>")) == {"a": {2: [1]}}


def test_a_merged_cell_reaches_its_last_row_and_no_further():
    sheet = "<row><c><v>1</v></c><c><v>9</v></c></row>" + "<row><c><v>1</v></c></row>" * 2
    merged = '<x:mergeCells><x:mergeCell ref="B1:C2"/><x:mergeCell ref="A3"/></x:mergeCells>'
    found = rows(packed(f"<sheetData>{sheet}</sheetData>{merged}"))
    assert found == {"a": {1: [1, 9], 2: [1, 9], 3: [1]}}


def test_a_hidden_sheet_is_left_alone():
    book, file = Workbook(), io.BytesIO()
    book.active["A1"] = timedelta(hours=30)
    book.create_sheet("old").sheet_state = "hidden"
    book.save(file)
    assert rows(file.getvalue()) == {"Sheet": {1: [timedelta(hours=30)]}}


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda: packed("", before="<!DOCTYPE worksheet>"), "bad_file"),
        (lambda: packed("", before=f"<!--{' ' * 99_999}--><!DOCTYPE worksheet>"), "bad_file"),
        (lambda: packed('<sheetData><row><c t="s"><v>0</v></c></row></sheetData>'), "bad_file"),
        (lambda: packed("<sheetData><row><c><v>1</v></c></row>"), "bad_file"),
        (lambda: packed("", rename=lambda name: name.replace("a.xml", "b.xml")), "bad_file"),
        (lambda: packed("<x:row><c><x:v>1</x:v></c></x:row>" * 100_200), "too_many_rows"),
        (lambda: packed("<a>" * 1_000_001), "xml_too_large"),
    ],
)
def test_a_workbook_that_is_unsound_or_past_a_limit_is_refused(make, code):
    assert refusal(rows, make()).code == code
