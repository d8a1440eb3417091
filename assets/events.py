"""What a step did, as Dagster's events: a materialisation and a check result for each partition."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import dagster as dg

from assets.partitions import dagster_key
from assets.steps import Outcome, Place, Workspace
from flexramp.storage.base import Partition, Recipe
from flexramp.storage.store import partition_file

SUITE = "great_expectations_suite"
_RECORDS_AT_ONCE = 1000
_NO_ROWS = "none"  # The data version of an input that a trade date has nothing of.


@dataclass(frozen=True)
class Verdict:
    """Of one check on one partition. A warning does not fail the run."""

    passed: bool
    description: str | None = None
    metadata: dict[str, Any] = field(default_factory=dict)
    warning: bool = False


def suite_verdict(outcome: Outcome, place: Place) -> Verdict:
    if place not in outcome.failed:
        return Verdict(True)
    broken = outcome.failed[place]
    metadata: dict[str, Any] = {"failed_partitions": dg.MetadataValue.json({str(place[1]): broken})}
    if place in outcome.examples:
        rows = outcome.examples[place].astype(str).fillna("").to_dict("records")
        metadata["offending_rows"] = dg.MetadataValue.table([dg.TableRecord(row) for row in rows]) if rows else "none"
    if page := outcome.pages.get(place):
        # A browser follows no link to a file from a served page, so the path is there to copy too.
        metadata |= {"data_docs": dg.MetadataValue.url(page.as_uri()), "data_docs_path": dg.MetadataValue.path(page)}
    return Verdict(False, f"Expected that {'; '.join(broken)}.", metadata)


def check_events(
    instance: dg.DagsterInstance, spec: dg.AssetCheckSpec, verdicts: Mapping[Partition, Verdict]
) -> Iterator[Any]:
    """An AssetCheckResult cannot name its partition, so the evaluations themselves are reported, and then the output."""
    yield from _evaluations(instance, spec.asset_key, spec.name, verdicts)
    yield dg.Output(None, spec.get_python_identifier())


def _evaluations(
    instance: dg.DagsterInstance, asset: dg.AssetKey, check: str, verdicts: Mapping[Partition, Verdict]
) -> Iterator[dg.AssetCheckEvaluation]:
    targets = _latest_materialisations(instance, asset, set(map(dagster_key, verdicts)))
    for partition, verdict in verdicts.items():
        yield dg.AssetCheckEvaluation(
            asset,
            check,
            verdict.passed,
            verdict.metadata,
            target_materialization_data=targets.get(dagster_key(partition)),
            severity=dg.AssetCheckSeverity.WARN if verdict.warning else dg.AssetCheckSeverity.ERROR,
            description=verdict.description,
            blocking=True,
            partition=dagster_key(partition),
        )


def _latest_materialisations(instance: dg.DagsterInstance, asset: dg.AssetKey, keys: set[str]) -> dict[str, Any]:
    """Dagster shows a partition's check status only while the check names its latest materialisation."""
    try:
        from dagster._core.definitions.asset_checks.asset_check_evaluation import (
            AssetCheckEvaluationTargetMaterializationData as Target,
        )
    except ImportError:  # A private name. Without it the results are still in each check's history.
        return {}
    found: dict[str, Any] = {}
    while wanted := sorted(keys - set(found))[:_RECORDS_AT_ONCE]:
        records = instance.fetch_materializations(dg.AssetRecordsFilter(asset, wanted), limit=len(wanted)).records
        for record in records:  # The newest first.
            found.setdefault(
                str(record.partition_key),
                Target(storage_id=record.storage_id, run_id=record.run_id, timestamp=record.timestamp),
            )
        if len(records) < len(wanted):  # The rest have never been materialised.
            keys = keys - set(wanted)
    return found


def materialisation(workspace: Workspace, outcome: Outcome, place: Place) -> dg.AssetMaterialization:
    """Its data version is the digest of its rows."""
    metadata, version = described(workspace, outcome, place)
    tags = {"dagster/data_version": version, "dagster/data_version_is_user_provided": "true"}
    return dg.AssetMaterialization(place[0].name, partition=dagster_key(place[1]), metadata=metadata, tags=tags)


def silent_output(name: str) -> dg.Output[None]:
    """An asset's output without its materialisations, which would give all of a range one data version.

    The key is private to Dagster. If it goes, each partition is reported twice, and the later report is the right one.
    """
    return dg.Output(None, name, metadata={"__source_asset_observation__": True})


def on_the_side(
    instance: dg.DagsterInstance, workspace: Workspace, outcome: Outcome, places: Iterable[Place]
) -> Iterator[Any]:
    """For partitions that the run was not asked for, and built or failed to build on its way."""
    in_order = sorted(places, key=lambda place: (place[0].name, str(place[1])))
    for table, group in groupby(in_order, lambda place: place[0]):
        own = list(group)
        yield from (materialisation(workspace, outcome, place) for place in own if place in outcome.published)
        verdicts = {place[1]: suite_verdict(outcome, place) for place in own}
        yield from _evaluations(instance, dg.AssetKey(table.name), SUITE, verdicts)


def described(workspace: Workspace, outcome: Outcome, place: Place) -> tuple[dict[str, Any], str]:
    """A partition's metadata and its data version."""
    table, key = place
    stored = workspace.store.provenance(table, key)
    if stored is None:
        return {"dagster/partition_row_count": 0}, _NO_ROWS
    return {
        "dagster/partition_row_count": stored.rows,
        "path": dg.MetadataValue.path(partition_file(workspace.home, table, key)),
        "digest": stored.digest,
        "rebuilt": place in outcome.published,
        # As text: Dagster would walk through a JSON value's hundreds of items each time that it stores or reads one.
        "built_from": dg.MetadataValue.md(f"```json\n{_in_lines(stored.recipe)}\n```"),
    }, stored.digest


def _in_lines(recipe: Recipe) -> str:
    """As JSON, with a line for each input."""
    return json.dumps(recipe).replace("], ", "],\n ")
