"""The parameters of settlement."""

from datetime import date
from typing import Literal

from flexramp.settings.section import Section, setting


class SettlementSettings(Section):
    """Market quality and the charge codes. Rates and codes are tables: `gmc_rates` and `charge_codes`."""

    enhancements_from: date = setting(
        date(2026, 5, 1), "Go-live of the day-ahead enhancements, from which FMM ramp settles against the day ahead"
    )
    reserve_deviation: Literal["consistent", "printed"] = setting(
        "consistent", "The FMM quantity beside an IR award: (FMM - IR5) / 4, or as the guide prints it, IR5 - FMM / 4"
    )
    true_up_retroactive_days: int = setting(
        60, "Days after go-live within which a mutual true-up election applies from go-live", ge=0
    )
    true_up_years: int = setting(
        3, "Years after go-live from which every pair is opted out of the true-up", ge=0, le=100
    )
    opportunity_cost: Literal["printed", "forgone"] = setting(
        "printed",
        "An RA overlap's lost opportunity cost: price less bid, as DAME-BRQ-07270 prints it, "
        "or only the profit forgone, which is bid less price for IRD and never negative",
    )
    first_peak_hour_ending: int = setting(7, "First peak hour, for the monthly re-allocation and CRRs", ge=1, le=24)
    last_peak_hour_ending: int = setting(22, "The last", ge=1, le=24)
    crr_clawback_threshold: float = setting(
        0.1, "Share of a limit that a holder's virtual flow must exceed for CRR revenue to be clawed back", ge=0
    )
    idle_share: float = setting(
        0.02,
        "In your own bill, an absent real-time award is zero if the schedule is zero and the meter is within this "
        "share of the resource's size",
        ge=0,
        le=1,
    )
