"""A unit that regulates keeps to its regulating range (Deliverability 6.4.12; DAME-BRQ-04290, 05090).

With r = 1 where it regulates in a mode, and that mode's capacity limits UCL = min(UOL, URL) and LCL = max(LOL, LRL):

    RU <= its offer x r        RD <= its offer x r        RU + RD <= (UCL - LCL) r        r <= u
    EN + upward awards   <= UOL u - (UOL - UCL) r
    EN - downward awards >= LOL u + (LCL - LOL) r

A derate or a rerate that leaves nothing of the range leaves no regulation. In RUC, REN takes EN's place.

The search decides r with the commitment. It is a `Choice` too, so before pricing it is set free wherever it need not be
held. Where an earlier market's award is held, `held x r + the shortfall >= held` makes r 1 with no search.
"""

from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats
from solvers.market.case import REGULATION, Offer
from solvers.market.formulation import Choice, Formulation
from solvers.market.linear import Linear
from solvers.market.program import TOLERANCE

_NO_OFFER = Offer(0.0)
_LEAST_MW = 1e-5  # Less is the noise in an earlier market's award. It is too small to be a coefficient.


@dataclass(frozen=True)
class _Side:
    """By mode and interval, with the awards and the output of the mode's unit."""

    on: Linear
    regulation: Linear
    above: Linear  # EN and upward awards, less UCL.
    below: Linear
    is_held: Bools

    def _outside_mw(self, solution: Floats) -> Floats:
        return np.maximum(np.maximum(self.above.value(solution), self.below.value(solution)), 0.0)

    def broken(self, solution: Floats) -> Bools:
        both = np.minimum(self.regulation.value(solution), self._outside_mw(solution))
        return (both > TOLERANCE) & (self.on.value(solution) > TOLERANCE)

    def value(self, solution: Floats) -> Floats:
        """Positive where it regulates, negative where it is outside the range, and zero where either side suits it.

        A held award that is outside the range may have no way into it. Not regulating is always possible.
        """
        regulation = self.regulation.value(solution) * ~(self.is_held & self.broken(solution))
        return (regulation - self._outside_mw(solution)) * (self.on.value(solution) > TOLERANCE)


def regulating_range(f: Formulation) -> None:
    """The rows `regulating_*` and `*_regulates`, as the module's docstring states them."""
    units, products = f.case.units, [product for product in REGULATION if product in f.online_awards]
    ranged = [
        row
        for row, unit in enumerate(units)
        if not unit.offers.keys().isdisjoint(products) and any(mode.has_regulating_range for mode in unit.modes)
    ]
    if not ranged:
        return
    rows, modes = np.array(ranged), np.flatnonzero(np.isin(f.mode_unit, ranged))
    owner, names, labels = np.searchsorted(rows, f.mode_unit[modes]), [f.names[row] for row in rows], f.mode_names
    labels = [labels[mode] for mode in modes]
    ends = np.array([f.modes[mode].regulating_mw for mode in modes])
    on, lower, upper = f.on[modes], f.lower[modes], f.upper[modes]
    least, most = np.maximum(lower, ends[:, :1]), np.minimum(upper, ends[:, 1:])

    def by_unit(by_mode: Linear) -> Linear:
        return by_mode.grouped(owner, rows.size)

    offers = {product: [units[row].offers.get(product, _NO_OFFER) for row in rows] for product in products}
    offered = {product: f.stack(offer.mw for offer in own) for product, own in offers.items()}
    held = {product: f.stack(offer.held_mw for offer in own) for product, own in offers.items()}
    offered, held = ({product: mw * (mw > _LEAST_MW) for product, mw in own.items()} for own in (offered, held))
    awards = {product: f.online_awards[product][rows] * (offered[product] > 0) for product in products}
    regulation = sum(awards.values(), f.zeros(rows.size))
    is_held = np.any([mw > 0 for mw in held.values()], axis=0)[owner]
    possible = regulation.varies[owner] & (most > least + _LEAST_MW) & (on.varies | (on.constant > 0.5))
    regulates = f.program.variables(0.0, 1.0 * possible, integer=~is_held, name="regulates", labels=labels)
    f.constrain("regulates_online", labels, regulates - on, upper=0.0, where=possible)

    width = np.maximum(most - least, 0.0)
    for product in products:
        room = by_unit(regulates * np.minimum(offered[product][owner], width))
        f.constrain(f"{product}_regulates", names, awards[product] - room, upper=0.0)
        kept = by_unit(regulates) * held[product] + f.held_shortfalls[product][rows]
        f.constrain(f"{product}_held_regulates", names, kept, held[product], where=held[product] > 0)
    f.constrain("regulating_width", names, regulation - by_unit(regulates * width), upper=0.0)

    top = f.energy[rows] + f.online_total(Direction.UP)[rows]
    bottom = f.energy[rows] - f.online_total(Direction.DOWN)[rows]
    for word, sign, reach, operating, regulating in (("up", 1, top, upper, most), ("down", -1, bottom, lower, least)):
        lost = by_unit(regulates * np.abs(operating - regulating))
        beyond = (reach - by_unit(on * operating)) * sign + lost
        f.constrain(f"regulating_range_{word}", names, beyond, upper=0.0, where=lost.varies)

    above, below = top - by_unit(on * most), by_unit(on * least) - bottom
    side = _Side(on, regulation[owner], above[owner], below[owner], is_held)
    f.choices.append(Choice(regulates, side, side.broken))
