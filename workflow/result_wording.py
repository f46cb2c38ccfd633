"""Put an evaluation's results into words, for pages and prints alike."""

from collections.abc import Sequence
from typing import Protocol

from language import Message, Text
from workflow.evaluation import CriterionResult, Observation
from workflow.events import Scores
from workflow.rulebook import EvaluationRules


class Scored(Protocol):
    """A form, a criterion or a sum of them has a mean grade, answers of done or not, or both."""

    @property
    def mean(self) -> float | None: ...

    @property
    def done(self) -> Sequence[bool]: ...


def bar_of(scored: Scored, rules: EvaluationRules) -> tuple[float, Text] | None:
    """Return a bar's length from 0 to 1, and its figure. It shows a mean, or else what was done."""
    if scored.mean is not None:
        return scored.mean / max(rules.grades), Message("{names}", names=scored.mean)
    return (sum(scored.done) / len(scored.done), done_of(scored.done)) if scored.done else None


def done_of(answers: Sequence[bool]) -> Text:
    return Message("{done} of {all} done", done=sum(answers), all=len(answers))


def tally_of(result: CriterionResult, rules: EvaluationRules) -> list[Text]:
    """Say how often each answer was given."""
    counts: list[tuple[object, int]] = [
        *((name, result.grades.count(grade)) for grade, name in rules.grades.items()),
        (Message("Done"), result.done.count(True)),
        (Message("Not done"), result.done.count(False)),
        *((choice, result.choices[choice]) for choice in result.criterion.choices),
    ]
    return [Message("{field}: {fault}", field=name, fault=count) for name, count in counts if count]


def observed(observation: Observation) -> Text:
    tones = {"positives": Message("Positives"), "negatives": Message("Negatives")}
    text: object = observation.text
    if observation.tone in tones:
        text = Message("{field}: {fault}", field=tones[observation.tone], fault=text)
    return Message("{text} ({source})", text=text, source=source_of(observation.sheet))


def source_of(sheet: Scores) -> list[str]:
    return [sheet.evaluator, sheet.site] if sheet.site else [sheet.evaluator]
