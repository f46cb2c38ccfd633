"""Tokens, codes and mailboxes."""

import json
from contextlib import suppress

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "mail_taken",
        sa.Column("organisation", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("sha256", sa.Text(), autoincrement=False, nullable=False),
        sa.ForeignKeyConstraint(
            ["organisation"], ["organisations.code"], name=op.f("fk_mail_taken_organisation")
        ),
        sa.PrimaryKeyConstraint("organisation", "sha256", name=op.f("pk_mail_taken")),
    )
    op.create_table(
        "mailboxes",
        sa.Column("organisation", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("place", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("uid_validity", sa.BigInteger(), nullable=False),
        sa.Column("last_uid", sa.BigInteger(), nullable=False),
        sa.Column("missed", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["organisation"], ["organisations.code"], name=op.f("fk_mailboxes_organisation")
        ),
        sa.PrimaryKeyConstraint("organisation", "place", name=op.f("pk_mailboxes")),
    )
    op.create_table(
        "one_time_codes",
        sa.Column("username", sa.Text(), autoincrement=False, nullable=False),
        sa.Column("seed", sa.Text(), nullable=False),
        sa.Column("last_step", sa.BigInteger(), nullable=False),
        sa.Column("recovery_seals", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["username"], ["users.username"], name=op.f("fk_one_time_codes_username")
        ),
        sa.PrimaryKeyConstraint("username", name=op.f("pk_one_time_codes")),
    )
    op.drop_table("sign_in_attempts")
    with op.batch_alter_table("events", schema=None) as batch_op:
        batch_op.add_column(sa.Column("token", sa.Text(), nullable=True))

    with op.batch_alter_table("sessions", schema=None) as batch_op:
        batch_op.add_column(sa.Column("method", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("has_code", sa.Boolean(), nullable=True))

    with op.batch_alter_table("tokens", schema=None) as batch_op:
        batch_op.add_column(sa.Column("issued_by", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("earlier_issuers", sa.Text(), nullable=True))
        batch_op.add_column(sa.Column("expires_on", sa.Date(), nullable=True))
        batch_op.add_column(sa.Column("roles", sa.Text(), nullable=True))

    with op.batch_alter_table("users", schema=None) as batch_op:
        batch_op.add_column(sa.Column("password_is_temporary", sa.Boolean(), nullable=True))
        batch_op.add_column(sa.Column("subject", sa.Text(), nullable=True))

    _name_issuers()


def _name_issuers() -> None:
    """The record has always said who issued each token."""
    connection = op.get_bind()
    credentials = sa.text(
        "SELECT actor, data FROM events "
        "WHERE action = 'credential' AND exercise_id IS NULL AND actor IS NOT NULL"
    )
    naming = sa.text("UPDATE tokens SET issued_by = :actor WHERE id = :id")
    for actor, data in connection.execute(credentials).all():
        with suppress(ValueError):  # `mohlat verify` names a damaged event
            if (fact := json.loads(data)).get("change") == "token_issued":
                connection.execute(naming, {"actor": actor, "id": fact.get("token")})
