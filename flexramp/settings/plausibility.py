"""What is done about inputs that look wrong."""

from typing import Literal

from flexramp.settings.section import Section, setting


class PlausibilitySettings(Section):
    """Inputs that look wrong. Impossible ones never reach a requirement, and impossible meter readings never a bill."""

    suspect_history: Literal["warn", "leave_out"] = setting(
        "warn", "A suspect forecast or realised value: warn, or leave_out of the requirements"
    )
    suspect_meters: Literal["warn", "leave_out"] = setting(
        "warn", "A suspect meter reading: warn, or leave_out of the bill"
    )
    bill_on_impossible_forecasts: bool = setting(
        False, "Settle a day whose markets cleared on an impossible forecast, with a warning, instead of refusing"
    )
