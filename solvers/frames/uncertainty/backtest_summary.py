"""The differences between methods over a back-test's range, and the diagnostics of its models."""

from itertools import combinations

import numpy as np
import pandas as pd
import pyarrow as pa

from flexramp.settings import Settings
from flexramp.vocabulary.terms import MARKETS, METHODS, Direction
from solvers.frames.uncertainty.models import fit_all, groups
from solvers.uncertainty import scoring
from solvers.uncertainty.mosaic import COMPONENTS, position
from solvers.uncertainty.requirement import sizing_percentile

_PAIRS = [(method, reference) for reference, method in combinations(METHODS, 2)]  # Each against those before it.
_TOTALS = {"coverage": "covered", "mean_mw": "requirement_mw", "pinball_mw": "pinball_mw"}


def differences(daily: pd.DataFrame) -> pd.DataFrame:
    """`daily` has each day's totals, by method and direction."""
    rows = []
    for (market, baa), own in daily.groupby(["market", "baa"]):
        wide = own.pivot(index="trade_date", columns=["method", "direction"], values=["samples", *_TOTALS.values()])
        series = dict(zip(wide.columns, wide.to_numpy(float).T, strict=True))
        draws, samples = scoring.resampled_days(len(wide)), series["samples", "mosaic", "up"]
        for method, reference in _PAIRS:
            for direction, sides in (("up", ["up"]), ("down", ["down"]), ("both", ["up", "down"])):
                labels = {
                    "market": market,
                    "baa": baa,
                    "method": method,
                    "reference": reference,
                    "direction": direction,
                }
                for measure, total in _TOTALS.items():
                    ours, theirs = (
                        np.sum([series[total, name, side] for side in sides], axis=0) for name in (method, reference)
                    )
                    over = {measure: samples} | ({"pinball_share": theirs} if measure == "pinball_mw" else {})
                    for name, denominators in over.items():
                        difference, low, high = scoring.ratio_interval(ours - theirs, denominators, draws)
                        rows.append(labels | {"measure": name, "difference": difference, "low": low, "high": high})
    return pd.DataFrame(rows)


def diagnostics(samples: pa.Table, all_settings: Settings) -> pd.DataFrame:
    """Of the mosaic models that a trade date's adjusted samples give."""
    rows = []
    positions, errors = groups(samples), samples["net_demand_error_mw"].to_numpy()
    forecasts = {series: samples[f"{series}_mw"].to_numpy() for series in COMPONENTS}
    grid = np.union1d(all_settings.ramp.sizing_grid, all_settings.reserve.sizing_grid)
    for key, (model, count) in fit_all(samples, all_settings, grid).items():
        own, settings = positions[key], all_settings.of_product(MARKETS[key.market].product)
        regressors = model.mosaic_term({series: values[own] for series, values in forecasts.items()})
        for direction in Direction:
            percentile = sizing_percentile(direction, settings)
            found = scoring.diagnose(regressors[position(grid, percentile)], errors[own], percentile)
            rows.append(key._asdict() | {"direction": direction.value, "samples": count} | found._asdict())
    return pd.DataFrame(rows)
