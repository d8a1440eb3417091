"""The standing tables that operators' changes refer to."""

import pandas as pd

from flexramp.storage.store import Store
from flexramp.tables import network
from flexramp.tables.forecasts import BAAS
from flexramp.tables.resources import RESOURCES

_NETWORK = (network.BUSES, network.BRANCHES, network.FLOWGATES, network.INTERTIES, network.TRANSFERS)


def registered(store: Store) -> dict[str, pd.DataFrame]:
    return {table.name: store.frame(table) for table in (*_NETWORK, network.CONSTRAINT_SWITCHES, RESOURCES, BAAS)}
