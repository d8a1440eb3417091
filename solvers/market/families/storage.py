"""State of charge (Deliverability 6.4.14; DAME-BRQ-04331, 04331A, 04332, 05144)."""

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats
from solvers.market.case import PRODUCTS
from solvers.market.formulation import Choice, Formulation, column
from solvers.market.linear import Linear

# The day-ahead products count as the mean of an hour's award and the next hour's.
_AVERAGED = ("iru", "ird", "rcu", "rcd")


def state_of_charge(f: Formulation) -> None:
    """SOC[t] = SOC[t-1] + (efficiency x charge - discharge) x hours, where EN = discharge - charge.

    The charge must also cover each award for the hours that it has to be sustained:

        lower <= SOC - Σ upward awards x their hours
        SOC + efficiency x Σ downward awards x their hours <= upper
    """
    stores = {row: unit.storage for row, unit in enumerate(f.case.units) if unit.storage}
    if not stores:
        return
    rows, hours, program = np.array(list(stores)), f.case.hours, f.program
    names = [f.names[row] for row in rows]
    low, high, initial, efficiency = (
        column(getattr(store, name) for store in stores.values())
        for name in ("lower_mwh", "upper_mwh", "initial_mwh", "efficiency")
    )
    schedule, first = f.schedule[rows], np.arange(f.case.intervals) == 0
    given = ~schedule.varies
    most_out = np.where(given, schedule.constant, f.over_modes(np.maximum, f.upper)[rows]).clip(min=0.0)
    most_in = -np.where(given, schedule.constant, f.over_modes(np.minimum, f.lower)[rows]).clip(max=0.0)
    discharge = program.variables(most_out * given, most_out, name="discharge", labels=names)
    charge = program.variables(most_in * given, most_in, name="charge", labels=names)
    f.constrain("charge_or_discharge", names, discharge - charge - schedule, 0.0, 0.0)

    others = np.ones((len(f.names), 1), bool)
    others[rows] = False
    f.generation = f.generation * others + discharge.grouped(rows, len(f.names))

    # Doing both at once would waste energy to make room for more. Each side pays its own bid, so that pays only at a
    # price well below the charging bid, and there it takes a binary to forbid.
    discharging = program.variables(
        0.0, 1.0 * (~given & (most_out > 0) & (most_in > 0)), name="discharges", labels=names
    )
    either = discharging.varies
    if f.supply_bid is not None:
        f.constrain("discharge_bid", names, discharge - f.supply_bid[rows], upper=0.0, where=either)
    f.constrain("discharging", names, discharge - discharging * most_out, upper=0.0, where=either)
    f.constrain("charging", names, charge + discharging * most_in, upper=most_in, where=either)
    matters = either & ((efficiency < 1) | column((f.case.units[row].greenhouse_gas is not None for row in rows), bool))

    def both(solution: Floats) -> Bools:
        return matters & (np.minimum(discharge.value(solution), charge.value(solution)) > 1e-6)

    f.choices.append(Choice(discharging, schedule, both, spreads=True))

    def path(name: str, gain: Linear) -> Linear:
        level = program.variables(low + 0 * most_in, high + 0 * most_in, name=f"{name}_mwh", labels=names)
        f.constrain(name, names, level - level.shifted(1) - initial * first - gain * hours, 0.0, 0.0)
        return level

    stored = charge * efficiency - discharge
    level = path("state_of_charge", stored)
    f.state_of_charge = level.grouped(rows, len(f.names))
    for direction in Direction:
        # An upward award would draw charge; a downward one would add it, less the charging loss.
        per_mwh = -np.ones_like(efficiency) if direction is Direction.UP else efficiency
        held, attenuated = f.zeros(rows.size), f.zeros(rows.size)
        for product in PRODUCTS[direction]:
            award = f.award(product)[rows]
            award = (award + award.shifted(-1)) * 0.5 if product in _AVERAGED else award
            held += award * f.case.rules.sustain_hours.get(product, 0.0)
            attenuated += award * f.stack(store.attenuation.get(product, 0.0) for store in stores.values())
        f.constrain(f"charge_cover_{direction.value}", names, level + held * per_mwh, low, high)
        if attenuated.varies.any():
            path(f"charge_envelope_{direction.value}", stored + attenuated * per_mwh)
