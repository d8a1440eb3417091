"""The uncertainty rules read literally, with loops and linear programs. It imports none of the product."""

from collections import defaultdict
from functools import cache

import numpy as np
import pandas as pd
from scipy.optimize import linprog

ZONE = "America/Los_Angeles"
RUNS = {  # forecast run, its minutes, realised run, its minutes
    "rtd": ("rtd_advisory", 5, "rtd_binding", 5),
    "fmm": ("fmm_advisory", 15, "rtd_binding", 5),
    "dam": ("dam", 60, "fmm_binding", 15),
}


def pinball(residuals, p):
    return float(np.maximum(p * residuals, (p - 1) * residuals).sum())


def linear_program(x, y, p):
    """The least pinball loss and a function that attains it: minimise p u + (1 - p) v, Xb + u - v = y."""
    centre, spread = x.mean(), x.std() or 1.0
    degree = min(3, len(set(x)))
    design, upper = np.linalg.qr(np.vander((x - centre) / spread, degree))
    n = len(y)
    solved = linprog(
        np.r_[np.zeros(degree), np.full(n, p), np.full(n, 1 - p)],
        A_eq=np.c_[design, np.eye(n), -np.eye(n)],
        b_eq=y,
        bounds=[(None, None)] * degree + [(0, None)] * (2 * n),
        options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
    )
    assert solved.success, solved.message
    weights = np.linalg.solve(upper, solved.x[:degree])
    return solved.fun, lambda at: np.polyval(weights, (np.asarray(at) - centre) / spread)


class Book:
    """Forecasts by BAA, run and instant, and capacity by BAA and date."""

    def __init__(self, forecasts, capacity):
        self.capacity = capacity
        self.values = {}
        for baa, rows in forecasts.groupby("baa"):
            mw = rows[["demand_mw", "solar_mw", "wind_mw"]]
            mw = mw.fillna({name: 0 for name in ("solar_mw", "wind_mw") if mw[name].isna().all()}).to_numpy()
            seconds = rows["interval_start"].dt.as_unit("s").astype("int64")
            self.values.update({(baa, r, s): v for r, s, v in zip(rows["run"], seconds, mw, strict=True)})

    def total(self, members, run, instant):
        """Demand, solar and wind summed over the members; NaN where any is missing."""
        return sum(self.values.get((baa, run, int(instant.timestamp())), np.full(3, np.nan)) for baa in members)

    def installed(self, members, fuel, day):
        latest = {}
        for row in self.capacity.sort_values("effective_date").itertuples():
            if row.effective_date <= str(day):
                latest[row.resource] = row
        return sum(row.capacity_mw for row in latest.values() if row.baa in members and row.fuel == fuel)

    def samples(self, market, members, trade_date, window, hour_ending):
        forecast_run, minutes, realised_run, realised_minutes = RUNS[market]
        found = defaultdict(list)
        for day in window:
            factor = np.ones(3)
            for position, fuel in ((1, "solar"), (2, "wind")):
                if earlier := self.installed(members, fuel, day):
                    factor[position] = self.installed(members, fuel, trade_date) / earlier
            for start in intervals(day, minutes, hour_ending):
                forecast = self.total(members, forecast_run, start) * factor
                later = [start + pd.Timedelta(minutes=m) for m in range(0, minutes, realised_minutes)]
                realised = np.array([self.total(members, realised_run, at) * factor for at in later])
                if np.isnan(realised).any() or np.isnan(forecast).any():
                    continue
                for extreme in (max,) if market == "rtd" else (max, min):
                    for position, series in enumerate(("demand", "solar", "wind")):
                        found["x_" + series].append(forecast[position])
                        found[series].append(extreme(realised[:, position]) - forecast[position])
                    net = np.array([1, -1, -1])
                    found["net_demand"].append(extreme(realised @ net) - forecast @ net)
        return {name: np.array(values) for name, values in found.items()}


def intervals(day, minutes, hour_ending):
    midnights = [(pd.Timestamp(day) + pd.Timedelta(days=n)).tz_localize(ZONE) for n in (0, 1)]
    starts = pd.date_range(*midnights, freq=f"{minutes}min", inclusive="left")
    return starts[starts.hour == hour_ending - 1]


class Hour:
    """One hour's model."""

    def __init__(self, samples):
        self.samples = samples
        self.polynomial = cache(self._polynomial)

    def histogram(self, series, p):
        ordered = sorted(self.samples[series])
        below, share = divmod(p * (len(ordered) - 1), 1)
        return ordered[int(below)] * (1 - share) + ordered[int(below) + 1] * share

    def regressor(self, series, p):
        if series == "mosaic":
            return self.mosaic_term(p, *(self.samples["x_" + name] for name in ("demand", "solar", "wind")))
        return self.samples["x_" + series]

    def _polynomial(self, series, p):
        x, errors = self.regressor(series, p), "net_demand" if series == "mosaic" else series
        if len(set(x)) == 1:
            return lambda at: self.histogram(errors, p) + 0 * np.asarray(at)
        return linear_program(x, self.samples[errors], p)[1]

    def parts(self, p, d, s, w):
        other = round(1 - p, 6)
        return self.polynomial("demand", p)(d), self.polynomial("solar", other)(s), self.polynomial("wind", other)(w)

    def mosaic_term(self, p, d, s, w):
        h = self.histogram
        demand, solar, wind = self.parts(p, d, s, w)
        return h("net_demand", p) - (h("demand", p) - h("solar", 1 - p) - h("wind", 1 - p)) + (demand - solar - wind)

    def quantile(self, p, d, s, w):
        return float(self.polynomial("mosaic", p)(self.mosaic_term(p, d, s, w)))

    def requirements(self, forecast, least=0, greatest=9999):
        h1, h99 = self.histogram("net_demand", 0.01), self.histogram("net_demand", 0.99)
        up, down = self.quantile(0.975, *forecast), self.quantile(0.025, *forecast)
        return {
            "up": (max(least, h1, min(h99, up, greatest)), up),
            "down": (-min(-least, h99, max(h1, down, -greatest)), -down),
        }
