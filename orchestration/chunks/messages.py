"""What a process that executes chunks tells its parent."""

from typing import NamedTuple

TIDY_SECONDS = 20.0  # How long it has to interrupt its run and end, once it is not wanted.


class Said(NamedTuple):
    """A line of its progress, or a warning."""

    level: int
    words: str


class Ended(NamedTuple):
    """Its run is over."""

    failure: str | None
