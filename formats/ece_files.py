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
_SPACE_IN_A_LINE = re.compile(r"\S ++\S")
_WORDS_TO_JUDGE_BY = 1000
_USUAL_WIDTHS = (64, 70, 72, 76, 80)


def decode_file(text: str) -> bytes:
    """Read as the schema says, unless only the other reading is sound or the spaces betray it."""
    plain = text.translate(_WHITE_SPACE)
    by_the_schema, is_padded = _decoded(plain), len(plain) % 4 == 0
    if " " not in text or "+" in text:
        content = by_the_schema
    elif _is_wrapped(text, is_padded):
        lacks_characters = by_the_schema is None or ("=" in plain and not is_padded)
        content = (lacks_characters and _with_pluses(text)) or by_the_schema
    else:
        content = _with_pluses(text) or (by_the_schema if is_padded else None)
    if content is None:
        raise BadInput("bad_ece", Message("A file in the letter is not sound base64."))
    return content


def _is_wrapped(text: str, is_padded: bool) -> bool:
    """A writer breaks its text at one width, or between groups of four. Pluses fall anywhere."""
    if not _SPACE_IN_A_LINE.search(text):
        return True
    widths = [len(word[0]) for word in islice(_WORD.finditer(text), _WORDS_TO_JUDGE_BY)][:-1]
    if is_padded and all(width % 4 == 0 for width in widths):
        return True
    width = widths[-1]  # the first line may be shorter, since it follows the tag
    return set(widths[1:]) <= {width} and (widths.count(width) > 1 or width in _USUAL_WIDTHS)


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
