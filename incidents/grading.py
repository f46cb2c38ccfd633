"""Grade an incident from E0 to E3, by the scale in `grading.toml`."""

import tomllib
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from language import Label, Language, Message, Sentences, Text

_EXTENT = ("counties", "provinces")


@dataclass(frozen=True)
class Toll:
    dead: int = 0
    injured: int = 0
    affected: int = 0
    damage_usd: int = 0
    counties: int = 0
    provinces: int = 0
    magnitude: float = 0


@dataclass(frozen=True)
class Grading:
    grade: str
    indicators: dict[str, str]
    """The grade that each would give by itself."""
    decided_by: list[str]

    @property
    def near_miss(self) -> Text | None:
        """Say why an indicator of the national grade has not given that grade."""
        *_, national = _scale()["grades"]
        reached = list(self.indicators.values()).count(national)
        if not reached or self.grade == national:
            return None
        return Message(
            "Indicators that reach {grade}: {reached}. That grade needs {needed} of the five.",
            grade=national,
            reached=reached,
            needed=_scale()["national_needs"],
        )

    @property
    def phases(self) -> list[tuple[Label, list[Label]]]:
        """List what the operations centre does in each phase. The lowest grade has no list."""
        centre = _read("centre.toml")
        return [
            (Label(**name), [Label(**centre["actions"][key]) for key in keys])
            for name, keys in zip(
                centre["phases"], centre["grades"].get(self.grade, []), strict=False
            )
        ]

    def advice(self) -> Iterator[tuple[Text, Text]]:
        """Yield each piece of advice with its label."""
        scale, rules = _scale(), _scale()["grades"][self.grade]
        colour = Label(**rules["colour"])
        yield Message("Grade"), Message("{grade}, {colour}", grade=self.grade, colour=colour)
        yield Message("Activation"), Label(**rules["activation"])
        if self.decided_by:
            names = [Label(**scale["indicators"][name]) for name in self.decided_by]
            colours = {tier: Label(**rules[f"{tier}_colour"]) for tier in ("county", "province")}
            shares = {tier: _share(*ends) for tier, ends in rules["call_up"].items()}
            call_up = Message(
                "If needed: county up to {county}, province up to {province}, "
                "nation up to {national}",
                **shares,
            )
            yield Message("Decided by"), Message("{names}", names=names)
            yield (
                Message("Colours"),
                Message(
                    "county {county}, province {province}, nation {national}",
                    national=colour,
                    **colours,
                ),
            )
            yield Message("Call-up"), call_up
            yield Message("In command"), Label(**rules["command"])
        yield Message("Grade again"), Label(**scale["grade_again"])
        yield Message("Note"), Sentences(*filter(None, [self.near_miss]), Label(**scale["caveat"]))

    def in_language(self, language: Language) -> dict[str, Any]:
        scale, rules = _scale(), _scale()["grades"][self.grade]
        names = ("colour", "province_colour", "county_colour", "activation", "command")
        texts = {name: rules.get(name) for name in names}
        texts |= {"grade_again": scale["grade_again"], "note": scale["caveat"]}
        said = {name: text and Label(**text).text(language) for name, text in texts.items()}
        phases = [
            {"name": name.text(language), "actions": [each.text(language) for each in actions]}
            for name, actions in self.phases
        ]
        return (
            asdict(self)
            | said
            | {
                "call_up": rules.get("call_up", {}),
                "notes": [
                    note.text(language) for note in (self.near_miss, *grading_notes()) if note
                ],
                "phases": phases,
            }
        )


def grade(toll: Toll) -> Grading:
    scale = _scale()
    lowest, *_, below_national, national = scale["grades"]
    indicators = {name: lowest for name in scale["indicators"] if name != "magnitude"}
    for name, rules in scale["grades"].items():
        reached = [
            key for key, least in rules.get("from", {}).items() if getattr(toll, key) >= least
        ]
        reached += [key for key, most in rules.get("over", {}).items() if getattr(toll, key) > most]
        indicators |= {"extent" if key in _EXTENT else key: name for key in reached}
    found = max(indicators.values())
    if found == national and list(indicators.values()).count(found) < scale["national_needs"]:
        found = below_national
    if found != national and toll.magnitude > scale["national_over_magnitude"]:
        return Grading(national, indicators, ["magnitude"])
    return Grading(
        found, indicators, [n for n, own in indicators.items() if own >= found != lowest]
    )


def grading_notes() -> list[Label]:
    """List what to bear in mind at any grade."""
    return [Label(**note) for note in _scale()["notes"].values()]


def _share(least: int, most: int) -> Text:
    share = least if least == most else Message("{first} to {last}", first=least, last=most)
    return Message("{share}%", share=share)


def _scale() -> dict[str, Any]:
    return _read("grading.toml")


@cache
def _read(name: str) -> dict[str, Any]:
    return tomllib.loads(files("incidents").joinpath(name).read_text(encoding="utf-8"))
