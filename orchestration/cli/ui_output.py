"""What `flexramp ui` lets through to a terminal: a line as each run starts and ends, and warnings and errors.

Dagster prints every event of a run, and its only setting for that would keep them from its UI too. So its standard
error goes through this file, run as a program, which ends when the last of Dagster's processes does.
"""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Iterable, Iterator

_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_RECORD = re.compile(r"[\d-]{10} (?P<time>[\d:]{8}) \S+ - [\w.]+ - (?P<level>[A-Z]+) - (?P<message>.*)")
_RUN_EVENT = re.compile(r"(?P<job>\S+) - (?P<run>[\da-f]{8})[\da-f-]{28} - (\d+ - )?RUN_(?P<event>[A-Z]+) - ")
_OUTCOMES = {"START": "started", "SUCCESS": "finished", "FAILURE": "failed", "CANCELED": "was cancelled"}


def abridge_standard_error() -> None:
    """For this process, and any that it becomes or starts."""
    reading, writing = os.pipe()
    subprocess.Popen([sys.executable, "-I", __file__], stdin=reading)
    os.dup2(writing, sys.stderr.fileno())
    os.close(reading)
    os.close(writing)


def abridged(lines: Iterable[str]) -> Iterator[str]:
    is_routine = False  # Of the latest record, whose further lines are indented or empty.
    for line in lines:
        record = _RECORD.match(_COLOUR.sub("", line))
        if record is None:
            is_routine = is_routine and line[:1].isspace()
        elif (run := _RUN_EVENT.match(record["message"])) and run["event"] in _OUTCOMES:
            is_routine = True
            job = "A materialisation" if run["job"].startswith("__ASSET_JOB") else run["job"]
            yield f"{record['time']} {job} {_OUTCOMES[run['event']]} (run {run['run']})\n"
        else:
            is_routine = record["level"] in ("DEBUG", "INFO")
        if not is_routine:
            yield line


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for Dagster, which may have more to say.
    for kept in abridged(line.decode(errors="replace") for line in sys.stdin.buffer):
        print(kept, end="", file=sys.stderr, flush=True)
