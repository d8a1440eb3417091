"""The stage's steps as assets."""

from assets.dbt.specs import model_specs
from assets.declare import input_assets, step_assets, table_spec
from assets.inputs import published_inputs
from assets.names import READS, SETTLEMENT_NAMES
from assets.resource_findings import BILL_CHECKS, OF_OWN_BILLS
from assets.settlement.charges import SETTLEMENT
from assets.settlement.participant import PARTICIPANT
from assets.settlement.quality import MARKET_QUALITY
from flexramp.tables.findings import BILL_FINDINGS
from flexramp.tables.resources import RESOURCES
from flexramp.tables.settlement import INPUTS

ASSETS = [
    published_inputs,
    input_assets("settlement_inputs", [table_spec(table) for table in INPUTS]),
    step_assets(
        SETTLEMENT_NAMES, "findings", [table_spec(table, READS[SETTLEMENT_NAMES]) for table in SETTLEMENT_NAMES.tables]
    ),
    step_assets(BILL_CHECKS, "findings", [table_spec(BILL_FINDINGS, (RESOURCES, *OF_OWN_BILLS))]),
    step_assets(MARKET_QUALITY, "market_quality", model_specs(MARKET_QUALITY.tables)),
    step_assets(PARTICIPANT, "participant", model_specs(PARTICIPANT.tables)),
    step_assets(SETTLEMENT, "settlement", model_specs(SETTLEMENT.tables)),
]
