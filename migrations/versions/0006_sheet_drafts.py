"""Sheet drafts."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "sheet_drafts",
        sa.Column("username", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("exercise_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("form", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("site", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("evaluator", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("typed", sa.Text(), nullable=False),
        sa.Column("saved_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(
            ["username"], ["users.username"], name=op.f("fk_sheet_drafts_username")
        ),
        sa.PrimaryKeyConstraint(
            "username", "exercise_id", "form", "site", "evaluator", name=op.f("pk_sheet_drafts")
        ),
    )
