"""Imports and exports whose e-tags do not cover their IRU or RCU awards (Day-Ahead Market Enhancements 5.6)."""

import numpy as np
import pandas as pd

from flexramp.tables.grids import grid_of
from solvers.arrays import Bools
from solvers.frames.market.references import Frames


def failed_tags(frames: Frames, names: list[str], hours: pd.DatetimeIndex) -> Bools:
    """By resource and hour. Real time then takes its upper limit to be zero, and counts on none of its schedule."""
    if "tag_validations" not in frames:
        return np.zeros((len(names), len(hours)), bool)
    return grid_of(frames["tag_validations"], "resource", names, "passed", hours) == 0
