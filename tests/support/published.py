"""Published models that are small enough to work through by hand."""

import pandas as pd

from tests.support.forecasts import ZONE

# By series: the percentile that sizes the upward requirement, its (a, b, c), and the same downward.
POLYNOMIALS = {
    "demand": ((0.975, (1e-5, 0.01, 5)), (0.025, (0, -0.02, -4))),
    "solar": ((0.025, (0, -0.1, -2)), (0.975, (0, 0.05, 1))),
    "wind": ((0.025, (0, -0.2, 0)), (0.975, (0, 0.1, 3))),
    "mosaic": ((0.975, (0.001, 0.9, 2)), (0.025, (0, 1.1, -1))),
}
HISTOGRAMS = {"demand": (-26, 30), "solar": (-18, 12), "wind": (-22, 14), "net_demand": (-40, 53)}  # Low, then high.
FORECAST = {"demand_mw": 1000.0, "solar_mw": 200.0, "wind_mw": 100.0}
# Up: D = 10 + 10 + 5 = 25, S = -22, W = -20, and the histograms add 53 - (30 + 18 + 22) = -17.
# So m = 50, and the mosaic gives 2.5 + 45 + 2.
UP_MW = 49.5
# Down: D = -24, S = 11, W = 13, and the histograms add -40 - (-26 - 12 - 14) = 12. So m = -36, and it gives -39.6 - 1.
DOWN_MW = 40.6


def hours(day):
    start = pd.Timestamp(day)
    ends = start.tz_localize(ZONE), (start + pd.Timedelta(days=1)).tz_localize(ZONE)
    return pd.DataFrame({"interval_start": pd.date_range(*ends, freq="h", inclusive="left").tz_convert("UTC")})


def models(day, baa="A", market="fmm", more_mw=0, **thresholds):
    """A day's published tables. `more_mw` raises the mosaic polynomial's constant."""
    polynomials = [
        (series, percentile, a, b, c + more_mw * (series == "mosaic"))
        for series, sides in POLYNOMIALS.items()
        for percentile, (a, b, c) in sides
    ]
    histograms = [
        (name, p, mw) for name, both in HISTOGRAMS.items() for p, mw in zip((0.025, 0.975), both, strict=True)
    ]
    tables = {
        "published_polynomials": pd.DataFrame(polynomials, columns=["series", "percentile", "a", "b", "c"]),
        "published_histograms": pd.DataFrame(histograms, columns=["series", "percentile", "value_mw"]),
    }
    if thresholds:
        tables["published_thresholds"] = pd.DataFrame({"direction": ["up", "down"]}).assign(**thresholds)
    return {name: hours(day).assign(market=market, baa=baa).merge(rows, how="cross") for name, rows in tables.items()}


def forecast(day, baa="A", **changes):
    return {"forecasts": hours(day).assign(baa=baa, run="dam", **FORECAST | changes)}


def together(*parts):
    names = dict.fromkeys(name for part in parts for name in part)
    return {name: pd.concat([part[name] for part in parts if name in part], ignore_index=True) for name in names}
