"""Admins manage the organisations and their calendars here, and the operator their rulebooks."""

from secretariat.offices.calendar_changes import (
    Announcement,
    CalendarMistake,
    NewChange,
    NewDecree,
    NewWeek,
    change_day,
    change_week,
    decree_week,
    list_changes,
    list_decrees,
    list_weeks,
    office_calendar,
    void_change,
)
from secretariat.offices.organisations import (
    NewOrganisation,
    OrganisationChanges,
    add_organisation,
    change_organisation,
    list_organisations,
)
from secretariat.offices.rulebooks import (
    NewTree,
    Secrets,
    add_rulebook,
    add_tree,
    adopt_rulebook,
    create_tree,
)

__all__ = [
    "Announcement",
    "CalendarMistake",
    "NewChange",
    "NewDecree",
    "NewOrganisation",
    "NewTree",
    "NewWeek",
    "OrganisationChanges",
    "Secrets",
    "add_organisation",
    "add_rulebook",
    "add_tree",
    "adopt_rulebook",
    "change_day",
    "change_organisation",
    "change_week",
    "create_tree",
    "decree_week",
    "list_changes",
    "list_decrees",
    "list_organisations",
    "list_weeks",
    "office_calendar",
    "void_change",
]
