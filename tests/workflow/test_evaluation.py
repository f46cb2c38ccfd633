import pytest

from language import Label
from tests.workflow.file import (
    HEALTH,
    PORTUGUESE,
    File,
    day,
    held,
    held_in_portugal,
    programme,
    refusal,
)
from tests.workflow.test_other_rulebooks import FAULT, with_every_duty
from workflow import (
    Actor,
    Answer,
    Assignment,
    Criterion,
    EvaluationForm,
    Fault,
    Scores,
    evaluation_results,
    expected_sheets,
    poor_scores,
)

CRITERIA = (
    Criterion(1, Label.as_typed("skill")),
    Criterion(2, Label.as_typed("power cut"), "done"),
    Criterion(3, Label.as_typed("start"), "choice", ("fast", "slow")),
    Criterion(4, Label.as_typed("radios"), "aspects"),
    Criterion(5, Label.as_typed("else"), "remark"),
)


def form(*criteria):
    return EvaluationForm("own", Label.as_typed("pumps"), criteria or CRITERIA)


def sheet(*answers, grades=(), by="a", site=None, key="own"):
    return {"scores": Scores(key, by, tuple(grades), site, answers)}


def with_own_form():
    return held().do("set_forms", forms=(form(),))


def test_each_rulebook_starts_an_exercise_with_its_own_default():
    assert [len(f.criteria) for f in held().judged.exercise.forms.values()] == [10]
    assert len(programme().judged.exercise.forms) == 6
    assert list(held_in_portugal().judged.exercise.forms) == ["sheet"]


def test_any_form_of_the_rulebook_is_taken_until_the_company_changes_its_forms():
    fire = sheet(grades=[(1, 3)], key="fire")
    assert list(held().do("evaluate", **fire).judged.exercise.forms) == ["fire", "general"]
    assert refusal(with_own_form().do, "evaluate", **fire).code == "unknown_value"


def test_results_hold_every_kind_of_answer_and_the_remarks():
    file = with_own_form()
    first = [Answer(2, done=True), Answer(3, choice="slow"), Answer(4, negatives="dead spot")]
    file.do("evaluate", **sheet(*first, grades=[(1, 5)], site="north"), note="windy")
    file.do(
        "evaluate", **sheet(Answer(2, done=False, remark="forgot"), grades=[(1, 4)], site="south")
    )
    [result] = evaluation_results(file.judged.exercise)
    assert (result.evaluators, result.mean, result.done) == (2, 4.5, [True, False])
    assert result.criteria[2].choices == {"slow": 1}
    said = [(o.sheet.site, o.tone, o.text) for each in result.criteria for o in each.observations]
    assert said == [("south", "remark", "forgot"), ("north", "negatives", "dead spot")]
    assert [note.text for note in result.notes] == ["windy"]


def test_a_second_sheet_replaces_the_first_only_at_the_same_site():
    file = with_own_form().do("evaluate", **sheet(grades=[(1, 1)], site="ایستگاه یک"), note="old")
    file.do("evaluate", **sheet(grades=[(1, 5)], site="ايستگاه يك"))
    [result] = evaluation_results(file.judged.exercise)
    assert (result.counts, result.notes) == ({5: 1}, [])


@pytest.mark.parametrize(
    ("answers", "poor"),
    [
        (sheet(grades=[(1, 3)]), []),
        (sheet(grades=[(1, 2)]), [1]),
        (sheet(Answer(2, done=True)), []),
        (sheet(Answer(2, done=False)), [2]),
        (sheet(Answer(3, choice="slow"), Answer(4, negatives="x")), []),
    ],
)
def test_one_poor_answer_is_poor_whatever_another_site_did(answers, poor):
    excellent = sheet(Answer(2, done=True), grades=[(1, 5)], site="other")
    file = with_own_form().do("evaluate", **excellent).do("evaluate", **answers)
    assert [each.criterion.number for _, each in poor_scores(file.judged.exercise)] == poor


@pytest.mark.parametrize(
    ("answers", "code"),
    [
        (sheet(), "missing_field"),
        (sheet(grades=[(2, 3)]), "wrong_kind"),
        (sheet(Answer(1, done=True)), "wrong_kind"),
        (sheet(Answer(5, positives="x")), "wrong_kind"),
        (sheet(Answer(5, negatives="x")), "wrong_kind"),
        (sheet(grades=[(6, 3)]), "unknown_value"),
        (sheet(grades=[(1, 6)]), "unknown_value"),
        (sheet(Answer(3, choice="other")), "unknown_value"),
        (sheet(Answer(6, remark="x")), "unknown_value"),
    ],
)
def test_an_answer_must_fit_its_criterion(answers, code):
    assert refusal(with_own_form().do, "evaluate", **answers).code == code


def test_a_sheet_is_taken_from_the_exercises_day_before_the_holding_is_recorded():
    general = sheet(grades=[(1, 3)], key="general")
    assert refusal(File().cleared().do, "evaluate", "09/24", **general).code == "wrong_state"
    assert refusal(File().do, "evaluate", "09/25", **general).code == "wrong_state"
    file = File().cleared().do("evaluate", "09/25", **general)
    assert refusal(file.do, "report_fault", fault=FAULT).code == "wrong_state"
    assert len(evaluation_results(file.do("hold").judged.exercise)) == 1


def test_what_has_been_answered_stays_until_its_sheet_is_voided():
    both = with_own_form().do("evaluate", **sheet(Answer(2, done=True), grades=[(1, 3)]))
    assert refusal(both.do, "set_forms", forms=(form(CRITERIA[0]),)).code == "form_in_use"
    file = with_own_form().do("evaluate", **sheet(Answer(2, done=True)))
    number, reworded = len(file.events), Criterion(2, Label.as_typed("power on"), "done")
    for forms in ((), (form(reworded),), (form(CRITERIA[0]),)):
        assert refusal(file.do, "set_forms", forms=forms).code == "form_in_use"
    file.do("set_forms", forms=(form(CRITERIA[1], Criterion(6, Label.as_typed("new"))),))
    assert refusal(file.do, "void", event=len(file.events)).code == "not_amendable"
    assert file.do("void", event=number).do("set_forms").judged.exercise.forms == {}


def test_a_fault_names_a_criterion_that_exists_and_then_holds_it():
    file = with_own_form()
    unknown, known = (Fault("x", "y", "z", day("11/01"), "own", number) for number in (9, 4))
    assert refusal(file.do, "report_fault", fault=unknown).field == "criterion"
    assert refusal(file.do("report_fault", fault=known).do, "set_forms").code == "form_in_use"


def test_nothing_is_graded_where_the_rulebook_has_no_scale():
    file = File("ttx", 1, rulebook=PORTUGUESE)
    assert refusal(file.do, "set_forms", forms=(form(),)).code == "no_grades"
    assert list(file.do("set_forms", forms=(form(*CRITERIA[1:]),)).judged.exercise.forms) == ["own"]


def test_the_company_and_its_planner_arrange_an_evaluation_that_can_still_take_place():
    for outsider in ("parent", Actor("company", frozenset({"evaluator"}))):
        assert refusal(File().do, "set_forms", by=outsider).code == "forbidden"
    assert programme().do("set_forms", by="headquarters").judged.exercise.forms == {}
    assert refusal(File().do("cancel", reason="x").do, "name_evaluators").code == "wrong_state"


def test_a_site_waits_for_the_sheet_of_its_own_evaluator():
    named = (Assignment("dam", "a"), Assignment("dam", "b", form="own"), Assignment("weir"))
    file = with_own_form().do("name_evaluators", evaluators=named)
    for site in ("Dam", "weir"):
        file.do("evaluate", **sheet(grades=[(1, 3)], site=site))
    assert [each.is_in for each in expected_sheets(file.judged.exercise)] == [True, False, True]
    unknown = (Assignment("dam", form="fire"),)
    assert refusal(file.do, "name_evaluators", evaluators=unknown).field == "evaluators.0.form"


@pytest.mark.parametrize(("grade", "is_flagged"), [(2, True), (3, False)])
def test_a_health_file_with_a_poor_score_is_flagged_until_it_has_a_fault(grade, is_flagged):
    file = programme().do("receive", stage="unit").prepared(HEALTH.checklist).do("hold", "09/25")
    with_every_duty(file.do("evaluate", **sheet(grades=[(1, grade)], key="fire")))
    assert (file.state, "no_fault_reported" in file.flags) == ("closed", is_flagged)
    assert "no_fault_reported" not in file.do("report_fault", fault=FAULT).flags


def test_an_energy_file_is_not():
    assert held().do("evaluate", **sheet(grades=[(1, 1)], key="general")).flags == []
