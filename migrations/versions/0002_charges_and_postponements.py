"""Room for postponements, returns, write-offs, unknown days, and who answers for a miss.

Only tables of current state change. `mohlat upgrade` then fills them from the events.
"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("exercises", sa.Column("days", sa.Text(), nullable=False, server_default=""))
    op.add_column("exercises", sa.Column("postponement_with", sa.Text(), nullable=True))
    for name in ("postponed", "returned", "written_off", "struck_out"):
        op.add_column("exercises", _false_so_far(name))
    # SQLite drops a column only from version 3.35, so there Alembic copies the table.
    with op.batch_alter_table("obligations", table_kwargs={"sqlite_with_rowid": False}) as table:
        table.drop_column("working_days_taken")
        table.add_column(_false_so_far("day_unknown"))
        table.add_column(_false_so_far("never_received"))
        table.add_column(sa.Column("charged_to", sa.Text(), nullable=True))
    op.create_table(
        "review_days",
        sa.Column("exercise_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("stage", sa.Text(), nullable=False),
        sa.Column("working_days", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["exercise_id"], ["exercises.id"], name="fk_review_days_exercise_id"
        ),
        sa.PrimaryKeyConstraint("exercise_id", "stage", name="pk_review_days"),
        sqlite_with_rowid=False,
    )


def _false_so_far(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())
