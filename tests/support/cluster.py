"""Redis, PostgreSQL and workers of a test's own, on loopback."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psycopg2
import pytest
import redis

PASSWORD = "s3cret-of-the-test"
PATIENCE_SECONDS = 600  # Only a hang reaches it.


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, *processes, pause=0.05):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        assert all(process.poll() is None for process in processes), "a process ended early"
        time.sleep(pause)
    return found


def _program(name):
    found = shutil.which(name) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"), default=None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return found


@contextmanager
def process(arguments, stop=signal.SIGKILL, **options):
    """In a process group of its own, which ends with the block."""
    started = subprocess.Popen(list(map(str, arguments)), start_new_session=True, **options)
    try:
        yield started
    finally:
        with suppress(ProcessLookupError):
            os.killpg(started.pid, stop)
        started.wait()


@contextmanager
def background(output, *arguments):
    """A flexramp command that writes to the file `output`."""
    with (
        output.open("w") as file,
        process([sys.executable, "-m", "orchestration.cli", *arguments], stdout=file, stderr=file) as started,
    ):
        try:
            yield started
        finally:
            print(f"--- {output.name}\n{output.read_text()}")  # pytest shows it on a failure.


def _answers(connect):
    with suppress(redis.RedisError, psycopg2.Error):
        connect().close()
        return True
    return False


@contextmanager
def servers():
    """Gives the environment variables that name them."""
    redis_server, initdb, postgres = map(_program, ("redis-server", "initdb", "postgres"))
    with ExitStack() as stack:
        # PostgreSQL refuses to run as root, and another user cannot enter pytest's folders.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        options = {"cwd": folder, "stdout": subprocess.DEVNULL}
        (folder / "password").write_text(PASSWORD)
        if os.geteuid() == 0:
            options["user"] = "nobody"
            for path in (folder, folder / "password"):
                shutil.chown(path, "nobody")
        cluster = ["-D", "data", "-U", "flexramp", "-A", "password", "--pwfile", "password", "-E", "UTF8"]
        subprocess.run([initdb, *cluster, "--no-locale", "--no-sync"], check=True, **options)

        port = free_port()
        database = f"postgresql://flexramp:{PASSWORD}@127.0.0.1:{port}/postgres"
        arguments = [postgres, "-D", "data", "-h", "127.0.0.1", "-p", port, "-k", "", "-F"]
        server = stack.enter_context(process(arguments, signal.SIGQUIT, **options))
        wait_for(lambda: _answers(lambda: psycopg2.connect(database)), server)

        port = free_port()
        broker = f"redis://:{PASSWORD}@127.0.0.1:{port}/0"
        arguments = [redis_server, "--bind", "127.0.0.1", "--port", port, "--save", "", "--requirepass", PASSWORD]
        server = stack.enter_context(process(arguments, **options))
        wait_for(lambda: _answers(lambda: redis.Redis.from_url(broker, single_connection_client=True)), server)
        yield {"FLEXRAMP_BROKER_URL": broker, "FLEXRAMP_DATABASE_URL": database}


@contextmanager
def tls_redis(folder):
    """Gives its address, and the certificate of the new authority that has signed its own, for 127.0.0.1 alone."""
    new = [_program("openssl"), "req", "-x509", "-nodes", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1"]
    authority = ["-keyout", "ca.key", "-out", "ca.pem", "-subj", "/CN=authority", "-addext", "keyUsage=keyCertSign"]
    own = ["-keyout", "own.key", "-out", "own.pem", "-subj", "/CN=broker", "-CA", "ca.pem", "-CAkey", "ca.key"]
    own += ["-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:FALSE"]
    for certificate in (authority, own):
        subprocess.run([*new, *certificate], cwd=folder, check=True, capture_output=True)
    port = free_port()
    url, trusted = f"rediss://:{PASSWORD}@127.0.0.1:{port}/0", folder / "ca.pem"
    arguments = [_program("redis-server"), "--bind", "127.0.0.1", "--port", 0, "--tls-port", port, "--save", ""]
    arguments += ["--tls-cert-file", "own.pem", "--tls-key-file", "own.key", "--tls-auth-clients", "no"]
    with process([*arguments, "--requirepass", PASSWORD], cwd=folder, stdout=subprocess.DEVNULL) as server:
        options = {"single_connection_client": True, "ssl_ca_certs": str(trusted)}
        wait_for(lambda: _answers(lambda: redis.Redis.from_url(url, **options)), server)
        yield url, trusted
