"""These commands manage rulebooks, and the trees of organisations that follow them."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from mohlat.commands.opening import opened_store
from mohlat.commands.output import AsJson, print_json, print_table
from mohlat.commands.public import RulebookName, file_source, source_of, stored_sources
from workflow import packaged_names, packaged_source, read_rulebook

app = typer.Typer()
rulebook_app = typer.Typer(help="The authorities' rules, as data.", no_args_is_help=True)
app.add_typer(rulebook_app, name="rulebook")

NameOrFile = Annotated[str, typer.Argument(help="A rulebook's name, or a TOML file.")]


@rulebook_app.command(name="list")
def list_(as_json: AsJson = False) -> None:
    """List the packaged rulebooks, and those in the store if there is one."""
    stored = stored_sources()
    sources = {name: packaged_source(name) for name in packaged_names()} | stored
    rows = [
        {"name": name, "version": book.version, "title": book.label.en, "stored": name in stored}
        for name, book in zip(sources, map(read_rulebook, sources.values()), strict=True)
    ]
    if as_json:
        return print_json({"items": rows})
    lines = ((row | {"stored": "yes" if row["stored"] else "no"}).values() for row in rows)
    return print_table(["Name", "Version", "Title", "In the store"], lines)


@rulebook_app.command()
def show(rulebook: NameOrFile) -> None:
    """Print a rulebook's TOML, which is a start for one of your own."""
    print(stored_sources().get(rulebook) or source_of(rulebook), end="")


@rulebook_app.command()
def check(rulebook: NameOrFile) -> None:
    """Name the place of each mistake in a rulebook. The status is 2 if there is one."""
    book = read_rulebook(source_of(rulebook))
    print(f"The rulebook {book.name}, version {book.version}, is sound.")


@rulebook_app.command()
def add(file: Annotated[Path, typer.Argument(exists=True, dir_okay=False)]) -> None:
    """Store a new rulebook, or a new version of one. It applies to new exercises only."""
    from secretariat import offices

    with opened_store() as store, store.write() as tx:
        book = offices.add_rulebook(tx, file_source(file))
    print(f"Stored the rulebook {book.name}, version {book.version}.")


@app.command()
def add_tree(
    code: Annotated[str, typer.Argument(help="Of its root organisation.")],
    rulebook: RulebookName,
    name: Annotated[str | None, typer.Option(help="Of its root organisation.")] = None,
    as_json: AsJson = False,
) -> None:
    """Create a further root organisation and its admin. Trees see nothing of each other."""
    from secretariat import offices
    from secretariat.fields import parse

    new = parse(offices.NewTree, {"code": code, "rulebook": rulebook, "name": name})
    with opened_store() as store, store.write() as tx:
        secrets = offices.add_tree(tx, new)
    if as_json:
        return print_json(asdict(secrets))
    print(f"Created {code}. These secrets of `{secrets.username}` are shown only now:\n")
    return print(f"  token     {secrets.token}\n  password  {secrets.password}")
