"""How large an incident is."""

from typing import Annotated

import typer

import incidents
from mohlat.commands.output import AsJson, plain, print_json

app = typer.Typer()

Count = Annotated[int, typer.Option(min=0, metavar="N")]


@app.command()
def grade(
    dead: Count = 0,
    injured: Count = 0,
    affected: Annotated[int, typer.Option(min=0, metavar="N", help="Those needing relief.")] = 0,
    damage_usd: Count = 0,
    counties: Count = 0,
    provinces: Count = 0,
    magnitude: Annotated[float, typer.Option(min=0, max=10, help="Of an earthquake.")] = 0,
    as_json: AsJson = False,
) -> None:
    """Grade an incident from E0 to E3, by the national directive. It is advice."""
    toll = incidents.Toll(dead, injured, affected, damage_usd, counties, provinces, magnitude)
    grading = incidents.grade(toll)
    if as_json:
        return print_json(grading.in_language("en"))
    lines = (f"{label.text('en'):13}{text.text('en')}" for label, text in grading.advice())
    return print(*map(plain, lines), sep="\n")
