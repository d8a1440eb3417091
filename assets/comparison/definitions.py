"""The comparison as assets."""

from assets.comparison.figures import BESIDE_PUBLISHED
from assets.dbt.specs import model_specs
from assets.declare import step_assets

ASSETS = [step_assets(BESIDE_PUBLISHED, "compare", model_specs(BESIDE_PUBLISHED.tables))]
