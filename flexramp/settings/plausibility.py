"""What is done about inputs that look wrong."""

from typing import Literal

from flexramp.settings.section import Section, setting


class PlausibilitySettings(Section):
    """Suspect inputs. Impossible ones are always refused or left out."""

    suspect_history: Literal["warn", "leave_out"] = setting(
        "warn", "A suspect forecast or realised value: warn, or leave_out of the requirements"
    )
    suspect_meters: Literal["warn", "leave_out"] = setting(
        "warn", "A suspect meter reading: warn, or leave_out of the bill"
    )
