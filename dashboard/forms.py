"""Hold a form's fields as they were typed, with their errors, and shape them for a use case.

A field is named by its place in the use case's input, as in `window.from` or `dates.0`. A name that
ends in `[]` takes several values.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from language import Refusal, Text
from secretariat.fields import InvalidFields

_OUR_OWN = ("csrf", "once", "form", "page", "as_shown")
_UNSEEN = ("action", "stage", "version", "event", "cursor", "limit")


@dataclass
class Filled:
    id: str
    values: dict[str, Any] = field(default_factory=dict)
    errors: dict[str, Text] = field(default_factory=dict)
    general: list[Text] = field(default_factory=list)
    """These errors belong to no field that is in view."""
    as_shown: str = ""
    """A form that edits what is stored carries its first values, as JSON."""

    @classmethod
    def posted(cls, fields: Mapping[str, list[Any]]) -> "Filled":
        values: dict[str, Any] = {
            name.removesuffix("[]"): [str(v) for v in given if v]
            if name.endswith("[]")
            else str(given[-1])
            for name, given in fields.items()
            if name not in _OUR_OWN
        }
        return cls(str(fields.get("form", [""])[-1]), _without_blank_rows(values))

    @property
    def refused(self) -> bool:
        return bool(self.errors or self.general)

    def rows(self, group: str) -> int:
        """Count the filled rows of a group, such as `bodies`."""
        names = (name.split(".") for name, value in self.values.items() if value)
        return len({parts[1] for parts in names if parts[0] == group and parts[1:]})

    def data(self) -> dict[str, Any]:
        tree: dict[str, Any] = {}
        for name, value in self.values.items():
            *parents, leaf = name.split(".", 3)
            branch = tree
            for parent in parents:
                if not isinstance(branch.get(parent), dict):
                    branch[parent] = {}
                branch = branch[parent]
            branch[leaf] = value
        return {name: _rows_as_list(value) for name, value in tree.items()}

    def changes(self, *removable: str) -> dict[str, Any]:
        """Return the data of a form that shows what is stored. An emptied field is removed."""
        data = self.data()
        return data | {
            name: None for name in removable if name in data and not str(data[name]).strip()
        }

    def refuse(self, refusal: Refusal) -> None:
        for fault in refusal.faults if isinstance(refusal, InvalidFields) else [refusal]:
            if name := self._place_of(fault.field):
                self.errors.setdefault(name, fault.message)
            else:
                self.general.append(fault.message)

    def _place_of(self, at: str | None) -> str | None:
        if at is None or at in _UNSEEN:
            return None
        if at == "file":  # it is never among the values
            return at
        seen = [name for name in self.values if not name.endswith(".title")]
        named = [n for n in seen if f"{n}.".startswith(f"{at}.") or at.startswith(f"{n}.")]
        in_a_part = [n for n in seen if n.endswith(f".{at}")]  # of a form that saves several
        return next(iter(named + in_a_part), None)


def _without_blank_rows(values: dict[str, Any]) -> dict[str, Any]:
    """Close up numbered rows, so that an error's index names the row that shows."""
    kept: dict[str, Any] = {}
    rows: dict[str, list[str]] = {}
    in_use = {tuple(name.split(".")[:2]) for name, value in values.items() if str(value).strip()}
    for name, value in values.items():
        group, _, rest = name.partition(".")
        row, dot, leaf = rest.partition(".")
        if not row.isdecimal():
            kept[name] = value
        elif (group, row) in in_use:
            filled = rows.setdefault(group, [])
            if row not in filled:
                filled.append(row)
            kept[f"{group}.{filled.index(row)}{dot}{leaf}"] = value
    return kept


def _rows_as_list(value: Any) -> Any:
    is_rows = isinstance(value, dict) and all(map(str.isdecimal, value))
    return list(value.values()) if is_rows else value
