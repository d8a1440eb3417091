"""Someone's statement beside ours, line by line, in exact decimals."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection

from flexramp.billing import gaps
from flexramp.billing.days import not_settled, on_dates, settled_days
from flexramp.tables.marts import MARTS
from flexramp.tables.settlement import CHARGES
from flexramp.vocabulary.errors import FlexrampError

# The portal's marts have the stored columns alone, so the length is worked out here.
_WITH_LENGTHS = MARTS["settlement_lines"].query(["select trade_date, charge_code, charge from marts.settlement_lines"])
_THEIRS = f"""
    create or replace temp table their_lines as
    with given as (
        select * replace (trade_date::date as trade_date, amount_usd::decimal(38, 9) as amount_usd) from their_file
    ),
    -- Lines that are finer than ours are added up to our interval.
    lengths as (
        select trade_date, charge_code, min(interval_minutes) * 60000000 as length_us from ({_WITH_LENGTHS})
        where trade_date between $first and $last group by all having min(interval_minutes) <= 60
    ),
    -- A name left empty beside a resource is the one that our lines have, if they have just one.
    implied as (
        select trade_date, charge_code, resource,
            if(min(sc) = max(sc), min(sc), '') as sc, if(min(baa) = max(baa), min(baa), '') as baa
        from marts.settlement_lines
        where resource <> '' and trade_date between $first and $last and ($sc::varchar is null or sc = $sc) group by all
    )
    select trade_date, charge_code, resource, amount_usd, interval_start as their_start,
        make_timestamptz(epoch_us(interval_start) // coalesce(length_us, 1) * coalesce(length_us, 1)) as interval_start,
        if($by_sc, coalesce(nullif(given.sc, ''), $sc, implied.sc, ''), '') as sc,
        if($by_baa, coalesce(nullif(given.baa, ''), implied.baa, ''), '') as baa
    from given left join implied using (trade_date, charge_code, resource) left join lengths using (trade_date, charge_code)
    where $sc::varchar is null or given.sc in ('', $sc)
"""
_OWNERS = """
    with unowned as (select distinct trade_date::date as trade_date, resource from their_file where sc = '' and resource <> ''),
    claims as (
        select trade_date, resource, sc, 1 as rank from marts.bill_determinants
        union all select trade_date, resource, sc, 1 from marts.market_determinants
        union all select trade_date, resource, sc, 1 from marts.participant_determinants
        union all select trade_date, resource, sc, 2 from marts.settlement_lines
    )
    select arg_min(sc, rank) from claims semi join unowned using (trade_date, resource)
    where trade_date between $first and $last and sc is not null group by trade_date, resource
    union select sc from their_file where sc <> ''
"""
_PAIRS = f"""
    create or replace temp table paired_lines as
    with theirs as (
        select trade_date, charge_code, sc, baa, resource, interval_start, sum(amount_usd) as theirs_usd,
            count(distinct their_start) as parts
        from their_lines group by all
    ),
    ours as (
        select trade_date, charge_code, if($by_sc, sc, '') as sc, if($by_baa, baa, '') as baa, resource, interval_start,
            sum(amount_usd) as ours_usd
        from marts.settlement_lines where {on_dates("$dates")} and list_contains($scs, sc) group by all
    )
    select *, coalesce(theirs_usd, 0) - coalesce(ours_usd, 0) as difference_usd
    from theirs full join ours using (trade_date, charge_code, sc, baa, resource, interval_start)
"""

# What our side of each difference rests on. The amount is a quantity times a price, so either could explain the file's.
# A file may name any resource, so the working is only that of the coordinators who are compared.
_DIFFERENCES = """
    with differing as (from paired_lines where {past}),
    working as (
        select charge_code, resource, interval_start, any_value(quantity_mwh) as quantity, any_value(price) as price
        from (
            select trade_date, charge, resource, interval_start, quantity_mwh, price from marts.energy_settlement
            union all select trade_date, charge, resource, interval_start, quantity_mwh, price from marts.service_settlement
        )
        semi join differing using (trade_date, resource, interval_start)
        join marts.settlement_lines using (trade_date, charge, resource, interval_start)
        where trade_date between $first and $last and list_contains($scs::varchar[], settlement_lines.sc)
        group by all having count(*) = 1
    ),
    gaps as (
        select differing.charge_code, differing.resource, differing.interval_start,
            string_agg(distinct lacks, ', ' order by lacks) as lacks, bool_or(assumption is null) as is_unsettled
        from differing join marts.settlement_gaps as gaps using (trade_date, charge_code, resource)
        where gaps.trade_date between $first and $last and list_contains($scs::varchar[], gaps.sc)
            and gaps.interval_start <= differing.interval_start and differing.interval_start < gaps.interval_end
        group by all
    )
    select case when ours_usd is null then 'extra' when theirs_usd is null then 'missing' else 'differs' end as status,
        charge_code, sc, baa, resource, interval_start, theirs_usd, ours_usd, difference_usd,
        concat_ws(
            '; ',
            if(is_unsettled, 'not settled: it lacks ', 'rests on an assumption: it lacks ') || lacks,
            'ours is ' || round(quantity::double, 4) || ' MWh at $' || price::double,
            'the file''s needs ' || round(-theirs_usd / nullif(price, 0), 4) || ' MWh, or $'
            || round(-theirs_usd / nullif(quantity, 0), 2)
        ) as detail
    from differing
    left join working using (charge_code, resource, interval_start)
    left join gaps using (charge_code, resource, interval_start)
    order by abs(difference_usd) desc, charge_code, sc, baa, resource, interval_start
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
    gaps: tuple[str, ...] = ()  # Why codes of the file, or some of their lines, were not settled.

    @property
    def agrees(self) -> bool:
        return self.compared > 0 and len(self.differences) == 0


def read_tolerance(text: str, field: str) -> Decimal:
    """`field` is what the user knows it by."""
    if not re.fullmatch(r"\$?(\d{1,15}(\.\d{0,9})?|\.\d{1,9})", text):
        raise FlexrampError(f"{field} {text!r} is not an amount of zero or more, like 0.05")
    return Decimal(text.lstrip("$"))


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
    # Each of several parts was rounded, and so was our whole.
    past = f"({past} and abs(difference_usd) > if(parts > 1, 0.005 * (parts + 1), 0))"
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
        _DIFFERENCES.format(past=past), params={"first": min(days), "last": max(days), "scs": scs}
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
        gaps=tuple(note for name in scs for note in gaps.notes(connection, dates, sc=name, codes=sorted(in_file))),
    )


def _coordinators(connection: DuckDBPyConnection, span: dict[str, date]) -> list[str]:
    if found := sorted(sc for (sc,) in connection.execute(_OWNERS, span).fetchall()):
        return found
    raise FlexrampError("the file names no coordinator, nor any resource that was settled; say whose it is with --sc")


def _settled_codes(connection: DuckDBPyConnection, dates: list[date], *, whole_market: bool) -> set[int]:
    """With the whole market known, a code with no lines was settled too: at nothing."""
    query = f"select distinct charge_code from marts.settlement_lines where {on_dates('$1')}"
    codes = {code for (code,) in connection.execute(query, [dates]).fetchall()}
    if whole_market:
        query = "select charge, arg_max(charge_code, effective_date) from marts.charge_codes where effective_date <= ? group by 1"
        replaced = dict(connection.execute(query, [dates[-1]]).fetchall())
        codes |= {replaced.get(name, charge.code) for name, charge in CHARGES.items()}
    return codes


def _by_code(connection: DuckDBPyConnection, side: str) -> list[SetAside]:
    query = f"select charge_code, count(*), sum({side}) from paired_lines where {side} <> 0 group by 1 order by 1"
    return [SetAside(*row) for row in connection.execute(query).fetchall()]
