"""These commands keep running until they are stopped."""

from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from mohlat.commands.opening import note_database, opened_store
from mohlat.commands.output import print_table

app = typer.Typer()

Port = Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free one.")]


@app.command()
def serve(
    port: Port = 8000,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    no_worker: Annotated[
        bool, typer.Option("--no-worker", help="Leave background work to another process.")
    ] = False,
) -> None:
    """Serve the store in MOHLAT_HOME."""
    from mohlat import serving
    from mohlat.logs import start_logging
    from mohlat.settings import read_settings

    settings = read_settings()
    # Standard error is the log, and holds nothing but JSON.
    with opened_store(settings, quiet=True) as store, serving.listen(host, port) as listener:
        address = serving.address(listener)
        note_database(store)
        start_logging()
        print(f"Mohlat is at {address}\nDatabase: {store.database.name}", flush=True)
        background = None if no_worker else settings.worker(store, address)
        serving.serve(serving.Site(store, settings), listener, background)


@app.command()
def worker(
    once: Annotated[bool, typer.Option("--once", help="Send what is due, and stop.")] = False,
) -> None:
    """Plan reminders, and send what is in the outbox."""
    from mohlat import serving
    from mohlat.logs import start_logging
    from mohlat.settings import read_settings

    settings = read_settings()
    with opened_store(settings, quiet=True) as store:
        background = settings.worker(store)
        print(f"Database: {store.database.name}", flush=True)
        start_logging()
        if once:
            return background.run_once()
        return serving.work(background)


@app.command()
def demo(port: Port = 8000) -> None:
    """Serve an invented sector, from a temporary folder."""
    from mohlat import serving
    from mohlat.demo import build_demo
    from mohlat.settings import Settings
    from notifications import MailChannel, MailFolder, Worker
    from secretariat import Store

    with (
        serving.listen("127.0.0.1", port) as listener,
        TemporaryDirectory(prefix="mohlat-demo-") as home,
        closing(Store(Path(home))) as store,
    ):
        print(
            "Building the demo. Every company, user and exercise in it is invented.\n", flush=True
        )
        sign_ins = build_demo(store)
        print_table(["Username", "Token for the API"], sign_ins.tokens.items())
        print(f"\nThe password of each is  {sign_ins.password}")
        address = serving.address(listener)
        print(f"\nMohlat is at {address}\nThe API's page is {address}/docs", flush=True)
        # Whatever the settings say, a demo's mail never leaves its folder.
        mail = MailChannel(MailFolder(store.home), "mohlat@example.org", address)
        serving.serve(
            serving.Site(store, Settings(base_url=None), demo=True), listener, Worker(store, mail)
        )
