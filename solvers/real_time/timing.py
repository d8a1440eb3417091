"""When each run is made, and so what it can know. Times are minutes from the start of the trade date.

With the default settings, for an hour or an interval that begins at T:

    T - 75      the hour's bids close
    T - 67.5    HASP starts. It is over when the next FMM run starts, and is published at T - 45
    T - 37.5    the FMM run starts, and at the top of the hour STUC just before it
    T - 7.5     the RTD run starts
"""

import math
from dataclasses import dataclass

from flexramp.settings.markets import RealTimeSettings

_HASP_TAKES_MINUTES = 15


@dataclass(frozen=True)
class Timing:
    settings: RealTimeSettings

    def made_at(self, market_run: str, step: int) -> float:
        """When the run starts whose first interval begins at the five-minute `step`."""
        leads = {"hasp": self.settings.hasp_lead_minutes, "rtd": self.settings.rtd_lead_minutes}
        return 5 * step - leads.get(market_run, self.settings.fmm_lead_minutes)

    def last_rtd(self, now: float) -> int:
        """The step of the last RTD run that started before `now`."""
        return math.ceil((now + self.settings.rtd_lead_minutes) / 5) - 1

    def last_fmm_forecast(self, now: float) -> int:
        """The step of the last FMM run whose forecasts are there at `now`. They are as that run starts."""
        return 3 * math.floor((now + self.settings.fmm_lead_minutes) / 15)

    @property
    def quarters_unseen(self) -> int:
        """How many quarter hours before its binding interval an FMM run has not seen RTD finish."""
        return -((self.last_rtd(self.made_at("fmm", 0)) + 1) // 3)

    def last_closed_hour(self, now: float) -> int:
        return math.floor((now + self.settings.bid_close_minutes) / 60)

    def hasp_is_over(self, hour: int, now: float) -> bool:
        over = self.made_at("hasp", 12 * hour) + _HASP_TAKES_MINUTES
        return now >= min(over, 60 * hour - self.settings.hasp_published_minutes)
