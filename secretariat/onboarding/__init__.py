"""People get their invitations here, and a new installation its list of what is still to do."""

from secretariat.onboarding.invitations import (
    INVITATION_MAIL,
    ChosenPassword,
    Invitation,
    NewInvitation,
    accepting_invitation,
    ask_for_invitation,
    awaiting_invitation,
    find_invitation,
    forget_expired_invitations,
    invite,
    invite_everyone,
    invited_user,
    may_be_invited_again,
)
from secretariat.onboarding.setup import SetupStep, hide_setup, setup_steps

__all__ = [
    "INVITATION_MAIL",
    "ChosenPassword",
    "Invitation",
    "NewInvitation",
    "SetupStep",
    "accepting_invitation",
    "ask_for_invitation",
    "awaiting_invitation",
    "find_invitation",
    "forget_expired_invitations",
    "hide_setup",
    "invite",
    "invite_everyone",
    "invited_user",
    "may_be_invited_again",
    "setup_steps",
]
