"""The locks that a run holds while it builds a step's partitions."""

import threading
from contextlib import suppress
from datetime import date

from filelock import Timeout

from flexramp.storage.home import Home

_LOCKS = 64  # For each step. Dates share them, since each takes an open file.
_LOOKING = threading.Lock()  # To look at a lock is to take it for an instant, which another thread must not see.


def slot_of(day: date) -> int:
    return day.toordinal() % _LOCKS


def is_being_built(home: Home, step: str, day: date) -> bool:
    """Whether a run is building the step for that date, or for one that shares its lock."""
    with _LOOKING:
        for file in (home.path / "locks").glob(f"{step}*-{slot_of(day)}"):
            with suppress(PermissionError):  # A home that is read-only to us.
                try:
                    home.lock(file.name).acquire(blocking=False).lock.release()
                except Timeout:
                    return True
    return False
