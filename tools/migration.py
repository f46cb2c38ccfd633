"""Draft the migration from the latest format to today's tables: `make migration NAME="…"`."""

import re
import sys
from pathlib import Path
from typing import Literal

from alembic.autogenerate import produce_migrations, render_python_code
from alembic.autogenerate.api import AutogenContext
from alembic.runtime.migration import MigrationContext
from sqlalchemy import MetaData, create_engine

import migrations
from secretariat.storage import tables

_REVISION = '''"""{name}."""

import sqlalchemy as sa
from alembic import op

revision = "{revision}"
down_revision = "{latest}"


def upgrade() -> None:
    {steps}
'''


class NothingToMigrate(Exception):
    """The migrations already build the tables."""


def write_migration(folder: Path, name: str, wanted: MetaData) -> Path:
    latest = migrations.latest()
    revision = f"{int(latest) + 1:04}"
    words = re.findall("[a-z0-9]+", name.lower())
    path = folder / f"{'_'.join([revision, *words])}.py"
    steps = _steps_to(wanted)
    path.write_text(
        _REVISION.format(name=name.rstrip("."), revision=revision, latest=latest, steps=steps),
        encoding="utf-8",
    )
    return path


def _steps_to(wanted: MetaData) -> str:
    engine = create_engine("sqlite://")
    with engine.begin() as connection:
        migrations.upgrade(connection)
        changes = produce_migrations(MigrationContext.configure(connection), wanted).upgrade_ops
    engine.dispose()
    if changes is None or changes.is_empty():
        raise NothingToMigrate("Change secretariat/storage/tables.py first.")
    code = render_python_code(changes, render_as_batch=True, render_item=_plain_type)
    return "\n".join(line for line in code.splitlines() if "# ###" not in line).strip()


def _plain_type(kind: str, item: object, context: AutogenContext) -> str | Literal[False]:
    """A migration imports nothing from Mohlat, since Mohlat will change and it must not."""
    return "sa.DateTime()" if isinstance(item, tables.Instant) else False


if __name__ == "__main__":
    try:
        print(write_migration(Path("migrations/versions"), sys.argv[1], tables.metadata))
    except NothingToMigrate as advice:
        sys.exit(str(advice))
