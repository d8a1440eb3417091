"""The list of stored valuations, and each one's page. They tell a resource's costs and bids, so they are its owner's."""

import shlex
from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, HTTPException, Query, Response

from flexramp.storage.store import Store
from flexramp.studies.value.valuation import Valuation
from flexramp.tables.valuation import VALUE_DAYS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError, InputError
from portal.downloads import csv_download
from portal.marts import Row
from portal.page import Page, PageRequest
from portal.pages.statements import BILLED
from portal.studies import value
from portal.studies.stored_values import Stored, stored

router = APIRouter(prefix="/studies/values", dependencies=[BILLED])


@router.get("")
def values(page: Page, resource: str = "") -> Response:
    every = sorted(stored(page), key=lambda each: each.question.last, reverse=True)
    rows = [_listed(page, each) for each in every if resource in ("", each.question.resource)]
    command = f"flexramp value {shlex.quote(resource or 'RESOURCE')} --date {page.day}"
    return page.render("studies/values.html", rows=rows, resource=resource, every=len(every), command=command)


def _listed(page: PageRequest, each: Stored) -> Row:
    question = each.question
    return {
        "resource": question.resource,
        "resource_href": page.link("/studies/values/one", date=None, **each.address),
        "trade_dates": trade_calendar.describe(question.days),
        "market_runs": ", ".join(each.request.market_runs).upper(),
        "strategy": question.strategy,
        "prices": "Published" if each.request.price_source == "published" else "Our own markets'",
    }


@router.get("/one")
def one_value(
    page: Page,
    resource: str,
    market_runs: str,
    strategy: str,
    first: Annotated[date, Query(alias="from")],
    to: date,
    day: date | None = None,
    table: Literal["days", "schedule"] = "days",
) -> Response:
    """`day` is the one that is drawn, by default the best. `table` is what a download holds."""
    every, identity = stored(page), {"resource": resource, "market_runs": market_runs, "strategy": strategy}
    matches = (each.within(first, to) for each in every if each.request.identity == identity)
    if (found := next(filter(None, matches), None)) is None:
        raise HTTPException(404, "There is no such valuation among those that you can see.")
    page.shows(VALUE_DAYS, days=found.question.days, mended_by=found.command)
    store = Store(page.home)
    valuation = Valuation.read(store, found.request)
    if page.wants_csv:
        rows = valuation.day_rows.drop_columns("inputs_digest") if table == "days" else valuation.schedule_rows
        return csv_download(rows.to_pylist(), page.marked(f"value_{table}_{resource}_{first}_{to}"), rows.column_names)
    if day is not None and day not in (row["trade_date"] for row in valuation.valued):
        raise HTTPException(404, f"This valuation has no figures for {day}.")
    ceiling = found.ceiling_among(every)
    content = value.content(page.home, valuation, _read_if_valued(store, ceiling), day)
    for row in content["by_day"]:
        row["trade_date_href"] = page.here(date=None, day=row["trade_date"]) + "#day"
    return page.render(value.TEMPLATE, **content)


def _read_if_valued(store: Store, each: Stored | None) -> Valuation | None:
    try:
        return Valuation.read(store, each.request) if each else None
    except InputError:
        raise
    except FlexrampError:  # It has no day with a figure.
        return None
