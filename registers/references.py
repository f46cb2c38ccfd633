"""Give a reference to each row that has only its row number. Those restart with each year."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from calendars import jalali_year
from language import Message
from registers.companies import company_key
from registers.remarks import Place, Remark
from registers.rows import RegisterRow
from registers.words import bare
from workflow import Plan


def numbered(entries: list[RegisterRow], faults: list[Remark]) -> list[RegisterRow]:
    """Where numbers repeat within a company, put the year before them. Leave out a repeated row."""
    by_number = [entry for entry in entries if entry.row_number]
    if not by_number:
        return entries
    uses = Counter((company_key(entry.company), entry.plan.reference) for entry in entries)
    have_restarted = any(uses[company_key(e.company), e.row_number] > 1 for e in by_number)
    taken = {(company_key(e.company), e.plan.reference) for e in entries if not e.row_number}
    seen: dict[tuple[object, ...], int] = {}
    unused: dict[tuple[object, ...], Iterator[str]] = {}
    kept = []
    for entry in entries:
        if entry.row_number:
            company = company_key(entry.company)
            if (same := (company, entry.row_number, *likeness(entry.plan))) in seen:
                faults.append(repeated_row(entry.place, seen[same]))
                continue
            seen[same] = entry.place.row
            options = unused.setdefault(
                (company, entry.row_number, jalali_year(entry.plan.first_day)),
                possible_references(entry, with_year=have_restarted),
            )
            reference = next(option for option in options if (company, option) not in taken)
            taken.add((company, reference))
            entry = with_reference(entry, reference)
        kept.append(entry)
    return kept


def possible_references(entry: RegisterRow, *, with_year: bool = False) -> Iterator[str]:
    """Yield "7", then "1405/7", "1405/7-2" and so on."""
    if not with_year:
        yield str(entry.row_number)
    dated = f"{jalali_year(entry.plan.first_day)}/{entry.row_number}"
    yield dated
    yield from (f"{dated}-{number}" for number in count(2))


def with_reference(entry: RegisterRow, reference: str) -> RegisterRow:
    return replace(entry, plan=replace(entry.plan, reference=reference))


def likeness(plan: Plan) -> tuple[object, ...]:
    """Within a company, two plans that are alike in this are one exercise."""
    return bare(plan.title), plan.type, plan.first_day


def repeated_row(place: Place, earlier: int) -> Remark:
    message = Message("Row {row} has the same company and number.", row=earlier)
    column = "reference" if "row_number" not in place.positions else "row_number"
    return place.remark(column, "repeated_row", message)
