"""Which of a report's stored rows a reader gets."""

from collections.abc import Collection

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.tables import sql
from flexramp.tables.reports.groups import Group
from flexramp.tables.reports.report import DATA_VERSION, READER, Report


def having(rows: pa.Table, column: str, values: Collection[str]) -> pa.Table:
    return rows.filter(pc.is_in(rows[column], pa.array(values, pa.string())))


def of_group(group: Group, rows: pa.Table) -> pa.Table:
    return having(rows, "mkt_type", [group.market]) if group.market else rows


def by_reader(report: Report, rows: pa.Table) -> dict[str | None, pa.Table]:
    """Each coordinator's rows of a coordinator's report; any other's under None. Nobody has an empty table."""
    if report.audience != "coordinator":
        return {None: rows} if len(rows) else {}
    return {sc: having(rows, READER.name, [sc]) for sc in sorted(rows[READER.name].unique().to_pylist())}


def is_corrected(report: Report, rows: pa.Table) -> bool:
    return report.correctable and "corrected" in rows[DATA_VERSION.name].unique().to_pylist()


def one_version(report: Report, rows: pa.Table, *, original: bool = False) -> pa.Table:
    """Each row as corrected if it was, or with `original` as the market cleared."""
    if not is_corrected(report, rows):
        return rows
    if original:
        return having(rows, DATA_VERSION.name, ["original"])
    key = [sql.identifier(name) for name in report.table.key if name != DATA_VERSION.name]
    with sql.cursor() as connection:
        connection.register("stored", rows)
        latest = f"""
            from stored anti join (from stored where data_version = 'corrected') as corrected
                on stored.data_version = 'original'
                and {" and ".join(f"stored.{name} is not distinct from corrected.{name}" for name in key)}
            order by {", ".join(key)}
            """
        return report.table.conform(connection.sql(latest).to_arrow_table())
