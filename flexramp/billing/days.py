"""Which trade dates are settled, and in which version."""

from dataclasses import dataclass
from datetime import date

from duckdb import DuckDBPyConnection

from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError


@dataclass(frozen=True)
class SettledDay:
    """A day's latest version, as settlement_versions describes it."""

    version: int
    lines: int
    changed_lines: int
    whole_market: bool
    closes_month: bool


def settled_days(connection: DuckDBPyConnection, dates: list[date]) -> dict[date, SettledDay]:
    """Those of `dates` that are settled. A version beyond that of the lines is from a run that was cut short."""
    found = connection.execute(
        """
        with stored as (
            select trade_date, max(version) as version from marts.settlement_lines
            where trade_date between $1 and $2 group by all
        )
        select trade_date, v.version, lines, changed_lines, whole_market, closes_month
        from marts.settlement_versions as v left join stored using (trade_date)
        where trade_date between $1 and $2 and coalesce(v.version = stored.version, lines = 0)
        order by trade_date, v.version
        """,
        (min(dates), max(dates)),
    ).fetchall()
    return {day: SettledDay(*rest) for day, *rest in found if day in dates}


def not_settled(dates: list[date]) -> FlexrampError:
    to = f" --to {dates[-1]}" if len(dates) > 1 else ""
    return FlexrampError(
        f"{trade_calendar.describe(dates)} {'are' if to else 'is'} not settled; "
        f"run `flexramp run settle --date {dates[0]}{to}` first"
    )


def on_dates(parameter: str) -> str:
    """SQL for a trade date's being in a list. The range adds nothing, but spares DuckDB the files of other periods."""
    dates = f"{parameter}::date[]"
    return f"trade_date between list_min({dates}) and list_max({dates}) and list_contains({dates}, trade_date)"
