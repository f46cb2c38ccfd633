"""Name each figure of the yearly report, find the files behind it, and sort by it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from operator import attrgetter

from language import Message, Text
from secretariat.overviews.reports import Figures, counted_apart
from workflow import Rulebook

SHARE = "share_on_time"
_IN_THE_SHARE = ("on_time", "late", "overdue", "never_received")


@dataclass(frozen=True)
class ReportColumn:
    heading: Text
    value: Callable[[Figures], float | None]
    parts: tuple[str, ...]
    """Its files are under these names in `Figures.files`."""
    less_is_worse: bool = False
    is_a_share: bool = False

    def shown(self, figures: Figures) -> object:
        value = self.value(figures)
        if value is None:
            return "–"
        return Message("{share}%", share=value) if self.is_a_share else value

    def has_files(self, figures: Figures) -> bool:
        """A count of none has none. A share or a mean of nought has some."""
        value = self.value(figures)
        return bool(value) or (value is not None and (self.is_a_share or isinstance(value, float)))

    def files(self, figures: Figures) -> set[int]:
        return {id for part in self.parts for id in figures.files[part]}


def report_columns(rulebook: Rulebook) -> dict[str, ReportColumn]:
    counts = {
        "late": Message("Late"),
        "overdue": Message("Overdue"),
        "never_received": Message("Never received"),
        "duties_outstanding": Message("Duties outstanding"),
        "duties_overdue": Message("Overdue duties"),
        **counted_apart(),
    }
    return {
        **dict(_of_kinds(rulebook)),
        "held": ReportColumn(Message("Held"), attrgetter("held"), ("held",), True),
        "on_time": ReportColumn(Message("On time"), attrgetter("on_time"), ("on_time",), True),
        SHARE: ReportColumn(
            Message("Received on time"), attrgetter(SHARE), _IN_THE_SHARE, True, is_a_share=True
        ),
        **{name: ReportColumn(counts[name], attrgetter(name), (name,)) for name in counts},
        **{
            f"days-{name}": ReportColumn(
                Message("Working days at {office}", office=stage.label),
                partial(Figures.mean_days, stage=name),
                (f"days {name}",),
            )
            for name, stage in rulebook.stages.items()
        },
    }


def useful_figures(rulebook: Rulebook, names: Iterable[str]) -> list[str]:
    """Keep the names of those figures that can be other than nought under this rulebook."""
    decides = bool(rulebook.deciding_stages)
    has_a_use = {
        **dict.fromkeys((SHARE, *_IN_THE_SHARE), rulebook.has_binding_notice),
        **{f"days-{stage}": stage in rulebook.deciding_stages for stage in rulebook.stages},
        "returned": decides,
        "rejected": decides,
        "self_declared": rulebook.needs_experience,
        "duties_overdue": rulebook.has_binding_duty,
    }
    return [name for name in names if has_a_use.get(name, True)]


def a_year_earlier(column: ReportColumn, year: int, before: Mapping[str, Figures]) -> ReportColumn:
    """Make the column that stands beside this one, with each line's figure of the year before."""

    def value(figures: Figures) -> float | None:
        earlier = before.get(figures.organisation.code)
        return column.value(earlier) if earlier else None

    heading = Message("{figure} in {year}", figure=column.heading, year=year - 1)
    return replace(column, heading=heading, value=value)


def worst_first(report: list[Figures], column: ReportColumn) -> list[Figures]:
    """Sort the lines under each office. A line with no value comes last."""

    def badness(figures: Figures) -> tuple[bool, float]:
        value = column.value(figures)
        return value is None, (value or 0) * (1 if column.less_is_worse else -1)

    below = defaultdict(list)
    for figures in sorted(report[1:], key=badness):
        below[figures.organisation.parent].append(figures)

    def with_those_below(figures: Figures) -> Iterator[Figures]:
        yield figures
        for lower in below[figures.organisation.code]:
            yield from with_those_below(lower)

    return list(with_those_below(report[0]))


def _of_kinds(rulebook: Rulebook) -> Iterator[tuple[str, ReportColumn]]:
    """Yield the count of all exercises, of each type, of each level, and of each pair of those."""
    kinds = [(type, level) for type in rulebook.types for level in rulebook.levels]

    def counting(heading: Text, counted: list[tuple[str, int]]) -> ReportColumn:
        parts = tuple(f"{type} {level}" for type, level in counted)
        return ReportColumn(heading, lambda of: sum(of.exercises[k] for k in counted), parts, True)

    yield "exercises", counting(Message("Exercises"), kinds)
    for type, name in rulebook.types.items():
        yield f"type-{type}", counting(name, [kind for kind in kinds if kind[0] == type])
    for level, at in rulebook.levels.items():
        yield f"level-{level}", counting(at.label, [kind for kind in kinds if kind[1] == level])
    for type, level in kinds:
        names = [rulebook.types[type], rulebook.levels[level].label]
        yield f"type-{type}-{level}", counting(Message("{names}", names=names), [(type, level)])
