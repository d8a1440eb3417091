"""Answers to OASIS's SingleZip and GroupZip requests, from the public reports alone."""

import logging
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from time import monotonic
from typing import TypeVar

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.publication import archives, refusals
from flexramp.publication.extracts import reports_for, stored_copy
from flexramp.publication.refusals import BAD_PARAMETERS, BAD_TIME, NO_DATA, TOO_LONG, RefusalError
from flexramp.publication.rows import having, of_group
from flexramp.storage.store import Store
from flexramp.tables.reports.groups import GROUPS, Group, whole
from flexramp.tables.reports.report import DATA_VERSION, START, Report
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import counted

__all__ = ["BAD_PARAMETERS", "BAD_TIME", "NO_DATA", "TOO_LONG", "Parameters", "Reply", "answer", "answer_to_fault"]

log = logging.getLogger(__name__)

_MOST_DAYS, _MOST_NODES = 31, 10
_HOUR = timedelta(hours=1)
_FORMATS: dict[str, archives.Format] = {"5": "xml", "6": "csv"}
_REAL_TIME = ("RTM", "RTPD", "RTD")
_MARKETS = ("7DA", "3DA", "2DA", "DAM", "RUC", "HASP", "ACTUAL", *_REAL_TIME)

Parameters = Mapping[str, str]
_Piece = TypeVar("_Piece")


@dataclass(frozen=True)
class Reply:
    name: str
    data: bytes


class _Deadline:
    """A reply is given up between two trade dates that it reads, or two pieces of its file. Zero seconds is no limit."""

    def __init__(self, seconds: float) -> None:
        self._end = monotonic() + seconds if seconds else None

    def during(self, pieces: Iterable[_Piece]) -> Iterator[_Piece]:
        for piece in pieces:
            if self._end is not None and monotonic() > self._end:
                raise RefusalError(refusals.TIMED_OUT, "The request timed out; ask for a shorter period")
            yield piece


def answer(store: Store, parameters: Parameters, *, group: bool, seconds: float = 0) -> Reply:
    """A zip of the report, or of the group's rows of it. As in OASIS, a refusal is a zip too."""
    given = {name.lower(): value.strip() for name, value in parameters.items() if value}
    try:
        return _answer(store, given, group, _Deadline(seconds))
    except RefusalError as refusal:
        return _refused(refusal)


def answer_to_fault(error: Exception) -> Reply:
    """What a client is told of a fault of the service's own."""
    log.error("An OASIS request failed: %s", error, exc_info=error)
    return _refused(refusals.for_fault(error))


def _refused(refusal: RefusalError) -> Reply:
    member = archives.error_member(refusal.code, refusal.description, datetime.now(UTC))
    return Reply(archives.zip_name(member.name), archives.zipped(member))


def _answer(store: Store, parameters: Parameters, is_group: bool, deadline: _Deadline) -> Reply:
    asked = _group_named(parameters) if is_group else _report_named(parameters)
    report = asked.report
    _choice(parameters, "version", [str(n) for n in range(asked.version, 0, -1)], refusals.BAD_VERSION)
    file_format = _FORMATS[_choice(parameters, "resultformat", list(_FORMATS))]
    original = _choice(parameters, DATA_VERSION.name, ["CORRECTED", "ORIGINAL"]) == "ORIGINAL"
    market = parameters.get("market_run_id", "ALL").upper()
    start, end = _period(parameters, asked, is_group, market)
    wanted = _values_wanted(report, parameters, market)

    first, last = _trade_dates(start, end)
    days = trade_calendar.days(first - timedelta(report.days_ahead), last)
    rows = pa.concat_tables(
        _chosen(asked, store.read(report.table, day), start, end, wanted) for day in deadline.during(days)
    )
    if not len(rows):
        raise refusals.for_no_rows(store, report, days)

    label = asked.market or (market if market in _MARKETS else "")
    member = archives.member(report, rows, file_format, original=original, market=label)
    member = replace(member, chunks=deadline.during(member.chunks))
    if is_group:
        stem = archives.stem(asked.name, "N", asked.version, first, last)
        return Reply(archives.zip_name(f"{stem}.{file_format}"), archives.zipped(member))
    file_name = archives.zip_name(member.name)
    return Reply(file_name, _whole_day(store, report, rows, file_name) or archives.zipped(member))


def _group_named(parameters: Parameters) -> Group:
    if group := GROUPS.get(parameters.get("groupid", "").upper()):
        return group
    raise RefusalError(refusals.UNKNOWN_GROUP, "groupid does not name a public group")


def _report_named(parameters: Parameters) -> Group:
    for report in reports_for("public"):
        if report.query == parameters.get("queryname", "").upper():
            return whole(report)
    raise RefusalError(BAD_PARAMETERS, "queryname does not name a public report")


def _whole_day(store: Store, report: Report, rows: pa.Table, file_name: str) -> bytes | None:
    """All of one date's rows are in its extract already, which is far quicker to read than to render."""
    day, *others = rows["trade_date"].unique().to_pylist()
    stored = store.provenance(report.table, day)
    return stored_copy(store, report, day, file_name) if stored and stored.rows == len(rows) and not others else None


def _trade_dates(start: datetime, end: datetime) -> tuple[date, date]:
    first, last = (instant.astimezone(trade_calendar.PACIFIC) for instant in (start, end - timedelta.resolution))
    return first.date(), last.date()


def _choice(parameters: Parameters, name: str, choices: list[str], code: int = BAD_PARAMETERS) -> str:
    """The first is the default."""
    value = parameters.get(name, choices[0]).upper()
    if value not in choices:
        raise RefusalError(code, f"{name} must be one of {', '.join(choices)}")
    return value


def _instant(parameters: Parameters, name: str) -> datetime:
    text = parameters.get(name, "").replace(" ", "+")  # An offset's plus sign arrives as a space.
    try:
        if re.fullmatch(r"2\d{7}T\d\d:\d\d[+-]\d\d:?\d\d", text):
            return datetime.strptime(text, "%Y%m%dT%H:%M%z").astimezone(UTC)
    except ValueError:
        pass
    raise RefusalError(BAD_TIME, f"{name} must be a time like 20260617T07:00-0000")


def _period(parameters: Parameters, asked: Group, is_group: bool, market: str) -> tuple[datetime, datetime]:
    start = _instant(parameters, "startdatetime")
    local = start.astimezone(trade_calendar.PACIFIC)
    if is_group and "enddatetime" not in parameters:
        if asked.by_the_hour:
            return start, start + _HOUR
        return trade_calendar.day_start(local.date()), trade_calendar.day_start(local.date() + timedelta(1))
    end = _instant(parameters, "enddatetime")
    if end <= start:
        raise RefusalError(BAD_TIME, "enddatetime must be after startdatetime")
    if asked.by_the_hour and end > start + _HOUR:
        raise RefusalError(TOO_LONG, "This data can be requested for at most 1 hour at a time")
    most_days = 1 if asked.name == "SLD_REN_FCST" and market in _REAL_TIME else _MOST_DAYS
    # Where the clocks change, days by the clock and days of 24 hours are both allowed.
    if end > max(start + timedelta(most_days), local + timedelta(most_days)):
        raise RefusalError(TOO_LONG, f"This data can be requested for at most {counted(most_days, 'day')} at a time")
    return start, end


def _values_wanted(report: Report, parameters: Parameters, market: str) -> dict[str, list[str]]:
    """By column. A parameter named like a text column lists the values to keep."""
    wanted = {name: value.split(",") for name, value in parameters.items() if value.upper() != "ALL"}
    if len(wanted.get("node", [])) > _MOST_NODES:
        raise RefusalError(refusals.TOO_MANY_NODES, f"Name at most {_MOST_NODES} nodes, or use grp_type=ALL")
    wanted.pop(DATA_VERSION.name, None)
    if "baa_grp_id" in wanted:  # OASIS's parameter has this name even where the column is BAA_ID.
        wanted.setdefault("baa_id", wanted["baa_grp_id"])
    if market != "ALL":
        markets = list(_REAL_TIME) if market == "RTM" else [market]
        if names := {"market_run_id", "mkt_type"} & set(report.table.names):
            wanted |= {name: markets for name in names if name == "market_run_id" or name not in wanted}
        elif report.market not in {"N", *markets}:
            raise RefusalError(BAD_PARAMETERS, f"market_run_id must be {report.market} for {report.query}")
    return {
        column.name: [*values, *(value.strip().upper() for value in values)]
        for column in report.table.columns
        if column.kind == "text" and (values := wanted.get(column.name))
    }


def _chosen(asked: Group, rows: pa.Table, start: datetime, end: datetime, wanted: dict[str, list[str]]) -> pa.Table:
    if START.name in rows.column_names:
        rows = rows.filter(pc.and_(pc.greater_equal(rows[START.name], start), pc.less(rows[START.name], end)))
    for column, values in wanted.items():
        rows = having(rows, column, values)
    return of_group(asked, rows)
