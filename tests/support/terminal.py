"""A program on a pseudo-terminal."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
from contextlib import contextmanager

_CONTROL = re.compile(r"\x1b\[[\d;?]*[A-Za-z]")


class Terminal:
    def __init__(self, descriptor):
        self._descriptor, self._bytes = descriptor, b""

    def read(self, until=None):
        """Until some text has come, or else until every program has closed the terminal."""
        while not (until and until in self.ever_shown):
            assert select.select([self._descriptor], [], [], 240)[0], self.ever_shown
            try:
                more = os.read(self._descriptor, 1 << 16)
            except OSError:  # How Linux says that it is closed.
                more = b""
            if not more:
                assert until is None, self.ever_shown
                return
            self._bytes += more

    @property
    def raw(self):
        return self._bytes.decode(errors="replace")

    @property
    def ever_shown(self):
        return _CONTROL.sub("", self.raw)

    @property
    def left_on_screen(self):
        """The lines that were not wiped. It knows moving up and clearing a line, which is all that the bars use."""
        lines, row = [""], 0
        for part in re.split(r"(\x1b\[[\d;?]*[A-Za-z]|\n)", self.raw.replace("\r", "")):
            if part == "\n":
                row += 1
                lines.append("")
            elif part == "\x1b[1A":
                row -= 1
            elif part == "\x1b[2K":
                lines[row] = ""
            elif not part.startswith("\x1b"):
                lines[row] += part
        return [line.rstrip() for line in lines if line.strip()]


@contextmanager
def in_a_terminal(command, columns=100, stdout=None):
    """Gives the process and its terminal. `stdout` sends standard output elsewhere."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 30, columns, 0, 0))
    environment = {name: value for name, value in os.environ.items() if name not in ("COLUMNS", "LINES")}
    streams = {"stdin": theirs, "stdout": stdout or theirs, "stderr": theirs}
    with subprocess.Popen(command, env=environment | {"TERM": "xterm"}, start_new_session=True, **streams) as process:
        os.close(theirs)
        try:
            yield process, Terminal(ours)
        finally:
            process.terminate()
            os.close(ours)
