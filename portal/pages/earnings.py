"""What the viewer's resources earned on a day or in a month, as `flexramp revenue` gives it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby
from typing import Annotated, Literal

from fastapi import Depends, Query

from flexramp.billing import gaps
from flexramp.billing.days import settled_days
from flexramp.billing.revenue import dates_with_revenue, revenue, total_of
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import spans
from portal.marts import Row
from portal.page import Page

_READ = "marts.revenue marts.settlement_lines marts.settlement_versions marts.settlement_gaps marts.input_findings"
_BY_DAY = """
    select trade_date, sum(revenue_usd) as revenue_usd from marts.revenue
    where resource = $resource and sc = coalesce($sc, sc) and list_contains($dates::date[], trade_date)
    group by all order by trade_date
"""
_STAND_INS = """
    select distinct source from marts.settled_energy
    where resource = $resource and sc = coalesce($sc, sc) and source in ('simulated', 'estimated') order by 1
"""
_SOURCES = {"simulated": "Its meter is simulated.", "estimated": "Gaps in its meter readings are estimated."}


@dataclass
class Earnings:
    """Money is a coordinator's business, so a BAA is given none. A resource that changed hands is split by its owners."""

    page: Page
    span: Annotated[Literal["day", "month"], Query(alias="period")] = "day"

    def __post_init__(self) -> None:
        day, viewer = self.page.day, self.page.viewer
        self.asked = trade_calendar.month_of(day) if self.span == "month" else [day]
        self.label = f"{day:%B %Y}" if self.span == "month" else str(day)
        self.marts = self.page.warehouse.marts(self.asked[0], self.asked[-1])
        self.is_open = viewer.sees_all or viewer.sc is not None
        self.refusal: str | None = None

    @cached_property
    def dates(self) -> list[date]:
        """Those that are settled."""
        if not self.is_open:
            return []
        with self.marts.cursor("marts.settlement_lines marts.settlement_versions") as cursor:
            if not settled_days(cursor, self.asked):
                return []
        with self.marts.cursor(_READ) as cursor:
            try:
                return dates_with_revenue(cursor, self.asked)
            except FlexrampError as error:
                self.refusal = str(error)
                return []

    @cached_property
    def products(self) -> list[Row]:
        """A row for each resource, coordinator and product."""
        if not self.dates:
            return []
        with self.marts.cursor(_READ) as cursor:
            try:
                return revenue(cursor, self.dates, sc=self.page.viewer.sc).to_pylist()
            except FlexrampError:  # The coordinator has none, and the message names those that have.
                return []

    @cached_property
    def totals(self) -> list[Row]:
        return [total_of(list(own)) for _, own in groupby(self.products, lambda row: (row["resource"], row["sc"]))]

    def by_day(self, resource: str) -> list[Row]:
        return self.marts.rows(_BY_DAY, resource=resource, sc=self.page.viewer.sc, dates=self.dates)

    def notes(self, resource: str | None = None) -> list[str]:
        """What the figures leave out or assume."""
        if not self.dates:
            return []
        sc, found = self.page.viewer.sc, []
        if len(self.dates) < len(self.asked):
            found.append(f"Of this month, only these days are settled and counted: {spans(self.dates)}.")
        with self.marts.cursor(_READ) as cursor:
            found += gaps.notes(cursor, self.dates, resource, sc)
        if resource is not None:
            found += [_SOURCES[source] for source in self.marts.values(_STAND_INS, resource=resource, sc=sc)]
        return found


AskedEarnings = Annotated[Earnings, Depends(Earnings)]
