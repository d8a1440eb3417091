"""Answers to OASIS's SingleZip and GroupZip requests, from the public reports alone."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

import pyarrow as pa
import pyarrow.compute as pc

from flexramp.publication import archives
from flexramp.publication.extracts import reports_for, stored_copy
from flexramp.publication.rows import having
from flexramp.storage.store import Store
from flexramp.tables.reports.report import DATA_VERSION, START, Report
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.words import counted

NO_DATA, BAD_PARAMETERS, BAD_TIME, TOO_LONG = 1000, 1001, 1002, 1004
_MOST_DAYS, _MOST_NODES = 31, 10
_FORMATS: dict[str, archives.Format] = {"5": "xml", "6": "csv"}
_REAL_TIME = ("RTM", "RTPD", "RTD")
_MARKETS = ("7DA", "3DA", "2DA", "DAM", "RUC", "HASP", "ACTUAL", *_REAL_TIME)

Parameters = Mapping[str, str]


@dataclass(frozen=True)
class Reply:
    name: str
    data: bytes


class _RefusalError(Exception):
    """Its arguments are OASIS's error code and a description."""


def answer(store: Store, parameters: Parameters, *, group: bool) -> Reply:
    """A zip of the report, or of each report of the group. As in OASIS, a refusal is a zip too."""
    try:
        return _answer(store, {name.lower(): value.strip() for name, value in parameters.items() if value}, group)
    except _RefusalError as refusal:
        code, description = refusal.args
        member = archives.error_member(code, description, datetime.now(UTC))
        return Reply(archives.zip_name(member.name), archives.zipped(member))


def _answer(store: Store, parameters: Parameters, group: bool) -> Reply:
    field = "groupid" if group else "queryname"
    name = parameters.get(field, "").upper()
    reports = [report for report in reports_for("public") if name and name == (report.group if group else report.query)]
    if not reports:
        raise _RefusalError(BAD_PARAMETERS, f"{field} does not name a public report")
    newest = max(report.version for report in reports)
    _choice(parameters, "version", [str(n) for n in range(newest, 0, -1)])
    file_format = _FORMATS[_choice(parameters, "resultformat", list(_FORMATS))]
    original = _choice(parameters, DATA_VERSION.name, ["CORRECTED", "ORIGINAL"]) == "ORIGINAL"
    market = parameters.get("market_run_id", "ALL").upper()
    start, end = _period(parameters, group, 1 if name == "SLD_REN_FCST" and market in _REAL_TIME else _MOST_DAYS)

    found = {report: _filtered(report, _between(store, report, start, end), parameters, market) for report in reports}
    label = market if market in _MARKETS else ""
    members = [
        archives.member(report, rows, file_format, original=original, market=label)
        for report, rows in found.items()
        if len(rows)
    ]
    if not members:
        raise _RefusalError(NO_DATA, "No data returned for the specified selection")
    if group:
        stem = archives.stem(name, "N", newest, *_trade_dates(start, end))
        return Reply(archives.zip_name(f"{stem}.{file_format}"), archives.zipped(*members))
    file_name = archives.zip_name(members[0].name)
    return Reply(file_name, _whole_day(store, reports[0], found[reports[0]], file_name) or archives.zipped(*members))


def _whole_day(store: Store, report: Report, rows: pa.Table, file_name: str) -> bytes | None:
    """All of one date's rows are in its extract already, which is far quicker to read than to render."""
    day, *others = rows["trade_date"].unique().to_pylist()
    stored = store.provenance(report.table, day)
    return stored_copy(store, report, day, file_name) if stored and stored.rows == len(rows) and not others else None


def _trade_dates(start: datetime, end: datetime) -> tuple[date, date]:
    first, last = (instant.astimezone(trade_calendar.PACIFIC) for instant in (start, end - timedelta.resolution))
    return first.date(), last.date()


def _choice(parameters: Parameters, name: str, choices: list[str]) -> str:
    """The first is the default."""
    value = parameters.get(name, choices[0]).upper()
    if value not in choices:
        raise _RefusalError(BAD_PARAMETERS, f"{name} must be one of {', '.join(choices)}")
    return value


def _instant(parameters: Parameters, name: str) -> datetime:
    text = parameters.get(name, "").replace(" ", "+")  # An offset's plus sign arrives as a space.
    try:
        if re.fullmatch(r"2\d{7}T\d\d:\d\d[+-]\d\d:?\d\d", text):
            return datetime.strptime(text, "%Y%m%dT%H:%M%z").astimezone(UTC)
    except ValueError:
        pass
    raise _RefusalError(BAD_TIME, f"{name} must be a time like 20260617T07:00-0000")


def _period(parameters: Parameters, group: bool, most_days: int) -> tuple[datetime, datetime]:
    start = _instant(parameters, "startdatetime")
    local = start.astimezone(trade_calendar.PACIFIC)
    if group and "enddatetime" not in parameters:
        return trade_calendar.day_start(local.date()), trade_calendar.day_start(local.date() + timedelta(1))
    end = _instant(parameters, "enddatetime")
    if end <= start:
        raise _RefusalError(BAD_TIME, "enddatetime must be after startdatetime")
    # Where the clocks change, days by the clock and days of 24 hours are both allowed.
    if end > max(start + timedelta(most_days), local + timedelta(most_days)):
        raise _RefusalError(TOO_LONG, f"This data can be requested for at most {counted(most_days, 'day')} at a time")
    return start, end


def _between(store: Store, report: Report, start: datetime, end: datetime) -> pa.Table:
    first, last = _trade_dates(start, end)
    if START.name not in report.table.names:
        return store.read(report.table, *trade_calendar.days(first, last))
    rows = store.read(report.table, *trade_calendar.days(first - timedelta(report.days_ahead), last))
    return rows.filter(pc.and_(pc.greater_equal(rows[START.name], start), pc.less(rows[START.name], end)))


def _filtered(report: Report, rows: pa.Table, parameters: Parameters, market: str) -> pa.Table:
    """A parameter named like a text column lists the values to keep."""
    wanted = {name: value.split(",") for name, value in parameters.items() if value.upper() != "ALL"}
    if len(wanted.get("node", [])) > _MOST_NODES:
        raise _RefusalError(BAD_PARAMETERS, f"Name at most {_MOST_NODES} nodes, or use grp_type=ALL")
    wanted.pop(DATA_VERSION.name, None)
    if market != "ALL":
        markets = list(_REAL_TIME) if market == "RTM" else [market]
        if names := {"market_run_id", "mkt_type"} & set(report.table.names):
            wanted |= {name: markets for name in names if name == "market_run_id" or name not in wanted}
        elif report.market not in {"N", *markets}:
            raise _RefusalError(BAD_PARAMETERS, f"market_run_id must be {report.market} for {report.query}")
    for column in report.table.columns:
        if column.kind == "text" and (values := wanted.get(column.name)):
            rows = having(rows, column.name, [*values, *(value.strip().upper() for value in values)])
    return rows
