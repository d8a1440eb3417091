"""Small random pglib-uc cases, and the benchmark's model written out plainly, equation by equation."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


def thermal(least, most, price, **changes):
    """Fast, free to start and stop, and long offline."""
    unit = {
        "must_run": 0,
        "power_output_minimum": least,
        "power_output_maximum": most,
        "time_up_minimum": 1,
        "time_down_minimum": 1,
        "power_output_t0": 0.0,
        "unit_on_t0": 0,
        "time_up_t0": 0,
        "time_down_t0": 100,
        "startup": [{"lag": 1, "cost": 0.0}],
        "piecewise_production": [{"mw": least, "cost": least * price}, {"mw": most, "cost": most * price}],
    }
    limits = ("ramp_up_limit", "ramp_down_limit", "ramp_startup_limit", "ramp_shutdown_limit")
    return unit | dict.fromkeys(limits, most) | changes


def random_case(seed, periods=9, units=4):
    """A dear unit that must run keeps nearly all of them feasible."""
    rng = np.random.default_rng(seed)
    generators = {"BACKSTOP": thermal(0, 330, 150, must_run=1, unit_on_t0=1, time_up_t0=1, time_down_t0=0)}
    for number in range(units):
        least, room = int(rng.choice([0, 10, 30])), int(rng.choice([0, 30, 60, 90]))
        mw = np.unique(np.linspace(least, least + room, rng.integers(2, 5)))
        cost = rng.uniform(100, 900) + np.r_[0, np.cumsum(np.diff(mw) * np.sort(rng.uniform(10, 60, mw.size - 1)))]
        down, is_on = int(rng.integers(1, 3)), int(rng.random() < 0.5)
        lags = down + np.r_[0, np.cumsum(rng.integers(1, 4, rng.integers(0, 3)))]
        starts = np.sort(rng.uniform(0, 600, lags.size))
        generators[f"G{number}"] = thermal(
            least,
            least + room,
            0,
            ramp_up_limit=rng.uniform(8, 70),
            ramp_down_limit=rng.uniform(8, 70),
            ramp_startup_limit=least + int(rng.choice([0, 0, 12, 40, 200])),
            ramp_shutdown_limit=least + int(rng.choice([0, 0, 12, 40, 200])),
            time_up_minimum=int(rng.choice([1, 1, 2, 3, 5])),
            time_down_minimum=down,
            unit_on_t0=is_on,
            power_output_t0=is_on * (least + rng.uniform(0, min(room, 25))),
            time_up_t0=is_on * int(rng.integers(1, 6)),
            time_down_t0=(1 - is_on) * int(rng.integers(0, 6)),
            startup=[{"lag": int(lag), "cost": usd} for lag, usd in zip(lags, starts, strict=True)],
            piecewise_production=[{"mw": x, "cost": y} for x, y in zip(mw, cost, strict=True)],
        )
    demand = rng.uniform(150, 320, periods)
    wind = demand * rng.choice([0.0, 0.2, 1.0], periods)
    return {
        "time_periods": periods,
        "demand": demand.tolist(),
        "reserves": (rng.uniform(0, 1, periods) * rng.choice([0, 120, 120])).tolist(),
        "thermal_generators": generators,
        "renewable_generators": {
            "WIND": {"power_output_minimum": (0.05 * wind).tolist(), "power_output_maximum": wind.tolist()}
        },
    }


class _Model:
    def __init__(self):
        self.columns, self.rows = [], []

    def variable(self, lower=0.0, upper=np.inf, cost=0.0, whole=False):
        self.columns.append((lower, upper, cost, whole))
        return len(self.columns) - 1

    def row(self, terms, lower=-np.inf, upper=np.inf):
        self.rows.append((terms, lower, upper))

    def least_cost(self):
        lower, upper, cost, whole = np.array(self.columns, float).T
        matrix = np.zeros((len(self.rows), cost.size))
        for number, (terms, _, _) in enumerate(self.rows):
            for column, weight in terms:
                matrix[number, column] += weight
        limits = LinearConstraint(matrix, *np.array([row[1:] for row in self.rows]).T)
        return milp(
            cost, constraints=limits, integrality=whole, bounds=Bounds(lower, upper), options={"mip_rel_gap": 0}
        ).fun


def least_cost(case):
    """None if it is infeasible. Periods count from 1, and the numbers are those of the benchmark's MODEL.pdf."""
    model, last = _Model(), case["time_periods"]
    periods = range(1, last + 1)
    supply, reserve = {t: [] for t in periods}, {t: [] for t in periods}
    for unit in case["thermal_generators"].values():
        _add_thermal(model, unit, last, supply, reserve)
    for t in periods:
        for unit in case["renewable_generators"].values():  # (24)
            supply[t].append(
                (model.variable(unit["power_output_minimum"][t - 1], unit["power_output_maximum"][t - 1]), 1)
            )
        model.row(supply[t], case["demand"][t - 1], case["demand"][t - 1])  # (2)
        model.row(reserve[t], case["reserves"][t - 1])  # (3)
    return model.least_cost()


def _add_thermal(model, unit, last, supply, reserve):
    periods, points, starts = range(1, last + 1), unit["piecewise_production"], unit["startup"]
    least, most, was_on = unit["power_output_minimum"], unit["power_output_maximum"], unit["unit_on_t0"]
    up, down = min(unit["time_up_minimum"], last), min(unit["time_down_minimum"], last)
    at_start, at_stop = (max(most - unit[limit], 0) for limit in ("ramp_startup_limit", "ramp_shutdown_limit"))
    u = {t: model.variable(unit["must_run"], 1, points[0]["cost"], True) for t in periods}  # (11)
    v, w = ({t: model.variable(0, 1, 0, True) for t in periods} for _ in range(2))
    p, r = ({t: model.variable() for t in periods} for _ in range(2))
    before = was_on * (unit["power_output_t0"] - least)
    u[0], p[0] = model.variable(was_on, was_on), model.variable(before, before)
    held = unit["time_up_minimum"] - unit["time_up_t0"] if was_on else unit["time_down_minimum"] - unit["time_down_t0"]
    model.row([(w[1], at_stop)], upper=was_on * (most - least) - before)  # (10)
    for t in periods:
        supply[t] += [(p[t], 1), (u[t], least)]
        reserve[t].append((r[t], 1))
        if t <= held:
            model.row([(u[t], 1)], was_on, was_on)  # (4), (5)
        model.row([(u[t], 1), (u[t - 1], -1), (v[t], -1), (w[t], 1)], 0, 0)  # (6), (12)
        if t >= up:
            model.row([*((v[t - i], 1) for i in range(up)), (u[t], -1)], upper=0)  # (13)
        if t >= down:
            model.row([*((w[t - i], 1) for i in range(down)), (u[t], 1)], upper=1)  # (14)
        kinds = [model.variable(0, 1, start["cost"], True) for start in starts]
        model.row([*((kind, 1) for kind in kinds), (v[t], -1)], 0, 0)  # (16)
        for kind, own, colder in zip(kinds, starts, starts[1:], strict=False):
            if t >= colder["lag"]:
                model.row([(kind, 1), *((w[t - i], -1) for i in range(own["lag"], colder["lag"]))], upper=0)  # (15)
            elif t >= colder["lag"] - unit["time_down_t0"] + 1:
                model.row([(kind, 1)], 0, 0)  # (7)
        used = [(p[t], 1), (r[t], 1)]
        model.row([*used, (u[t], least - most), (v[t], at_start)], upper=0)  # (17)
        if t < last:
            model.row([*used, (u[t], least - most), (w[t + 1], at_stop)], upper=0)  # (18)
        model.row([*used, (p[t - 1], -1)], upper=unit["ramp_up_limit"])  # (8), (19)
        model.row([(p[t - 1], 1), (p[t], -1)], upper=unit["ramp_down_limit"])  # (9), (20)
        shares = [(model.variable(0, 1, point["cost"] - points[0]["cost"]), point["mw"]) for point in points]  # (22)
        model.row([*((share, mw - points[0]["mw"]) for share, mw in shares), (p[t], -1)], 0, 0)  # (21)
        model.row([*((share, 1) for share, _ in shares), (u[t], -1)], 0, 0)  # (23)
