"""The stage's steps as assets."""

from assets.dbt.specs import model_specs
from assets.declare import step_assets
from assets.real_time import meters
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import READS, REAL_TIME_MARKET
from assets.specs import after_the_one_before, table_spec
from flexramp.tables.real_time import METERS, REAL_TIME_STATES

_RESULTS = [after_the_one_before(table_spec(table, READS), REAL_TIME_STATES) for table in REAL_TIME_MARKET.tables]

ASSETS = [step_assets(REAL_TIME_BID_VALIDATION, "bids", model_specs(REAL_TIME_BID_VALIDATION.tables))]
HOURLY_ASSETS = [step_assets(REAL_TIME_MARKET, "real_time", [*_RESULTS, table_spec(METERS, meters.READS)])]
