"""The valuations as assets."""

from assets.declare import input_assets, step_assets, table_spec
from assets.value import sources
from assets.value.days import VALUATION
from flexramp.tables.valuation import VALUE_REQUESTS

_READS = (VALUE_REQUESTS, *sources.STANDING, *sources.BIDS, *sources.PRICES["published"], *sources.PRICES["own"])

ASSETS = [step_assets(VALUATION, "value", [table_spec(table, _READS) for table in VALUATION.tables])]
# In no job: the command has just checked what it wrote there, and logging that would take a third of a long run.
REQUESTS = input_assets("value_inputs", [table_spec(VALUE_REQUESTS)])
