"""`flexramp compare`."""

import sys
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from orchestration.cli.options import DATE, FormatOption, HomeOption, open_home

if TYPE_CHECKING:
    import pyarrow as pa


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
    from flexramp.studies.comparison_summary import summarise
    from orchestration.cli.output import print_notes, print_rows

    def print_table(table: "pa.Table") -> None:
        print_rows(table.column_names, [list(row.values()) for row in table.to_pylist()])

    summary = summarise(rows)
    print_table(summary.by_baa)
    if len(summary.first_differences):
        print("\nWhere they first differ; times are Pacific\n")
        print_table(summary.first_differences)
    for title, lines in summary.not_compared.items():
        print(f"\n{title}, so not compared")
        print_notes(f"  {line}" for line in lines)
    print()
    return summary.notes
