"""Hourly blocks: a resource that has one keeps one schedule throughout it."""

import numpy as np

from solvers.arrays import Ints
from solvers.audit.fleet import Fleet


def block_starts(fleet: Fleet) -> Ints:
    """By unit and interval: where its block began. An interval that is in no block is its own start."""
    starts = np.tile(np.arange(fleet.case.intervals), (len(fleet.units), 1))
    for row, unit in enumerate(fleet.units):
        began: dict[int, int] = {}
        for t, block in enumerate([] if unit.blocks is None else unit.blocks.tolist()):
            if block >= 0:
                starts[row, t] = began.setdefault(block, t)
    return starts


def check_blocks(fleet: Fleet) -> None:
    at_start = np.take_along_axis(fleet.mw, block_starts(fleet), axis=1)
    fleet.note("offers", np.abs(fleet.mw - at_start), "hourly_block_short", "hourly_block_over")
