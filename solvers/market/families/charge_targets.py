"""The state of charge that storage must have at certain times: at the end of the day, or of an hour.

With η the charging efficiency, and H the hours for which flexible ramp must be sustained:

    SOC[t] - H FRU[t]   >= least[t] - short      charge_target_short
    SOC[t] + η H FRD[t] <= most[t] + over        charge_target_over

A resource has one `short` and one `over` for the whole run. So a MWh that is missing costs the penalty once, however
many hours it is missing in, and targets never add up to outrank a constraint with a higher penalty.

Whatever a schedule misses of a target is reported under that target's name, in MWh.
"""

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.market.case import PRODUCTS, Penalty
from solvers.market.formulation import Formulation, column


def charge_targets(f: Formulation) -> None:
    """The rows `charge_target_short` and `charge_target_over`, as the module's docstring states them."""
    targets = {row: u.storage.targets for row, u in enumerate(f.case.units) if u.storage and u.storage.targets}
    if not targets:
        return
    assert f.state_of_charge is not None
    rows, names = np.array(list(targets)), [f.names[row] for row in targets]
    level, efficiency = (
        f.state_of_charge[rows],
        column(u.storage.efficiency for u in f.case.units if u.storage and u.storage.targets),
    )
    # Costs are in $/h, and a miss is in MWh.
    penalty = Penalty(
        column(own.penalty.scheduling for own in targets.values()) / f.case.hours,
        column(own.penalty.pricing for own in targets.values()) / f.case.hours,
    )
    asked_names = sorted({name for own in targets.values() for name in own.asked})
    for end, (word, direction, per_mwh) in enumerate(
        (("short", Direction.UP, 1.0), ("over", Direction.DOWN, efficiency))
    ):
        sign = -direction.sign
        limit = f.stack(own.sought[end] for own in targets.values())
        given = np.isfinite(limit)
        room = np.where(given.any(axis=1, keepdims=True), np.inf, 0.0)
        missed = f.program.slack(f"charge_target_{word}", names, room, penalty, reported=False)
        beyond = level * sign - missed[:, np.zeros(f.case.intervals, int)]
        for product in PRODUCTS[direction]:
            if any(product in own.sustain_hours for own in targets.values()):
                hours = f.stack(own.sustain_hours.get(product, 0.0) for own in targets.values())
                beyond += f.award(product)[rows] * (hours * per_mwh)
        f.constrain(f"charge_target_{word}", names, beyond, upper=limit * sign, where=given)
        for name in asked_names:
            asked = f.stack(own.asked[name][end] if name in own.asked else sign * np.inf for own in targets.values())
            f.program.report_excess(f"{name}_{word}", names, (level - asked) * sign)
