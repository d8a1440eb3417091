"""The stage's steps as assets."""

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET, READS
from assets.dbt.specs import model_specs
from assets.declare import step_assets
from assets.inputs import market_inputs, real_time_inputs
from assets.specs import after_the_one_before, table_spec
from flexramp.tables.market_results import DAY_AHEAD

_RESULTS = [after_the_one_before(table_spec(table, READS), DAY_AHEAD["commitments"]) for table in MARKET.tables]

ASSETS = [
    market_inputs,
    real_time_inputs,
    step_assets(BIDS, "bids", model_specs(BIDS.tables)),
    step_assets(MARKET, "day_ahead", _RESULTS),
]
