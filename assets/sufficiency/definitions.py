"""The stage's step as assets."""

from assets.declare import step_assets, table_spec
from assets.sufficiency.evaluation import READS, SUFFICIENCY

ASSETS = [step_assets(SUFFICIENCY, "sufficiency", [table_spec(table, READS) for table in SUFFICIENCY.tables])]
