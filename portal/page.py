"""What a route is given: `def prices(page: Page, node: str | None = None)`."""

from collections.abc import Sequence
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
from flexramp.storage.home import Home
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar
from portal import charts, formats, guards, navigation
from portal.downloads import csv_download
from portal.marts import Marts, Row, Warehouse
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
TEMPLATES.tests["decoration"] = formats.is_decoration
TEMPLATES.globals |= {"menu": navigation.menu, "version": __version__}
# The trade dates on offer are those of any stage. The default is the latest of the furthest stage.
_STAGES = [
    TABLES[name] for name in ("day_ahead_market_runs", "real_time_market_runs", "requirements", "settlement_versions")
]


@dataclass
class PageRequest:
    request: Request
    asked_date: Annotated[date | None, Query(alias="date", ge=trade_calendar.FIRST_TRADE_DATE, le=LAST_DATE)] = None
    output: Annotated[Literal["html", "csv"], Query(alias="format")] = "html"

    @property
    def home(self) -> Home:
        return self.request.app.state.home

    @property
    def warehouse(self) -> Warehouse:
        return self.request.app.state.warehouse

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
    def dates(self) -> list[date]:
        """The trade dates that have results."""
        return self.warehouse.dates(_STAGES)

    @cached_property
    def day(self) -> date:
        return self.asked_date or (self.warehouse.dates(_STAGES[:2]) or self.dates or [trade_calendar.today()])[-1]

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
        given = {"date": self.day, **self.request.query_params} | changes
        return f"{quote(self.request.url.path)}?{urlencode({k: v for k, v in given.items() if v is not None})}"

    def render(self, template: str, status: int = 200, /, **context: Any) -> Response:
        return HTMLResponse(TEMPLATES.get_template(template).render(page=self, viewer=self.viewer, **context), status)

    def csv(self, rows: list[Row], stem: str, columns: Sequence[str] | None = None) -> Response:
        return csv_download(rows, f"{stem}_{self.day}", columns)


Page = Annotated[PageRequest, Depends(PageRequest)]
CurrentViewer = Annotated[Viewer, Depends(guards.viewer_of)]


def only(*roles: Role) -> Any:
    """For `APIRouter(dependencies=[only("operator")])`. With no roles named, any account will do."""

    def check(viewer: CurrentViewer) -> None:
        viewer.require(*roles)

    return Depends(check)
