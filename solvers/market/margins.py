"""Which resources are marginal: those whose price leaves them indifferent to a little more or less."""

import numpy as np

from solvers.arrays import Bools
from solvers.market.case import DOWNWARD, OFF, Case
from solvers.market.horizon import at
from solvers.market.solution import Solution

_CENT, _INSIDE_MW = 0.005, 1e-3


def marginal(case: Case, solution: Solution, count: int) -> dict[str, Bools]:
    """By product, unit and the first `count` intervals."""
    dispatch, first = solution.dispatch, np.arange(count)
    output = dispatch.energy_mw[:, :count]
    # The bid for the next MW up, and for the last MW scheduled; NaN where the curve ends.
    above, below = np.full((2, *output.shape), np.nan)
    for row, unit in enumerate(case.units):
        for number, mode in enumerate(unit.modes):
            ends = np.clip(
                at(mode.breaks, first, 2),
                np.reshape(at(mode.lower_mw, first), (-1, 1)),
                np.reshape(at(mode.upper_mw, first), (-1, 1)),
            )
            for side, step in ((above, _INSIDE_MW), (below, -_INSIDE_MW)):
                point = output[row, :, np.newaxis] + step
                within = (
                    (ends[..., :-1] < point) & (point < ends[..., 1:]) & (dispatch.mode[row, :count, None] == number)
                )
                side[row] = np.where(within.any(axis=-1), (within * at(mode.prices, first, 2)).sum(axis=-1), side[row])

    found, lmp = {}, solution.unit_prices.get("energy", np.full(dispatch.energy_mw.shape, np.nan))[:, :count]
    found["energy"] = (np.abs(lmp - above) < _CENT) | (np.abs(lmp - below) < _CENT)
    for product in set(dispatch.awards) & set(solution.unit_prices):
        offers = [unit.greenhouse_gas if product == "ghg" else unit.offers.get(product) for unit in case.units]
        bid = np.array([np.broadcast_to(at(offer.price, first) if offer else np.nan, count) for offer in offers])
        margin = solution.unit_prices[product][:, :count] - bid
        given_up = below - lmp if product in DOWNWARD else lmp - above
        trades_off = (np.abs(margin - given_up) < _CENT) & (given_up > _CENT) & (dispatch.mode[:, :count] != OFF)
        found[product] = (np.abs(margin) < _CENT) | trades_off
        found["energy"] |= trades_off & (dispatch.awards[product][:, :count] > _INSIDE_MW)
    return found
