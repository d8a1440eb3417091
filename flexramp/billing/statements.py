"""A coordinator's statement for a day or a month, in any version."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from flexramp.billing import gaps
from flexramp.billing.codes import description
from flexramp.billing.days import not_settled, on_dates, settled_days
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import spans

# A version is the latest lines with every later change undone. `present` counts the lines that it had.
_PARTS = f"""
    with wanted as (
        select unnest($dates::date[]) as trade_date, unnest($shown::bigint[]) as shown, unnest($latest::bigint[]) as latest
    ),
    changes as (
        select *, coalesce(current_usd, 0) - coalesce(previous_usd, 0) as change_usd
        from marts.settlement_changes join wanted using (trade_date)
        where {on_dates("$dates")} and version between shown and latest
    ),
    parts as (
        select * exclude (amount_usd), amount_usd as current_usd, 0 as net_usd, 1 as present
        from marts.settlement_lines join wanted using (trade_date) where {on_dates("$dates")}
        union all by name
        select * exclude (current_usd), -change_usd as current_usd, 0 as net_usd,
            (previous_usd is not null)::int - (current_usd is not null)::int as present
        from changes where version > shown
        union all by name
        select * exclude (current_usd), 0 as current_usd, change_usd as net_usd, 1 as present
        from changes where version = shown
    ),
    rows as (
        select trade_date, shown as version, sc, charge_code, baa, resource, interval_start,
            sum(current_usd)::decimal(18, 2) as current_usd,
            if(shown = 1, sum(current_usd), sum(net_usd))::decimal(18, 2) as net_usd
        from parts where $sc::varchar is null or sc = $sc
        group by trade_date, shown, sc, charge_code, baa, resource, interval_start having sum(present) > 0
    )
"""


@dataclass(frozen=True)
class Period:
    """The version to show of each settled day, and its latest."""

    shown: dict[date, int]
    latest: dict[date, int]
    unsettled: list[date]
    unallocated: list[date]  # Settled without the whole market.

    def notes(self) -> list[str]:
        notes = [
            f"Version {version}: {spans(day for day in self.shown if self.shown[day] == version)}."
            for version in sorted(set(self.shown.values()))
        ]
        for dates, words in (
            ([day for day in self.shown if self.shown[day] < self.latest[day]], "A later version exists for"),
            (self.unsettled, "Incomplete. Not settled, and so left out:"),
            (self.unallocated, "Allocations need the whole market, so there are none for"),
        ):
            notes += [f"{words} {spans(dates)}."] if dates else []
        return notes


class CodeTotal(NamedTuple):
    charge_code: int
    description: str
    lines: int
    previous_usd: Decimal
    current_usd: Decimal
    net_usd: Decimal


@dataclass(frozen=True)
class Statement:
    """`lines` has a row per trade date, code, BAA, resource and interval. Previous is the day's version before."""

    sc: str
    period: Period
    lines: pa.Table
    totals: list[CodeTotal]
    gaps: tuple[str, ...] = ()  # What it leaves out or assumes, for want of an input.


def period(connection: DuckDBPyConnection, dates: list[date], version: int | None = None) -> Period:
    """Versions are counted by day, so a day that has not reached `version` is shown in its latest."""
    days = settled_days(connection, dates)
    if not days:
        raise not_settled(dates)
    latest = {day: settled.version for day, settled in days.items()}
    if version is not None and not 1 <= version <= max(latest.values()):
        raise FlexrampError(f"there is no version {version} of {spans(days)}; the latest is {max(latest.values())}")
    shown = {day: min(last, version or last) for day, last in latest.items()}
    query = f"select trade_date, version from marts.settlement_versions where {on_dates('$1')} and not whole_market"
    partial = connection.execute(query, [list(days)])
    unallocated = sorted(day for day, number in partial.fetchall() if shown.get(day) == number)
    return Period(shown, latest, [day for day in dates if day not in days], unallocated)


def _query(connection: DuckDBPyConnection, query: str, days: Period, sc: str | None) -> DuckDBPyRelation:
    versions = {"dates": list(days.shown), "shown": list(days.shown.values()), "latest": list(days.latest.values())}
    return connection.sql(_PARTS + query, params=versions | {"sc": sc})


def coordinators(connection: DuckDBPyConnection, days: Period) -> list[str]:
    """Those with a line on their statement."""
    return [sc for (sc,) in _query(connection, "select distinct sc from rows order by sc", days, None).fetchall()]


def statement(connection: DuckDBPyConnection, sc: str, days: Period) -> Statement:
    totals, notes = code_totals(connection, sc, days), gap_notes(connection, sc, days)
    return Statement(sc, days, lines(connection, sc, days), totals, notes)


def gap_notes(connection: DuckDBPyConnection, sc: str | None, days: Period) -> tuple[str, ...]:
    """Gaps are known only of a day's latest version."""
    return tuple(gaps.notes(connection, [day for day in days.shown if days.shown[day] == days.latest[day]], sc=sc))


def lines(connection: DuckDBPyConnection, sc: str, days: Period, code: int | None = None) -> pa.Table:
    """A statement's lines, or those of one code."""
    query = f"""
        select * exclude (current_usd, net_usd), current_usd - net_usd as previous_usd, current_usd, net_usd
        from rows where {"true" if code is None else f"charge_code = {code:d}"}
        order by trade_date, charge_code, baa, resource, interval_start
    """
    return _query(connection, query, days, sc).to_arrow_table()


def code_totals(connection: DuckDBPyConnection, sc: str, days: Period) -> list[CodeTotal]:
    totals = _query(
        connection,
        """
        , charges as (select charge_code, list(distinct charge) as charges from parts where sc = $sc group by all)
        select charge_code, any_value(charges), count(*), sum(current_usd - net_usd), sum(current_usd), sum(net_usd)
        from rows join charges using (charge_code) group by charge_code order by charge_code
        """,
        days,
        sc,
    ).fetchall()
    return [CodeTotal(code, description(charges), *rest) for code, charges, *rest in totals]
