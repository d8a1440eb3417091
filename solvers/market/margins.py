"""Which resources are marginal: those whose price leaves them indifferent to a little more or less."""

import numpy as np

from solvers.arrays import Bools, Floats
from solvers.market.case import DOWNWARD, OFF, Case
from solvers.market.formulation import Formulation
from solvers.market.solution import Solution

_CENT, _INSIDE_MW = 0.005, 1e-3


def marginal(case: Case, solution: Solution, count: int) -> dict[str, Bools]:
    """By product, unit and the first `count` intervals."""
    dispatch = solution.dispatch
    output = dispatch.energy_mw[:, :count]
    # The bid for the next MW up, and for the last MW scheduled; NaN where the curve ends.
    f = Formulation(case)
    ends, prices = (part[:, :count] for part in f.curves)
    in_use = (dispatch.mode[f.mode_unit, :count] == f.mode_number[:, np.newaxis])[..., np.newaxis]

    def bid_at(mw: Floats) -> Floats:
        point = mw[f.mode_unit, :, np.newaxis]
        within = (ends[..., :-1] < point) & (point < ends[..., 1:]) & in_use
        return f.over_modes(np.fmax, np.where(within.any(axis=-1), (within * prices).sum(axis=-1), np.nan))

    above, below = bid_at(output + _INSIDE_MW), bid_at(output - _INSIDE_MW)

    found, lmp = {}, solution.unit_prices.get("energy", np.full(dispatch.energy_mw.shape, np.nan))[:, :count]
    found["energy"] = (np.abs(lmp - above) < _CENT) | (np.abs(lmp - below) < _CENT)
    for product in set(dispatch.awards) & set(solution.unit_prices):
        offers = [unit.greenhouse_gas if product == "ghg" else unit.offers.get(product) for unit in case.units]
        bid = f.stack(offer.price if offer else np.nan for offer in offers)[:, :count]
        margin = solution.unit_prices[product][:, :count] - bid
        given_up = below - lmp if product in DOWNWARD else lmp - above
        trades_off = (np.abs(margin - given_up) < _CENT) & (given_up > _CENT) & (dispatch.mode[:, :count] != OFF)
        found[product] = (np.abs(margin) < _CENT) | trades_off
        found["energy"] |= trades_off & (dispatch.awards[product][:, :count] > _INSIDE_MW)
    return found
