"""What a route is given: `def prices(page: Page, node: str | None = None)`."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal
from urllib.parse import quote, urlencode

from fastapi import Depends, HTTPException, Query, Request, Response
from fastapi.responses import HTMLResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from flexramp import __version__
from flexramp.stages import STAGES, mending
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar
from portal import charts, filters, formats, guards, navigation
from portal.downloads import csv_download
from portal.freshness import CHECK, Freshness
from portal.marts import Marts, Row, Warehouse
from portal.sorting import Sort
from portal.viewer import Role, Viewer

LAST_DATE = date(2099, 12, 31)
TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters |= {"cell": formats.cell, "heading": formats.heading, "embed": charts.embed}
TEMPLATES.filters |= {"numeric_columns": formats.numeric_columns, "table_row": formats.table_row}
TEMPLATES.filters["digest"] = lambda text: hashlib.sha256(text.encode()).hexdigest()[:32]
TEMPLATES.tests["decoration"] = formats.is_decoration
TEMPLATES.filters |= {"stretches": trade_calendar.stretches}
TEMPLATES.globals |= {"menu": navigation.menu, "version": __version__}
_INPUTS = ("forecasts", "published_prices")  # What a home may hold before it has any result.


@dataclass
class PageRequest:
    request: Request
    asked_date: Annotated[date | None, Query(alias="date", ge=trade_calendar.FIRST_TRADE_DATE, le=LAST_DATE)] = None
    output: Annotated[Literal["html", "csv"], Query(alias="format")] = "html"

    @property
    def home(self) -> Home:
        return self.request.app.state.home

    @cached_property
    def freshness(self) -> Freshness:
        """Only a page that can be asked for again may leave dates unchecked: not a download, nor a form's answer."""
        asks_to_wait = self.request.query_params.get(CHECK) == "all"
        waits = asks_to_wait or self.request.method != "GET" or self.wants_csv
        return Freshness(self.request.app.state.warehouse.watch, waits)

    @cached_property
    def warehouse(self) -> Warehouse:
        """Whatever is queried through it is judged for the banner of stale results."""
        return self.request.app.state.warehouse.telling(self.freshness.queried)

    def shows(self, *shown: str | Table, days: Sequence[date] | None = None, mended_by: str | None = None) -> None:
        """Name the stages or tables that a page reads other than as marts, so that it says when they are stale.

        `days` are the trade date unless given. A study's table belongs to no stage, and needs its command, `mended_by`.
        """
        tables = (table for each in shown for table in (STAGES[each].witnesses if isinstance(each, str) else [each]))
        self.freshness.judge(tables, days or [self.day], mended_by)

    @property
    def viewer(self) -> Viewer:
        return guards.viewer_of(self.request)

    @property
    def csrf_token(self) -> str:
        return guards.csrf_token(self.request)

    @property
    def has_accounts(self) -> bool:
        return self.request.app.state.accounts.file.exists() and bool(self.request.app.state.accounts.all())

    @cached_property
    def entry(self) -> navigation.Link | None:
        """In the menu."""
        return navigation.link_of(self.request.url.path)

    def dates_of(self, tables: Iterable[str]) -> list[date]:
        return self.warehouse.dates(TABLES[name] for name in tables)

    @cached_property
    def dates(self) -> list[date]:
        """The trade dates on which this page has data."""
        return self.dates_of((self.entry and self.entry.tables) or navigation.RESULTS)

    @cached_property
    def day(self) -> date:
        """Unless one is asked for: the latest market day, or the page's own latest if it has no data on that."""
        if self.asked_date:
            return self.asked_date
        kinds = (navigation.MARKET_RUNS, navigation.RESULTS, _INPUTS)
        latest = next(filter(None, map(self.dates_of, kinds)), [trade_calendar.today()])[-1]
        return latest if latest in self.dates or not self.dates else self.dates[-1]

    def has_run(self, stage: str) -> bool:
        return mending.has_run(Store(self.home), STAGES[stage], self.day)

    @cached_property
    def sort(self) -> Sort:
        return Sort.read(self.request.query_params.get("sort", ""))

    @property
    def filters(self) -> dict[str, str]:
        """Those of the address that follow the viewer to other pages."""
        return filters.chosen(self.request.query_params)

    @property
    def dropped_filters(self) -> list[str]:
        return filters.dropped(self.request.query_params)

    @property
    def undated(self) -> dict[str, str]:
        """This page's parameters, as they go to another date."""
        given, left_out = self.request.query_params, ("date", CHECK, filters.DROPPED, *filters.OF_ONE_DATE)
        return {name: value for name, value in given.items() if name not in left_out} | filters.carrying(given)

    def on(self, day: date) -> str:
        """This page's address on another date."""
        return self.link(self.request.url.path, date=day, **self.undated)

    def way_to(self, link: navigation.Link) -> tuple[str, date | None]:
        """Another page's address with this one's filters, and its date: the nearest with data, or None if none has."""
        nearest: date | None = self.day
        if link.tables:
            nearest = min(self.dates_of(link.tables), key=lambda day: abs(day - self.day), default=None)
        elif link.needs and not self._has_any(link):
            nearest = None
        return self.link(link.path, date=nearest or self.day, **filters.carrying(self.request.query_params)), nearest

    def _has_any(self, link: navigation.Link) -> bool:
        if link.also_shows and link.also_shows(self.home):
            return True
        return any(self.warehouse.has_rows(TABLES[name]) for name in link.needs)

    @cached_property
    def marts(self) -> Marts:
        """The trade date's rows, and the tables that have no date. `warehouse.marts(first, last)` has more."""
        return self.warehouse.marts(self.day)

    @property
    def wants_csv(self) -> bool:
        return self.output == "csv"

    def choose(self, what: str, asked: str | None, offered: Sequence[str]) -> str | None:
        """What was asked for, else the first on offer. What is someone else's and what does not exist look alike."""
        if asked and offered and asked not in offered:
            raise HTTPException(404, f"There is no such {what} among those that you can see on {self.day}.")
        return (asked or offered[0]) if offered else None

    def link(self, path: str, /, **parameters: object) -> str:
        """Another page's address, on the same trade date."""
        given = {"date": self.day} | parameters
        return f"{quote(path)}?{urlencode({name: value for name, value in given.items() if value is not None})}"

    def here(self, **changes: object) -> str:
        """This page's address, with some parameters changed."""
        given = {"date": self.day, **self.request.query_params, CHECK: None, filters.DROPPED: None} | changes
        return f"{quote(self.request.url.path)}?{urlencode({k: v for k, v in given.items() if v is not None})}"

    def render(self, template: str, status: int = 200, /, **context: Any) -> Response:
        return HTMLResponse(TEMPLATES.get_template(template).render(page=self, viewer=self.viewer, **context), status)

    def csv(self, rows: list[Row], stem: str, columns: Sequence[str] | None = None) -> Response:
        return csv_download(rows, self.marked(f"{stem}_{self.day}"), columns)

    def marked(self, stem: str) -> str:
        """A download has no banner, so its name says that it is stale."""
        self.freshness.wait()
        return f"{stem}_STALE" if self.freshness.stale else stem


Page = Annotated[PageRequest, Depends(PageRequest)]
CurrentViewer = Annotated[Viewer, Depends(guards.viewer_of)]


def only(*roles: Role) -> Any:
    """For `APIRouter(dependencies=[only("operator")])`. With no roles named, any account will do."""

    def check(viewer: CurrentViewer) -> None:
        viewer.require(*roles)

    return Depends(check)
