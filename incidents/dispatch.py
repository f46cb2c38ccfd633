"""A dispatch protocol says the least that a fire service sends to each kind of incident."""

import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from functools import cache, lru_cache
from importlib.resources import files
from typing import Self

from pydantic import BaseModel, ConfigDict, PositiveInt, ValidationError, model_validator

from language import Label, Message, Sentences, Text, Unavailable, fold, fold_tightly


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Need(_Part):
    any: tuple[str, ...]
    count: PositiveInt


class Kind(_Part):
    label: Label
    priority: PositiveInt
    needs: tuple[Need, ...]
    alert: tuple[str, ...] = ()
    inferred: bool = False
    note: Label | None = None


class Protocol(_Part):
    units: dict[str, Label]
    bodies: dict[str, Label] = {}
    kinds: dict[str, Kind]
    caveat: Label | None = None
    """It is said wherever the protocol gives advice."""

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        for name, kind in self.kinds.items():
            unknown = {unit for need in kind.needs for unit in need.any} - self.units.keys()
            if unknown := unknown | (set(kind.alert) - self.bodies.keys()):
                raise ValueError(f"kinds.{name}: unknown {sorted(unknown)}")
        return self

    def kind_called(self, typed: str) -> str | None:
        """Find a kind by its key or its name, or by whole words that only its name has."""
        exact = _called(typed, {name: kind.label for name, kind in self.kinds.items()})
        if exact or not (wanted := set(_words(typed))):
            return exact
        fitting = [
            name
            for name, kind in self.kinds.items()
            if any(wanted <= set(_words(label)) for label in (kind.label.fa, kind.label.en))
        ]
        return fitting[0] if len(fitting) == 1 else None

    def search(self, typed: str) -> dict[str, Kind]:
        """Return the kinds whose name holds each typed word, whole or in part."""
        wanted = _words(typed)
        return {
            name: kind
            for name, kind in self.kinds.items()
            if all(word in fold_tightly(f"{kind.label.fa}|{kind.label.en}") for word in wanted)
        }

    def with_caveat(self, advice: Text) -> Text:
        return Sentences(advice, self.caveat) if self.caveat else advice

    def unit_called(self, typed: str) -> str | None:
        return _called(typed, self.units)

    def shortfall(self, kind: str, planned: Mapping[str, int]) -> list[Need]:
        """List the needs that the planned units leave unmet.

        A unit meets one need, and the needs that leave no choice are met first.
        """
        left, short = Counter(planned), []
        for need in sorted(self.kinds[kind].needs, key=lambda need: len(need.any)):
            missing = need.count
            for unit in need.any:
                sent = min(missing, left[unit])
                left[unit], missing = left[unit] - sent, missing - sent
            short += [Need(any=need.any, count=missing)] if missing else []
        return short

    def in_words(self, need: Need) -> Text:
        units: Text = self.units[need.any[0]]
        for other in need.any[1:]:
            units = Message("{one} or {other}", one=units, other=self.units[other])
        return Message("{count} {unit}", count=need.count, unit=units)


@cache
def packaged_protocol() -> Protocol:
    return read_protocol(files("incidents").joinpath("dispatch.toml").read_text(encoding="utf-8"))


@lru_cache(maxsize=4)
def read_protocol(source: str) -> Protocol:
    try:
        return Protocol.model_validate(tomllib.loads(source))
    except tomllib.TOMLDecodeError as error:
        cause = str(error)
    except ValidationError as error:
        cause = "; ".join(f"{'.'.join(map(str, e['loc']))} {e['msg']}" for e in error.errors())
    message = Message("The file dispatch.toml has a mistake: {cause}", cause=cause)
    raise Unavailable("bad_protocol", message)


def _called(typed: str, labels: Mapping[str, Label]) -> str | None:
    names = {
        fold_tightly(w): key for key, label in labels.items() for w in (key, label.fa, label.en)
    }
    return names.get(fold_tightly(typed))


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", fold(text))
