"""Someone's statement beside ours, line by line, in exact decimals."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection

from flexramp.billing.days import not_settled, settled_days
from flexramp.tables.settlement import CHARGES
from flexramp.vocabulary.errors import FlexrampError

_THEIRS = """
    create or replace temp table their_lines as
    with given as (
        select * replace (trade_date::date as trade_date, amount_usd::decimal(38, 9) as amount_usd) from their_file
    ),
    -- A name left empty beside a resource is the one that our lines have, if they have just one.
    implied as (
        select trade_date, charge_code, resource,
            if(min(sc) = max(sc), min(sc), '') as sc, if(min(baa) = max(baa), min(baa), '') as baa
        from marts.settlement_lines
        where resource <> '' and trade_date between $first and $last and ($sc::varchar is null or sc = $sc) group by all
    )
    select trade_date, charge_code, resource, interval_start, amount_usd,
        if($by_sc, coalesce(nullif(given.sc, ''), $sc, implied.sc, ''), '') as sc,
        if($by_baa, coalesce(nullif(given.baa, ''), implied.baa, ''), '') as baa
    from given left join implied using (trade_date, charge_code, resource)
    where $sc::varchar is null or given.sc in ('', $sc)
"""
_OWNERS = """
    with unowned as (select distinct trade_date::date as trade_date, resource from their_file where sc = '' and resource <> ''),
    claims as (
        select trade_date, resource, sc, 1 as rank from marts.bill_determinants
        union all select trade_date, resource, sc, 1 from marts.market_determinants
        union all select trade_date, resource, sc, 2 from marts.settlement_lines
    )
    select arg_min(sc, rank) from claims semi join unowned using (trade_date, resource)
    where trade_date between $first and $last and sc is not null group by trade_date, resource
    union select sc from their_file where sc <> ''
"""
_PAIRS = """
    create or replace temp table paired_lines as
    with theirs as (
        select trade_date, charge_code, sc, baa, resource, interval_start, sum(amount_usd) as theirs_usd
        from their_lines group by all
    ),
    ours as (
        select trade_date, charge_code, if($by_sc, sc, '') as sc, if($by_baa, baa, '') as baa, resource, interval_start,
            sum(amount_usd) as ours_usd
        from marts.settlement_lines where list_contains($dates::date[], trade_date) and list_contains($scs, sc) group by all
    )
    select *, coalesce(theirs_usd, 0) - coalesce(ours_usd, 0) as difference_usd
    from theirs full join ours using (trade_date, charge_code, sc, baa, resource, interval_start)
"""


class SetAside(NamedTuple):
    """A code that only one side has. Its lines are counted, and not compared."""

    charge_code: int
    lines: int
    total_usd: Decimal


@dataclass(frozen=True)
class Reconciliation:
    """`differences` are those past the tolerance, largest first. Each is theirs less ours."""

    versions: dict[date, int]
    coordinators: list[str]
    codes: list[int]
    compared: int
    of_others: int  # The file's lines for coordinators that were not asked for.
    differences: pa.Table
    gross_usd: Decimal  # Of `differences`, whatever their signs.
    net_usd: Decimal
    tolerated: int
    tolerated_usd: Decimal
    not_settled: list[SetAside]
    not_in_file: list[SetAside]

    @property
    def agrees(self) -> bool:
        return self.compared > 0 and len(self.differences) == 0


def reconcile(
    connection: DuckDBPyConnection,
    lines: pd.DataFrame,
    tolerance: Decimal | None = None,
    sc: str | None = None,
    *,
    every_code: bool = False,
) -> Reconciliation:
    """Compare what `read_statement` gave with the latest version of its days. `sc` leaves everyone else out.

    A line may differ by up to `tolerance`, or by less than a cent without one. `every_code` sets no code aside.
    """
    dates = sorted(day.date() for day in lines["trade_date"].unique())
    days = settled_days(connection, dates)
    if unsettled := [day for day in dates if day not in days]:
        raise not_settled(unsettled)
    span = {"first": dates[0], "last": dates[-1]}
    keyed = {f"by_{name}": bool((lines[name] != "").any()) for name in ("sc", "baa")}
    connection.register("their_file", lines)
    scs = [sc] if sc is not None else _coordinators(connection, span)
    connection.execute(_THEIRS, span | keyed | {"sc": sc})
    connection.execute(_PAIRS, keyed | {"dates": dates, "scs": scs})
    connection.unregister("their_file")

    settled = _settled_codes(connection, dates, whole_market=all(day.whole_market for day in days.values()))
    unknown = [code for code in _by_code(connection, "theirs_usd") if code.charge_code not in settled]
    in_file = set(map(int, lines["charge_code"].unique()))
    absent = [code for code in _by_code(connection, "ours_usd") if code.charge_code not in in_file]
    if every_code:
        unknown, absent = [], []
    else:
        connection.execute(
            "delete from paired_lines where not list_contains(?::bigint[], charge_code)", [sorted(settled & in_file)]
        )

    past = "abs(difference_usd) " + (">= 0.01" if tolerance is None else f"> {tolerance:f}")
    [(codes, compared, gross, net, tolerated, tolerated_usd, kept)] = connection.execute(
        f"""
        select list(distinct charge_code order by charge_code), count(*),
            sum(if({past}, abs(difference_usd), 0)), sum(if({past}, difference_usd, 0)),
            count(*) filter (difference_usd <> 0 and not {past}), sum(if({past}, 0, abs(difference_usd))),
            (select count(*) from their_lines)
        from paired_lines
        """
    ).fetchall()
    differences = connection.sql(
        f"""
        select case when ours_usd is null then 'extra' when theirs_usd is null then 'missing' else 'differs' end as status,
            charge_code, sc, baa, resource, interval_start, theirs_usd, ours_usd, difference_usd
        from paired_lines where {past} order by abs(difference_usd) desc, charge_code, sc, baa, resource, interval_start
        """
    ).to_arrow_table()
    return Reconciliation(
        versions={day: found.version for day, found in days.items()},
        coordinators=scs,
        codes=codes or [],
        compared=compared,
        of_others=len(lines) - kept,
        differences=differences,
        gross_usd=gross or Decimal(0),
        net_usd=net or Decimal(0),
        tolerated=tolerated,
        tolerated_usd=tolerated_usd or Decimal(0),
        not_settled=unknown,
        not_in_file=absent,
    )


def _coordinators(connection: DuckDBPyConnection, span: dict[str, date]) -> list[str]:
    if found := sorted(sc for (sc,) in connection.execute(_OWNERS, span).fetchall()):
        return found
    raise FlexrampError("the file names no coordinator, nor any resource that was settled; say whose it is with --sc")


def _settled_codes(connection: DuckDBPyConnection, dates: list[date], *, whole_market: bool) -> set[int]:
    """With the whole market known, a code with no lines was settled too: at nothing."""
    query = "select distinct charge_code from marts.settlement_lines where list_contains(?::date[], trade_date)"
    codes = {code for (code,) in connection.execute(query, [dates]).fetchall()}
    if whole_market:
        query = "select charge, arg_max(charge_code, effective_date) from marts.charge_codes where effective_date <= ? group by 1"
        replaced = dict(connection.execute(query, [dates[-1]]).fetchall())
        codes |= {replaced.get(name, charge.code) for name, charge in CHARGES.items()}
    return codes


def _by_code(connection: DuckDBPyConnection, side: str) -> list[SetAside]:
    query = f"select charge_code, count(*), sum({side}) from paired_lines where {side} <> 0 group by 1 order by 1"
    return [SetAside(*row) for row in connection.execute(query).fetchall()]
