from tools.messages import translations, update


def test_the_catalogue_gains_new_sentences_and_loses_unused_ones(tmp_path):
    catalogue = tmp_path / "fa.po"
    header = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'
    entries = 'msgid "Late"\nmsgstr "دیر"\n\nmsgid "Unused"\nmsgstr "کهنه"\n'
    catalogue.write_text(header + entries, encoding="utf-8")
    assert update(catalogue, ["Late", 'A "new" one']) == ['A "new" one']
    assert list(translations(catalogue).items()) == [('A "new" one', ""), ("Late", "دیر")]
