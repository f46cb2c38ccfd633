"""Render templates in one language. Whatever a template prints is first put into that language."""

import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from functools import cache, partial
from typing import Any
from zoneinfo import ZoneInfo

from jinja2 import Environment, PackageLoader, StrictUndefined, Undefined
from markupsafe import Markup

import calendars
import registers
import workflow
from dashboard.progress import address_of
from language import (
    LANGUAGE_NAMES,
    Language,
    Message,
    Text,
    capitalised,
    own_words,
    persian_digits,
    render,
    serial_parts,
    without_marks,
)
from secretariat import Organisation
from secretariat.users import SHORTEST_PASSWORD

_COMMAND = re.compile("(`[^`]+`)")
_COMMAND_OR_LATIN = re.compile(r"(`[^`]+`|[-/(]*[A-Za-z0-9](?:[ -_a-~]*[A-Za-z0-9)])?)")


def templates(language: Language) -> Environment:
    return _templates(language, own_words(language))


@cache
def _templates(language: Language, _words: object) -> Environment:
    environment = Environment(
        loader=PackageLoader("dashboard"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=partial(_in_language, language=language),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "_": Message,
        "language": language,
        "LANGUAGE_NAMES": LANGUAGE_NAMES,
        "in_words": calendars.InWords,
        "working_days": calendars.working_days,
        "action_name": workflow.action_name,
        "event_name": workflow.event_name,
        "notice_rule": workflow.notice_rule,
        "obligation_title": workflow.obligation_title,
        "address_of": address_of,
        "by_cause": registers.by_cause,
        "zip": zip,
        "WEEK": calendars.months_in(language).week,
        "state_labels": workflow.states.state_labels,
        "possible_states": workflow.states.possible_states,
        "possible_flags": workflow.possible_flags,
        "bar_of": workflow.bar_of,
        "done_of": workflow.done_of,
        "tally_of": workflow.tally_of,
        "observed": workflow.observed,
        "source_of": workflow.source_of,
        "FLAGS": workflow.flag_names(),
        "STATUSES": workflow.status_names(),
        "WAY_UP": workflow.WAY_UP,
        "SHORTEST_PASSWORD": SHORTEST_PASSWORD,
        "ROLES": workflow.ROLES,
        "PROVINCES": calendars.PROVINCES,
        "WEEKDAYS": calendars.WEEKDAYS,
    }
    environment.filters |= {
        "serial": _serial,
        "capitalised": lambda text: capitalised(render(text, language)),
        "with_code": partial(_with_code, language=language),
        "labels": _labels,
        "only": lambda names, keys: {key: names[key] for key in keys},
        "numbered": _numbered,
        "names": _names,
        "digits": partial(_digits, language=language),
        "jalali": calendars.jalali,
        "moment": partial(_moment, language=language),
    }
    return environment


def _in_language(value: object, language: Language) -> object:
    """Text is left as it is, so a number for an address or an attribute goes through `string`."""
    if value is None:
        return ""
    return value if isinstance(value, str | Undefined) else render(value, language)


def _labels(parts: Mapping[Any, Any], only: Iterable[object] | None = None) -> dict[Any, Text]:
    return {key: parts[key].label for key in (parts if only is None else only)}


def _numbered(rows: Mapping[int, Any]) -> dict[int, Text]:
    return {n: Message("{number}. {row}", number=n, row=row.label) for n, row in rows.items()}


def _names(organisations: Iterable[Organisation]) -> dict[str, str]:
    return {organisation.code: organisation.name for organisation in organisations}


def _serial(serial: str) -> Markup:
    parts = Markup("").join(Markup("<bdi>{}</bdi>").format(part) for part in serial_parts(serial))
    return Markup('<span class="serial" dir="ltr">{}</span>').format(parts)


def _with_code(message: Text | str, language: Language) -> Markup:
    """Set commands as code. In Persian, so is any Latin text, which must keep its own direction."""
    pattern = _COMMAND_OR_LATIN if language == "fa" else _COMMAND
    parts = pattern.split(without_marks(render(message, language)).replace("\u200e", ""))
    return Markup("").join(
        Markup("<code>{}</code>").format(part.strip("`")) if index % 2 else part
        for index, part in enumerate(parts)
    )


def _moment(instant: datetime, zone: ZoneInfo, language: Language) -> str:
    local = instant.astimezone(zone)
    day: date = local.date()
    return _digits(f"{calendars.months_in(language).spelled(day)} {local:%H:%M}", language)


def _digits(text: str, language: Language) -> str:
    return persian_digits(text) if language == "fa" else text
