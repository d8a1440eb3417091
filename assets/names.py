"""Each trade date's input rows that name nothing, or that a run has no use for, as findings."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from typing import Any

import pyarrow as pa

from assets.steps import Built, Step, View
from flexramp.ingestion.names import SETTINGS, Register, Unmatched
from flexramp.storage.declared import DeclaredStore
from flexramp.storage.spans import Span
from flexramp.tables import published, settlement
from flexramp.tables.findings import MARKET_NAME_FINDINGS, SETTLEMENT_NAME_FINDINGS
from flexramp.tables.market_results import REAL_TIME
from flexramp.tables.network import BUSES, TRANSFERS
from flexramp.tables.real_time import METER_READINGS, TRANSFER_TAGS
from flexramp.tables.references import ANY_BAA, REFERENCES
from flexramp.tables.resources import RESOURCES
from flexramp.tables.schema import Table
from flexramp.tables.settlement.adequacy import RA_SHOWINGS, TRUE_UP_ELECTIONS
from flexramp.tables.settlement.participant import REPORTED_AWARDS

Row = dict[str, Any]
_OF_SETTLEMENT = (*settlement.INPUTS, *published.INPUTS, METER_READINGS)
# These may name a resource that has retired. Market quality checks them.
_OF_ALL_TIME = (RA_SHOWINGS, TRUE_UP_ELECTIONS)
_STILL_USED = ("forecasts", "bill_determinants", "settings")  # A requirement is sized, or a line settled, all the same.


def _finding(table: str, name: str, finding: str, detail: str) -> Row:
    action = "kept" if table in _STILL_USED else "left_out"
    row = {"table_name": table, "subject": name, "finding": finding, "detail": detail}
    return row | {"severity": "suspect", "action": action}


def _unknown(unmatched: Unmatched) -> Row:
    return _finding(unmatched.table, unmatched.name, "unknown_name", str(unmatched).rstrip("."))


def _unused_in_markets(view: View, register: Register, day: date) -> Iterator[Row]:
    yield from map(_unknown, register.unmatched_settings(view.settings, day))
    tagged, host = set(view.store.read(TRANSFER_TAGS, day)["transfer"].to_pylist()), view.settings.network.host_baa
    for path in (path for path in view.store.read(TRANSFERS).to_pylist() if path["transfer"] in tagged):
        is_the_hosts = host in (path["from_baa"], path["to_baa"]) and register.values("buses.bus", day)
        if path["transfer_type"] != "base" or is_the_hosts:  # With no network, the sufficiency tests take every tag.
            detail = "only a base transfer between BAAs other than the host follows its tags"
            yield _finding(TRANSFER_TAGS.name, path["transfer"], "unused", detail)


def _unused_in_settlement(view: View, register: Register, day: date) -> Iterator[Row]:
    if not register.values("buses.bus", day):  # With a network, the markets' findings have it.
        yield from map(_unknown, register.unmatched_settings(view.settings, day))
    if view.store.partitions(REAL_TIME["market_runs"]):
        for resource in sorted(set(view.store.read(REPORTED_AWARDS, day)["resource"].to_pylist())):
            detail = "our own market has cleared this date, so its awards are settled and not these"
            yield _finding(REPORTED_AWARDS.name, resource, "unused", detail)


class _Check:
    """Of the names in some input tables."""

    def __init__(
        self, findings: Table, checked: list[Table], unused: Callable[..., Iterator[Row]], *more: Table
    ) -> None:
        self._findings, self._unused = findings, unused
        self._checked = [table for table in checked if table not in _OF_ALL_TIME]
        sources = {source for table in self._checked for each in REFERENCES[table] for source in each.kind.tables}
        self.reads = sorted({*self._checked, *sources, *ANY_BAA.tables, BUSES, RESOURCES, *more}, key=lambda t: t.name)

    def _spans(self, day: date) -> list[Span]:
        return [Span.on(table, day) for table in self.reads]

    def step(self) -> Step:
        return Step(
            self._findings.name,
            (self._findings,),
            inputs=lambda workspace, table, day: self._spans(day),
            sections=lambda table: SETTINGS,
            build=self._build,
        )

    def _build(self, view: View, dates: list[date]) -> Iterator[Built]:
        for day in dates:
            rows = self._found(replace(view, store=DeclaredStore(view.store, self._spans(day))), day)
            by_key = {(row["table_name"], row["subject"], row["finding"]): row | {"trade_date": day} for row in rows}
            in_order = [by_key[key] for key in sorted(by_key)]
            yield day, {self._findings: pa.Table.from_pylist(in_order, self._findings.arrow)}

    def _found(self, view: View, day: date) -> Iterator[Row]:
        register = Register(view.store)
        for table in self._checked:
            yield from map(_unknown, register.unmatched(table, view.store.read(table, day), day))
        yield from self._unused(view, register, day)


_MARKETS = _Check(MARKET_NAME_FINDINGS, [t for t in REFERENCES if t not in _OF_SETTLEMENT], _unused_in_markets)
_SETTLEMENT = _Check(
    SETTLEMENT_NAME_FINDINGS,
    [t for t in REFERENCES if t in _OF_SETTLEMENT],
    _unused_in_settlement,
    REAL_TIME["market_runs"],
)
MARKET_NAMES, SETTLEMENT_NAMES = _MARKETS.step(), _SETTLEMENT.step()
READS = {MARKET_NAMES: _MARKETS.reads, SETTLEMENT_NAMES: _SETTLEMENT.reads}
