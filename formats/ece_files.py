"""Decode the base64 of a file in an ECE letter, where a space has two possible meanings.

The schema ignores white space. But some systems pass the text through a URL decoder, which turns
each `+` into a space.
"""

import base64
import binascii
import re
from itertools import islice

from language import BadInput, Message

_WHITE_SPACE = str.maketrans("", "", " \t\r\n")
_WORD = re.compile(r"\S+")
_INDENT = re.compile(r"\n([ \t]*+)(?=\S)")
_WORDS_TO_JUDGE_BY = 1000


def decode_file(text: str) -> bytes:
    """Read as the schema says, unless only the other reading is sound or the spaces betray it."""
    plain = text.translate(_WHITE_SPACE)
    by_the_schema = _decoded(plain)
    if " " not in text or "+" in text or not plain:
        content = by_the_schema
    elif _is_wrapped_evenly(text):
        is_padded = by_the_schema is not None and len(plain) % 4 == 0
        content = by_the_schema if is_padded else _with_pluses(text) or by_the_schema
    else:
        content = _with_pluses(text) or (by_the_schema if len(plain) % 4 == 0 else None)
    if content is None:
        raise BadInput("bad_ece", Message("A file in the letter is not sound base64."))
    return content


def _is_wrapped_evenly(text: str) -> bool:
    """A writer breaks its text at one width, or between groups of four. Pluses fall anywhere."""
    widths = [len(word[0]) for word in islice(_WORD.finditer(text), _WORDS_TO_JUDGE_BY)][:-1]
    return all(width % 4 == 0 for width in widths) or (len(widths) > 1 and len(set(widths)) == 1)


def _with_pluses(text: str) -> bytes | None:
    """Take each space for a plus, apart from the indent of the lines. The result must be exact."""
    text = re.sub(r"\A *+\r?\n|\n[ \t]*+\Z|(?<==) ++", "\n", text)
    indent = min((found[1] for found in _INDENT.finditer(text)), key=len, default="")
    restored = text.replace(f"\n{indent}", "").replace(" ", "+").translate(_WHITE_SPACE)
    content = _decoded(restored)
    if content is None:
        return None
    exact = base64.b64encode(content).decode()
    return content if restored in (exact, exact.rstrip("=")) else None


def _decoded(text: str) -> bytes | None:
    bare = text.rstrip("=")
    try:
        return binascii.a2b_base64(bare + "=" * (-len(bare) % 4), strict_mode=True)
    except ValueError:
        return None
