"""The stored dbt models as Dagster assets, and dbt's data tests as their checks.

The models between them last only as long as a build, so they are no assets. `flexramp dbt` documents them.
"""

from collections.abc import Iterable

import dagster as dg

from assets.dbt import project
from assets.specs import table_spec
from flexramp.tables import TABLES
from flexramp.tables.schema import Table


def model_specs(tables: Iterable[Table]) -> list[dg.AssetSpec]:
    """Each depends on the stored tables that it reads, through however many throw-away models."""
    own = {project.node_of(table): table for table in tables}
    parents, specs = project.manifest()["parent_map"], []
    for node, table in own.items():
        deps, passed, waiting = set(), set[str](), list(parents[node])
        while waiting:
            above = waiting.pop()
            if above in own or above.startswith("source.flexramp.store."):
                deps.add(above.rpartition(".")[2])
            elif above.startswith("model.") and above not in passed:
                passed.add(above)
                waiting += parents[above]
        spec = table_spec(table, [TABLES[name] for name in sorted(deps)], kinds=("dbt", "duckdb"))
        through = ", ".join(sorted(model.rpartition(".")[2] for model in passed))
        specs.append(spec.merge_attributes(metadata={"throw_away_models": through} if through else {}))
    return specs


def tests_of(tables: Iterable[Table]) -> dict[str, Table]:
    """By name, each data test that runs with these tables' models, and the nearest of them that it guards."""
    manifest = project.manifest()
    models = [table for table in tables if project.node_of(table) in manifest["nodes"]]
    above = {table: project.above([project.node_of(table)]) for table in models}
    guarded = {}
    for test in project.data_tests(models):
        read = set(manifest["parent_map"][test])
        nearest = min(models, key=lambda table: (len(read - above[table]), len(above[table]), table.name))
        guarded[manifest["nodes"][test]["name"]] = nearest
    return guarded
