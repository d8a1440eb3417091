"""MATPOWER cases, of version 1 or 2."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from flexramp.readers import matpower_matrices
from flexramp.readers.documents import Document
from flexramp.readers.matpower_network import MatpowerNetwork, label, network_of, one_case, refuse, refuse_enormous
from flexramp.vocabulary.errors import InputError

QUADRATIC_SEGMENTS = 20
# The columns of costs and interfaces that are not limits, counted from zero. An empty list means all.
_FINITE: dict[str, list[int]] = {"if.lims": [0], "gencost": [], "dclinecost": []}


@dataclass(frozen=True)
class Generator:
    """`breaks` run from Pmin to Pmax, with a price between each pair; `base_cost` is the $/h at the first.

    An infinite limit is replaced by one that no balanced dispatch needs, and is marked as `unbounded`.
    """

    name: str
    bus: str
    breaks: np.ndarray
    prices: np.ndarray
    base_cost: float
    unbounded: tuple[bool, bool] = (False, False)
    start_up_cost: float = 0.0


@dataclass(frozen=True)
class FlowRange:
    """Limits on a weighted sum of branch flows: an interface, or a branch's angle difference turned into MW."""

    name: str
    weights: dict[str, float]
    lower_mw: float
    upper_mw: float


@dataclass(frozen=True)
class MatpowerCase:
    """What is in service. Impedances are on 100 MVA, and reactances include the tap ratio."""

    buses: pd.DataFrame  # bus, load_mw
    branches: pd.DataFrame  # branch, from_bus, to_bus, reactance_pu, resistance_pu, shift_degrees, limit_mw
    generators: list[Generator]
    dc_lines: pd.DataFrame  # dc_line, from_bus, to_bus, lower_mw, upper_mw, loss_mw, loss_share
    dc_costs: dict[str, Generator] = field(default_factory=dict)  # By line: the cost of what it takes in.
    flow_ranges: list[FlowRange] = field(default_factory=list)
    network: MatpowerNetwork | None = None  # For its AC data.


def read(path: Path) -> MatpowerCase:
    return parse(one_case(path))


@np.errstate(over="ignore", invalid="ignore")
def parse(document: Document) -> MatpowerCase:
    name, matrices = document.name, matpower_matrices.read(document)
    if "gencost" not in matrices and "gen" in matrices:
        raise InputError(
            name, "mpc.gencost is missing: a case for power flows needs costs before a market can clear it"
        )
    network = network_of(name, matrices, also={"gencost": 5})
    bus, gen, branch, dc, cost = network.bus, network.gen, network.branch, network.dc, matrices["gencost"]
    running, closed, flowing, dc_cost = network.running, network.closed, network.flowing, matrices.get("dclinecost")
    if dc_cost is not None and (len(dc_cost) < len(dc) or dc_cost.shape[1] < 5):
        raise InputError(name, f"mpc.dclinecost needs a row of at least 5 columns for each of {len(dc)} DC lines")
    if len(cost) < len(gen):
        raise InputError(name, f"mpc.gencost has {len(cost)} rows for {len(gen)} generators")
    refuse_enormous(name, matrices, _FINITE)
    refuse(name, "branch", closed & (branch[:, 3] == 0), "its reactance is zero")
    for matrix, used, low, high in (("gen", running, gen[:, 9], gen[:, 8]), ("dcline", flowing, dc[:, 9], dc[:, 10])):
        refuse(
            name,
            matrix,
            used & ((low > high) | (low == np.inf) | (high == -np.inf)),
            "Pmin is above Pmax, or one is infinite on the wrong side",
        )
    far = _beyond_any_dispatch(bus, gen[running], dc[flowing])
    branches = pd.DataFrame(
        {
            "branch": network.branch_names,
            "from_bus": map(label, branch[:, 0]),
            "to_bus": map(label, branch[:, 1]),
            "reactance_pu": branch[:, 3] * network.tap_ratio * network.rebase,
            "resistance_pu": branch[:, 2] * network.rebase,
            "shift_degrees": branch[:, 9],
            "limit_mw": np.where(branch[:, 5] > 0, branch[:, 5], np.inf),
        }
    )
    return MatpowerCase(
        buses=pd.DataFrame({"bus": map(label, bus[:, 0]), "load_mw": bus[:, 2] + bus[:, 4]}),
        branches=branches[closed].reset_index(drop=True),
        generators=[
            _priced(name, f"mpc.gencost row {n + 1}", f"G{n + 1}", gen[n, [0, 9, 8]], cost[n], far)
            for n in np.flatnonzero(running).tolist()
        ],
        dc_lines=pd.DataFrame(
            [
                (f"DC{n + 1}", *map(label, dc[n, :2]), *_bounded(dc[n, 9], dc[n, 10], 2 * far), *dc[n, 15:17])
                for n in np.flatnonzero(flowing).tolist()
            ],
            columns=["dc_line", "from_bus", "to_bus", "lower_mw", "upper_mw", "loss_mw", "loss_share"],
        ),
        dc_costs={
            f"DC{n + 1}": _priced(
                name, f"mpc.dclinecost row {n + 1}", f"DC{n + 1}", dc[n, [0, 9, 10]], dc_cost[n], 2 * far
            )
            for n in np.flatnonzero(flowing).tolist()
            if dc_cost is not None
        },
        flow_ranges=[*_angle_limits(branch[closed], branches[closed]), *_interfaces(name, matrices, branches, closed)],
        network=network,
    )


def _beyond_any_dispatch(bus: np.ndarray, gen: np.ndarray, dc: np.ndarray) -> float:
    """More MW than all the load, and all the finite limits of resources that could take or give it."""
    limits = np.abs(np.r_[gen[:, 9], gen[:, 8] if np.isinf(gen[:, 9]).any() else [], dc[:, 15]])
    return 1.25 * (np.abs(bus[:, [2, 4]]).sum() + limits[np.isfinite(limits)].sum()) + 1.0


def _bounded(low: float, high: float, far: float) -> tuple[float, float]:
    return (min(-far, high) if np.isinf(low) else low), (max(far, low) if np.isinf(high) else high)


def _angle_limits(matrix: np.ndarray, branches: pd.DataFrame) -> list[FlowRange]:
    """As in MATPOWER, 360 degrees or more is no limit, and nor are two zeros. Those that the rating implies are left out."""
    found = []
    for row, branch in zip(matrix, branches.itertuples(), strict=True):
        if row[11:13].size == 2 and row[11:13].any():
            degrees = np.array([row[11] if row[11] > -360 else -np.inf, row[12] if row[12] < 360 else np.inf])
            low, high = sorted(100 * np.radians(degrees - branch.shift_degrees) / branch.reactance_pu)
            if low > -branch.limit_mw or high < branch.limit_mw:
                found.append(FlowRange(f"{branch.branch} angle", {branch.branch: 1.0}, low, high))
    return found


def _interfaces(
    name: str, matrices: dict[str, np.ndarray], branches: pd.DataFrame, closed: np.ndarray
) -> list[FlowRange]:
    """A row of the map is an interface and a branch, negative if it counts backwards."""
    if "if.lims" not in matrices:
        return []
    members, limits = matrices.get("if.map", np.zeros((0, 0))), matrices["if.lims"]
    if members.shape[1] != 2 or limits.shape[1] != 3:
        raise InputError(name, "interface limits need an mpc.if.map of 2 columns and an mpc.if.lims of 3")
    refuse(
        name, "if.map", ~np.isin(np.abs(members[:, 1]) - 1, branches.index), "it names a branch that mpc.branch lacks"
    )
    refuse(name, "if.lims", limits[:, 1] > limits[:, 2], "its lower limit is above its upper")
    found = []
    for number, low, high in limits:
        signed = [int(x) for x in members[members[:, 0] == number, 1] if closed[int(abs(x)) - 1]]
        if weights := {branches["branch"][abs(x) - 1]: float(np.sign(x)) for x in signed}:
            found.append(FlowRange(f"interface {label(number)}", weights, low, high))
    return found


def _priced(name: str, place: str, element: str, limits: np.ndarray, cost: np.ndarray, far: float) -> Generator:
    """`limits` are its bus, Pmin and Pmax."""
    (low, high), count = _bounded(limits[1], limits[2], far), int(cost[3])
    if cost[0] == 2 and 0 <= count <= cost.size - 4:
        polynomial = np.trim_zeros(cost[4 : 4 + count], "f")
        breaks = np.linspace(low, high, (QUADRATIC_SEGMENTS if polynomial.size > 2 else 1) + 1)
        totals = np.polyval(polynomial, breaks)
    elif cost[0] == 1 and count >= 2 and cost.size >= 4 + 2 * count:
        mw, dollars = cost[4 : 4 + 2 * count].reshape(-1, 2).T
        if (np.diff(mw) <= 0).any() and high > low:
            raise InputError(name, "its points do not rise in MW", place)
        breaks = np.r_[low, mw[(mw > low) & (mw < high)], high]
        slopes = np.diff(dollars) / np.maximum(np.diff(mw), 1e-12)
        totals = (
            np.interp(breaks, mw, dollars)
            + slopes[0] * np.minimum(breaks - mw[0], 0)
            + slopes[-1] * np.maximum(breaks - mw[-1], 0)
        )
    else:
        raise InputError(name, "it is neither a whole polynomial nor a whole piecewise cost", place)
    if not np.isfinite(totals).all():
        raise InputError(name, "its cost is not finite between Pmin and Pmax", place)
    prices = np.divide(np.diff(totals), np.diff(breaks), out=np.zeros(breaks.size - 1), where=np.diff(breaks) > 0)
    if (np.diff(prices) < -1e-3).any():  # Printed costs are rounded, so a straight line may dip a little.
        raise InputError(name, "its marginal cost falls as output rises, which no market can price", place)
    unbounded = bool(np.isinf(limits[1])), bool(np.isinf(limits[2]))
    return Generator(element, label(limits[0]), breaks, prices, float(totals[0]), unbounded, float(cost[1]))
