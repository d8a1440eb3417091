"""The parameters of `flexramp run sufficiency`."""

from flexramp.settings.section import Section, setting


class SufficiencySettings(Section):
    """The tests with no market run. The ramp test's tolerance is the real-time market's."""

    balancing_tolerance: float = setting(
        0.01, "Base schedules pass the balancing test within this share of the demand forecast", ge=0, le=1
    )
    min_history_days: int = setting(20, "The fewest past days of forecast errors that give a chance of failing", ge=1)
