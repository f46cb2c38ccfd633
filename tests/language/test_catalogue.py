import re
from string import Formatter

from tools.messages import CATALOGUE, PORTUGUESE, english_labels, english_messages, translations

PERSIAN = translations(CATALOGUE)


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def test_the_catalogue_holds_every_sentence_and_no_other():
    assert len(PERSIAN) > 500
    assert set(PERSIAN) == english_messages()


def test_each_translation_has_the_values_of_its_english():
    assert [en for en, fa in PERSIAN.items() if placeholders(en) != placeholders(fa)] == []


def test_each_translation_is_in_persian_letters():
    worded = [en for en in PERSIAN if re.search("[a-z]", re.sub(r"{\w+}", "", en))]
    assert [en for en in worded if not re.search("[آ-ی]", PERSIAN[en])] == []
    assert [fa for fa in PERSIAN.values() if re.search("[يك]", fa)] == []


def test_a_count_chooses_its_noun():
    counted = [en for en in PERSIAN if "{count}" in en]
    assert len(counted) > 10
    assert [en for en in counted if re.search(r"{count} (working )?[a-z]+[^s]s\b", en)] == []


def test_the_portuguese_catalogue_holds_every_sentence_and_label_with_its_values():
    portuguese = translations(PORTUGUESE)
    assert set(portuguese) == english_messages() | english_labels()
    assert [
        en for en, pt in portuguese.items() if not pt or placeholders(en) != placeholders(pt)
    ] == []
    assert [pt for pt in portuguese.values() if re.search("[آ-ی]|1404/", pt)] == []
