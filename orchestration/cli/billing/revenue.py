"""`flexramp revenue`."""

import sys
from collections.abc import Iterator
from datetime import date
from itertools import groupby
from typing import Any

from flexramp.billing import gaps
from flexramp.billing.revenue import dates_with_revenue, revenue, total_of
from flexramp.billing.stand_ins import stand_ins
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import spans
from orchestration.cli.billing.staleness import staleness
from orchestration.cli.output import print_notes, print_rows


def print_revenue(
    home: Home, first: date, last: date, resource: str | None, sc: str | None, output_format: str
) -> None:
    """With CSV or JSON, only the products' rows go to standard output, so that they add up."""
    asked = trade_calendar.days(first, last)
    with catalog.connect(home) as connection:
        dates = dates_with_revenue(connection, asked)
        found = revenue(connection, dates, resource, sc)
        notes = [*gaps.notes(connection, dates, resource, sc), *stand_ins(connection, first, last, resource, sc)]
    if left_out := [day for day in asked if day not in dates]:
        notes.insert(0, f"Left out, as not settled: {spans(left_out)}. Run `flexramp run settle` for them.")
    rows = found.to_pylist()
    if output_format == "table":
        print(f"Revenue for {spans(dates)}; earnings are positive")
        rows = list(_with_totals(rows))
    print_rows(found.column_names, ([row.get(name) for name in found.column_names] for row in rows), output_format)
    stream = None if output_format == "table" else sys.stderr
    if notes := [*staleness(home, dates), *notes]:
        print(file=stream)
        print_notes(notes, stream)


def _with_totals(rows: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    for _, group in groupby(rows, lambda row: (row["resource"], row["sc"])):
        own = list(group)
        yield from own
        if len(own) > 1:
            yield total_of(own)
