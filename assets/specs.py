"""A table's declaration as Dagster's description of its asset."""

from collections.abc import Iterable

import dagster as dg

from flexramp.tables.schema import SQL_TYPES, Table


def table_spec(table: Table, deps: Iterable[Table] = (), kinds: Iterable[str] = ("python",)) -> dg.AssetSpec:
    columns = [dg.TableColumn(column.name, SQL_TYPES[column.kind], column.in_words) for column in table.columns]
    return dg.AssetSpec(
        table.name,
        deps=[dep.name for dep in deps],
        kinds={*kinds, "parquet"},
        description=table.description,
        metadata={"dagster/column_schema": dg.TableSchema(columns), "dagster/table_name": f"marts.{table.mart}"},
    )


def after_the_one_before(spec: dg.AssetSpec, state: Table) -> dg.AssetSpec:
    """Each partition starts from the partition of `state` that comes before it: the previous day's, or hour's."""
    previous = dg.TimeWindowPartitionMapping(start_offset=-1, end_offset=-1)
    return spec.merge_attributes(deps=[dg.AssetDep(state.name, partition_mapping=previous)])
