"""Check a password against LDAP or Active Directory: find the one entry, and bind as it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Self
from urllib.parse import unquote, urlsplit

from identities.failures import out_of_reach
from notifications import LOOPBACK, tls_context
from secretariat.storage import Turns

if TYPE_CHECKING:
    from ldap3 import Connection

USUAL_FILTER = "(|(uid={username})(sAMAccountName={username}))"
TIMEOUT_SECONDS = 5

_PORTS = {"ldap": 389, "ldaps": 636}
_SUCCESS, _TOO_MANY_FOUND, _WRONG_PASSWORD = 0, 4, 49
_TURNS = Turns(at_once=8, waiting=40)


@dataclass(frozen=True)
class LdapServer:
    scheme: str
    host: str
    port: int
    base: str
    filter: str = USUAL_FILTER
    bind_dn: str | None = None
    """Mohlat searches as this entry, or else anonymously."""
    bind_password: str | None = field(default=None, repr=False)

    @classmethod
    def at(cls, url: str) -> Self:
        with suppress(ValueError):
            parts = urlsplit(url.strip())
            base = unquote(parts.path).strip("/")
            if parts.scheme in _PORTS and parts.hostname and base and "@" not in parts.netloc:
                return cls(parts.scheme, parts.hostname, parts.port or _PORTS[parts.scheme], base)
        raise ValueError("give the host and the base, as in ldaps://HOST/dc=example,dc=org")

    def accepts(self, username: str, password: str) -> bool:
        """LDAP takes a bind with no name or no password for a guest's, so neither is ever tried."""
        with _TURNS.take(2 * TIMEOUT_SECONDS):
            name = self._find(username) if username.isprintable() else None
            if not (name and password):
                return False
            with self._connection(name, password) as own:
                return self._binds(own)

    def try_out(self) -> None:
        self._find("mohlat-doctor")

    def _find(self, username: str) -> str | None:
        """Return the name of the user's entry, provided that there is just one."""
        from ldap3.utils.conv import escape_filter_chars

        wanted = self.filter.replace("{username}", escape_filter_chars(username[:200]))
        with self._connection(self.bind_dn, self.bind_password) as searcher:
            if not self._binds(searcher):
                raise out_of_reach("It refuses MOHLAT_LDAP_BIND_DN or its password.")
            searcher.search(self.base, wanted, size_limit=2, time_limit=TIMEOUT_SECONDS)
            if searcher.result["result"] not in (_SUCCESS, _TOO_MANY_FOUND):
                raise out_of_reach(f"The search failed: {searcher.result['description']}")
            found = [each["dn"] for each in searcher.response or () if "dn" in each]
        return found[0] if len(found) == 1 else None

    def _binds(self, connection: "Connection") -> bool:
        connection.bind(read_server_info=False)
        if connection.result["result"] not in (_SUCCESS, _WRONG_PASSWORD):
            raise out_of_reach(f"The bind failed: {connection.result['description']}")
        return bool(connection.result["result"] == _SUCCESS)

    @contextmanager
    def _connection(self, name: str | None, password: str | None) -> Iterator["Connection"]:
        """Unless told, ldap3 takes any certificate, follows referrals, and waits for ever."""
        import ldap3
        from ldap3.core.exceptions import LDAPException

        host = self.host

        class CheckedTls(ldap3.Tls):
            def wrap_socket(self, connection: Any, do_handshake: bool = False) -> None:
                connection.socket = tls_context().wrap_socket(
                    connection.socket, server_hostname=host
                )

        server = ldap3.Server(
            self.host,
            self.port,
            use_ssl=self.scheme == "ldaps",
            tls=CheckedTls(),
            get_info=ldap3.NONE,
            connect_timeout=TIMEOUT_SECONDS,
        )
        connection = ldap3.Connection(
            server,
            name,
            # As text, a password would be put through SASLprep, which alters or refuses Persian.
            password.encode(errors="replace") if password else None,  # type: ignore[arg-type]
            auto_referrals=False,
            receive_timeout=TIMEOUT_SECONDS,
            read_only=True,
        )
        try:
            connection.open(read_server_info=False)
            is_in_clear = self.scheme == "ldap" and self.host not in LOOPBACK
            if is_in_clear and not connection.start_tls(read_server_info=False):
                raise out_of_reach("It does not offer StartTLS.")
            yield connection
        except (LDAPException, OSError) as error:
            raise out_of_reach(f"{self.host}:{self.port}: {error}") from None
        finally:
            with suppress(LDAPException, OSError):
                connection.unbind()
            if connection.socket:  # one that failed to connect is left open
                connection.socket.close()
