import runpy

import pytest
from alembic.autogenerate import compare_metadata
from alembic.operations import Operations
from alembic.runtime.migration import MigrationContext
from sqlalchemy import Column, MetaData

import migrations
from secretariat.storage import tables
from tools.migration import NothingToMigrate, write_migration


def test_a_drafted_migration_leads_to_the_changed_tables(store, tmp_path):
    wanted = MetaData(naming_convention=tables.metadata.naming_convention)
    for table in tables.metadata.sorted_tables:
        table.to_metadata(wanted)
    wanted.tables["users"].append_column(Column("greeted_at", tables.Instant))

    path = write_migration(tmp_path, "Note the greeting", wanted)
    drafted = runpy.run_path(str(path))
    assert path.name == f"{drafted['revision']}_note_the_greeting.py"
    assert drafted["revision"] > drafted["down_revision"] == migrations.latest()
    with store.database.writing() as connection:
        context = MigrationContext.configure(connection)
        assert len(compare_metadata(context, wanted)) == 1
        with Operations.context(context):
            drafted["upgrade"]()
        assert compare_metadata(context, wanted) == []


def test_unchanged_tables_get_no_migration(tmp_path):
    with pytest.raises(NothingToMigrate):
        write_migration(tmp_path, "Nothing", tables.metadata)
    assert list(tmp_path.iterdir()) == []
