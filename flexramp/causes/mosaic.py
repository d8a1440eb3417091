"""The mosaic at one forecast, from its stored coefficients: m of FRPDY-BRQ004 and DAME-BRQ-02110.

m     = demand(d) - solar(s) - wind(w) + diversity
error = mosaic(m)

The diversity is net demand's histogram, less demand's, plus solar's and wind's. A model here is one percentile of one
hour, as a row of stand_in_models has it.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

Row = dict[str, Any]
COMPONENTS = ("demand", "solar", "wind")


class MosaicTerms(NamedTuple):
    demand_mw: float
    solar_mw: float
    wind_mw: float
    diversity_mw: float
    term_mw: float
    error_mw: float


def model_at(percentile: float, polynomials: Iterable[Row], histograms: Iterable[Row]) -> Row:
    """From an hour's rows of those tables. Net demand is high when solar and wind are low, so they take 1 - p."""

    def is_wanted(row: Row) -> bool:
        wanted = 1 - percentile if row["series"] in {"solar", "wind"} else percentile
        return bool(abs(row["percentile"] - wanted) < 1e-8)

    model = {f"{row['series']}_{name}": row[name] for row in filter(is_wanted, polynomials) for name in "abc"}
    model |= {f"{row['series']}_histogram_mw": row["value_mw"] for row in filter(is_wanted, histograms)}
    return model | {"percentile": percentile}


def polynomial(model: Row, series: str, x: float) -> float:
    return float((model[f"{series}_a"] * x + model[f"{series}_b"]) * x + model[f"{series}_c"])


def mosaic_terms(model: Row, forecast: Row) -> MosaicTerms:
    demand, solar, wind = (polynomial(model, series, forecast[f"{series}_mw"]) for series in COMPONENTS)
    added = model["demand_histogram_mw"] - model["solar_histogram_mw"] - model["wind_histogram_mw"]
    diversity = model["net_demand_histogram_mw"] - added
    term = diversity + demand - solar - wind
    return MosaicTerms(demand, solar, wind, diversity, term, polynomial(model, "mosaic", term))
