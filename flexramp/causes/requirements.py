"""The steps from one interval's forecast to its requirement, under the method that set it."""

from dataclasses import dataclass
from datetime import datetime
from math import inf
from typing import Any, Literal

from duckdb import DuckDBPyConnection

from flexramp.causes.as_built import inputs_replaced, settings_used
from flexramp.causes.mosaic import MosaicTerms, model_at, mosaic_terms
from flexramp.storage.home import Home
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.tables.sql import records
from flexramp.vocabulary.terms import CALIBRATED_MOSAIC_SHARE, MARKETS, Direction
from flexramp.vocabulary.trade_calendar import PACIFIC

Row = dict[str, Any]
MARTS_READ = (
    "marts.requirements marts.requirement_forecasts marts.requirement_thresholds marts.polynomials marts.histograms "
    "marts.calibrations marts.stand_in_models"
)
BOUNDS = {
    "histogram_high": "the histogram's high percentile",
    "histogram_low": "the histogram's low percentile",
    "max_threshold": "the greatest threshold",
    "min_threshold": "the least threshold",
}
_SAME_MW = 1e-3


@dataclass(frozen=True)
class Working:
    """MW are of net demand error, and so mostly negative downward. The thresholds alone are positive both ways."""

    method: Literal["mosaic", "calibrated", "adaptive", "published"]
    model: Row
    terms: MosaicTerms
    histogram_mw: tuple[float, float]  # Low and high. One that was not published is infinite.
    threshold_mw: tuple[float, float]  # Least and greatest.
    mosaic_share: float = 1.0

    @property
    def is_blended(self) -> bool:
        return self.method in {"calibrated", "adaptive"}

    @property
    def bounded_mosaic_mw(self) -> float:
        return min(max(self.terms.error_mw, self.histogram_mw[0]), self.histogram_mw[1])

    def own_mw(self, blended_mw: float) -> float:
        """The calibrated or adaptive part, from blended = (1 - share) x own + share x bounded mosaic."""
        return (blended_mw - self.mosaic_share * self.bounded_mosaic_mw) / (1 - self.mosaic_share)


@dataclass(frozen=True)
class Sizing:
    requirement: Row  # Of marts.requirements.
    forecast: Row | None
    working: Working | None  # None if the stored model and forecast are no longer those that gave the requirement.

    @property
    def sign(self) -> int:
        return Direction(self.requirement["direction"]).sign

    @property
    def bounds_that_hold(self) -> set[str]:
        """The one that set the requirement, and in a blend also the one that holds the mosaic's part."""
        found, working = {self.requirement["bound_by"]} - {"none"}, self.working
        if working and working.is_blended and (excess := working.terms.error_mw - working.bounded_mosaic_mw):
            found.add("histogram_high" if excess > 0 else "histogram_low")
        return found


def sizings(home: Home, connection: DuckDBPyConnection, market: str, baa: str, start: datetime) -> list[Sizing]:
    """Up, and then down."""
    local = start.astimezone(PACIFIC)
    day = local.date()

    def rows(mart: str, column: str | None = None, value: object = None) -> list[Row]:
        query = f"from marts.{mart} where trade_date = ? and market = ? and baa = ?"
        if column is None:
            return records(connection, query, day, market, baa)
        return records(connection, f"{query} and {column} = ?", day, market, baa, value)

    sized = sorted(rows("requirements", "interval_start", start), key=lambda row: row["direction"], reverse=True)
    forecasts = rows("requirement_forecasts", "interval_start", start)
    thresholds = {row["direction"]: (row["min_mw"], row["max_mw"]) for row in rows("requirement_thresholds")}
    if not forecasts or not thresholds or inputs_replaced(home, REQUIREMENTS, day):
        return [Sizing(row, None, None) for row in sized]

    forecast, hour = forecasts[0], ("hour_ending", local.hour + 1)
    if any(row["model_source"] == "published" for row in sized):
        models = rows("stand_in_models", *hour)
        found = {model["direction"]: _published(model, forecast, thresholds[model["direction"]]) for model in models}
    else:
        settings = settings_used(home, REQUIREMENTS, day, MARKETS[market].product)
        stored = [rows(mart, *hour) for mart in ("polynomials", "histograms", "calibrations")]
        found = {way: _own(way, forecast, limits, settings, *stored) for way, limits in thresholds.items()}
    return [Sizing(row, forecast, _if_it_gives(row, found.get(row["direction"]))) for row in sized]


def _published(model: Row, forecast: Row, ours: tuple[float, float]) -> Working | None:
    def given(name: str, otherwise: float) -> float:
        return otherwise if model[name] is None else float(model[name])

    histogram = given("histogram_low_mw", -inf), given("histogram_high_mw", inf)
    thresholds = given("min_mw", ours[0]), given("max_mw", ours[1])
    return Working("published", model, mosaic_terms(model, forecast), histogram, thresholds)


def _own(
    direction: str,
    forecast: Row,
    thresholds: tuple[float, float],
    settings: Row,
    polynomials: list[Row],
    histograms: list[Row],
    calibrations: list[Row],
) -> Working | None:
    model = model_at(settings["high_percentile" if direction == "up" else "low_percentile"], polynomials, histograms)
    net_demand = {round(row["percentile"], 9): row["value_mw"] for row in histograms if row["series"] == "net_demand"}
    low, high = (round(settings[f"{side}_threshold_percentile"], 9) for side in ("low", "high"))
    if "mosaic_a" not in model or not {low, high} <= net_demand.keys():
        return None
    terms = mosaic_terms(model, forecast)
    if not calibrations:
        return Working("mosaic", model, terms, (net_demand[low], net_demand[high]), thresholds)
    ends = net_demand[min(net_demand)], net_demand[max(net_demand)]
    shares = [row["value"] for row in calibrations if row["parameter"] == "mosaic_share"]
    if shares:
        return Working("adaptive", model, terms, ends, thresholds, shares[0])
    return Working("calibrated", model, terms, ends, thresholds, CALIBRATED_MOSAIC_SHARE)


def _if_it_gives(requirement: Row, working: Working | None) -> Working | None:
    """A blend's own part is found from the stored figure, so only a mosaic can be checked against it."""
    if working is None or working.is_blended:
        return working
    error = Direction(requirement["direction"]).sign * requirement["unbounded_mw"]
    return working if abs(working.terms.error_mw - error) < _SAME_MW else None
