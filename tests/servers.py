"""Real servers for the tests, each from a configuration of its own, on loopback."""

import getpass
import grp
import os
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import trustme

from tests.postgresql import free_port


def program(name):
    return shutil.which(name, path=os.pathsep.join([os.environ["PATH"], "/usr/sbin"]))


@contextmanager
def running(command, port, **options):
    with subprocess.Popen(command, **options) as server:
        try:
            for _ in range(300):
                assert server.poll() is None, f"{command[0]} has stopped"
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield server
        finally:
            server.terminate()


@contextmanager
def folder_with_certificate():
    """It holds `server.pem` for 127.0.0.1, and `authority.pem`. Servers' own users can enter it."""
    with tempfile.TemporaryDirectory() as name:
        folder, authority = Path(name), trustme.CA()
        folder.chmod(0o755)
        authority.cert_pem.write_to_path(folder / "authority.pem")
        issued = authority.issue_cert("127.0.0.1")
        issued.private_key_and_cert_chain_pem.write_to_path(folder / "server.pem")
        yield folder


@contextmanager
def slapd(folder, entries):
    """Give the plain port and the TLS port. As in Active Directory, a blank password binds."""
    (folder / "data").mkdir()
    (folder / "entries.ldif").write_text(entries, encoding="utf-8")
    schemas = "".join(
        f"include /etc/ldap/schema/{name}.schema\n" for name in ("core", "cosine", "inetorgperson")
    )
    (folder / "slapd.conf").write_text(f"""{schemas}
modulepath /usr/lib/ldap
moduleload back_mdb
allow bind_anon_dn bind_anon_cred
TLSCertificateFile {folder}/server.pem
TLSCertificateKeyFile {folder}/server.pem
database mdb
suffix "dc=example,dc=org"
directory {folder}/data
""")
    settings, plain, tls = ["-f", folder / "slapd.conf"], free_port(), free_port()
    subprocess.run([program("slapadd"), *settings, "-l", folder / "entries.ldif"], check=True)
    addresses = f"ldap://127.0.0.1:{plain} ldaps://127.0.0.1:{tls}"
    with running([program("slapd"), "-d0", *settings, "-h", addresses], tls):
        yield plain, tls


@contextmanager
def dovecot(folder, password):
    """Give the plain port and the TLS port. Any username has a mailbox, with that password."""
    is_root, plain, tls = os.geteuid() == 0, free_port(), free_port()
    user, group = getpass.getuser(), grp.getgrgid(os.getgid()).gr_name
    own_users = f"default_internal_user = {user}\ndefault_login_user = {user}\n"
    own_users += f"default_internal_group = {group}"
    (folder / "mail").mkdir()
    (folder / "mail").chmod(0o777)
    settings = f"""
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/log
{"" if is_root else own_users}
protocols = imap
listen = 127.0.0.1
ssl_cert = <{folder}/server.pem
ssl_key = <{folder}/server.pem
auth_failure_delay = 0
first_valid_uid = 1
mail_location = maildir:{folder}/mail/%u
passdb {{
  driver = static
  args = password={password}
}}
userdb {{
  driver = static
  args = uid={"nobody" if is_root else user} gid={"nogroup" if is_root else group}
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {plain}
  }}
  inet_listener imaps {{
    port = {tls}
  }}
}}
"""
    (folder / "dovecot.conf").write_text(settings, encoding="utf-8")
    with running([program("dovecot"), "-F", "-c", folder / "dovecot.conf"], tls):
        yield plain, tls
