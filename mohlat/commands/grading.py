"""The command `grade` says how large an incident is."""

from typing import Annotated

import typer

from mohlat.commands.output import AsJson, plain, print_json

app = typer.Typer()

CountOption = Annotated[str | None, typer.Option(metavar="N")]


@app.command()
def grade(
    dead: CountOption = None,
    injured: CountOption = None,
    affected: Annotated[str | None, typer.Option(metavar="N", help="Those needing relief.")] = None,
    damage_usd: CountOption = None,
    counties: CountOption = None,
    provinces: CountOption = None,
    magnitude: Annotated[str | None, typer.Option(metavar="M", help="Of an earthquake.")] = None,
    as_json: AsJson = False,
) -> None:
    """Grade an incident from E0 to E3, by the national directive. It is advice."""
    import incidents
    from scenarios import TollInput
    from secretariat.fields import parse

    typed = dead, injured, affected, damage_usd, counties, provinces, magnitude
    toll = parse(TollInput, dict(zip(TollInput.model_fields, typed, strict=True)))
    grading = incidents.grade(toll.figures() or incidents.Toll())
    if as_json:
        return print_json(grading.in_language("en"))
    lines = [f"{label.text('en'):13}{text.text('en')}" for label, text in grading.advice()]
    lines += [f"{'':13}{note.en}" for note in incidents.grading_notes()]
    for name, actions in grading.phases:
        lines += ["", name.en, *(f"{n:4}. {action.en}" for n, action in enumerate(actions, 1))]
    return print(*map(plain, lines), sep="\n")
