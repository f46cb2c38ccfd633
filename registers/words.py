"""Load the words that secretariats write, from `words.toml`."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from language import fold


@lru_cache(maxsize=4096)
def bare(text: str) -> str:
    """Keep only a text's letters and digits, each in one form."""
    return re.sub(r"[\W_]", "", fold(text))


@cache
def words(*section: str) -> dict[str, tuple[str, ...]]:
    """Return the lists of one section, with each word bare."""
    lists = _all_words()
    for name in section:
        lists = lists[name]
    return {key: tuple(map(bare, typed)) for key, typed in lists.items()}


@cache
def keys_by_word(*section: str) -> dict[str, str]:
    return {word: key for key, spellings in words(*section).items() for word in spellings}


@cache
def _all_words() -> dict[str, Any]:
    return tomllib.loads(files("registers").joinpath("words.toml").read_text("utf-8"))
