"""These commands look after the store."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mohlat.commands.output import AsJson, counted, print_json

if TYPE_CHECKING:
    from secretariat import Store
    from secretariat.maintenance import Verification

app = typer.Typer()


@contextmanager
def opened_store() -> Iterator["Store"]:
    from mohlat.settings import read_settings
    from secretariat import open_store

    with closing(read_settings().store()) as store:
        open_store(store)
        yield store


@app.command()
def init(as_json: AsJson = False) -> None:
    """Create the store, the organisation `ministry` and its user `admin`."""
    from mohlat.settings import read_settings
    from secretariat import create_store

    with closing(read_settings().store()) as store:
        secrets = create_store(store)
    if as_json:
        return print_json({"token": secrets.token, "password": secrets.password})
    print(f"Created the store in {store.home}. These secrets of `admin` are shown only now:\n")
    print(f"  token     {secrets.token}\n  password  {secrets.password}\n")
    return print(
        f"Keep a copy of {store.key_path}: without it, no record can be verified or added."
    )


@app.command()
def token(
    username: Annotated[str, typer.Argument(help="Whose rights it has.")], as_json: AsJson = False
) -> None:
    """Issue a token, such as for an admin who lost theirs."""
    from secretariat import users

    with opened_store() as store, store.write() as tx:
        _, secret = users.issue_token(tx, username, users.NewToken(label="mohlat token"))
    return print_json({"token": secret}) if as_json else print(secret)


@app.command()
def upgrade() -> None:
    """Bring the store up to this version: its schema, verdicts, rulebooks and holidays."""
    from mohlat.settings import read_settings
    from secretariat import upgrade_store

    with closing(read_settings().store()) as store:
        done = upgrade_store(store)
    news = []
    if done.backup:
        news.append(f"Backed up the store to {done.backup}.")
    if done.migrated:
        news.append("Migrated the schema.")
    if done.migrated or done.verdicts_changed:
        news.append(_verdicts(done.verdicts_changed))
    for name in done.rulebooks:
        news.append(f"New exercises follow a new version of the rulebook {name}.")
    for country in done.holidays:
        news.append(f"Revised the holidays of {country}.")
    if done.moved:
        news.append(f"Exercises whose deadlines moved: {done.moved}.")
    print("\n".join(news) or "The store is up to date.")


@app.command()
def verify(as_json: AsJson = False) -> None:
    """Check the chain of events, the documents and the derived tables. A fault gives status 1."""
    from secretariat import maintenance

    with opened_store() as store, store.read() as tx:
        verdict = maintenance.verify(tx)
    _report(verdict, as_json)


@app.command()
def backup(file: Annotated[Path, typer.Argument(help="A new file.")]) -> None:
    """Copy the database, the documents and the key into one file, while serving."""
    from mohlat.settings import read_settings
    from secretariat import maintenance

    with closing(read_settings().store()) as store:
        maintenance.known_revision(store)
        maintenance.back_up(store, file)
    print(f"Wrote {file}. It holds the key and every document: keep it as safe as they are.")


@app.command()
def restore(file: Annotated[Path, typer.Argument(exists=True, dir_okay=False)]) -> None:
    """Verify a backup, and restore it into an empty data folder and database of either kind."""
    from mohlat.settings import read_settings
    from secretariat import maintenance

    with closing(read_settings().store()) as store:
        verdict = maintenance.restore(store, file)
    print(f"Restored the store in {store.home}.")
    _report(verdict, as_json=False)


@app.command()
def rebuild() -> None:
    """Derive the exercises' current state afresh from their events."""
    from secretariat import maintenance

    with opened_store() as store, store.write() as tx:
        count = maintenance.rebuild(tx)
    print(f"Exercises rebuilt: {count}.")


def _verdicts(changed: list[int]) -> str:
    which = f" They are those of the exercises {', '.join(map(str, changed))}." if changed else ""
    return f"Verdicts changed: {len(changed)}.{which}"


def _report(verdict: "Verification", as_json: bool) -> None:
    if as_json:
        print_json(asdict(verdict))
    else:
        sound = f"Sound: {counted(verdict.events, 'event')}. The last seal is {verdict.head}."
        print("\n".join(verdict.faults) or sound)
    raise typer.Exit(1 if verdict.faults else 0)
