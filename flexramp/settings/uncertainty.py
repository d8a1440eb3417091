"""The parameters of the uncertainty models: one set for ramp and one for reserves."""

from typing import Any, Literal, Self

from pydantic import model_validator

from flexramp.settings.section import Section, setting
from flexramp.vocabulary.terms import Engine


class UncertaintySettings(Section):
    """Flexible ramp: the 5- and 15-minute requirements."""

    method: Literal["mosaic", "calibrated", "adaptive"] = setting(
        "mosaic", "CAISO's mosaic, or this project's adaptive or its older calibrated"
    )
    model_source: Literal["own_first", "published_first", "own_only"] = setting(
        "own_first", "Whose model sizes an hour, ours or a published one: own_first, published_first or own_only"
    )
    published_model_days: int = setting(
        7, "Most days by which a published model may be older than the trade date", ge=0, le=31
    )
    high_percentile: float = setting(0.975, "Percentile that sizes the upward requirement", gt=0.5, lt=1)
    low_percentile: float = setting(0.025, "Percentile that sizes the downward requirement", gt=0, lt=0.5)
    high_threshold_percentile: float = setting(0.99, "Histogram percentile that bounds it above", gt=0.5, le=1)
    low_threshold_percentile: float = setting(0.01, "Histogram percentile that bounds it below", ge=0, lt=0.5)
    grid_step: float = setting(0.005, "Distance between fitted percentiles", ge=0.0005, lt=0.5)
    sampling: Literal["rolling", "symmetric"] = setting("rolling", "Window scheme: rolling or symmetric")
    retention_days: int = setting(180, "Length of the rolling window", ge=1, le=3660)
    days_backward: int = setting(90, "Symmetric window: the latest days", ge=0, le=3660)
    days_forward: int = setting(90, "Symmetric window: days from this date a year earlier", ge=0, le=366)
    min_samples: int = setting(30, "An hour with fewer samples gets no requirement", ge=1)
    min_threshold_mw: float = setting(0.0, "Least requirement where no threshold was ingested", ge=0)
    max_threshold_mw: float = setting(9999.0, "Greatest requirement where no threshold was ingested", ge=0)
    engine: Engine = setting("simplex", "Regression engine: simplex (exact) or statsmodels")
    curve: Literal["percentile_steps", "tail_probability"] = setting(
        "percentile_steps", "Demand curve pricing: percentile_steps or tail_probability"
    )
    curve_segments: int = setting(10, "Most segments in a demand curve", ge=1, le=1000)
    price_ceiling: float = setting(1000.0, "$/MWh that an uncovered upward error costs", gt=0)
    price_floor: float = setting(-150.0, "$/MWh that an uncovered downward error costs", lt=0)
    price_cap_up: float = setting(247.0, "Highest price on an upward curve, $/MWh", gt=0)
    price_cap_down: float = setting(155.0, "Highest price on a downward curve, $/MWh", gt=0)

    @property
    def grid(self) -> list[float]:
        """The fitted percentiles. With each p it holds 1 - p (FRPRE-BRQ005)."""
        first = min(self.low_percentile, 1 - self.high_percentile)
        steps = round((1 - 2 * first) / self.grid_step)
        return [round(first + n * self.grid_step, 9) for n in range(steps + 1)]

    @property
    def sizing_grid(self) -> list[float]:
        """The part of the grid that sizes a requirement. Each percentile is fitted apart from the rest."""
        return sorted({round(p, 9) for end in (self.low_percentile, self.high_percentile) for p in (end, 1 - end)})

    @model_validator(mode="after")
    def _agree(self) -> Self:
        if not set(self.sizing_grid) <= set(self.grid):
            raise ValueError(
                f"steps of grid_step = {self.grid_step} do not meet low_percentile, "
                "high_percentile and their complements; the grid must be symmetric"
            )
        if self.high_threshold_percentile < self.high_percentile or self.low_threshold_percentile > self.low_percentile:
            raise ValueError("a threshold percentile lies inside low_percentile to high_percentile")
        if self.min_threshold_mw > self.max_threshold_mw:
            raise ValueError("min_threshold_mw is above max_threshold_mw")
        return self


def _with_default(name: str, default: object) -> Any:
    field = UncertaintySettings.model_fields[name]
    return type(field).merge_field_infos(field, default=default)


class ReserveSettings(UncertaintySettings):
    """Imbalance reserves: the hourly day-ahead requirements."""

    sampling: Literal["rolling", "symmetric"] = _with_default("sampling", "symmetric")
    retention_days: int = _with_default("retention_days", 365)
    curve: Literal["percentile_steps", "tail_probability"] = _with_default("curve", "tail_probability")
    price_ceiling: float = _with_default("price_ceiling", 247.0)
    price_cap_up: float = _with_default("price_cap_up", 55.0)
    price_cap_down: float = _with_default("price_cap_down", 55.0)
