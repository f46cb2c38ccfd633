"""Turn a plan into a form's fields, and those fields back into a proposal."""

from dataclasses import asdict
from typing import Any

from dashboard.request_context import Member
from secretariat import Organisation
from secretariat.exercises import Dossier


def plan_as_fields(dossier: Dossier) -> dict[str, Any]:
    plan = dossier.exercise.plan
    fields = {name: getattr(plan, name) for name in ("title", "type", "role", "reference", "days")}
    fields["level"] = str(plan.level)
    fields |= {f"dates.{index}": day for index, day in enumerate(plan.dates)}
    if plan.window:
        fields |= {"window.from": plan.window.first, "window.to": plan.window.last}
    for index, body in enumerate(plan.bodies):
        fields |= {f"bodies.{index}.{name}": value for name, value in asdict(body).items()}
    return fields


def proposal_in(visit: Member) -> dict[str, Any]:
    """Return the posted form's data, without the parts of a plan that were left empty."""
    form = visit.form
    data = form.data()
    for group in ("window", "from_paper"):
        if isinstance(data.get(group), dict) and not any(data[group].values()):
            del data[group]
    if isinstance(data.get("bodies"), list):
        for body in data["bodies"]:
            if isinstance(body, dict):
                assisting = visit.reference_data.organisations.get(str(body.get("organisation")))
                body["name"] = body.get("name") or (assisting.name if assisting else "")
                body["share"] = str(body.get("share", "")).strip(" %٪")
    form.values.setdefault("dates.0", "")  # where a refusal of the dates as a whole shows
    return data


def companies_of_the_tree(visit: Member, *, retired_too: bool) -> list[Organisation]:
    """Any of them may assist. A stored plan may name one that has retired since."""
    tree = visit.reference_data.subtree(visit.reference_data.root(visit.office.code).code)
    return [o for o in tree if o.tier == visit.rulebook.owner and (retired_too or not o.retired_on)]
