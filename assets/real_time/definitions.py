"""The stage's steps as assets."""

from assets.day_ahead.bids import BIDS
from assets.dbt.specs import model_specs
from assets.declare import step_assets, table_spec
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import READS, REAL_TIME_MARKET

ASSETS = [
    step_assets(REAL_TIME_BID_VALIDATION, "bids", model_specs(REAL_TIME_BID_VALIDATION.tables, without=BIDS.tables))
]
HOURLY_ASSETS = [
    step_assets(REAL_TIME_MARKET, "real_time", [table_spec(table, READS) for table in REAL_TIME_MARKET.tables])
]
