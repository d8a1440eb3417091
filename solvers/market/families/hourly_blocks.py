"""Hourly blocks: imports, exports and demand response that hold one schedule for an hour of shorter intervals."""

import numpy as np

from solvers.market.case import PHYSICAL
from solvers.market.formulation import Formulation


def hourly_blocks(f: Formulation) -> None:
    """EN[t] = EN[the first interval of t's block].

    So a block is taken where the mean of its intervals' prices covers its bid, though any one of them may not.
    """
    rows = [row for row, unit in enumerate(f.case.units) if unit.blocks is not None]
    if not rows:
        return
    blocks = f.stack((f.case.units[row].blocks for row in rows), int)
    first = (blocks[:, :, np.newaxis] == blocks[:, np.newaxis, :]).argmax(axis=-1)
    difference = f.energy[rows] - f.energy[np.array(rows)[:, np.newaxis], first]
    follows = (blocks >= 0) & (first < np.arange(f.case.intervals))
    names = [f.names[row] for row in rows]
    f.constrain("hourly_block", names, difference, 0.0, 0.0, where=follows, penalty=PHYSICAL)
