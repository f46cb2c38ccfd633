"""How large an incident is."""

from typing import Annotated

import typer

import incidents
from mohlat.commands.output import AsJson, plain, print_json
from scenarios.content import Toll
from secretariat.fields import parse

app = typer.Typer()

Count = Annotated[str | None, typer.Option(metavar="N")]


@app.command()
def grade(
    dead: Count = None,
    injured: Count = None,
    affected: Annotated[str | None, typer.Option(metavar="N", help="Those needing relief.")] = None,
    damage_usd: Count = None,
    counties: Count = None,
    provinces: Count = None,
    magnitude: Annotated[str | None, typer.Option(metavar="M", help="Of an earthquake.")] = None,
    as_json: AsJson = False,
) -> None:
    """Grade an incident from E0 to E3, by the national directive. It is advice."""
    typed = dead, injured, affected, damage_usd, counties, provinces, magnitude
    toll = parse(Toll, dict(zip(Toll.model_fields, typed, strict=True)))
    grading = incidents.grade(toll.figures() or incidents.Toll())
    if as_json:
        return print_json(grading.in_language("en"))
    lines = (f"{label.text('en'):13}{text.text('en')}" for label, text in grading.advice())
    return print(*map(plain, lines), sep="\n")
