"""dbt models as Dagster asset specs, named like the tables."""

from collections.abc import Iterable, Mapping
from typing import Any

import dagster as dg
from dagster_dbt import DagsterDbtTranslator, DagsterDbtTranslatorSettings, build_dbt_asset_specs

from assets.dbt import project
from assets.dbt.database import selection
from flexramp.schema import Table


class _ByName(DagsterDbtTranslator):
    def get_asset_key(self, dbt_resource_props: Mapping[str, Any]) -> dg.AssetKey:
        return dg.AssetKey(dbt_resource_props["name"])


def model_specs(tables: Iterable[Table], without: Iterable[Table] = ()) -> list[dg.AssetSpec]:
    """The models of `tables` and those above them, less another step's. A run's parameters are not assets."""
    translator = _ByName(DagsterDbtTranslatorSettings(enable_asset_checks=False))
    specs = build_dbt_asset_specs(
        manifest=project.manifest(),
        dagster_dbt_translator=translator,
        select=selection(tables),
        exclude=selection(without),
    )
    return [
        spec.replace_attributes(deps=[dep for dep in spec.deps if dep.asset_key.path[-1] not in project.RUN_SOURCES])
        for spec in specs
    ]
