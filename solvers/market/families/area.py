"""The area's imbalance reserve constraint, and the transfer capacity held for its diversity benefit (DAME-BRQ-04280).

A BAA's share of the area's requirement is less than it would need alone. The difference is its diversity benefit, for
which it relies on the other BAAs. It may count on that only as far as transfer capacity is left unscheduled to deliver
it. The rest of the benefit it must either buy itself ("added") or go without ("unbought").
"""

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats, Ints
from solvers.market.case import Area, Penalty
from solvers.market.families.transfers import SPARE_MW, TRANSFER_NOISE, UNLIMITED_MW
from solvers.market.formulation import Formulation
from solvers.market.linear import Linear
from solvers.market.prices import PriceSheet

AREA = "DAM_AREA"
_RELUCTANCE = 1e-4  # $/MWh on a benefit that is given up, so that a BAA keeps it wherever capacity is free.


def diversity_benefit(f: Formulation) -> None:
    """On each transfer, and then for each BAA:

        T + held forward    <= its upper limit                               transfer_held_forward
        T - held in reverse >= its lower limit                               transfer_held_reverse
        Σ held for imports + added IRU + unbought IRU >= upward benefit      diversity_benefit_up
        Σ held for exports + added IRD + unbought IRD >= downward benefit    diversity_benefit_down

    A MW held from A to B serves both B's shortage and A's surplus, since either makes the same flow. RUC buys no
    imbalance reserve: it keeps the capacity that the IFM held, and gives it up at the penalty for a flow limit.
    """
    case, baas, paths = f.case, f.case.system.baas, f.case.transfers
    if not case.benefit_mw and not any(need.area for need in case.uncertainty.values()):
        return
    nothing = np.zeros((len(baas), case.intervals))
    up, down = (case.benefit_mw.get(direction, nothing) for direction in (Direction.UP, Direction.DOWN))
    senders, receivers = (np.array([getattr(path, end) for path in paths], int) for end in ("from_baa", "to_baa"))
    for_sender, for_receiver = _worth_holding(f, senders, receivers)
    _hold(f, "forward", up[receivers] * for_receiver + down[senders] * for_sender > 0)
    _hold(f, "reverse", up[senders] * for_sender + down[receivers] * for_receiver > 0)
    for direction, benefit in ((Direction.UP, up), (Direction.DOWN, down)):
        need, name = case.uncertainty.get(direction), f"diversity_benefit_{direction.value}"
        if need and need.area:
            given_up = _given_up(f, need.product, need.area, need.penalty, benefit, name)
        else:
            given_up = f.program.slack(f"{name}_short", baas, benefit, case.rules.transmission)
        ends = (receivers, senders) if direction is Direction.UP else (senders, receivers)
        covered = _held_by_baa(f, *ends) + given_up
        f.constrain(name, baas, covered, benefit, yields=True, published=True, noise=TRANSFER_NOISE)


def _worth_holding(f: Formulation, senders: Ints, receivers: Ints) -> list[Bools]:
    """For the sending and then the receiving end of each transfer: whether that BAA has any use for capacity held on it.

    A BAA that has an unlimited transfer can hold all that it needs there, and has no use for its others. Where the
    inputs list no transfers, every pair of BAAs has an unlimited one, so this saves most of the variables.
    """
    only = np.full(len(f.case.system.baas), -1)
    for row, path in enumerate(f.case.transfers):
        if path.intertie is None and min(np.min(path.upper_mw), -np.max(path.lower_mw)) >= UNLIMITED_MW:
            only[[path.from_baa, path.to_baa]] = row
    rows = np.arange(len(f.case.transfers))
    return [((only[end] < 0) | (only[end] == rows))[:, np.newaxis] for end in (senders, receivers)]


def _hold(f: Formulation, way: str, wanted: Bools) -> None:
    paths = f.case.transfers
    lower, upper = f.stack(path.lower_mw for path in paths), f.stack(path.upper_mw for path in paths)
    names, name = [path.name for path in paths], f"transfer_held_{way}"
    held = f.program.variables(0.0, (upper - lower + SPARE_MW) * wanted, name=f"{name}_mw", labels=names)
    f.held_transfers[way] = held
    used = f.transfers["base"] + (held if way == "forward" else -held)
    limit = {"upper": upper} if way == "forward" else {"lower": lower}
    f.constrain(name, names, used, **limit, where=wanted, yields=True, published=True, noise=TRANSFER_NOISE)


def _held_by_baa(f: Formulation, served_forward: Ints, served_in_reverse: Ints) -> Linear:
    count, held = len(f.case.system.baas), f.held_transfers
    return held["forward"].grouped(served_forward, count) + held["reverse"].grouped(served_in_reverse, count)


def _given_up(f: Formulation, product: str, area: Area, penalty: Penalty, benefit: Floats, name: str) -> Linear:
    """By BAA: what it adds to its share, and what it leaves unbought."""
    system, reluctance = f.case.system, _RELUCTANCE * (benefit > 0)
    most = np.where(area.members(system), np.where(area.excess_mw > 0, np.inf, benefit), 0.0)
    f.added[product] = f.program.variables(0.0, most, reluctance, name=f"{product}_added", labels=system.baas)
    curve = area.surplus_mw[:-1], area.surplus_prices[:-1] + reluctance[..., np.newaxis]
    f.unbought[product] = _unbought(f, name, system.baas, benefit, *curve, penalty)
    return f.added[product] + f.unbought[product]


def _unbought(
    f: Formulation, name: str, labels: list[str], mw: Floats, widths: Floats, prices: Floats, penalty: Penalty
) -> Linear:
    """Variables for up to `mw` that go unbought: at the demand curve's prices, and beyond its end at the penalty."""
    on_curve = f.program.variables(0.0, widths, prices, name=f"{name}_surplus", labels=labels).sum_last()
    uncovered = mw - widths.sum(axis=-1)
    return on_curve + f.program.slack(f"{name}_short", labels, np.where(uncovered > 1e-9, uncovered, 0.0), penalty)


def area_procurement(f: Formulation, product: str, area: Area, penalty: Penalty, beyond_shares: Linear) -> None:
    """Σ (awards + surplus) over the area's BAAs + unbought = the area's requirement.

    `beyond_shares` is each BAA's awards and surplus, less its share. Where the shares make up the area's requirement,
    the BAAs' own constraints imply this one. It then has no row, and they take the whole price.
    """
    name, excess = f"{product}_area", area.excess_mw[np.newaxis]
    unbought = _unbought(f, name, [AREA], excess, area.surplus_mw[-1:], area.surplus_prices[-1:], penalty)
    members = area.members(f.case.system)
    bought = (beyond_shares * members).weighted(np.ones((1, len(members))))
    rows = f.constrain(name, [AREA], bought + unbought, excess, excess, where=excess > 0, published=True)

    @f.priced
    def area_price(sheet: PriceSheet) -> None:
        sheet.add_energy(product, members * sheet.dual(rows))
