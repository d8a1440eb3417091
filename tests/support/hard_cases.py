"""A commitment that takes a real search."""

import numpy as np

from tests.support.cases import case, generator, system


def block_loaded(seed=0, count=25, hours=12, **rules):
    """Units that run only near their full output are the worst case for rounding."""
    rng = np.random.default_rng(seed)
    units = [
        generator(
            f"G{n}",
            0,
            mw,
            rng.uniform(20, 30),
            pmin=0.9 * mw,
            start=rng.uniform(500, 3000),
            no_load=20 * mw,
            min_up_minutes=180,
        )
        for n, mw in enumerate(rng.uniform(50, 200, count))
    ]
    demand = rng.uniform(12 * count, 100 * count, hours)
    return case(system(), [*units, generator("BACKSTOP", 0, 1000, 100)], {0: demand}, rules=rules)
