"""What `flexramp run sufficiency` prints."""

import sys
from datetime import date

from duckdb import DuckDBPyConnection

from flexramp.library.results import require_a_test
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import spans
from orchestration.cli import cautions
from orchestration.cli.output import print_notes, print_rows

_MOST_SHOWN = 12
_CLOCK = f"strftime(timezone('{trade_calendar.ZONE}', interval_start), if($1 = $2, '%H:%M', '%m-%d %H:%M')) as clock"
_FINAL = f"""
    with every as (
        select 1 as place, 'balancing' as test, 'both' as direction, * from marts.balancing_tests
        union all by name select 2 as place, 'capacity' as test, * from marts.capacity_tests
        union all by name select 3 as place, 'flexible_ramp' as test, * from marts.flexible_ramp_tests
    ),
    final as (select *, {_CLOCK} from every where trade_date between $1 and $2 and minutes_before = 40)
"""
_EVERY_TEST = f"""{_FINAL}
    select * exclude (place) from every where trade_date between $1 and $2
    order by place, interval_start, baa, direction desc, minutes_before desc
"""
_TOTALS = f"""{_FINAL}
    select baa, test, direction, count(*) filter (passed) as passed, count(*) filter (not passed) as failed,
        count(*) filter (passed is null) as undecided, round(min(margin_mw), 2) as least_margin_mw,
        first(clock order by margin_mw, interval_start) as "at",
        round(100 * max(chance_of_failing))::integer as highest_chance_percent,
        string_agg(distinct forecast_run, ', ' order by forecast_run) as forecast
    from final group by baa, place, test, direction order by baa, place, direction desc
"""
_FAILURES = f"""{_FINAL}
    select baa, first(clock order by interval_start)[:-3] || '00' as hour, test, direction, count(*) as intervals,
        round(max(cure_mw), 2) as cure_mw, first(cure order by cure_mw desc, interval_start) as cure
    from final where not passed group by baa, date_trunc('hour', interval_start), place, test, direction
    order by test = 'balancing', date_trunc('hour', interval_start), baa, place, direction desc
"""
_AT_RISK = f"""{_FINAL}
    select baa, clock as "at", test, direction, round(margin_mw, 2) as margin_mw,
        round(100 * chance_of_failing)::integer as chance_percent
    from final where passed and chance_of_failing >= 0.05
    qualify row_number() over (partition by baa, test, direction order by chance_of_failing desc, interval_start) = 1
    order by chance_of_failing desc, baa, place, direction desc
"""
_OVERLOADS = f"""
    select element, contingency, count(*) as intervals, round(max(-margin_mw), 2) as most_over_mw,
        first(clock order by margin_mw, interval_start) as "at"
    from (select *, {_CLOCK} from marts.feasibility_tests where trade_date between $1 and $2 and overloaded)
    group by element, contingency order by most_over_mw desc, element, contingency
"""
_WITHOUT_A_CHANCE = f"""{_FINAL}
    select string_agg(distinct baa, ', ' order by baa), chance_basis from final
    where chance_of_failing is null and uncertainty_source is distinct from 'none' group by chance_basis order by all
"""
_NOTICES = """
    select detail, list(trade_date order by trade_date) from marts.sufficiency_notices
    where trade_date between $1 and $2 group by detail order by min(subject), min(notice), detail
"""


def report(home: Home, first: date, last: date, output_format: str) -> None:
    """The summary, or every test as data, with the notices on the error stream."""
    require_a_test(Store(home), first, last)
    if output_format == "table":
        summary(home, first, last)
    else:
        with catalog.connect(home) as connection:
            result = connection.execute(_EVERY_TEST, (first, last))
            print_rows([column[0] for column in result.description], result.fetchall(), output_format)
            print_notes(_notices(connection, first, last), sys.stderr)
    cautions.show_findings(home, "sufficiency", first, last, None if output_format == "table" else sys.stderr)


def _notices(connection: DuckDBPyConnection, first: date, last: date) -> list[str]:
    days = trade_calendar.days(first, last)
    return [
        *(
            f"Notice{'' if dates == days else f' for {spans(dates)}'}: {detail}."
            for detail, dates in connection.execute(_NOTICES, (first, last)).fetchall()
        ),
        *(
            f"The chance of failing is unknown for {baas}: {reason}."
            for baas, reason in connection.execute(_WITHOUT_A_CHANCE, (first, last)).fetchall()
        ),
    ]


def summary(home: Home, first: date, last: date) -> None:
    days = trade_calendar.days(first, last)
    with catalog.connect(home) as connection:

        def show(title: str, query: str, most: int | None = _MOST_SHOWN) -> bool:
            result = connection.execute(query, (first, last))
            if rows := result.fetchall():
                print(f"\n{title}")
                print_rows([column[0] for column in result.description], rows[:most])
                if most and len(rows) > most:
                    print(f"There are {len(rows) - most} more.")
            return bool(rows)

        show(f"Sufficiency tests for {trade_calendar.describe(days)}, at T-40. Times are Pacific", _TOTALS, None)
        show("Failures, and what would cure the worst of each hour", _FAILURES)
        show("Passes that past forecast errors would most often have failed", _AT_RISK)
        has_overloads = show("Overloads in the feasibility test, which do not make a BAA fail", _OVERLOADS)
        has_flows = connection.execute(
            "from marts.feasibility_tests where trade_date between $1 and $2 limit 1", (first, last)
        ).fetchall()
        notes = ["The feasibility test finds no overload."] if has_flows and not has_overloads else []
        notes += _notices(connection, first, last)
    print()
    print_notes(
        [
            *notes,
            "Every term is in marts.balancing_tests, capacity_tests, flexible_ramp_tests and sufficiency_resources.",
        ]
    )
