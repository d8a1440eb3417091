"""What a process that executes chunks tells its parent."""

from collections.abc import Hashable
from typing import NamedTuple

from flexramp.vocabulary.progress import Count

TIDY_SECONDS = 20.0  # How long it has to interrupt its run and end, once it is not wanted.


class Said(NamedTuple):
    """A line of its progress, or a warning."""

    level: int
    words: str
    logger: str = "flexramp"


class Counted(NamedTuple):
    """One of its counts has changed, or ended."""

    key: Hashable
    state: Count | None


class Ended(NamedTuple):
    """Its run is over."""

    failure: str | None
