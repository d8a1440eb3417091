"""How far long work has come. The work counts here, and whoever can show it, such as a terminal, watches."""

import logging
import time
from collections.abc import Callable, Collection, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count
from typing import TypeVar

# For lines that only say how far the work is. Where a bar is shown, each replaces the one before.
log = logging.getLogger("flexramp.progress")

T = TypeVar("T")
_KEYS = count()


@dataclass(frozen=True)
class Count:
    """`total` is None where there is nothing to count. Times are those of `time.monotonic`."""

    label: str
    total: int | None
    unit: str
    started: float
    done: int = 0
    last_done: float = 0.0

    def seconds_left(self, now: float) -> float | None:
        """At the mean pace so far. None until there is a pace, and once the time that it gave has run out."""
        if not self.done or self.total is None:
            return None
        pace = (self.last_done - self.started) / self.done
        left = pace * (self.total - self.done) - (now - self.last_done)
        return left if left >= 0 else None


# Each is told of every change in a count, under its key, and of its end with None.
watchers: list[Callable[[Hashable, Count | None], None]] = []


def tell(key: Hashable, state: Count | None) -> None:
    for watcher in watchers:
        watcher(key, state)


class Counter:
    def __init__(self, state: Count) -> None:
        self.key = next(_KEYS)
        self._become(state)

    def advance(self) -> None:
        self._become(replace(self._state, done=self._state.done + 1, last_done=time.monotonic()))

    def extend(self, more: int) -> None:
        """Change the total. Work that proves needless is taken off it, so that it does not pass for speed."""
        self._become(replace(self._state, total=(self._state.total or 0) + more))

    def _become(self, state: Count) -> None:
        self._state = state
        tell(self.key, state)


@contextmanager
def counting(label: str, total: int | None = None, unit: str = "") -> Iterator[Counter]:
    counter = Counter(Count(label, total, unit, time.monotonic()))
    try:
        yield counter
    finally:
        tell(counter.key, None)


def each(items: Collection[T], label: str, unit: str) -> Iterator[T]:
    """The items, each counted once the next is asked for."""
    with counting(label, len(items), unit) as counter:
        for item in items:
            yield item
            counter.advance()
