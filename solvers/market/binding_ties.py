"""The intertie limits that bind in a run, and who could relieve them: what their competitive assessment starts from.

An export limit is relieved by the supply that is scheduled at the tie. An import limit is relieved by the rest of its
BAA's supply, and by whatever more its transfers and its other ties could bring.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from flexramp.vocabulary.terms import Direction
from solvers.arrays import Floats, Ints
from solvers.market.case import Case
from solvers.market.families.interties import SIDES, inward_transfers, unit_ties
from solvers.market.solution import BindingFlow, FlowLimit, Solution

# The rows of a limit whose shadow prices raise a product's price, for the suppliers that relieve it.
_RAISING = {
    "import": {"energy": ("", "_deployed"), "iru": ("_deployed", "_awards"), "rcu": ("", "_awards")},
    "export": {"energy": ("", "_deployed")},
}


@dataclass(frozen=True)
class BindingTie:
    """`binding` is the limit as a flow, on which each supplier that relieves it has a shift factor of -1."""

    number: int
    side: str
    binding: BindingFlow
    raises: dict[str, float]  # $/MWh by product.


def binding_ties(case: Case, solution: Solution) -> list[BindingTie]:
    """One for each tie, side, scenario and interval. A row that counts awards is in the deployment scenario, if any."""
    if not case.system.interties:
        return []
    numbers = {tie.name: number for number, tie in enumerate(case.system.interties)}
    savings: dict[tuple[int, int, Direction, str], dict[str, float]] = defaultdict(dict)
    for entry in solution.shadow_prices:
        for direction, side in SIDES.items():
            if entry.constraint.startswith(name := f"intertie_{side}"):
                row, need = entry.constraint.removeprefix(name), case.uncertainty.get(direction)
                scenario = direction.value if row and need and need.required[entry.interval] else "base"
                savings[entry.interval, numbers[entry.element], direction, scenario][row] = -entry.value
    found, ties, net_imports = [], unit_ties(case), _net_imports(case, solution)
    for (t, number, direction, scenario), by_row in savings.items():
        side = SIDES[direction]
        relieves = ties == number if side == "export" else (case.unit_baa == _baa(case, number)) & (ties != number)
        binding = BindingFlow(
            FlowLimit(scenario, -1, number),
            t,
            direction.sign * float(net_imports[number, t]),
            sum(by_row.values()),
            np.zeros(len(case.system.locations)),
            -1.0 * relieves,
        )
        raises = {product: sum(by_row.get(row, 0.0) for row in rows) for product, rows in _RAISING[side].items()}
        found.append(BindingTie(number, side, binding, raises))
    return found


def _baa(case: Case, tie: int) -> int:
    return int(case.system.bus_baa[case.system.interties[tie].bus])


def _net_imports(case: Case, solution: Solution) -> Floats:
    on_tie = unit_ties(case) == np.arange(len(case.system.interties))[:, np.newaxis]
    dispatch = solution.dispatch
    return np.asarray(on_tie @ dispatch.energy_mw + inward_transfers(case) @ dispatch.transfers_mw["base"])


def within_reach(case: Case, solution: Solution, tie: BindingTie, most_mw: Floats) -> tuple[Floats, float]:
    """What each unit could supply, of the `most_mw` that it offers, and what more the transfers could bring.

    Whatever comes over another tie shares the room that is left there, pro rata.
    """
    if tie.side == "export":
        return most_mw, 0.0
    t, baa, dispatch = tie.binding.interval, _baa(case, tie.number), solution.dispatch
    spare, path_ties = np.zeros(len(case.transfers)), np.full(len(case.transfers), -1)
    for row, path in enumerate(case.transfers):
        path_ties[row] = -1 if path.intertie is None else path.intertie
        if path.base_mw is None and path.intertie != tie.number and baa in {path.from_baa, path.to_baa}:
            limit = np.broadcast_to(path.upper_mw if path.to_baa == baa else path.lower_mw, case.intervals)[t]
            spare[row] = abs(limit - dispatch.transfers_mw["base"][row, t])
    unused = np.maximum(most_mw - np.maximum(dispatch.energy_mw[:, t], 0.0), 0.0)
    room = np.maximum(_import_limits(case)[:, t] - _net_imports(case, solution)[:, t], 0.0)
    fitting = _fitting(np.r_[unused, spare], np.r_[unit_ties(case), path_ties], room)
    return most_mw - unused + fitting[: unused.size], float(fitting[unused.size :].sum())


def _import_limits(case: Case) -> Floats:
    standing = np.array([[tie.import_limit_mw] for tie in case.system.interties])
    return np.broadcast_to(case.intertie_limits.get("import", standing), (len(standing), case.intervals))


def _fitting(mw: Floats, ties: Ints, room: Floats) -> Floats:
    """`mw`, cut so that those on each tie fit its room. A tie of -1 is none."""
    wanted = np.bincount(ties[ties >= 0], mw[ties >= 0], room.size)
    shares = np.divide(room, wanted, out=np.ones(room.size), where=wanted > room)
    return np.asarray(mw * np.append(shares, 1.0)[ties])


def raised_by(case: Case, ties: list[BindingTie], product: str) -> Floats:
    """By unit and interval: how much of its price is due to these limits.

    A BAA's ties are alternative ways into it, so the shadow prices of their import limits do not add up. The competitive
    price is that of the dearest import that any of them keeps out, and that import's tie has the least shadow price.
    """
    by_limit: dict[tuple[str, int, int], Floats] = defaultdict(lambda: np.zeros(len(case.units)))
    for tie in ties:
        if tie.side == "export" or _baa(case, tie.number) not in case.rules.competitive_baas:
            by_limit[tie.side, tie.number, tie.binding.interval] -= (
                tie.raises.get(product, 0.0) * tie.binding.unit_factors
            )
    raised, least = np.zeros((len(case.units), case.intervals)), np.full((len(case.units), case.intervals), np.nan)
    for (side, _, t), by_unit in by_limit.items():
        if side == "export":
            raised[:, t] += by_unit
        else:
            least[:, t] = np.fmin(least[:, t], np.where(by_unit > 0, by_unit, np.nan))
    # An import behind a binding limit is not paid its BAA's higher price.
    shut_out = np.zeros(raised.shape, bool)
    for side, number, t in by_limit:
        shut_out[:, t] |= (side == "import") & (unit_ties(case) == number)
    return raised + np.nan_to_num(least) * ~shut_out
