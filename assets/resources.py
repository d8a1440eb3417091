"""What assets need from outside."""

import dagster as dg

from flexramp.home import Home


class HomeResource(dg.ConfigurableResource["HomeResource"]):
    """The flexramp home. With no path it is FLEXRAMP_HOME, else ./flexramp-home."""

    path: str | None = None

    def open(self) -> Home:
        return Home.open(self.path, create=True)
