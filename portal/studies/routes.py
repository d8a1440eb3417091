"""The list of studies, and each one's page. Back-tests are public, and so is a scenario with no bills."""

from datetime import date
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Query, Response

from flexramp.storage.home import Home
from flexramp.studies import scenarios
from flexramp.vocabulary.errors import InputError
from flexramp.vocabulary.words import some, spans
from portal.downloads import csv_download
from portal.marts import Row
from portal.page import Page
from portal.pages.choices import MARKETS, MarketName
from portal.studies import backtests, what_if
from portal.studies.backtests import Backtest

router = APIRouter(prefix="/studies")


@router.get("")
def index(page: Page) -> Response:
    listed = [
        _linked("backtest", f"{study.market.upper()}, {study.period}", "backtest", _address(study))
        | {"product": MARKETS[study.market], "baas": some(study.baas)}
        | _linked("scores", "CSV", "backtest", _address(study) | {"format": "csv"})
        for study in backtests.stored(page.home)
    ]
    public = not page.viewer.sees_all
    names = [name for name in scenarios.names(page.home) if not public or what_if.is_public(page.home, name)]
    shown = [_scenario(page.home, name, public) for name in names]
    return page.render("studies/index.html", backtests=listed, scenarios=shown)


@router.get("/backtest")
def backtest(
    page: Page, market: MarketName, first: Annotated[date, Query(alias="from")], to: date, baa: str | None = None
) -> Response:
    study = backtests.find(page.home, market, first, to)
    if study is None:
        raise HTTPException(404, "There is no such back-test.")
    if baa and baa not in study.baas:
        raise HTTPException(404, "This back-test has no such BAA.")
    marts = page.warehouse.marts(first, to)
    if page.wants_csv:
        return csv_download(backtests.download(marts, study), f"backtest_{market}_{first}_{to}")
    content = backtests.content(page.home, marts, study, baa or study.default_baa(page.home))
    return page.render(backtests.TEMPLATE, address=_address(study), **content)


@router.get("/what-if")
def scenario(page: Page, name: str) -> Response:
    public = not page.viewer.sees_all
    if public and not what_if.is_public(page.home, name):  # One with bills and one that does not exist look alike.
        page.viewer.require("operator", "regulator")
    if name not in scenarios.names(page.home):
        raise HTTPException(404, "There is no such scenario.")
    if page.wants_csv:
        return csv_download(what_if.download(page.home, name, public=public), f"what-if_{name}")
    return page.render(what_if.TEMPLATE, **what_if.content(page.home, name, public=public))


def _address(study: Backtest) -> Row:
    return {"market": study.market, "from": study.first, "to": study.last}


def _linked(column: str, text: str, route: str, parameters: Row) -> Row:
    return {column: text, f"{column}_href": f"/studies/{route}?{urlencode(parameters)}"}


def _scenario(home: Home, name: str, public: bool) -> Row:
    try:
        found = what_if.described(home, name, public)
    except InputError:  # One damaged scenario should not hide the others.
        return {
            "scenario": name,
            "trade_dates": None,
            "changes": "It cannot be read; run it again.",
            "comparison": None,
        }
    changes = [*(f"{change.setting} = {change.new}" for change in found.changes), *map(str, found.inputs)]
    return (
        _linked("scenario", name, "what-if", {"name": name})
        | {"trade_dates": spans(found.stages), "changes": "; ".join(changes)}
        | _linked("comparison", "CSV", "what-if", {"name": name, "format": "csv"})
    )
