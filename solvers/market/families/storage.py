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
    """With η the charging efficiency, H the hours for which an award must be sustained, and A its attenuation:

        EN = discharge - charge                                               charge_or_discharge
        SOC[t] = SOC[t-1] + (η charge - discharge) h                          state_of_charge
        SOC - Σ H x upward award     >= lower limit                           charge_cover_up
        SOC + η Σ H x downward award <= upper limit                           charge_cover_down
        low[t]  = low[t-1]  + (η charge - discharge - Σ A x upward award) h          charge_envelope_up
        high[t] = high[t-1] + (η charge - discharge + η Σ A x downward award) h      charge_envelope_down

    SOC and both envelopes start from the initial charge and stay within the limits. An IR or RC award counts as the mean
    of its hour's and the next hour's, which is zero past the horizon.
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

    # Charging and discharging at once would waste energy, and so make room to charge more. Each side pays its own bid,
    # so this is profitable only at a price well below the charging bid. Only there is the binary needed to forbid it.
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
