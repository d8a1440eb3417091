"""Processes on this machine that execute chunks. Each serves one run after another, so it pays for its imports once.

`multiprocessing` would import the user's script again in each, and leave them running if the command were killed.
"""

import logging
import os
import socket
import subprocess
import sys
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from multiprocessing.connection import Connection, wait

from flexramp.stages.chunks import Chunk
from flexramp.stages.plan import JobRun
from flexramp.storage.code import ROOT
from flexramp.storage.home import Home
from flexramp.vocabulary import progress
from flexramp.vocabulary.errors import FlexrampError
from orchestration import interrupts
from orchestration.chunks.messages import TIDY_SECONDS, Counted, Ended, Said

log = logging.getLogger("flexramp")
_POLL_SECONDS = 0.2  # A signal that another thread receives does not end a wait.


class _Process:
    def __init__(self, home: Home) -> None:
        ours, theirs = socket.socketpair()
        with theirs:
            for end in (ours, theirs):
                end.setblocking(True)  # Whatever default timeout the calling program has set.
            self.connection = Connection(ours.detach())
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "orchestration.chunks.serving", str(theirs.fileno()), str(home.path)],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                # Ours come first, since the user's own folder may have an `assets` too.
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (ROOT, *sys.path)))},
                start_new_session=True,  # Ctrl-C is for the parent, which passes it on once.
            )
        self._counted: set[Hashable] = set()

    def begin(self, run: JobRun, tags: dict[str, str]) -> None:
        with suppress(ConnectionError):  # `hear` says why.
            self.connection.send((run, tags))

    def hear(self, prefix: str = "") -> Ended | None:
        """Its next message. What it says and counts is passed on as this process's own, after `prefix`."""
        try:
            message: Said | Counted | Ended = self.connection.recv()
        except (EOFError, ConnectionError):
            message = Ended(f"its process ended with status {self._process.wait()}; it may need more memory")
        if isinstance(message, Ended):
            while self._counted:  # One that was killed has not ended its counts.
                progress.tell((self, self._counted.pop()), None)
            return message
        if isinstance(message, Said):
            logging.getLogger(message.logger).log(message.level, "%s%s", prefix, message.words)
        else:
            self._counted.add(message.key)
            state = message.state and replace(message.state, label=prefix + message.state.label)
            progress.tell((self, message.key), state)
        return None

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def await_its_end(self) -> None:
        """It ends once its connection is closed, and interrupts any run first."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(TIDY_SECONDS)

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()


class Processes:
    """No more run at once than there are cores. The other chunks wait their turn."""

    def __init__(self, home: Home) -> None:
        self._home, self._all = home, list[_Process]()
        self._most = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

    def side_by_side(self, chunks: Sequence[Chunk]) -> dict[Chunk, str]:
        """Returns why those that failed did. The others go on to their ends."""
        waiting, busy, failures = list(chunks), dict[_Process, Chunk](), dict[Chunk, str]()
        while waiting or busy:
            while waiting and len(busy) < self._most:
                process = self._idle(busy)
                busy[process] = chunk = waiting.pop(0)
                process.begin(chunk.run, chunk.tags)
            ready = wait([process.connection for process in busy], _POLL_SECONDS)
            for process in [process for process in busy if process.connection in ready]:
                if (message := process.hear(f"chunk {busy[process].number}: ")) is None:
                    continue
                chunk = busy.pop(process)
                log.info("%s: %s", chunk, "done" if message.failure is None else "failed")
                if message.failure is not None:
                    failures[chunk] = message.failure
        return failures

    def alone(self, run: JobRun) -> None:
        """A run that is no chunk. One of the processes has its imports done already."""
        process = self._idle({})
        process.begin(run, {})
        message = None
        while message is None:
            if wait([process.connection], _POLL_SECONDS):
                message = process.hear()
        if message.failure is not None:
            raise FlexrampError(message.failure)

    def _idle(self, busy: dict[_Process, Chunk]) -> _Process:
        found = next((process for process in self._all if process not in busy and process.is_alive), None)
        if found is None:
            self._all.append(found := _Process(self._home))
        return found

    def stop(self) -> None:
        try:
            for process in self._all:
                process.connection.close()
            for process in self._all:
                process.await_its_end()
        finally:  # A second Ctrl-C does not wait.
            for process in self._all:
                process.kill()


@contextmanager
def processes(home: Home) -> Iterator[Processes]:
    """None of them outlives the block."""
    with interrupts.passed_on():
        started = Processes(home)
        try:
            yield started
        finally:
            started.stop()
