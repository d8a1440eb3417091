"""An optimal basis, kept by what each column and row stands for, so that a similar program can start from it.

It is only ever a starting point: a wrong one costs time, and never the optimum. Intervals are matched by their
place in the horizon, not by the clock: moving them along breaks the basis at both ends, which costs more than it saves.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from zlib import crc32

import numpy as np

from solvers.arrays import Floats, Ints

AT_LOWER, BASIC, AT_UPPER = range(3)
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_SPAN = 1024  # More intervals, or segments in one, than any run has.


def keys(name: str, labels: Sequence[str] | None, intervals: Ints) -> Ints:
    """A number for each element of a block, from its name, its label or position, its segment and its interval."""
    return _block_keys(name, None if labels is None else tuple(labels), intervals.shape) + intervals


@lru_cache(512)
def _block_keys(name: str, labels: tuple[str, ...] | None, shape: tuple[int, ...]) -> Ints:
    firsts = np.arange(shape[0]) if labels is None else np.array([crc32(label.encode()) for label in labels], int)
    identity = firsts.reshape(-1, *[1] * (len(shape) - 1)) + crc32(name.encode()) * _SPAN
    return (identity * _SPAN + np.arange(np.prod(shape[2:], dtype=int)).reshape(shape[2:])) * _SPAN


def intervals_of(keys: Ints) -> Ints:
    return keys % _SPAN


def timeless(keys: Ints) -> Ints:
    """The same for all of an element's intervals."""
    return keys // _SPAN


def ranks(keys: Ints) -> Floats:
    """A number from 0 to 1 for each key, scattered by Fibonacci hashing, and the same in every interval."""
    return (timeless(keys).astype(np.uint64) * _GOLDEN) / 2.0**64


def scattered(keys: Ints) -> Floats:
    """A number from 0 to 1 for each key, with no pattern from one interval to the next."""
    mixed = keys.astype(np.uint64) * _GOLDEN
    return ((mixed ^ (mixed >> np.uint64(32))) * _GOLDEN) / 2.0**64


@dataclass(frozen=True)
class Statuses:
    """Of columns or of rows, in the order of their keys."""

    keys: Ints
    statuses: Ints

    @staticmethod
    def of(keys: Ints, statuses: Ints) -> "Statuses":
        order = np.argsort(keys, kind="stable")
        return Statuses(keys[order], statuses[order].astype(np.int8))

    def at(self, keys: Ints, default: int) -> Ints:
        if not self.keys.size:
            return np.full(keys.size, default)
        found = np.minimum(np.searchsorted(self.keys, keys), self.keys.size - 1)
        return np.where(self.keys[found] == keys, self.statuses[found], default)


@dataclass(frozen=True)
class Basis:
    columns: Statuses
    rows: Statuses
