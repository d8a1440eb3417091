"""`flexramp compare`."""

import sys
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from orchestration.cli.options import DATE, FormatOption, HomeOption, open_home

if TYPE_CHECKING:
    import pyarrow as pa

# With nothing but prices at a node that we do not have, a row is that node's. They are counted, and not listed.
_IS_A_STRANGE_NODE = "bool_and(outcome = 'published_only' and not_ours = 'price' and not_published is null)"
_BY_BAA = f"""
    select market, baa, count(*) as intervals, {{counts}},
        string_agg(distinct first_stage, ', ' order by first_stage) as first_stage
    from compared group by market, baa having not {_IS_A_STRANGE_NODE} order by market, baa
"""
_STRANGE_NODES = f"select distinct baa from compared group by market, baa having {_IS_A_STRANGE_NODE} order by baa"
_FIRST_DIFFERENCES = """
    select
        market, baa, first_stage, count(*) over same_stage as intervals,
        strftime(timezone('America/Los_Angeles', interval_start), '%Y-%m-%d %H:%M') as first_at,
        concat_ws(' ', nullif(direction, ''), nullif(subject, ''), figure) as figure,
        printf('%.8g', ours) as ours, printf('%.8g', published) as published, printf('%.1g', tolerance) as tolerance
    from compared where outcome = 'differs'
    window same_stage as (partition by market, baa, first_stage)
    qualify interval_start = min(interval_start) over same_stage
    order by market, baa, interval_start
"""
_MISSING = """
    with by_baa as (
        select market, baa, {column} as stages, count(*) as intervals from compared
        where {column} is not null and not list_contains(?, baa) group by all
    )
    select market, stages, intervals, list(baa order by baa) from by_baa group by all order by market, intervals desc, stages
"""


def compare(
    context: typer.Context,
    first: Annotated[datetime, typer.Option("--date", help="The trade date, or the first of a range.", **DATE)],
    last: Annotated[datetime | None, typer.Option("--to", help="The last trade date of a range.", **DATE)] = None,
    market: Annotated[str | None, typer.Option(help="Only dam, 2da, 3da, fmm or rtd.")] = None,
    baa: Annotated[str | None, typer.Option(help="Only this BAA or area.")] = None,
    figures: Annotated[bool, typer.Option("--figures", help="Give each figure, and not each interval.")] = False,
    markets: Annotated[bool, typer.Option(help="Run our markets and tests where theirs are published.")] = True,
    output_format: FormatOption = "table",
    home: HomeOption = None,
) -> None:
    """Our requirements, models and prices beside the published ones, and the first stage at which they part."""
    from flexramp.storage.store import Store
    from flexramp.studies import comparison
    from flexramp.tables.comparison import COMPARED_FIGURES, COMPARED_INTERVALS
    from flexramp.vocabulary import trade_calendar
    from orchestration.cli.output import print_notes, print_rows
    from orchestration.runner import run_job

    opened, dates = open_home(context, home), (first.date(), (last or first).date())
    store, table = Store(opened), COMPARED_FIGURES if figures else COMPARED_INTERVALS
    comparison.chosen(table.empty, market, None)  # A slip should fail before anything runs.
    notes = comparison.compare(store, opened.settings(), *dates, partial(run_job, opened), markets=markets)
    days = trade_calendar.days(*dates)
    rows = comparison.chosen(store.read(table, *days), market, baa)
    if output_format == "table" and not figures:
        print(f"Ours beside the published figures for {trade_calendar.describe(days)}, by interval\n")
        print_notes([*_show(rows), *notes])
    else:
        print_rows(
            table.names,
            (list(row.values()) for part in rows.to_batches(10_000) for row in part.to_pylist()),
            output_format,
        )
        print_notes(notes, sys.stderr)


def _show(rows: "pa.Table") -> list[str]:
    """Print the tables, and return the notes that go under them."""
    from flexramp.tables import sql
    from flexramp.tables.comparison import OUTCOMES
    from flexramp.vocabulary.words import counted, some
    from orchestration.cli.output import print_notes, print_rows

    outcomes = rows["outcome"].to_pylist()
    counts = {outcome: outcomes.count(outcome) for outcome in OUTCOMES}
    shown = [outcome for outcome in OUTCOMES if counts[outcome] or outcome in ("equal", "differs")]
    with sql.cursor() as connection:
        connection.register("compared", rows)
        result = connection.sql(
            _BY_BAA.format(counts=", ".join(f"count_if(outcome = '{each}') as {each}" for each in shown))
        )
        print_rows(result.columns, result.fetchall())
        if counts["differs"]:
            print("\nWhere they first part; times are Pacific\n")
            result = connection.sql(_FIRST_DIFFERENCES)
            print_rows(result.columns, result.fetchall())
        nodes = [node for (node,) in connection.sql(_STRANGE_NODES).fetchall()]
        for column, title in (("not_published", "Not published"), ("not_ours", "Published, but missing on our side")):
            if missing := connection.execute(_MISSING.format(column=column), [nodes or [""]]).fetchall():
                print(f"\n{title}, so not compared")
                print_notes(
                    f"  {market} {some(baas)} ({counted(count, 'interval')}): {stages}"
                    for market, stages, count, baas in missing
                )
    print()
    notes = [f"We have no prices at {counted(len(nodes), 'published node')}: {some(nodes, 5)}."] if nodes else []
    return [*notes, _verdict(counts)]


def _verdict(counts: dict[str, int]) -> str:
    from flexramp.vocabulary.words import counted

    compared = counts["equal"] + counts["differs"] + counts["partly_compared"]
    if counts["differs"]:
        return f"They differ in {counts['differs']:,} of the {counted(compared, 'interval')} that both sides have."
    if not compared:
        return "Nothing was compared: no figure is on both sides."
    if lacking := counts["partly_compared"] + counts["published_only"]:
        return (
            f"No figure that both sides have differs, but we lack published figures in {counted(lacking, 'interval')}."
        )
    return f"Every published figure equals ours, in {counted(compared, 'interval')}."
