import pytest

from tests.paperwork.test_reading import INCIDENTS, workbook

WHO = {"targets": "Todas", "injected_by": "EQINJ"}
OCCURRENCES = [
    {"number": 1, "time": "13H00", "title": "STARTEX", **WHO},
    {"number": 4, "time": "14:00", "title": "Queda", **WHO},
    {"number": 5, "time": "17:00", "title": "ENDEX", **WHO},
]
HAZARD = {"name": "Quedas", "likelihood": "B", "gravity": 2, "measures": "Redes"}
HAZARD |= {"likelihood_after": "b - provável", "gravity_after": "grave"}
REPORT = dict.fromkeys(("context", "situation", "strengths", "weaknesses", "proposals"), "x")


@pytest.fixture
def put(api, livex):
    def tables(kind, user="service-clerk", expect=200, add=False, **rows):
        address = f"/exercises/{livex}/tables/{kind}?add={add}"
        return api.call(user, "PUT", address, rows, expect=expect).json()

    return tables


@pytest.fixture
def held(api, livex, clock):
    clock.set("2025-12-16")
    api.record("service-clerk", livex, "hold")


def codes(answer):
    return [advice["code"] for advice in answer["advice"]]


@pytest.mark.parametrize(("count", "advice"), [(6, []), (7, ["too_many_objectives"])])
def test_more_than_six_objectives_get_advice(put, count, advice):
    objectives = [{"text": f"o{n}", "measure": "m"} for n in range(count)]
    assert codes(put("objectives", objectives=objectives)) == advice


@pytest.mark.parametrize(
    ("meeting", "advice"),
    [
        ({"date": "2025-12-16"}, []),
        ({"date": "2025-12-17"}, ["after_the_exercise"]),
        ({"date": "2025-11-22"}, []),
        ({"date": "21 de novembro de 2025"}, ["no_minutes"]),
        ({"date": "21 de novembro de 2025", "minutes": "m"}, []),
        ({"date": "em breve"}, ["bad_date"]),
        ({}, ["incomplete"]),
    ],
)
def test_advice_on_a_meeting(put, meeting, advice):
    assert codes(put("planning_minutes", meetings=[{"aims": "a"} | meeting])) == advice


def test_a_live_exercise_with_two_meetings_is_warned_and_can_be_held(api, put, livex, clock):
    def lacking():
        flags = api.get("service-clerk", f"/exercises/{livex}")["flags"]
        return next(flag["documents"] for flag in flags if flag["code"] == "missing_document")

    meetings = [{"date": f"2025-0{month}-10", "minutes": "m"} for month in (9, 7, 8)]
    stored = put("planning_minutes", meetings=meetings)["tables"]["meetings"]
    assert ([m["date"][5:7] for m in stored], "planning_minutes" in lacking()) == (
        ["07", "08", "09"],
        False,
    )
    put("planning_minutes", meetings=[*meetings[:2], {"date": "2025-10-10"}])
    assert "planning_minutes" in lacking()
    clock.set("2025-12-16")
    assert api.record("service-clerk", livex, "hold")["state"] == "held"


@pytest.mark.parametrize(
    ("incident", "advice"),
    [
        ({"time": "14:00", "number": "4.0"}, []),
        ({"time": "17h00", "number": "4.2a"}, []),
        ({"time": "17:00", "text": "ENDEX"}, []),
        ({"time": "13:00", "number": "1,1"}, []),
        ({"time": "12:59", "number": "1.1"}, ["out_of_bounds", "before_its_occurrence"]),
        ({"time": "13:59", "number": "4.1"}, ["before_its_occurrence"]),
        ({"time": "17:01", "number": "4.1"}, ["out_of_bounds"]),
        ({"time": "14:00", "number": "4.1", "day": 2}, ["out_of_bounds"]),
        ({"time": "14:00", "number": "3.1"}, ["unknown_occurrence"]),
        ({"time": "14:00", "number": "4"}, ["bad_number"]),
        ({"time": "de tarde", "number": "4.1"}, ["bad_time"]),
    ],
)
def test_an_incident_gets_advice_and_is_stored_as_it_was_written(put, incident, advice):
    incidents = [{"text": "x", "receiver": "EP"} | incident]
    answer = put("incident_list", "service-approver", occurrences=OCCURRENCES, incidents=incidents)
    assert (codes(answer), answer["tables"]["incidents"][0]["time"]) == (advice, incident["time"])


def test_incidents_are_listed_by_time_and_a_table_that_is_not_sent_is_left_alone(put):
    put("incident_list", "service-approver", occurrences=OCCURRENCES[:2])
    times = ["15h40", None, "14:10", "14:10"]
    incidents = [{"time": time, "number": "4.1", "text": str(n)} for n, time in enumerate(times)]
    answer = put("incident_list", "service-approver", incidents=incidents)
    assert [row["text"] for row in answer["tables"]["incidents"]] == ["2", "3", "0", "1"]
    assert (codes(answer)[0], codes(answer).count("repeated")) == ("no_bounds", 3)


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        ({}, []),
        ({"likelihood_after": "A"}, ["worse"]),
        ({"gravity_after": "1"}, ["worse"]),
        ({"likelihood_after": "D", "gravity_after": "4"}, []),
        ({"likelihood": "E"}, ["unknown_value"]),
        ({"measures": None}, ["incomplete"]),
        ({"gravity_after": None}, ["incomplete"]),
    ],
)
def test_a_hazard_is_rated_twice_has_a_measure_and_is_no_worse(put, change, advice):
    assert codes(put("safety_matrix", hazards=[HAZARD | change])) == advice


def test_each_body_adds_its_sector_report_once(put, held):
    first = put("sector_report", add=True, reports=[REPORT | {"author": "bombeiros"}])
    assert [advice["message"] for advice in first["advice"]] == ["No report has come from: GNR."]
    for _ in range(2):
        both = put("sector_report", add=True, reports=[REPORT | {"author": "GNR"}])
    assert (len(both["tables"]["reports"]), both["advice"]) == (2, [])


def test_evaluators_enter_and_attach_their_own_report_and_no_other(api, put, livex, held):
    put("evaluation_report", "authority-evaluator", reports=[REPORT])
    api.attach("service-evaluator", livex, b"x", kind="evaluation_report")
    put("exercise_report", "service-evaluator", 403, reports=[REPORT])
    put("objectives", "service-viewer", 403, objectives=[])


def test_a_table_of_another_layout_or_a_document_with_none_is_refused(put):
    assert put("objectives", expect=422, hazards=[HAZARD])["field"] == "hazards"
    put("operations_plan", expect=404, hazards=[HAZARD])


def test_the_same_tables_add_no_entry_and_voiding_brings_the_earlier_back(api, put, livex):
    for text in ("first", "second", "second"):
        put("objectives", objectives=[{"text": text}])
    version = api.get("service-clerk", f"/exercises/{livex}")["version"]
    api.record("service-clerk", livex, "void", event=version, reason="x")
    stored = api.get("authority-viewer", f"/exercises/{livex}/tables/objectives")["tables"]
    assert [row["text"] for row in stored["objectives"]] == ["first"]


def test_the_incident_list_is_secret_from_all_but_the_direction_and_named_evaluators(
    api, put, livex, held, visit
):
    put("incident_list", expect=404, occurrences=OCCURRENCES)
    put("incident_list", "service-approver", incidents=[{"text": "segredo"}])
    number = api.get("service-clerk", f"/exercises/{livex}")["version"]
    named = {"evaluators": [{"site": "x", "username": "authority-evaluator"}]}
    api.call("service-clerk", "PUT", f"/exercises/{livex}/evaluation/evaluators", named, expect=200)
    tables = f"/exercises/{livex}/tables/incident_list"
    addresses = [
        tables,
        f"{tables}/workbook",
        f"{tables}/print.pdf",
        f"/exercises/{livex}/documents/{number}",
    ]
    players = ("service-clerk", "service-viewer", "service-evaluator", "authority-approver")
    for user in (*players, "service-approver", "authority-evaluator"):
        status, visitor = 404 if user in players else 200, visit(user)
        for address in addresses:
            api.call(user, "GET", address, expect=status)
            assert visitor.http.get(address).status_code == status
        assert ("incident_list" in visitor.open(f"/exercises/{livex}").response.text) == (
            status == 200
        )
    opened = api.get("root", "/audit", kind="reading")["items"]
    assert {entry["actor"] for entry in opened} == {"service-approver", "authority-evaluator"}


def test_a_named_evaluator_studies_the_list_before_the_exercise(api, put, livex):
    put("incident_list", "service-approver", incidents=[{"text": "segredo"}])
    named = {"evaluators": [{"site": "x", "username": "service-evaluator"}]}
    api.call("service-clerk", "PUT", f"/exercises/{livex}/evaluation/evaluators", named, expect=200)
    assert "segredo" in str(
        api.get("service-evaluator", f"/exercises/{livex}/tables/incident_list")
    )
    put("incident_list", "service-evaluator", 403, incidents=[])


@pytest.mark.parametrize("language", ["pt", "en", "fa"])
@pytest.mark.parametrize(
    ("kind", "rows"),
    [
        (
            "objectives",
            {"objectives": [{"text": "=1+1", "measure": "m", "outcome": "o", "note": "n"}]},
        ),
        (
            "planning_minutes",
            {"meetings": [{"date": "2025-05-04", "title": "t", "aims": "a", "minutes": "m"}]},
        ),
        ("safety_matrix", {"hazards": [HAZARD]}),
        (
            "incident_list",
            {"occurrences": OCCURRENCES, "incidents": [{"number": "3.10", "text": "x"}]},
        ),
        ("sector_report", {"reports": [REPORT | {"author": "GNR"}]}),
    ],
)
def test_each_layout_comes_back_whole_from_its_workbook(api, put, livex, kind, rows, language):
    user = "service-approver" if kind == "incident_list" else "service-clerk"
    stored, address = (
        put(kind, user, **rows)["tables"],
        f"/exercises/{livex}/tables/{kind}/workbook",
    )
    saved = api.call(user, "GET", address, headers={"Accept-Language": language}).content
    put(kind, user, **{name: [] for name in rows})
    assert api.call(user, "PUT", address, content=saved, expect=200).json()["tables"] == stored


def test_two_clerks_add_change_and_remove_rows_and_neither_loses_a_word(visit, livex):
    address = f"/exercises/{livex}/tables/safety_matrix"
    clerk, colleague = visit("service-clerk").open(address), visit("service-clerk")
    clerk.submit("add-hazards", expect=422)
    for name in ("Quedas", "Calor"):
        clerk.submit("add-hazards", {"name": name, "likelihood": "B"})
    assert "Still to fill in: gravity, measures" in clerk.text(".advice")
    colleague.open(address).follow(".tabled tr:last-child a")
    clerk.follow(".tabled a").submit("edit", {"remove": "1"})
    clerk.follow(".tabled a")
    assert colleague.submit("edit", {"gravity": "3"}).texts(".tabled td")[:3] == ["Calor", "B", "3"]
    assert "has changed" in clerk.submit("edit", {"name": "Frio"}, 409).text(".notice.bad")
    assert clerk.submit("edit").texts(".tabled td:first-child") == ["Calor", "Frio"]


def test_a_meetings_day_comes_before_its_month(put):
    meetings = [{"date": typed} for typed in ("2025-06-01", "05/10/2025", "25.2.2025")]
    stored = put("planning_minutes", meetings=meetings)["tables"]["meetings"]
    assert [meeting["date"] for meeting in stored] == ["25.2.2025", "2025-06-01", "05/10/2025"]


def test_a_workbook_is_taken_on_the_page_and_an_empty_one_empties_nothing(visit, livex, pdf_text):
    address = f"/exercises/{livex}/tables/incident_list"
    page = visit("service-approver").open(address)
    page.submit(
        "upload", file=("a.xlsx", workbook(a=[INCIDENTS, ["13H10", "4.0", "Ponte cortada"]]))
    )
    assert "There is no occurrence 4." in page.text("#incidents")
    page.submit("upload", expect=422, file=("a.xlsx", workbook(a=[INCIDENTS])))
    printed = pdf_text(page.http.get(f"{address}/print.pdf").content)
    assert ("Ponte cortada" in printed, "Confidential" in printed) == (True, True)
