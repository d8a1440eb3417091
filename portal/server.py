"""`flexramp serve`."""

import errno
import gc
import socket
import sys
from collections.abc import Sequence

import uvicorn

from flexramp.storage.code import code_version
from flexramp.storage.home import Home
from flexramp.vocabulary.errors import FlexrampError
from portal.accounts import Accounts
from portal.app import create_app
from portal.guards import is_loopback


def serve(home: Home, host: str, port: int, names: Sequence[str]) -> None:
    home.settings()  # Faults in either file should stop the command, not each page.
    code_version()  # It reads all of the source once, which the first page should not wait for.
    has_accounts = bool(Accounts(home).all())
    with listen(host, port) as listener:
        address, port = listener.getsockname()[:2]
        local = is_loopback(address)
        app = create_app(home, {name.lower() for name in (*names, host)} if local or names else None)
        print(f"The portal is at http://{f'[{host}]' if ':' in host else host}:{port} (Ctrl-C stops it)", flush=True)
        if not local:
            print("Other machines can reach it, and passwords cross the network in clear without TLS.", file=sys.stderr)
        if not has_accounts:
            print(
                "Only public pages are open until you run `flexramp accounts add NAME --role operator`.",
                file=sys.stderr,
            )
        gc.freeze()  # Or each full collection walks the imports' objects, and holds up a page for a tenth of a second.
        uvicorn.Server(uvicorn.Config(app, log_level="warning", server_header=False, ws="none")).run([listener])


def listen(host: str, port: int) -> socket.socket:
    if not host:
        raise FlexrampError("--host is empty; 127.0.0.1 serves this machine alone")
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise FlexrampError(f"port {port} is already in use on {host}; choose another with --port") from error
        cause = str(error.strerror).partition(" (while")[0]
        raise FlexrampError(f"cannot listen on {host}, port {port}: {cause}") from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # Or a short reply waits 40 ms behind its headers.
    return listener
