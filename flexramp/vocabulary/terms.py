"""The market's fixed vocabulary."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal

Engine = Literal["simplex", "statsmodels"]


class Direction(Enum):
    """Up or down. Rules are written once, for quantities multiplied by `sign`."""

    UP = "up"
    DOWN = "down"

    @property
    def sign(self) -> int:
        return 1 if self is Direction.UP else -1


@dataclass(frozen=True)
class Market:
    """What sets the 5-, 15- and 60-minute uncertainty models apart, besides their settings."""

    name: str
    product: Literal["ramp", "reserve"]
    area: str
    forecast_run: str
    lag_days: int  # The newest whole day of history when the model is due is T minus this.
    by_day_type: bool

    def realised_run(self, basis: str) -> str:
        """The run that its forecast's errors are measured against: hourly actuals, or a later market's binding one."""
        if basis == "actual":
            return "actual"
        return "fmm_binding" if self.product == "reserve" else "rtd_binding"


MARKETS = {
    market.name: market
    for market in (
        Market("dam", "reserve", "DAM_AREA", "dam", lag_days=2, by_day_type=False),  # DAME-BRQ-02005
        Market("fmm", "ramp", "EIM_AREA", "fmm_advisory", lag_days=1, by_day_type=True),
        Market("rtd", "ramp", "EIM_AREA", "rtd_advisory", lag_days=1, by_day_type=True),
    )
}
AREAS = ("DAM_AREA", "EIM_AREA")
METHODS = ("histogram", "mosaic", "calibrated", "adaptive")
# The mosaic's share of the calibrated method's blend, which steadies the result where the mosaic's form is right. It is
# fixed, and so is not among the stored parameters.
CALIBRATED_MOSAIC_SHARE = 0.4
DIRECTIONS = tuple(direction.value for direction in Direction)

RUN_MINUTES = {
    "7da": 60,
    "3da": 60,
    "2da": 60,
    "dam": 60,
    "hasp": 15,  # OASIS publishes it by the hour, which this grid includes.
    "fmm_advisory": 15,
    "fmm_binding": 15,
    "rtd_advisory": 5,
    "rtd_binding": 5,
    "actual": 60,
}
# The hourly forecasts of a trade date, the newest first, by how many days before it each is made.
DAYS_AHEAD_OF_RUN = {"dam": 1, "2da": 2, "3da": 3, "7da": 7}
# Those that exist when a trade date's day-ahead market clears, by days after that date.
EARLY_RUNS = {later: tuple(run for run, days in DAYS_AHEAD_OF_RUN.items() if days > later) for later in (1, 2)}
# What a ramp requirement may rest on, the best first. Each is made before the requirement is due, which an interval's
# binding forecast in the same market is not.
RAMP_RUNS = {
    "rtd": ("rtd_advisory", "fmm_binding", "fmm_advisory", "hasp", *DAYS_AHEAD_OF_RUN),
    "fmm": ("fmm_advisory", "hasp", *DAYS_AHEAD_OF_RUN),
}
