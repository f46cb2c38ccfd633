"""A site's own server may prove who someone is. Their office and roles still come from Mohlat."""

from identities.ldap import USUAL_FILTER, LdapServer
from identities.oidc import Identity, OpenIdProvider, is_private_channel, not_confirmed

__all__ = [
    "USUAL_FILTER",
    "Identity",
    "LdapServer",
    "OpenIdProvider",
    "is_private_channel",
    "not_confirmed",
]
