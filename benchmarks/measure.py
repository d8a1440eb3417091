"""Timing a command in a process of its own. What is read of running processes comes from Linux's /proc."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

_SAMPLE_SECONDS = 0.5


@dataclass(frozen=True)
class Measured:
    seconds: float
    peak_gb: float
    output: str
    processor_seconds: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s ({self.processor_seconds:.1f} s of processor time), {self.peak_gb:.2f} GB"


class Meter:
    """The system gives only the peak of the largest process, so the sum with its children is sampled as well."""

    def __init__(self, pid: int) -> None:
        self._pid, self._started, self._peak_bytes, self._ended = pid, time.perf_counter(), 0, threading.Event()
        threading.Thread(target=self._sample, daemon=True).start()

    def _sample(self) -> None:
        while not self._ended.wait(_SAMPLE_SECONDS):
            pages = sum(int(fields[21]) for fields in _family(self._pid))
            self._peak_bytes = max(self._peak_bytes, pages * os.sysconf("SC_PAGE_SIZE"))

    def processor_seconds_so_far(self) -> float:
        return sum(int(ticks) for fields in _family(self._pid) for ticks in fields[11:15]) / os.sysconf("SC_CLK_TCK")

    def wait(self, command: object, output: str = "") -> Measured:
        _, status, usage = os.wait4(self._pid, 0)
        self._ended.set()
        if status:
            sys.exit(f"{command} failed")
        peak_gb = max(usage.ru_maxrss * 1024, self._peak_bytes) / 1024**3
        return Measured(time.perf_counter() - self._started, peak_gb, output, usage.ru_utime + usage.ru_stime)


def _family(pid: int) -> Iterator[list[str]]:
    """For a process and each of its descendants, the fields of `stat` that follow its name."""
    with suppress(OSError):  # It may end meanwhile.
        yield Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                yield from _family(int(child))


def measure(*command: object) -> Measured:
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        meter = Meter(process.pid)
        return meter.wait(command, process.stdout.read())


def flexramp(*arguments: object) -> Measured:
    return measure(sys.executable, "-m", "orchestration.cli", *arguments)
