"""Tables and steps as Dagster assets, each with its suite as a blocking check."""

from collections.abc import Callable, Iterable, Iterator
from graphlib import TopologicalSorter
from typing import Any

import dagster as dg

from assets import suites
from assets.partitions import HOURS, TRADE_DATES, partitions_of
from assets.resources import HomeResource
from assets.steps import Outcome, Step, Workspace, refresh
from flexramp.errors import FlexrampError
from flexramp.schema import SQL_TYPES, Table
from flexramp.store import Partition
from flexramp.tables import TABLES

SUITE = "great_expectations_suite"


def table_spec(table: Table, deps: Iterable[Table] = (), kinds: Iterable[str] = ("python",)) -> dg.AssetSpec:
    return dg.AssetSpec(table.name, deps=[dep.name for dep in deps], kinds={*kinds, "parquet"}, **_described(table))


def step_assets(step: Step, group: str, specs: Iterable[dg.AssetSpec]) -> dg.AssetsDefinition:
    return work_assets(step.name, group, list(specs), lambda workspace, dates: refresh(step, workspace, dates))


def input_assets(name: str, specs: list[dg.AssetSpec]) -> dg.AssetsDefinition:
    """`flexramp ingest` writes these. Materialising one validates it, and records what a date sees."""

    def validate(workspace: Workspace, dates: list[Partition]) -> Outcome:
        outcome = Outcome()
        for table in (TABLES[spec.key.path[-1]] for spec in specs):
            failed = suites.stored_failures(workspace.store, table, dates[: None if table.partitioned else 1])
            outcome.failed |= {(table, day): broken for day, broken in failed.items()}
        return outcome

    return work_assets(name, "inputs", specs, validate)


def _described(table: Table) -> dict[str, Any]:
    columns = [
        dg.TableColumn(c.name, SQL_TYPES[c.kind], f"{c.description} ({c.unit})" if c.unit else c.description)
        for c in table.columns
    ]
    metadata = {"dagster/column_schema": dg.TableSchema(columns), "dagster/table_name": f"marts.{table.mart}"}
    return {"description": table.description, "metadata": metadata}


def work_assets(
    name: str, group: str, specs: list[dg.AssetSpec], work: Callable[[Workspace, list[Partition]], Outcome]
) -> dg.AssetsDefinition:
    graph = {spec.key.path[-1]: [dep.asset_key.path[-1] for dep in spec.deps] for spec in specs}
    names = [node for node in TopologicalSorter(graph).static_order() if node in graph]
    tables = [TABLES[node] for node in names if node in TABLES]

    hourly = any(table.hourly for table in tables)

    @dg.multi_asset(
        name=name,
        specs=[
            spec.replace_attributes(group_name=group, partitions_def=HOURS if hourly else TRADE_DATES) for spec in specs
        ],
        check_specs=[
            dg.AssetCheckSpec(
                SUITE, asset=table.name, blocking=True, description="Runs before a partition is published"
            )
            for table in tables
        ],
        backfill_policy=dg.BackfillPolicy.single_run(),
        # The step runs whole however few of its assets are chosen. Without this Dagster refuses some asset backfills.
        can_subset=True,
    )
    def assets(context: dg.AssetExecutionContext, home: HomeResource) -> Iterator[Any]:
        keys = partitions_of(context, hourly)
        dates, chosen = list(keys), {key.path[-1] for key in context.selected_asset_keys}
        checked = {key.asset_key.path[-1] for key in context.selected_asset_check_keys}
        try:
            workspace = Workspace.of(home.open())
            outcome = work(workspace, dates)
        except (FlexrampError, OSError) as error:
            raise dg.Failure(str(error), allow_retries=False) from error
        for table, day in sorted(outcome.published, key=lambda key: (key[0].name, str(key[1]))):
            if outcome.failed or day not in dates or table.name not in chosen:
                metadata = _metadata(workspace, outcome, table, day)
                context.log_event(
                    dg.AssetMaterialization(table.name, partition=keys.get(day, str(day)), metadata=metadata)
                )
        if not outcome.failed:
            for node in (node for node in names if node in chosen):
                for day in dates if node in TABLES else ():
                    context.add_asset_metadata(_metadata(workspace, outcome, TABLES[node], day), node, keys[day])
                yield dg.MaterializeResult(asset_key=node)
        for table in (table for table in tables if table.name in checked):
            failed = {str(day): broken for (which, day), broken in outcome.failed.items() if which is table}
            metadata = {"partitions": len(dates), "failed_partitions": dg.MetadataValue.json(failed)}
            yield dg.AssetCheckResult(passed=not failed, asset_key=table.name, check_name=SUITE, metadata=metadata)
        if outcome.failed:
            raise dg.Failure(outcome.failure(), allow_retries=False)

    return assets


def _metadata(workspace: Workspace, outcome: Outcome, table: Table, day: Partition) -> dict[str, Any]:
    stored = workspace.store.provenance(table, day)
    if stored is None:
        return {"dagster/partition_row_count": 0}
    return {
        "dagster/partition_row_count": stored.rows,
        "path": dg.MetadataValue.path(workspace.store.path(table, day)),
        "digest": stored.digest,
        "rebuilt": (table, day) in outcome.published,
        "built_from": dg.MetadataValue.json(stored.recipe),
    }
