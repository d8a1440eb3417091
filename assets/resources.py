"""What assets need from outside."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import dagster as dg

from flexramp.storage.home import Home


class HomeResource(dg.ConfigurableResource["HomeResource"]):
    """The flexramp home. With no path it is FLEXRAMP_HOME, else ./flexramp-home."""

    path: str | None = None

    def open(self) -> Home:
        return Home.open(self.path, create=True)

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator["HomeResource"]:
        """A run holds a lock for as long as it lives, which is how `flexramp status` tells that one was killed."""
        with ExitStack() as held:
            if context.run:
                lock = Home(Home.locate(self.path)).lock(f"run-{context.run.run_id}")
                with suppress(OSError):  # The steps report a full disk better.
                    held.enter_context(lock.acquire(blocking=False))
                    held.callback(Path(lock.lock_file).unlink, missing_ok=True)
            yield self
