"""What the commands print once their work is done."""

import textwrap
from datetime import date
from typing import Any

from duckdb import DuckDBPyConnection

from flexramp.ingestion.report import IngestReport, WithdrawalReport
from flexramp.stages.staleness import now_stale, stale_after, stale_stages
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.terms import MARKETS
from orchestration.cli import cautions, publication, sufficiency
from orchestration.cli.billing.summary import settle
from orchestration.cli.output import print_notes, print_rows
from orchestration.cli.stand_ins import stand_in_notes


def show(connection: DuckDBPyConnection, title: str, query: str, *parameters: Any) -> None:
    result = connection.execute(query, parameters)
    print(f"\n{title}")
    print_rows([column[0] for column in result.description], result.fetchall())


def after_ingest(home: Home, report: IngestReport | None = None) -> list[str]:
    lines = staleness_after(home, report)
    if home.holds_sample:
        lines.append("This home holds the synthetic demo system too. Use --home to keep your own data apart.")
    return lines


def staleness_after(home: Home, report: IngestReport | WithdrawalReport | None) -> list[str]:
    """With no report, all that is stale, whatever the cause."""
    every = (day for _, day, _ in stale_stages(home))
    stale = stale_after(home, report.changed, report.preview) if report else sorted(set(every))
    if not stale:
        return []
    if report and report.preview:
        return [f"It would leave stale: {now_stale(stale)}."]
    to = f" --to {stale[-1]}" if len(stale) > 1 else ""
    return [f"Now stale: {now_stale(stale)}. Run `flexramp run all --date {stale[0]}{to}`."]


def requirements(home: Home, first: date, last: date) -> None:
    """The requirements by market and BAA, and who has none. It is a failure if nobody has one."""
    with catalog.connect(home) as connection:
        skipped = connection.execute(
            """
            with by_baa as (
                select market, reason, baa, count(*) as days
                from marts.requirement_status where trade_date between ? and ? and reason is not null group by all
            )
            select market, reason, days, string_agg(baa, ', ' order by baa) from by_baa group by all order by all
            """,
            (first, last),
        ).fetchall()
        reasons = "".join(
            "\n"
            + textwrap.fill(
                f"{market}, {reason}{f' ({days} days)' if last > first else ''}: {baas}",
                100,
                initial_indent="  ",
                subsequent_indent="    ",
            )
            for market, reason, days, baas in skipped
        )
        dates = trade_calendar.describe(trade_calendar.days(first, last))
        if not connection.execute("from marts.requirements where trade_date between ? and ?", (first, last)).fetchone():
            raise FlexrampError(f"no BAA has a requirement for {dates}{reasons or '; ingest forecasts first'}")
        show(
            connection,
            f"Requirements for {dates}, in MW",
            """
            with notes as (
                select market, baa, nullif(concat_ws('; ',
                    if(bool_or(basis = 'actual'), 'based on actuals', null),
                    'no ' || any_value(zero_fuels) || ' reported'), '') as note
                from marts.requirement_status where trade_date between $1 and $2 group by all
            ),
            by_run as (
                select market, baa, forecast_run, count(*) // 2 as intervals, min(interval_start) as first_start
                from marts.requirements where trade_date between $1 and $2 group by all
            ),
            runs as (
                select market, baa, if(count(*) = 1, any_value(forecast_run),
                    string_agg(forecast_run || ' (' || intervals || ')', ', ' order by first_start)) as rests_on
                from by_run group by market, baa
            ),
            members as (
                select market, area as baa, string_agg(distinct baa, ' + ' order by baa) as members
                from marts.area_members where trade_date between $1 and $2 group by all
            )
            select
                market, baa, count(*) // 2 as intervals,
                round(avg(requirement_mw) filter (direction = 'up'), 1) as mean_up,
                round(max(requirement_mw) filter (direction = 'up'), 1) as peak_up,
                round(avg(requirement_mw) filter (direction = 'down'), 1) as mean_down,
                round(max(requirement_mw) filter (direction = 'down'), 1) as peak_down,
                rests_on as forecast_run, concat_ws('; ', members,
                    if(arg_max(bound_by, requirement_mw) filter (direction = 'up') = 'max_threshold',
                        'peak up is only the cap', null),
                    if(arg_max(bound_by, requirement_mw) filter (direction = 'down') = 'max_threshold',
                        'peak down is only the cap', null),
                    if(bool_or(model_source = 'published'), 'on published models', null), note) as note
            from marts.requirements join runs using (market, baa)
                left join notes using (market, baa) left join members using (market, baa)
            where trade_date between $1 and $2
            group by market, baa, rests_on, members, note order by market, members is not null, baa
            """,
            first,
            last,
        )
        query = "select distinct market, forecast_run from marts.requirements where trade_date between ? and ?"
        runs = connection.execute(query, (first, last)).fetchall()
        stand_ins = stand_in_notes(connection, first, last)
    if stand_ins:
        print()
        print_notes(stand_ins)
    if any(run not in {None, MARKETS[market].forecast_run} for market, run in runs):
        print("\nWhere there is no advisory forecast, the best other run stands in. Ingest one, and run this again.")
    if reasons:
        print(f"\nSkipped, wholly or in part:{reasons}")


_ADVISORY = """
    select market_run, product, round(sum(award_mw), 1) as awarded_mwh,
        round(sum(award_mw * price) / sum(award_mw), 2) as mean_price, round(max(price), 2) as highest_price
    from marts.advisory_awards where trade_date between ? and ? and product in ('energy', 'iru', 'ird') and award_mw > 0
    group by market_run, product order by market_run, product
"""


def day_ahead(home: Home, first: date, last: date) -> None:
    with catalog.connect(home) as connection:
        show(
            connection,
            f"Day-ahead market for {trade_calendar.describe(trade_calendar.days(first, last))}",
            """
            select market_run, product, round(sum(award_mw), 1) as awarded_mwh,
                round(sum(award_mw * price) / sum(award_mw), 2) as mean_price, round(max(price), 2) as highest_price
            from marts.awards where trade_date between ? and ? and market_run in ('ifm', 'ruc') and award_mw > 0
            group by market_run, product order by market_run, product <> 'energy', product
            """,
            first,
            last,
        )
        show(
            connection,
            "Passes",
            """
            with costs as (
                select market_run, sum(start_up_cost_usd + greatest(min_load_cost_usd, 0) + greatest(energy_cost_usd, 0)
                    + capacity_cost_usd) as cost
                from marts.commitments where trade_date between $1 and $2 group by all
            ),
            events as (
                select market_run, trade_date, 'binding' as what from marts.shadow_prices
                where constraint_name like 'flow%'
                union all select market_run, trade_date, 'mitigated' from marts.mitigated_bids
                union all select market_run, trade_date, 'relaxed' from marts.relaxations
            ),
            counts as (
                select market_run, count_if(what = 'binding') as binding, count_if(what = 'mitigated') as mitigated,
                    count_if(what = 'relaxed') as relaxed
                from events where trade_date between $1 and $2 group by all
            )
            select market_run, round(any_value(cost)) as supply_cost_usd, round(100 * max(gap), 2) as gap_percent,
                bool_or(timed_out) as timed_out, string_agg(distinct stopped_by, ', ' order by stopped_by) as stopped_by,
                coalesce(any_value(binding), 0) as binding_flow_limits,
                coalesce(any_value(mitigated), 0) as mitigated_bids, coalesce(any_value(relaxed), 0) as relaxations
            from marts.market_runs join costs using (market_run) left join counts using (market_run)
            where trade_date between $1 and $2 and market_run in ('ifm_mpm', 'ifm', 'ruc_mpm', 'ruc')
            group by market_run order by market_run[:3], market_run desc
            """,
            first,
            last,
        )
        if connection.execute(f"select count(*) from ({_ADVISORY})", (first, last)).fetchall()[0][0]:
            show(connection, "Advisory runs for the following days, which are not binding", _ADVISORY, first, last)
        actions = connection.execute(
            "select count(*), action from marts.bid_changes where trade_date between ? and ? group by all order by 2",
            (first, last),
        ).fetchall()
    changes = ", ".join(f"{count:,} {action}" for count, action in actions) or "none changed"
    cautions.show(home, ("ifm", "ruc"), first, last)
    print(f"\nEvery pass passed the audit. Bid segments: {changes} (see marts.bid_changes).")


def real_time(home: Home, first: date, last: date) -> None:
    with catalog.connect(home) as connection:
        show(
            connection,
            f"Real-time market for {trade_calendar.describe(trade_calendar.days(first, last))}",
            """
            with intervals as (
                select market_run, product, interval_start, avg(price) as mean, max(price) as top,
                    max(price) - min(price) as spread,
                    epoch(interval_start)::bigint // if(market_run = 'hasp', 3600, 1) as run  -- HASP prices a whole hour.
                from marts.prices
                where trade_date between $1 and $2 and market_run in ('hasp', 'stuc', 'fmm', 'rtd')
                    and node_type = 'bus'
                group by all
            ),
            awarded as (
                select market_run, product, sum(greatest(award_mw, 0)) as mw
                from marts.awards where trade_date between $1 and $2 group by all
            )
            select market_run, product, count(distinct run) as runs, round(any_value(mw) / count(*), 1) as mean_mw,
                round(avg(mean), 2) as mean_price, round(max(top), 2) as highest_price,
                count(distinct run) filter (spread > 0.01) as runs_with_price_by_location
            from intervals left join awarded using (market_run, product)
            group by market_run, product order by runs, market_run, product
            """,
            first,
            last,
        )
        show(
            connection,
            "RTD intervals outside the pass group",
            """
            select baa, product, status, count(*) as intervals from marts.ramp_requirements
            where trade_date between ? and ? and market_run = 'rtd' and status <> 'passed' group by all order by all
            """,
            first,
            last,
        )
        [(relaxed,)] = connection.execute(
            "select count(distinct interval_start) from marts.relaxations "
            "where market_run = 'rtd' and trade_date between ? and ?",
            (first, last),
        ).fetchall()
    cautions.show(home, ("hasp", "stuc", "fmm", "rtd"), first, last)
    print(f"\nEvery run passed the audit. RTD relaxed a constraint in {relaxed} intervals (see marts.relaxations).")


OF_STAGE = {
    "requirements": requirements,
    "day-ahead": day_ahead,
    "sufficiency": sufficiency.summary,
    "real-time": real_time,
    "settle": settle,
    "publish": publication.summary,
}
