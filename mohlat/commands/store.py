"""These commands look after the store."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from language import Unavailable
from mohlat.commands.opening import configured_store, name_database, note_database, opened_store
from mohlat.commands.output import AsJson, counted, plain, print_json

if TYPE_CHECKING:
    from secretariat.maintenance import Verification

app = typer.Typer()


@app.command()
def init(as_json: AsJson = False) -> None:
    """Create the store, the organisation `ministry` and its user `admin`."""
    from secretariat import create_store

    with configured_store() as store:
        name_database(store)
        secrets = create_store(store)
        note_database(store)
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
def invite(
    username: Annotated[str, typer.Argument(help="Who is to set a password.")],
    reset_codes: Annotated[
        bool, typer.Option("--reset-codes", help="End their one-time codes too.")
    ] = False,
) -> None:
    """Print a link by which a user sets their password, such as an admin who is locked out."""
    from mohlat.settings import read_settings
    from secretariat import onboarding, users

    with opened_store() as store, store.write() as tx:
        if reset_codes:
            users.reset_codes(tx, username)
        invitation = onboarding.invite(tx, username, onboarding.NewInvitation(mail=False))
    print((read_settings().base_url or "http://127.0.0.1:8000") + invitation.path)


@app.command()
def upgrade() -> None:
    """Bring the store up to this version: its schema, verdicts, rulebooks and holidays."""
    from secretariat import upgrade_store

    with configured_store() as store:
        name_database(store)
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
    """Copy the database, the documents and the key into one file. A fault gives status 1."""
    from secretariat import maintenance

    with configured_store() as store:
        maintenance.known_revision(store)
        faults = maintenance.back_up(store, file)
    print(f"Wrote {file}, from {store.database.name}.")
    print("It holds the key and every document: keep it as safe as they are.")
    if faults:
        advice = "The store has faults, and so has this copy. Keep your earlier backups."
        print(advice, *faults, sep="\n", file=sys.stderr)
        raise typer.Exit(1)


@app.command()
def restore(
    file: Annotated[Path, typer.Argument(exists=True, dir_okay=False)],
    despite_faults: Annotated[
        bool, typer.Option("--despite-faults", help="Restore what a damaged backup holds.")
    ] = False,
) -> None:
    """Verify a backup, and restore it into an empty data folder and database of either kind."""
    from secretariat import maintenance

    with configured_store() as store:
        verdict = maintenance.restore(store, file, despite_faults=despite_faults)
        note_database(store)
    print(f"Restored the store in {store.home}, with {store.database.name}.")
    _report(verdict, as_json=False)


@app.command()
def rebuild() -> None:
    """Derive the exercises' current state afresh from their events."""
    from secretariat import maintenance

    with opened_store() as store, store.write() as tx:
        count = maintenance.rebuild(tx)
    print(f"Exercises rebuilt: {count}.")


@app.command()
def doctor(as_json: AsJson = False) -> None:
    """Check the installation, and say how to mend each fault. A fault gives status 1."""
    from mohlat.doctor import examine
    from mohlat.settings import read_settings
    from secretariat.maintenance import Diagnosis

    settings = read_settings()
    try:
        with configured_store(settings) as store:
            diagnoses = examine(store, settings)
    except Unavailable as refusal:
        diagnoses = [Diagnosis("database", False, refusal.message)]
    found = [(one.name, one.ok, one.message.text("en")) for one in diagnoses]
    if as_json:
        print_json({"checks": [{"name": n, "ok": ok, "message": text} for n, ok, text in found]})
    else:
        for name, ok, text in found:
            print(f"{'ok' if ok else 'FAULT':6}{name:14}{plain(text)}")
    raise typer.Exit(0 if all(ok for _, ok, _ in found) else 1)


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
