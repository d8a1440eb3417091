"""What resettlements did to a line, and what can be said of one that they removed."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from duckdb import DuckDBPyConnection

from flexramp.billing import gaps
from flexramp.billing.codes import interval_end
from flexramp.tables import sql
from flexramp.tables.settlement import CHARGES
from flexramp.tables.settlement.ledger import ALLOCATIONS
from flexramp.vocabulary.trade_calendar import PACIFIC
from flexramp.vocabulary.words import some, usd

Row = dict[str, Any]
_LINE = ("trade_date", "charge_code", "sc", "baa", "resource", "interval_start", "charge", "product", "pool")
_OF_PARTY = """
    where trade_date = $1 and charge_code = $2
        and resource = coalesce($3, resource) and sc = coalesce($4, sc) and baa = coalesce($5, baa)
"""


@dataclass(frozen=True)
class Removal:
    line: Row  # As settlement_lines would have it, with an amount of zero.
    words: str  # When it went, what it was, and why.


def changes(
    connection: DuckDBPyConnection,
    code: int,
    instant: datetime,
    resource: str | None,
    sc: str | None,
    baa: str | None = None,
) -> list[Row]:
    """The rows of settlement_changes for a party's lines in the interval that holds `instant`, the earliest first."""
    query = f"from marts.settlement_changes {_OF_PARTY} order by version, sc, baa, resource, charge, product, pool"
    return [
        row
        for row in sql.records(connection, query, instant.astimezone(PACIFIC).date(), code, resource, sc, baa)
        if row["interval_start"] <= instant < interval_end(row["interval_start"], CHARGES[row["charge"]].minutes)
    ]


def removals(connection: DuckDBPyConnection, changed: list[Row]) -> list[Removal]:
    """Those of the changed lines that the latest version lacks."""
    last = {tuple(row[name] for name in _LINE): row for row in changed}
    return [_removal(connection, row) for row in last.values() if row["current_usd"] is None]


def _removal(connection: DuckDBPyConnection, change: Row) -> Removal:
    query = "from marts.settlement_versions where trade_date = ? order by version desc limit 1"
    [latest] = sql.records(connection, query, change["trade_date"])
    line = {name: change[name] for name in _LINE} | {"amount_usd": Decimal("0.00"), "version": latest["version"]}
    was = f"Version {change['version']} removed this line, which was {usd(change['previous_usd'])}"
    return Removal(line, f"{was} in version {change['version'] - 1}. {_why(connection, change, latest)}")


def _why(connection: DuckDBPyConnection, line: Row, latest: Row) -> str:
    """It names no other coordinator, since the line's own may read it."""
    query = """
        from marts.settlement_changes
        where trade_date = $1 and interval_start = $2 and charge = $3 and product = $4 and resource = $5
            and (resource <> '' or sc = $6 and baa = $7) and version = $8 and previous_usd is null
    """
    names = ("trade_date", "interval_start", "charge", "product", "resource", "sc", "baa", "version")
    added = sql.records(connection, query, *(line[name] for name in names))
    for name, words in (
        ("sc", "That version gave this resource's line to another coordinator."),
        ("charge_code", "That version moved it to code {}."),
        ("baa", "That version moved it to {}."),
        ("pool", "That version moved it to the pool {}."),
    ):
        if added and all(row[name] != line[name] for row in added):
            return words.format(some(sorted({row[name] for row in added})))
    party = line["resource"] or None, line["sc"]
    if lacking := gaps.lacking_at(connection, line["charge_code"], line["interval_start"], *party):
        return f"It can no longer be settled: it lacks {', '.join(lacking)}."
    if CHARGES[line["charge"]].detail is ALLOCATIONS and not latest["whole_market"]:
        return "An allocation needs the whole market, which is no longer known."
    return "Its inputs as they now stand give no amount."
