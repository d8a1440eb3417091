"""The stage's steps as assets."""

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET, READS
from assets.dbt.specs import model_specs
from assets.declare import step_assets, table_spec
from assets.inputs import market_inputs, real_time_inputs

ASSETS = [
    market_inputs,
    real_time_inputs,
    step_assets(BIDS, "bids", model_specs(BIDS.tables)),
    step_assets(MARKET, "day_ahead", [table_spec(table, READS) for table in MARKET.tables]),
]
