"""The ingested tables."""

from assets.declare import input_assets, table_spec
from flexramp.tables import bids, network, operations, published, published_requirements, real_time, resources
from flexramp.tables import forecasts as tables

forecast_inputs = input_assets(
    "forecast_inputs",
    [
        table_spec(tables.HUB_FORECASTS),
        table_spec(tables.FORECASTS, [tables.HUB_FORECASTS]),
        table_spec(tables.REPORTED_SERIES, [tables.FORECASTS]),
        *(table_spec(table) for table in (tables.VER_CAPACITY, tables.BAAS, tables.HOLIDAYS, tables.THRESHOLDS)),
    ],
)

market_inputs = input_assets(
    "market_inputs", [table_spec(table) for table in (*network.INPUTS, *resources.INPUTS, *bids.INPUTS)]
)

real_time_inputs = input_assets(
    "real_time_inputs",
    [table_spec(table) for table in (*real_time.INPUTS, operations.OVERRIDES, operations.CHANGE_LOG)],
)

published_requirement_inputs = input_assets(
    "published_requirement_inputs", [table_spec(table) for table in published_requirements.INPUTS]
)

published_inputs = input_assets("published_inputs", [table_spec(table) for table in published.INPUTS])
