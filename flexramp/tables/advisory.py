"""What the advisory day-ahead runs publish. They have marts of their own, so that no total mixes them with binding results."""

from dataclasses import replace

from flexramp.tables.columns import TRADE_DATE, text
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.schema import Column, Table

ADVISORY_RUNS = ("2da", "3da")
_KINDS = (
    "awards",
    "prices",
    "commitments",
    "shadow_prices",
    "relaxations",
    "baa_balances",
    "zone_procurement",
    "market_runs",
    "market_audit",
    "market_notices",
)
_OWN_COLUMNS = {
    "trade_date": TRADE_DATE.but(description="D+1, whose day-ahead market the run follows"),
    "market_run": text("market_run", "2da clears D+2, the day after trade_date, and 3da D+3", choices=ADVISORY_RUNS),
}


def _column(column: Column) -> Column:
    if column.name == "notice":
        return column.but(choices=(*column.choices, "trade_date_repeated", "not_run"))
    return _OWN_COLUMNS.get(column.name, column)


def _advisory(kind: str) -> Table:
    return replace(
        DAY_AHEAD[kind],
        name=f"advisory_{kind}",
        description=f"As `{kind}`, for the advisory runs of D+2 and D+3. Nothing in it is binding or settled.",
        columns=tuple(map(_column, DAY_AHEAD[kind].columns)),
        part_of="",
    )


ADVISORY = {kind: _advisory(kind) for kind in _KINDS}
