"""End the ways in which an account can be used."""

from sqlalchemy import select

from secretariat.storage import Credential, StandInEnded, Transaction, User, tables

_tokens, _users = tables.tokens.c, tables.users.c
Facts = list[tuple[str, object]]


def sign_out(tx: Transaction, user: User) -> None:
    """End every session and invitation."""
    end_invitations(tx, user)
    sessions = tables.sessions
    tx.connection.execute(sessions.delete().where(sessions.c.username == user.username))


def end_invitations(tx: Transaction, user: User) -> None:
    invitations = tables.invitations
    tx.connection.execute(invitations.delete().where(invitations.c.username == user.username))


def revoke_all(tx: Transaction, user: User) -> None:
    """End the user's tokens, their calendar feed, and each stand-in's term that they are in."""
    facts = revoke_tokens(tx, user, list(_issuers(tx, user))) + end_stand_ins(tx, user)
    with_a_feed = tables.users.update().where(
        _users.username == user.username, _users.feed_digest.is_not(None)
    )
    if tx.connection.execute(with_a_feed.values(feed_digest=None)).rowcount:
        facts.append((user.organisation, Credential(user.username, "feed_revoked")))
    tx.record_facts(facts)


def end_what_a_move_makes_wrong(tx: Transaction, user: User) -> Facts:
    """An admin may have kept a token that they issued. It must not open the user's new office."""
    data = tx.reference_data
    above = [office.code for office in data.lineage(user.organisation)]
    trusted = {u.username for u in data.users.values() if u.organisation in above}
    ids = [id for id, by in _issuers(tx, user).items() if by not in (None, user.username, *trusted)]
    end_invitations(tx, user)
    return revoke_tokens(tx, user, ids) + end_stand_ins(tx, user)


def revoke_tokens(tx: Transaction, user: User, ids: list[str]) -> Facts:
    tx.connection.execute(
        tables.tokens.update().where(_tokens.id.in_(ids)).values(revoked_at=tx.now)
    )
    return [(user.organisation, Credential(user.username, "token_revoked", id)) for id in ids]


def end_stand_ins(tx: Transaction, user: User) -> Facts:
    return [
        (office, StandInEnded(id))
        for id, office, term in tx.reference_data.stand_ins
        if user.username in (term.absent, term.stand_in)
    ]


def _issuers(tx: Transaction, user: User) -> dict[str, str | None]:
    """Return who issued each of the user's tokens that is not revoked."""
    query = select(_tokens.id, _tokens.issued_by).order_by(_tokens.created_at, _tokens.id)
    query = query.where(_tokens.username == user.username, _tokens.revoked_at.is_(None))
    return {row.id: row.issued_by for row in tx.connection.execute(query)}
