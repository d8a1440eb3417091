"""The stage's steps as assets."""

from assets.day_ahead import advisory
from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET, READS
from assets.dbt.specs import model_specs
from assets.declare import step_assets
from assets.inputs import market_inputs, real_time_inputs
from assets.resource_findings import OF_THE_MARKETS, SCHEDULE_CHECKS
from assets.specs import after_the_one_before, table_spec
from flexramp.tables.findings import SCHEDULE_FINDINGS
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.resources import RESOURCES

_AFTER = (*READS, SCHEDULE_FINDINGS)  # An impossible schedule stops the run before the market.
_RESULTS = [after_the_one_before(table_spec(table, _AFTER), DAY_AHEAD["commitments"]) for table in MARKET.tables]
_ADVISORY = [table_spec(table, advisory.READS) for table in advisory.ADVISORY_MARKET.tables]

ASSETS = [
    market_inputs,
    real_time_inputs,
    step_assets(SCHEDULE_CHECKS, "findings", [table_spec(SCHEDULE_FINDINGS, (RESOURCES, *OF_THE_MARKETS))]),
    step_assets(BIDS, "bids", model_specs(BIDS.tables)),
    step_assets(MARKET, "day_ahead", _RESULTS),
    step_assets(advisory.ADVISORY_MARKET, "day_ahead", _ADVISORY),
]
