"""The stage's steps as assets."""

from assets.dbt.specs import model_specs
from assets.declare import step_assets, table_spec
from assets.inputs import forecast_inputs, published_requirement_inputs
from assets.names import MARKET_NAMES, READS
from assets.requirements import findings
from assets.requirements.evaluation import EVALUATION
from assets.requirements.models import MODELS
from assets.requirements.samples import MODELLED, SAMPLES
from flexramp.tables.forecasts import FORECASTS

ASSETS = [
    forecast_inputs,
    published_requirement_inputs,
    step_assets(MARKET_NAMES, "findings", [table_spec(table, READS[MARKET_NAMES]) for table in MARKET_NAMES.tables]),
    step_assets(
        SAMPLES, "samples", [*(table_spec(table, [FORECASTS]) for table in findings.TABLES), *model_specs(MODELLED)]
    ),
    *(
        step_assets(step, "requirements", [table_spec(table, step.needs) for table in step.tables])
        for step in (MODELS, EVALUATION)
    ),
]
