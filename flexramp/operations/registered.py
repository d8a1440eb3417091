"""The standing tables that operators' changes refer to."""

from datetime import date

import pandas as pd

from flexramp.storage.base import Readable
from flexramp.tables import network
from flexramp.tables.dated import in_force
from flexramp.tables.forecasts import BAAS
from flexramp.tables.resources import RESOURCES
from flexramp.vocabulary import trade_calendar

_NETWORK = (network.BUSES, network.BRANCHES, network.FLOWGATES, network.INTERTIES, network.TRANSFERS)
STANDING = (*_NETWORK, network.CONSTRAINT_SWITCHES, RESOURCES, BAAS)


def registered(store: Readable, day: date | None = None) -> dict[str, pd.DataFrame]:
    """As they are on a trade date; by default, today."""
    day = day or trade_calendar.today()
    return {table.name: in_force(table, store.read(table), day).to_pandas() for table in STANDING}
