"""The schema's history is a series of Alembic revisions, which ship with the package."""

from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

__all__ = ["is_known", "latest", "revision", "upgrade"]

_FOLDER = Path(__file__).parent


def revision(connection: Connection) -> str | None:
    """Return the store's revision, or None for an empty database."""
    return MigrationContext.configure(connection).get_current_revision()


def latest() -> str:
    return _revisions()[0]


def is_known(revision: str) -> bool:
    return revision in _revisions()


def upgrade(connection: Connection, to: str = "head") -> None:
    """Migrate in the caller's transaction, so that a failure leaves the schema as it was."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    command.upgrade(config, to)


@cache
def _revisions() -> list[str]:
    """List the revisions, newest first."""
    return [script.revision for script in ScriptDirectory(_FOLDER).walk_revisions()]
