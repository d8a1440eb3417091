"""The program of a process that executes chunks: `python -m orchestration.chunks.serving DESCRIPTOR HOME`.

It lasts as long as its connection, which the system closes however the parent ends.
"""

import atexit
import gc
import logging
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Hashable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from queue import SimpleQueue

from flexramp.stages.plan import JobRun
from flexramp.storage.home import Home
from flexramp.vocabulary import progress
from flexramp.vocabulary.errors import FlexrampError, is_disk_full
from orchestration import runner
from orchestration.chunks.messages import TIDY_SECONDS, Counted, Ended, Said


class _Server(logging.Handler):
    def __init__(self, connection: Connection, home: Home) -> None:
        super().__init__()
        self._connection, self._home = connection, home
        self._requests = SimpleQueue[tuple[JobRun, dict[str, str]] | None]()
        self._is_busy, self._sending = False, threading.RLock()

    def emit(self, record: logging.LogRecord) -> None:
        self._send(Said(record.levelno, record.getMessage(), record.name))

    def watch(self, key: Hashable, state: progress.Count | None) -> None:
        self._send(Counted(key, state))

    def _send(self, message: Said | Counted | Ended) -> None:
        with self._sending, suppress(OSError):  # The parent has gone, which `_listen` deals with.
            self._connection.send(message)

    def serve(self) -> None:
        threading.Thread(target=self._listen, daemon=True).start()
        while request := self._requests.get():
            failure = self._execute(*request)
            self._is_busy = False
            self._send(Ended(failure))

    def _listen(self) -> None:
        with suppress(EOFError, OSError):
            while request := self._connection.recv():
                self._is_busy = True
                self._requests.put(request)
        self._requests.put(None)
        if self._is_busy:  # Dagster then records the run as interrupted, and the step clears its temporary files.
            os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(TIDY_SECONDS)
        os._exit(1)

    def _execute(self, run: JobRun, tags: dict[str, str]) -> str | None:
        try:
            runner.execute(self._home, run, tags)
        except Exception as error:
            if not (isinstance(error, FlexrampError | OSError) or is_disk_full(error)):
                traceback.print_exc()
            return str(error) or type(error).__name__
        return None


def main() -> None:
    gc.set_threshold(200_000, 20, 100)  # As in the command's own process.
    atexit.register(gc.freeze)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # The parent may have been told to ignore it.
    os.set_inheritable(int(sys.argv[1]), False)
    server, logger = _Server(Connection(int(sys.argv[1])), Home(Path(sys.argv[2]))), logging.getLogger("flexramp")
    logger.addHandler(server)
    logger.setLevel(logging.INFO)
    logger.propagate = False
    progress.watchers.append(server.watch)
    server.serve()


if __name__ == "__main__":
    main()
