import io
from datetime import datetime, time

import pytest
from openpyxl import Workbook

from paperwork import read_document, read_sheet
from paperwork.tables import GRAVITY, rating
from tests.workflow.file import refusal
from workflow import packaged_source, read_rulebook
from workflow.forms import rulebook_forms

OCCURRENCES = [
    "#OC",
    "HORA",
    "OCORRÊNCIA",
    "DESCRIÇÃO OCORRÊNCIA",
    "ENTIDADES ALVO",
    "INJETADO ATRAVÉS DE",
]
INCIDENTS = ["HORA", "#INC", "DESCRIÇÃO INCIDENTE", "ENTIDADE RECEPTORA"]


def workbook(**sheets):
    book, file = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def read(data, layout):
    return read_document(data, layout).model_dump(exclude_defaults=True)


def test_both_lists_are_found_by_the_guides_headings_even_on_one_sheet_with_titles():
    rows = [
        ["LDOC"],
        OCCURRENCES,
        [1, "13H00", "STARTEX", "Início", "TODAS", "EQINJ"],
        [],
        ["LINC"],
        INCIDENTS,
        [time(13, 40), "5.2a", "Estrada cortada", "EP"],
        INCIDENTS,
        ["15h40", 3.1, "Sem rede"],
    ]
    found = read(workbook(Folha1=rows, Notas=[["rever amanhã"]]), "incidents")
    assert [(row["number"], row["injected_by"]) for row in found["occurrences"]] == [("1", "EQINJ")]
    assert found["incidents"] == [
        {"time": "13:40", "number": "5.2a", "text": "Estrada cortada", "receiver": "EP"},
        {"time": "15h40", "number": "3.1", "text": "Sem rede"},
    ]
    assert found["unread_sheets"] == ["Notas"]


def test_a_matrix_rates_twice_under_the_same_headings_and_keeps_a_strange_column():
    text = (
        "N.º;PERIGOS;PROBABILIDADE;GRAVIDADE;Medidas;Probabilidade;Gravidade;Dono\n"
        "1;Quedas;B;2;Redes;C;3;OFSEC"
    )
    assert read(text.encode("utf-8-sig"), "hazards")["hazards"] == [
        {
            "name": "Quedas",
            "likelihood": "B",
            "gravity": "2",
            "measures": "Redes",
            "likelihood_after": "C",
            "gravity_after": "3",
            "note": "Dono: OFSEC",
        }
    ]


def test_one_column_is_a_table_and_a_row_that_reads_like_a_heading_stays_a_row():
    found = read(workbook(a=[["Objetivos"], ["Evacuar"], ["Observações"]]), "objectives")
    assert found["objectives"] == [{"text": "Evacuar"}, {"text": "Observações"}]


def test_a_date_cell_is_read_as_its_day():
    rows = [["Data", "Ata"], [datetime.fromisoformat("2025-05-04"), "a\nb"]]
    assert read(workbook(a=rows), "meetings")["meetings"] == [
        {"date": "2025-05-04", "minutes": "a\nb"}
    ]


@pytest.mark.parametrize(("count", "code"), [(0, "bad_file"), (500, None), (501, "too_many_rows")])
def test_a_table_has_1_to_500_rows(count, code):
    data = workbook(a=[INCIDENTS, *[["9:00", "1.1", "x"]] * count])
    if code:
        assert refusal(read, data, "incidents").code == code
    else:
        assert len(read(data, "incidents")["incidents"]) == count


def test_a_cell_that_is_too_long_is_named_by_its_row():
    refused = refusal(read, workbook(a=[INCIDENTS, ["9:00", "1.1", "x" * 5001]]), "incidents")
    assert [(fault.sheet, fault.row) for fault in refused.faults] == [("a", 2)]


def test_a_row_of_dashes_is_no_row():
    assert read(b"perigo,gravidade\n-,-\nQuedas,2\n```", "hazards")["hazards"] == [
        {"name": "Quedas", "gravity": "2"}
    ]


@pytest.mark.parametrize(("typed", "meant"), [("2.0", "2"), ("Grave.", "2"), ("20", None)])
def test_a_rating_is_read_as_a_spreadsheet_leaves_it(typed, meant):
    assert rating(typed, GRAVITY) == meant


def test_so_is_an_evaluators_answer():
    rulebook = read_rulebook(packaged_source("portuguese"))
    (form,) = rulebook_forms(rulebook).values()
    typed = read_sheet(b"no.,answer\n1.0,Sim.\n2,talvez", form, rulebook.evaluation.grades)
    assert typed == {"done-1": "true", "remark-1": "", "remark-2": "talvez"}
