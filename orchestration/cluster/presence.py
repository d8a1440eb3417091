"""Which workers are alive and which runs they hold.

Each is a lock in the shared home, which the system frees when its holder dies. Unlike a missed heartbeat, that
never mistakes a busy worker for a dead one.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from flexramp.storage.home import Home

WORKERS, RUNS = "workers", "runs"
_PATIENCE_SECONDS = 2  # Whoever looks at a lock holds it for an instant.


def _path(home: Home, kind: str, name: str) -> Path:
    return home.path / "locks" / kind / name


@contextmanager
def holding(home: Home, kind: str, name: str) -> Iterator[bool]:
    """Gives False if another process holds it."""
    lock = FileLock(_path(home, kind, name))
    with suppress(Timeout):
        lock.acquire(timeout=_PATIENCE_SECONDS)
    try:
        yield lock.is_locked
    finally:
        lock.release()


def is_held(home: Home, kind: str, name: str) -> bool:
    if not _path(home, kind, name).exists():
        return False
    try:
        with FileLock(_path(home, kind, name), blocking=False):
            return False
    except Timeout:
        return True


def forget(home: Home, kind: str, name: str) -> None:
    """Only for a name that will not be held again."""
    _path(home, kind, name).unlink(missing_ok=True)


def live_workers(home: Home) -> list[str]:
    return sorted(file.name for file in _path(home, WORKERS, "").glob("*") if is_held(home, WORKERS, file.name))


def no_worker(home: Home) -> str:
    return f"no worker serves this home; start one with `flexramp worker --home {home.path}`"
