"""What a pass has spent, what it may spend, and its reports of progress.

The limit that holds by default is one of work, which is counted from the sizes of the programs and the steps that the
solver took. So it ends a search at the same point on a busy machine as on an idle one. A unit is about a second.
"""

import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager

import numpy as np

from flexramp.vocabulary import progress
from flexramp.vocabulary.errors import FlexrampError
from solvers.market.solver import Solver, WriteLog

PHASES = ("formulation", "losses", "relaxation", "screening", "search", "power_flow", "pricing")
_REPORT_SECONDS = 10
_LEAST_GRACE_SECONDS = 10


class OutOfTimeError(FlexrampError):
    """A linear solve reached the time limit."""


class Effort:
    """A `time_limit_seconds` other than 0 takes the place of the limit on work."""

    def __init__(
        self,
        name: str = "market",
        work_limit: float = np.inf,
        time_limit_seconds: float = 0.0,
        solver: Solver | None = None,
        write_log: WriteLog | None = None,
    ) -> None:
        self.name, self.time_limit_seconds = name, time_limit_seconds
        self.solver, self.write_log = solver or Solver(), write_log
        self.gap, self.scale = np.inf, 1.0  # $/h: the least that has been proved, and what it is a share of.
        self.searches_all = False  # Only then does a search's own gap say anything of the pass.
        self.is_abandoned = False  # It tells a search in another thread that nobody waits for it.
        self.work_limit = np.inf if time_limit_seconds else work_limit
        self.search_work, self.rounds, self.seconds = 0.0, 0, dict.fromkeys(PHASES, 0.0)
        self._started = self._counted = self._reported = time.monotonic()
        self._phases = ["formulation"]

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """Time in a phase within it counts for that one alone."""
        self._count()
        self._phases.append(name)
        self.log(f"== {name}, at {self.elapsed:.1f} s\n")
        try:
            yield
        finally:
            self._count()
            self._phases.pop()

    def _count(self) -> None:
        before, self._counted = self._counted, time.monotonic()
        self.seconds[self._phases[-1]] += self._counted - before

    def spend(self, work: float) -> None:
        """Only the search is limited: the rest has to be done."""
        if "search" in self._phases:
            self.search_work += work

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def work_left(self) -> float:
        return self.work_limit - self.search_work

    @property
    def seconds_left(self) -> float:
        return self.time_limit_seconds - self.elapsed if self.time_limit_seconds else np.inf

    @property
    def seconds_to_finish(self) -> float:
        """Once the search has stopped, a pass still has to be dispatched and priced. That may take as long again."""
        return self.seconds_left + max(self.time_limit_seconds, _LEAST_GRACE_SECONDS)

    @property
    def must_finish(self) -> bool:
        """Half of that time is gone, so what is left is kept for the pricing run."""
        return self.seconds_to_finish + self.seconds_left < 0

    @property
    def limit_reached(self) -> str | None:
        return "time_limit" if self.seconds_left <= 0 else "work_limit" if self.work_left <= 0 else None

    def out_of_time(self) -> OutOfTimeError:
        return OutOfTimeError(
            f"{self.name} has no solution after {self.elapsed:.0f} s, well past its time limit of "
            f"{self.time_limit_seconds:g} s; raise the limit, or set it to 0 for none"
        )

    def report(self, news: str, always: bool = False) -> None:
        """Nothing is said of a short pass, and of a long one at most a line every few seconds."""
        if self.is_abandoned:
            raise CancelledError
        if time.monotonic() - (self._started if always else self._reported) > _REPORT_SECONDS:
            self._reported = time.monotonic()
            gap = f"; gap {self.gap / self.scale:.2%}" if np.isfinite(self.gap) else ""
            progress.log.info("%s: %.0f s, %s%s", self.name, self.elapsed, news, gap)

    def log(self, text: str) -> None:
        if self.write_log:
            self.write_log(text)
