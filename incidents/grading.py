"""Grade an incident from E0 to E3, by the scale in `grading.toml`."""

import tomllib
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from language import Label, Language, Message, Text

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

    def advice(self) -> Iterator[tuple[Text, Text]]:
        """Yield each piece of advice with its label."""
        scale, rules = _scale(), _scale()["grades"][self.grade]
        colour = Label(**rules["colour"])
        yield Message("Grade"), Message("{grade}, {colour}", grade=self.grade, colour=colour)
        if self.decided_by:
            names = [Label(**scale["indicators"][name]) for name in self.decided_by]
            shares = {tier: _share(*ends) for tier, ends in rules["call_up"].items()}
            call_up = Message("county {county}, province {province}, nation {national}", **shares)
            yield Message("Decided by"), Message("{names}", names=names)
            yield Message("Call-up"), call_up
            yield Message("In command"), Label(**rules["command"])
        yield Message("Grade again"), Label(**scale["grade_again"])
        yield Message("Note"), Label(**scale["caveat"])

    def in_language(self, language: Language) -> dict[str, Any]:
        scale, rules = _scale(), _scale()["grades"][self.grade]
        texts = {"colour": rules["colour"], "command": rules.get("command")}
        texts |= {"grade_again": scale["grade_again"], "note": scale["caveat"]}
        said = {name: text and Label(**text).text(language) for name, text in texts.items()}
        return asdict(self) | {"call_up": rules.get("call_up", {})} | said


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


def _share(least: int, most: int) -> Text:
    share = least if least == most else Message("{first} to {last}", first=least, last=most)
    return Message("{share}%", share=share)


@cache
def _scale() -> dict[str, Any]:
    return tomllib.loads(files("incidents").joinpath("grading.toml").read_text(encoding="utf-8"))
