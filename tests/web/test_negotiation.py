import pytest

from web import preferred_language


@pytest.mark.parametrize(
    ("header", "language"),
    [
        (None, "fa"),
        ("", "fa"),
        ("*", "fa"),
        ("en", "en"),
        ("EN-gb", "en"),
        ("fa-IR,fa;q=0.9,en-US;q=0.8", "fa"),
        ("en-US,en;q=0.9,fa;q=0.8", "en"),
        ("fa;q=0.5, en ; q=0.6", "en"),
        ("en;q=0.5,fa;q=0.5", "en"),
        ("de,en;q=0.1", "en"),
        ("en;q=0", "fa"),
        ("en;q=high", "fa"),
        ("english", "fa"),
    ],
)
def test_persian_is_chosen_unless_english_comes_before_it(header, language):
    assert preferred_language(header) == language
