"""Daily energy limits and gas-burn nomograms (DAME-BRQ-04072, 04330, 05140)."""

import numpy as np

from solvers.market.case import PHYSICAL, Penalty
from solvers.market.formulation import Formulation, column
from solvers.market.prices import PriceSheet


def daily_energy(f: Formulation) -> None:
    """For each resource and day, with pumping's EN multiplied by its efficiency:

        Σ (EN + IRU + RCU) h <= greatest MWh      daily_energy_most
        Σ (EN - IRD - RCD) h >= least MWh         daily_energy_least

    Costs are in $/h, so each row is divided by h, which puts its dual in $/MWh. A relaxation is reported in MWh.
    """
    rows = np.array([row for row, unit in enumerate(f.case.units) if np.isfinite(unit.energy_limits).any()], int)
    if not rows.size:
        return
    names = [f.names[row] for row in rows]
    least, most = (column(f.case.units[row].energy_limits[end] for row in rows) for end in (0, 1))
    uncounted = f.by_unit(f.mode_energy * column(1 - mode.energy_weight for mode in f.modes))
    day = np.broadcast_to(f.case.day, f.case.intervals)
    days, starts = np.unique(day, return_index=True)
    whole_horizon = np.tile(np.arange(day.size), (days.size, 1))
    per_hour = 1 / f.case.hours
    penalty = Penalty(PHYSICAL.scheduling * per_hour, PHYSICAL.pricing * per_hour)
    for name, sign, products, limit in (("most", 1, ("iru", "rcu"), most), ("least", -1, ("ird", "rcd"), least)):
        mw = (f.schedule - uncounted + (f.award(products[0]) + f.award(products[1])) * sign)[rows]
        total = (mw[:, whole_horizon] * (day == days[:, np.newaxis])).sum_last()
        room = np.broadcast_to(np.where(np.isfinite(limit), np.inf, 0.0), total.shape)
        over_mwh = f.program.slack(f"daily_energy_{name}_over", names, room, penalty, starts)
        used = total * sign - over_mwh * per_hour
        f.constrain(
            f"daily_energy_{name}", names, used, upper=limit * sign * per_hour, intervals=starts, published=True
        )


def gas_nomograms(f: Formulation) -> None:
    """Σ burn rate x (EN + IRU) <= limit. In RUC, RCU burns gas too, and RCD saves it."""
    nomograms, penalty = f.case.nomograms, f.case.rules.transmission
    rates = np.array([[each.burn.get(name, 0.0) for name in f.names] for each in nomograms]).reshape(-1, len(f.names))
    burnt, limits = (f.energy + f.award("iru")).weighted(rates), column(each.limit for each in nomograms)
    rows = f.constrain(
        "gas_burn", [each.name for each in nomograms], burnt, upper=limits, penalty=penalty, published=True
    )

    @f.priced
    def gas_price(sheet: PriceSheet) -> None:
        for product, mw in (sheet.balanced | {"iru": 1.0}).items():
            sheet.add_at_units(product, mw * rates.T @ sheet.dual(rows))
