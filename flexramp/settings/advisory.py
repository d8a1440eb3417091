"""The parameters of the advisory day-ahead runs."""

from flexramp.settings.section import Section, setting


class AdvisorySettings(Section):
    """Advisory day-ahead runs for the days after the trade date. They take the other settings of the IFM."""

    days: int = setting(0, "How many later days are cleared: 1 for D+2, or 2 for D+2 and D+3", ge=0, le=2)
    gap: float = setting(
        0.01, "In place of day_ahead.gap. A forecast for those days errs by more than this", ge=0, le=1
    )
