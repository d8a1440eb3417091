"""What `flexramp run settle` prints."""

from collections.abc import Iterator
from datetime import date

from duckdb import DuckDBPyConnection

from flexramp.billing import gaps
from flexramp.billing.codes import description
from flexramp.billing.days import SettledDay, on_dates, settled_days
from flexramp.billing.stand_ins import stand_ins
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.tables.settlement import DETERMINANTS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import counted, some, spans, usd
from orchestration.cli.output import print_notes, print_rows


def settle(home: Home, first: date, last: date) -> None:
    dates = trade_calendar.days(first, last)
    with catalog.connect(home) as connection:
        totals = connection.execute(
            """
            select charge_code, list(charge), sum(lines), sum(payments), sum(net - payments), sum(net)
            from (
                select charge_code, charge, count(*) as lines, sum(least(amount_usd, 0.0)) as payments,
                    sum(amount_usd) as net
                from marts.settlement_lines where trade_date between ? and ? group by all
            ) group by all order by charge_code
            """,
            (first, last),
        ).fetchall()
        print(f"\nSettlement for {trade_calendar.describe(dates)}; payments are negative")
        print_rows(
            ["code", "description", "lines", "payments_usd", "charges_usd", "net_usd"],
            [(code, description(charges), *amounts) for code, charges, *amounts in totals],
        )
        days = settled_days(connection, dates)
        print()
        print_notes(
            [
                *_versions(days),
                *_pools(connection, [day for day in days if days[day].whole_market]),
                *_months(connection, dates),
                *_part_of_the_market(connection, [day for day in days if not days[day].whole_market]),
                *stand_ins(connection, first, last),
                *_unused_awards(connection, [day for day in days if days[day].whole_market]),
                *gaps.of_gaps(connection, dates),
            ]
        )


def _versions(days: dict[date, SettledDay]) -> Iterator[str]:
    if original := [day for day in days if days[day].version == 1]:
        yield f"{spans(original)}: version 1."
    for day, settled in days.items():
        if settled.version > 1:
            changed = counted(settled.changed_lines, "line")
            yield f"{day}: version {settled.version}, which changed {changed} (see marts.settlement_changes)."


def _pools(connection: DuckDBPyConnection, dates: list[date]) -> Iterator[str]:
    pools = connection.execute(
        f"""
        select trade_date, product, pool, unallocated_usd, neutrality_usd, payments_usd + charges_usd + neutrality_usd
        from marts.settlement_pools where {on_dates("$1")} order by all
        """,
        (dates,),
    ).fetchall()
    if pools:
        balanced, rounding = sum(pool[5] == 0 for pool in pools), max(abs(pool[4]) for pool in pools)
        yield f"Pools that add to $0.00: {balanced:,} of {len(pools):,}. The largest rounding is {usd(rounding)}."
    if kept := [f"{usd(amount)} of {product} in {pool} on {day}" for day, product, pool, amount, *_ in pools if amount]:
        yield f"Unallocated, since there is nobody to charge: {some(kept)} (see marts.settlement_pools)."


def _months(connection: DuckDBPyConnection, dates: list[date]) -> Iterator[str]:
    ends = sorted({trade_calendar.month_of(day)[-1] for day in dates})
    for day, settled in settled_days(connection, ends).items():
        if settled.closes_month:
            yield f"{day:%B %Y} is closed: version {settled.version} of {day} holds its re-allocation."


def _part_of_the_market(connection: DuckDBPyConnection, dates: list[date]) -> Iterator[str]:
    if not dates:
        return
    yield (
        f"The determinants for {spans(dates)} are not the whole market's, "
        "so allocations were skipped and the balance was not checked."
    )
    rtd, earlier = (
        [name for name, known in DETERMINANTS.items() if known.term in terms]
        for terms in (("rtd_movement", "filtered_movement"), ("fmm_movement", "schedule_movement"))
    )
    unsettled = connection.execute(
        f"""
        select distinct resource from marts.bill_determinants where {on_dates("$1")}
        group by trade_date, resource
        having bool_or(list_contains($2, name) and value <> 0) and not bool_or(list_contains($3, name))
        order by resource
        """,
        (dates, rtd, earlier),
    ).fetchall()
    if unsettled:
        yield (
            f"Forecasted movement (7070) was not settled for {some(name for (name,) in unsettled)}, which had RTD "
            f"movement but no FMM or schedule movement. To settle it, give {' or '.join(earlier)}, even as 0."
        )


def _unused_awards(connection: DuckDBPyConnection, dates: list[date]) -> Iterator[str]:
    query = f"""
        select trade_date from marts.reported_awards where {on_dates("$1")}
        intersect select trade_date from marts.settled_energy where {on_dates("$1")} order by 1
    """
    if unused := [day for (day,) in connection.execute(query, (dates,)).fetchall()]:
        yield (
            f"The reported awards for {spans(unused)} were not used, since this home's own market cleared then. "
            "Settle them in a home with no network."
        )
