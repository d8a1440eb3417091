"""In a terminal, a bar for each count of work under way. Anywhere else, progress is lines of text."""

import atexit
import logging
import os
import sys
import time
from collections.abc import Hashable
from datetime import timedelta
from typing import TYPE_CHECKING

from flexramp.vocabulary import progress
from flexramp.vocabulary.progress import Count

if TYPE_CHECKING:
    from rich.console import RenderableType
    from rich.live import Live


def progress_handler() -> logging.Handler:
    """For the logger `flexramp`, on standard error."""
    if not sys.stderr.isatty() or os.environ.get("TERM") in ("dumb", "unknown"):
        return logging.StreamHandler(sys.stderr)
    bars = _Bars()
    progress.watchers.append(bars.watch)
    atexit.register(bars.stop)
    return bars


class _Bars(logging.Handler):
    """Bars are drawn only while something is counted, and then wiped. Other lines scroll by above them."""

    def __init__(self) -> None:
        super().__init__()
        self._counts: dict[Hashable, Count] = {}
        # During a run, Dagster points standard error at a file, which it copies to the terminal some time later.
        self._terminal = os.fdopen(os.dup(sys.stderr.fileno()), "w", encoding=sys.stderr.encoding, errors="replace")
        self._latest = ""
        self._live: Live | None = None

    def watch(self, key: Hashable, state: Count | None) -> None:
        if state is None:
            self._counts.pop(key, None)
        else:
            self._counts[key] = state
        if not self._counts:
            self.stop()
        elif self._live is None:
            self._start()

    def emit(self, record: logging.LogRecord) -> None:
        live = self._live
        if live is None:
            print(self.format(record), file=self._terminal, flush=True)
        elif record.name == progress.log.name:
            self._latest = record.getMessage()
        else:
            live.console.out(self.format(record), highlight=False)

    def _start(self) -> None:
        from rich.console import Console
        from rich.live import Live

        # Standard output may be a file, which must not be drawn into the terminal.
        self._live = Live(
            console=Console(file=self._terminal), get_renderable=self._drawn, transient=True, redirect_stdout=False
        )
        self._live.start()
        self._live.console.show_cursor()  # A command that is killed could not give it back.

    def stop(self) -> None:
        if self._live is not None:
            self._live.stop()
        self._live, self._latest = None, ""

    def _drawn(self) -> "RenderableType":
        from rich.console import Group
        from rich.progress_bar import ProgressBar
        from rich.table import Column, Table
        from rich.text import Text

        now = time.monotonic()
        lines = Table.grid(Column(), Column(ratio=1), Column(no_wrap=True), padding=(0, 1), expand=True)
        for state in self._counts.copy().values():
            is_measured = (state.total or 0) > 1
            bar = ProgressBar(state.total, state.done) if is_measured else Text("")
            lines.add_row(Text(state.label, no_wrap=True, overflow="ellipsis"), bar, Text(_standing(state, now)))
        return Group(lines, Text(self._latest, style="dim", no_wrap=True, overflow="ellipsis"))


def _standing(state: Count, now: float) -> str:
    """Like `5 of 24 hours, 0:01:10 left`. Until the time left can be told, the time taken."""
    left = state.seconds_left(now)
    seconds, word = (now - state.started, "so far") if left is None else (left, "left")
    words = f"{timedelta(seconds=round(seconds))} {word}"
    return f"{state.done:,} of {state.total:,} {state.unit}, {words}" if (state.total or 0) > 1 else words
