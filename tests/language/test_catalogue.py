import re
from string import Formatter

from babel.messages.pofile import read_po

from tests.language.extraction import ROOT, english_messages

with (ROOT / "language" / "fa.po").open("rb") as file:
    PERSIAN = {entry.id: entry.string for entry in read_po(file) if entry.id}


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def test_the_catalogue_holds_every_sentence_and_no_other():
    assert set(PERSIAN) == set(english_messages())


def test_each_translation_has_the_values_of_its_english():
    assert [en for en, fa in PERSIAN.items() if placeholders(en) != placeholders(fa)] == []


def test_each_translation_is_in_persian_letters():
    worded = [en for en in PERSIAN if re.search("[a-z]", re.sub(r"{\w+}", "", en))]
    assert [en for en in worded if not re.search("[آ-ی]", PERSIAN[en])] == []
    assert [fa for fa in PERSIAN.values() if re.search("[يك]", fa)] == []
