"""What the viewer's resources earned on a day or in a month, as `flexramp revenue` gives it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby
from typing import Annotated, Literal

from fastapi import Depends, Query

from flexramp.billing import gaps
from flexramp.billing.revenue import dates_with_revenue, revenue, total_of
from flexramp.billing.stand_ins import stand_ins
from flexramp.tables.settlement.ledger import SETTLEMENT_VERSIONS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import spans
from portal.marts import Row
from portal.page import Page

# Named together, since each further naming has the month's staleness judged again.
_READ = (
    "marts.revenue marts.settlement_lines marts.settlement_versions marts.settlement_gaps marts.input_findings "
    "marts.settled_energy marts.market_notices"
)
_EARNERS = """
    select distinct resource from marts.revenue where sc = coalesce($sc, sc) and list_contains($dates::date[], trade_date)
"""
_BY_DAY = """
    select trade_date, sum(revenue_usd) as revenue_usd from marts.revenue
    where resource = $resource and sc = coalesce($sc, sc) and list_contains($dates::date[], trade_date)
    group by all order by trade_date
"""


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
        if not self.is_open or set(self.asked).isdisjoint(self.page.warehouse.dates([SETTLEMENT_VERSIONS])):
            return []
        with self.marts.cursor(_READ) as cursor:
            try:
                return dates_with_revenue(cursor, self.asked)
            except FlexrampError as error:
                self.refusal = str(error)
                return []

    @cached_property
    def earners(self) -> list[str]:
        """The resources that have revenue."""
        return self.marts.values(_EARNERS, sc=self.page.viewer.sc, dates=self.dates) if self.dates else []

    def products(self, resource: str | None = None) -> list[Row]:
        """A row for each resource, coordinator and product."""
        if not self.earners or resource not in (None, *self.earners):  # The library's refusal would name everyone's.
            return []
        with self.marts.cursor(_READ) as cursor:
            rows = revenue(cursor, self.dates, resource, self.page.viewer.sc).to_pylist()
        # One that has nothing but a true-up is the load-serving entity, and a rate would tell it the resource's size.
        owners = {(row["resource"], row["sc"]) for row in rows if row["product"] != "true_up"}
        return [row if (row["resource"], row["sc"]) in owners else row | {"usd_per_kw_month": None} for row in rows]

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
            found += stand_ins(cursor, self.dates[0], self.dates[-1], resource, sc)
        return found


def totals_of(products: list[Row]) -> list[Row]:
    """For each resource and coordinator."""
    return [total_of(list(own)) for _, own in groupby(products, lambda row: (row["resource"], row["sc"]))]


AskedEarnings = Annotated[Earnings, Depends(Earnings)]
