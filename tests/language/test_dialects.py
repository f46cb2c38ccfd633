import pickle
import re
from datetime import date

import pytest

from calendars import InWords, published_holidays, read_date
from language import Dialect, Label, Message, Term, render, without_dialect
from tests.workflow.file import HEALTH, PORTUGUESE
from tools import messages

PORTS = Dialect("en", {"company": "port", "the company": "a harbour"})


def test_only_whole_words_are_replaced_and_the_longest_phrase_first():
    wording = "Company, the company's part, accompany, `mohlat check --company`"
    assert PORTS.reword(wording) == "Port, a harbour's part, accompany, `mohlat check --company`"
    assert (
        HEALTH.dialect("fa").reword("شرکت‌کنندگان مانورهای شرکت")
        == "شرکت‌کنندگان رزمایش‌های رده تابعه"
    )


def test_what_users_typed_stays_as_it_is():
    said = Message("{company}: {state}", company="The company", state=Label.as_typed("company"))
    assert said.text(PORTS) == "The company: company"
    assert [kind("شرکت", "company").text(PORTS) for kind in (Label, Term)] == ["company", "port"]


def test_a_dialect_is_its_language_and_reaches_a_child_process():
    assert (PORTS, type(without_dialect(PORTS))) == ("en", str)
    assert Message("Company").text(pickle.loads(pickle.dumps(PORTS))) == "Port"


def test_a_label_is_in_portuguese_unless_a_user_typed_it():
    labels = [Label("دوشنبه", "Monday"), Label("x", "Monday", "2.ª"), Label.as_typed("Monday")]
    assert [label.text("pt") for label in labels] == ["segunda-feira", "2.ª", "Monday"]


def test_portuguese_has_gregorian_dates_and_reads_its_own_back():
    day = date(2026, 3, 31)
    assert (render(day, "pt"), render(3.5, "pt")) == ("2026-03-31", "3,5")
    assert InWords(day).text("pt") == "terça-feira, 31 de março de 2026"
    assert read_date(InWords(day).text("pt")) == day
    [freedom] = published_holidays("PT").on(date(2026, 4, 25))
    assert freedom.name.text("pt") == "Dia da Liberdade"


@pytest.mark.parametrize(
    ("rulebook", "language", "foreign"),
    [
        (HEALTH, "fa", "مانور|شرکت(?!‌کنند)|وزارت"),
        (HEALTH, "en", r"\bcompan(y|ies)|ministry|\bsubmi"),
        (PORTUGUESE, "fa", "مانور|شرکت(?!‌کنند)|وزارت"),
        (PORTUGUESE, "en", r"\bcompan(y|ies)|ministry|\bsubmi"),
        (PORTUGUESE, "pt", "empresa|ministério|subme|submiss"),
    ],
)
def test_no_sentence_of_the_catalogue_keeps_another_trees_nouns(rulebook, language, foreign):
    dialect = rulebook.dialect(language)
    wordings = [
        re.sub(r"{\w+}", "", Message(en).text(dialect)) for en in messages.english_messages()
    ]
    assert [wording for wording in wordings if re.search(foreign, wording, re.IGNORECASE)] == []


@pytest.mark.parametrize("rulebook", [HEALTH, PORTUGUESE])
def test_each_word_that_a_rulebook_replaces_is_one_that_mohlat_says(rulebook):
    for language, words in rulebook.words.items():
        said = " ".join(Message(en).text(language) for en in messages.english_messages()).lower()
        assert [word for word in words if word.lower() not in said] == []
