"""Settings of the OASIS service."""

from flexramp.settings.section import Section, setting


class OasisSettings(Section):
    """The service that answers OASIS's queries."""

    seconds_between_requests: float = setting(
        0.0, "How long a client must wait between requests; 0 for not at all. CAISO asks for 5", ge=0, le=3600
    )
    seconds_to_answer: float = setting(
        0.0, "How long a reply may take before it is given up with error 1003; 0 for no limit", ge=0, le=3600
    )
