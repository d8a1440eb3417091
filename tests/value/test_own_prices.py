"""Valuing on our own markets' prices."""

import io
from dataclasses import replace

import pandas as pd
import pytest

import flexramp
from assets.steps import Workspace
from assets.value import sources
from flexramp.sample import DEMO_DATE
from tests.support import frame, two_buses

DAY = "2026-06-17"


def test_with_no_published_prices_the_library_runs_our_market_and_pays_its_prices():
    """B's price is $50 in every hour, as the library's own test works out."""
    tables = {name: pd.read_csv(io.StringIO(text)) for name, text in two_buses.FILES.items()}
    hours = pd.date_range(DAY, periods=24, freq="h")
    tables["forecasts"] = pd.DataFrame({"interval_start": hours, "baa": "X", "run": "dam", "demand_mw": 180})
    tables["resources"]["variable_cost"] = 45.0
    found = flexramp.value("G2", tables, DAY, products="energy")
    pmax_mw = tables["resources"].set_index("resource").loc["G2", "pmax_mw"]
    assert found.profit_usd == 24 * pmax_mw * (50 - 45) and "our own markets' prices at B" in found.basis


def test_the_prices_of_nodes_and_regions_are_those_that_the_demo_battery_was_paid(published_home):
    """The awards are withheld, so the prices come as they do wherever a resource has no award."""
    workspace, name = replace(Workspace.of(published_home), in_memory=True), "HILLS_BATTERY"
    read = sources.spans(DEMO_DATE, DEMO_DATE, ["own"], ())
    read = [replace(span, first="0", last="0") if span.table.mart == "awards" else span for span in read]
    with sources.opened(workspace, read, [DEMO_DATE], [name]) as opened:
        ours = opened.query(sources.PRICE_QUERIES["own"]).to_pandas()
    paid = frame(published_home, "from marts.awards where resource = ? and market_run in ('ifm', 'fmm', 'rtd')", name)
    both = paid.merge(ours, on=["market_run", "interval_start", "product"], suffixes=("_paid", ""))
    assert {"energy", "iru", "reg_down"} <= set(both["product"])
    assert both["price"].to_numpy() == pytest.approx(both["price_paid"].to_numpy(), abs=1e-5)
