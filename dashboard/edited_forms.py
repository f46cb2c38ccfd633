"""A form that edits what is stored must not undo what a colleague has changed meanwhile."""

import json
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import Any

from dashboard.forms import Filled
from dashboard.request_context import Member
from language import render


def edited_form(visit: Member, id: str, stored: Mapping[str, Any]) -> Filled:
    """Fill a form with what is stored. A refused one keeps only what its user changed."""
    shown = {name: _as_typed(visit, value) for name, value in stored.items()}
    form = visit.form_for(id, dict(shown))
    if form is visit.form and (before := _as_first_shown(visit)):
        for name in {*before, *shown} & form.values.keys():
            if (form.values[name] or "") == (before.get(name) or ""):
                form.values[name] = shown.get(name, "")
    form.as_shown = json.dumps(shown, ensure_ascii=False)
    return form


def _as_typed(visit: Member, value: object) -> str | list[str]:
    if isinstance(value, tuple):
        return [str(each) for each in value]
    return render(value, visit.language) if isinstance(value, int | date) else str(value or "")


def _as_first_shown(visit: Member) -> dict[str, Any]:
    with suppress(ValueError, TypeError, RecursionError):
        return dict(json.loads(visit.posted.get("as_shown", [""])[-1]))
    return {}
