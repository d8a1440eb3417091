"""The findings in the forecasts that a trade date's requirements read."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta

import pyarrow as pa
import pyarrow.compute as pc

from assets import suites
from assets.steps import View
from flexramp.plausibility import checks, history
from flexramp.storage.base import by_trade_date
from flexramp.storage.spans import Condition, Span
from flexramp.tables.findings import HISTORY_FINDINGS, OUTLOOK_FINDINGS
from flexramp.tables.forecasts import FORECASTS
from flexramp.tables.schema import Table
from flexramp.vocabulary.terms import EARLY_RUNS

TABLES = (HISTORY_FINDINGS, OUTLOOK_FINDINGS)
SETTING = "plausibility.suspect_history"
_OUTLOOK_RUNS = EARLY_RUNS[1]  # What D+2 and D+3 have when D+1 is due.
KNOWN_EARLY = Condition.among("run", *_OUTLOOK_RUNS)


def outlook_days(day: date) -> tuple[date, date]:
    """D+2 and D+3, where `day` is D+1."""
    return day + timedelta(1), day + timedelta(2)


def inputs(table: Table, day: date) -> list[Span]:
    """The outlook for a day is judged two days before it, so of those two days it reads only the outlook."""
    first = history.first_day_read(day)
    if table is HISTORY_FINDINGS:
        return [Span(FORECASTS, first, day)]
    return [Span(FORECASTS, first, day - timedelta(2)), Span(FORECASTS, day - timedelta(1), day, where=(KNOWN_EARLY,))]


def judged(view: View, days: Iterable[date]) -> pa.Table:
    judge = checks.directly if view.in_memory else suites.judge
    leave_out = view.settings.plausibility.suspect_history == "leave_out"
    return history.findings(view.store, set(days), judge, leave_out_suspects=leave_out)


def partitions(view: View, table: Table, found: pa.Table, days: Iterable[date]) -> Iterator[tuple[date, pa.Table]]:
    """Of those days that have findings, or had some. A year of empty partitions would take longer to log than to judge."""
    own, stored = dict(by_trade_date(part_of(table, found))), set(view.store.partitions(table))
    return ((day, own.get(day, table.empty)) for day in days if day in own or str(day) in stored)


def part_of(table: Table, found: pa.Table) -> pa.Table:
    is_outlook = pc.match_substring_regex(found["series"], f"^({'|'.join(_OUTLOOK_RUNS)}) ")
    return found.filter(is_outlook if table is OUTLOOK_FINDINGS else pc.invert(is_outlook))
