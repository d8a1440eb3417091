"""Chromium, and `flexramp serve` on a free loopback port."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

_QUIET = ["--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update"]


def launched(playwright, *options):
    return playwright.chromium.launch(executable_path=shutil.which("chromium"), args=[*_QUIET, *options])


@contextmanager
def served(home, *options):
    """Gives the portal's address."""
    command = [sys.executable, "-m", "orchestration.cli", "serve", "--port", "0", "--home", str(home.path), *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
        finally:
            server.terminate()
