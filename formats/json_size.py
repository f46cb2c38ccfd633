"""Refuse JSON that has too many values. Parsed, each one takes twenty times its bytes."""

import json
import re
from itertools import islice

from language import Message, TooLarge

MOST_VALUES = 200_000

_KEY_OR_VALUE = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[{]|[^\s,:"\[\]{}]++', re.DOTALL)


def require_few_values(body: bytes) -> None:
    text = body.decode(json.detect_encoding(body), errors="replace")
    if any(islice(_KEY_OR_VALUE.finditer(text), MOST_VALUES, None)):
        message = Message("A body may have at most {most} keys and values.", most=MOST_VALUES)
        raise TooLarge("body_too_large", message)
