"""The invented sector that the tests share, and their clock.

ministry ─┬─ water ─┬─ north
          │         └─ south
          └─ grid ──── lamp
"""

from datetime import datetime, time
from zoneinfo import ZoneInfo

from calendars import read_date
from secretariat import create_store
from secretariat.maintenance import ADMIN
from secretariat.offices import NewOrganisation, add_organisation
from secretariat.users import (
    NewToken,
    NewUser,
    add_user,
    find_user_unchecked,
    issue_token,
    set_password,
)
from workflow import ROLES

OFFICES = [
    ("water", "مادر تخصصی آب", "parent", "ministry", "IR-23"),
    ("grid", "مادر تخصصی برق", "parent", "ministry", "IR-10"),
    ("north", "آب منطقه‌ای شمال", "company", "water", "IR-01"),
    ("south", "آب منطقه‌ای جنوب", "company", "water", "IR-06"),
    ("lamp", "توزیع برق چراغ", "company", "grid", "IR-10"),
]
COMMITTEE = [{"title": "secretary", "name": "دبیر نمونه"}, {"title": "chair", "name": "رئیس نمونه"}]
DIRECTOR = [{"title": "director_general", "name": "مدیرکل نمونه"}]
ALL_ROWS = list(range(1, 29))
PASSWORD = "گذرواژه نمونه"
DUTIES = ["evaluation", "documentation", "final_report", "duty_forms"]


class Clock:
    def __init__(self):
        self.set("1404/09/01")

    def set(self, day, at="10:00"):
        moment = time.fromisoformat(at)
        self.now = datetime.combine(read_date(str(day)), moment, ZoneInfo("Asia/Tehran"))

    def __call__(self):
        return self.now


def found_sector(store):
    """Each office gets a user for each role, named as in `north-clerk`. Gives their tokens."""
    tokens = {"admin": create_store(store).token}
    with store.write(ADMIN) as tx:
        tx.quiet = True  # so that no test begins with mail about these tokens
        for office in OFFICES:
            fields = dict(zip(("code", "name", "tier", "parent", "province"), office, strict=True))
            add_organisation(tx, NewOrganisation(**fields))
        names = {"ministry": "وزارت"} | {office[0]: office[1] for office in OFFICES}
        for code in names:
            for role in ("viewer", "clerk", "approver", "evaluator", "admin"):
                name = f"{code}-{role}"
                email = f"{name}@example.org"
                user = {"username": name, "name": f"{ROLES[role].fa} {names[code]}", "email": email}
                add_user(tx, NewUser(**user, organisation=code, roles=[role]))
                tokens[name] = issue_token(tx, name, NewToken())[1]
    return tokens


def give_password(store, username, password=PASSWORD):
    """As if the user had chosen it, so that they need not change it at its first use."""
    with store.write() as tx:
        tx.quiet = True
        set_password(tx, find_user_unchecked(tx, username), password)
