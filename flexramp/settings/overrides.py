"""What an operator may enter."""

from flexramp.settings.section import Section, setting


class OverrideSettings(Section):
    """Overrides, as they are entered or ingested. Those already stored apply whatever these say."""

    highest_limit_ratio: float = setting(
        1.5, "An override may raise a limit to this many times the registered one; 1 lets it only lower a limit", ge=1
    )
