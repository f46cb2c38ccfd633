"""Write a spreadsheet's errors and notes for a terminal, grouped by their cause."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from mohlat.commands.output import plain
from registers import Remark, by_cause

_IN_FULL = 10
_OPTIONS = {"old_flags": "--history-before", "ambiguous_column": "--column"}


def grouped_lines(remarks: Iterable[Remark]) -> Iterator[str]:
    """Yield the first few of each cause in full, and then only the rows of the rest."""
    for cause in by_cause(remarks):
        option = _OPTIONS.get(cause.first.code)
        for remark in cause.remarks[:_IN_FULL]:
            yield plain(remark.text.text("en")) + (f" See {option}." if option else "")
        if rest := cause.remarks[_IN_FULL:]:
            yield plain(f"  and {len(rest)} more of this kind, in rows {_rows(rest)}")


def _rows(remarks: list[Remark]) -> str:
    """Write rows as in "7-9, 12"."""
    parts = []
    for sheet, own in groupby(remarks, lambda remark: remark.sheet):
        runs: list[list[int]] = []
        for remark in own:
            if runs and remark.row <= runs[-1][1] + 1:
                runs[-1][1] = remark.row
            else:
                runs.append([remark.row, remark.row])
        spans = ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in runs)
        parts.append(f"{spans} of {sheet}" if sheet else spans)
    return "; ".join(parts)
