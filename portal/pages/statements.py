"""A coordinator's statement for a day or a month: by code, and then by line."""

import io
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Literal

import pyarrow.compute as pc
from duckdb import DuckDBPyConnection
from fastapi import APIRouter, Depends, HTTPException, Query, Response

from flexramp.billing import statements as billing
from flexramp.billing.days import settled_days
from flexramp.billing.statement_files import WRITERS, file_stems
from flexramp.vocabulary import trade_calendar
from portal import charts
from portal.downloads import attachment
from portal.page import Page, PageRequest, only
from portal.pages.choices import clock

BILLED = only("coordinator", "operator", "regulator")
router = APIRouter(dependencies=[BILLED])

LINES_A_PAGE = 200
Code = Annotated[int, Query(ge=0, lt=10**9)]
_LEDGER = (
    "marts.settlement_lines marts.settlement_changes marts.settlement_versions marts.settlement_gaps "
    "marts.input_findings"
)
_MEDIA = {"csv": "text/csv", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}


@dataclass
class Bill:
    """The statement that an address asks for."""

    page: Page
    asked_sc: Annotated[str | None, Query(alias="sc")] = None
    span: Annotated[Literal["day", "month"], Query(alias="period")] = "day"
    asked_version: Annotated[str, Query(alias="version", pattern="^[0-9]{0,6}$")] = ""

    def __post_init__(self) -> None:
        refuse_others(self.page, self.asked_sc)
        self.dates = trade_calendar.month_of(self.page.day) if self.span == "month" else [self.page.day]
        self.label = f"{self.page.day:%Y-%m}" if self.span == "month" else str(self.page.day)
        self.marts = self.page.warehouse.marts(self.dates[0], self.dates[-1])
        self.version = int(self.asked_version) if self.asked_version else None

    def cursor(self) -> DuckDBPyConnection:
        return self.marts.cursor(_LEDGER)

    @cached_property
    def settled(self) -> bool:
        with self.cursor() as cursor:
            return bool(settled_days(cursor, self.dates))

    @cached_property
    def period(self) -> billing.Period:
        with self.cursor() as cursor:
            return billing.period(cursor, self.dates, self.version)

    @cached_property
    def coordinators(self) -> list[str]:
        if self.page.viewer.sc:
            return [self.page.viewer.sc]
        return self.marts.values(
            "select sc from marts.settlement_lines union select sc from marts.settlement_changes order by 1"
        )

    @cached_property
    def sc(self) -> str:
        return self.page.choose("coordinator", self.asked_sc, self.coordinators) or ""

    @cached_property
    def totals(self) -> list[billing.CodeTotal]:
        with self.cursor() as cursor:
            return billing.code_totals(cursor, self.sc, self.period)

    @cached_property
    def gaps(self) -> tuple[str, ...]:
        with self.cursor() as cursor:
            return billing.gap_notes(cursor, self.sc, self.period)

    def link(self, path: str, **more: object) -> str:
        return self.page.link(path, **{"sc": self.sc, "period": self.span, "version": self.version} | more)


AskedBill = Annotated[Bill, Depends(Bill)]


def refuse_others(page: PageRequest, sc: str | None) -> None:
    if sc and not page.viewer.owns(sc=sc):
        raise HTTPException(404, "There is no such coordinator among those that you can see.")


@router.get("/statements")
def statements(bill: AskedBill) -> Response:
    if bill.page.wants_csv:
        totals = [total._asdict() for total in bill.totals]
        return bill.page.csv(totals, f"statement_codes_{bill.sc}_{bill.span}", billing.CodeTotal._fields)
    rows = [total._asdict() for total in bill.totals] if bill.settled else []
    for row in rows:
        row["charge_code_href"] = bill.link("/statements/lines", code=row["charge_code"])
    colours = [charts.TEAL if row["current_usd"] < 0 else charts.ORANGE for row in rows]
    style = {"type": "bar", "mode": None, "marker": {"color": colours}, "hovertext": [r["description"] for r in rows]}
    bars = charts.trace(rows, "charge_code", "current_usd", "Amount", **style)
    axes = {"xaxis": {"type": "category"}, "yaxis": {"hoverformat": ",.2f"}}
    figure = charts.figure([bars], x="Charge code", y="Amount ($)", height=260, **axes)
    return bill.page.render("statements.html", bill=bill, rows=rows, figure=figure)


@router.get("/statements/file")
def statement_file(bill: AskedBill, kind: Literal["csv", "xlsx"] = "csv") -> Response:
    """The file that `flexramp export statement` writes."""
    bill.page.freshness.wait()
    file = io.BytesIO()
    with bill.cursor() as cursor:
        WRITERS[kind](billing.statement(cursor, bill.sc, bill.period), file)
    stem = bill.page.marked(file_stems([bill.sc], bill.label)[bill.sc])
    return attachment(file.getvalue(), f"{stem}.{kind}", _MEDIA[kind])


@router.get("/statements/lines")
def statement_lines(
    bill: AskedBill,
    code: Code,
    resource: str = "",
    order: Literal["time", "size"] = "time",
    part: Annotated[int, Query(ge=1, le=10**6)] = 1,
) -> Response:
    page = bill.page
    if not bill.settled and not page.wants_csv:
        return page.render("statements.html", bill=bill, rows=[])
    with bill.cursor() as cursor:
        lines = billing.lines(cursor, bill.sc, bill.period, code)
    total = next((total for total in bill.totals if total.charge_code == code), None)
    if total is None:
        raise HTTPException(404, f"This statement has no line of code {code}.")
    resources = sorted(filter(None, lines["resource"].unique().to_pylist()))
    if resource and page.choose("resource", resource, resources):
        lines = lines.filter(pc.field("resource") == resource)
    if order == "size":
        lines = lines.take(pc.array_sort_indices(pc.abs(lines["current_usd"]), order="descending"))
    lines = page.sort.table(lines)
    if page.wants_csv:
        return page.csv(lines.to_pylist(), f"statement_{bill.sc}_{code}_{bill.span}")
    parts = -(-len(lines) // LINES_A_PAGE)
    part = min(part, parts)
    rows = lines.slice((part - 1) * LINES_A_PAGE, LINES_A_PAGE).to_pylist()
    for row in rows:
        where = {"date": row["trade_date"], "at": clock(row["interval_start"]), "resource": row["resource"] or None}
        row["current_usd_href"] = bill.link("/statements/charge", code=code, baa=row["baa"], **where)
    context = {"total": total, "resources": resources, "resource": resource, "part": part, "parts_count": parts}
    return page.render("statement_lines.html", bill=bill, rows=rows, count=len(lines), order=order, **context)
