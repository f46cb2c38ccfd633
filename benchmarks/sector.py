"""An invented sector of 150 companies, and ten years of its register."""

import random
from datetime import timedelta

from calendars import PROVINCES, Calendar, jalali, published_holidays
from formats.delimited import write_delimited
from mohlat.demo.sector import THREATS
from registers import read_register
from secretariat import create_store
from secretariat.maintenance import ADMIN, operator
from secretariat.offices import NewOrganisation, add_organisation
from secretariat.storage import tables
from secretariat.transfers import import_register
from secretariat.users import NewUser, add_user

PARENTS = [f"parent-{number}" for number in range(5)]
COMPANIES = [f"company-{number}" for number in range(150)]
_HEADINGS = [
    *("reference", "company", "title", "type", "level", "exercise date", "committee approved"),
    *("parent received", "parent approved", "ministry received", "ministry approved"),
    *("held on", "closed on"),
]
_TITLES = [title for titles in THREATS.values() for title in titles]
_PATHS = [("tabletop", 3, 10, 0), ("operational", 3, 15, 10), ("operational", 2, 25, 20)]


def register_rows(count, today):
    """A tenth are open, from 40 days past to 90 ahead, and a third of those have stalled."""
    dice, calendar = random.Random(1404), Calendar(published_holidays("IR"), frozenset({3, 4}))
    yield _HEADINGS
    for number in range(count):
        is_open = number >= count * 0.9
        ahead = dice.randint(-40, 90) if is_open else -3650 + number * 3550 // int(count * 0.9)
        day, (type, level, parent, ministry) = today + timedelta(ahead), dice.choice(_PATHS)
        slack = dice.randint(-1, 8)
        before = [
            parent + slack + 4,
            parent + slack,
            (parent + slack - 3) * bool(ministry or slack < 0),
        ]
        before += [
            (ministry + slack) * bool(ministry),
            (ministry + slack - 3) * (level < 3 or (bool(ministry) and slack < 0)),
        ]
        days = [calendar.shift(day, -n) if n > 0 else None for n in before]
        days += [day, None if is_open else day + timedelta(dice.randint(10, 60))]
        reached = dice.randint(1, 4) if is_open and dice.random() < 1 / 3 else len(days)
        cells = [jalali(d) if d and d <= today and i < reached else "" for i, d in enumerate(days)]
        yield [
            str(number),
            dice.choice(COMPANIES),
            dice.choice(_TITLES),
            type,
            level,
            jalali(day),
            *cells,
        ]


def build(store, count):
    create_store(store)
    with store.write(ADMIN) as tx:
        for index, code in enumerate([*PARENTS, *COMPANIES]):
            tier, above = (
                ("parent", "ministry") if code in PARENTS else ("company", PARENTS[index % 5])
            )
            province = "IR-23" if code in PARENTS else list(PROVINCES)[index % 31]
            add_organisation(
                tx,
                NewOrganisation(code=code, name=code, tier=tier, parent=above, province=province),
            )
        for code in ["ministry", *PARENTS, *COMPANIES]:
            for role in ("clerk", "approver"):
                name = f"{code}-{role}"
                add_user(
                    tx,
                    NewUser(
                        username=name,
                        name=name,
                        email=f"{name}@example.org",
                        organisation=code,
                        roles=[role],
                    ),
                )
    with store.write(operator(store, "ministry")) as tx:
        data = write_delimited(register_rows(count, tx.today))
        import_register(tx, read_register(data, tx.rulebook, {}))


def multiply_history(store, times):
    """Copy the closed files' rows in SQL. The copies' seals are wrong, which no list reads."""
    with store.write() as tx:
        run = tx.connection.exec_driver_sql
        run("CREATE TEMP TABLE closed AS SELECT id FROM exercises WHERE ended")
        for copy in range(1, times):
            shift = copy * 1_000_000
            for table in (tables.exercises, tables.events, tables.obligations, tables.flags):
                key = "id" if table is tables.exercises else "exercise_id"
                changed = {
                    key: f"{key} + {shift}",
                    "position": f"-position - {shift}",
                    "reference": "NULL",
                }
                values = ", ".join(changed.get(c.name, f'"{c.name}"') for c in table.c)
                run(
                    f"INSERT INTO {table.name} SELECT {values} FROM {table.name} "
                    f"WHERE {key} IN closed"
                )
