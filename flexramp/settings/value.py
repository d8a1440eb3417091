"""The parameters of valuing a resource."""

from flexramp.settings.section import Section, setting


class ValueSettings(Section):
    """`flexramp value`. It shares the markets' ramp shares, attenuation and bid limits."""

    max_daily_cycles: float = setting(
        0.0, "Most that a battery discharges in a day, as a multiple of its usable MWh; 0 for no limit", ge=0, le=1e3
    )
    discharge_cost: float = setting(
        0.0, "A battery's wear for each MWh discharged, beside any variable_cost, $/MWh", ge=0, le=1e6
    )
    gap_usd: float = setting(0.001, "A search stops this close to the best profit, $", ge=0)
    time_limit_seconds: float = setting(20.0, "After this a search takes its best schedule so far, and says so", gt=0)
