"""The gridstatus client reads the service, and gets the values of the marts that the reports come from."""

import os
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from tests.support import frame
from tests.support.portal import served

PYTHON = os.environ.get("FLEXRAMP_GRIDSTATUS_PYTHON")
pytestmark = pytest.mark.skipif(
    not PYTHON,
    reason="gridstatus needs its own environment: "
    "export FLEXRAMP_GRIDSTATUS_PYTHON=$(python -m benchmarks.peers.gridstatus_environment)",
)
FORECASTS = "from marts.forecasts where trade_date = '2026-06-17' and run = ?"
PRICES = """from (select p.* replace (coalesce(c.price, p.price) as price,
    p.congestion_component + coalesce(c.price - p.price, 0) as congestion_component)
    from marts.prices p left join marts.corrected_prices c using (market_run, interval_start, node, product))"""


@pytest.fixture(scope="module")
def compare(published_home, tmp_path_factory):
    folder = tmp_path_factory.mktemp("gridstatus")
    with served(published_home) as port:
        script = Path(__file__).with_name("gridstatus_client.py")
        result = subprocess.run([PYTHON, "-I", script, str(port), folder], capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stderr[-3000:]

    def compare(name, columns, query, *parameters, where="`Interval Start`.notna()"):
        """`query` gives the interval's start and then `columns`."""
        theirs = pd.read_csv(folder / f"{name}.csv").query(where)[["Interval Start", *columns]]
        ours = frame(published_home, query, *parameters).set_axis(theirs.columns, axis="columns")
        assert len(ours) >= 24
        for side in (theirs, ours):
            side["Interval Start"] = pd.to_datetime(side["Interval Start"], utc=True).dt.as_unit("s")
        key = list(theirs.select_dtypes(exclude="number"))
        theirs, ours = (side.sort_values(key, ignore_index=True) for side in (theirs, ours))
        pd.testing.assert_frame_equal(theirs, ours, check_dtype=False, rtol=0, atol=1e-5)

    return compare


@pytest.mark.parametrize("run", ["dam", "2da", "fmm_binding", "rtd_binding"])
def test_load_forecasts(compare, run):
    compare(
        f"load_{run}", ["TAC Area Name", "Load Forecast"], f"select interval_start, baa, demand_mw {FORECASTS}", run
    )


@pytest.mark.parametrize("run", ["dam", "fmm_binding", "rtd_binding"])
def test_renewables_forecasts(compare, run):
    columns = ["Location", "Solar MW", "Wind MW"] if run == "dam" else ["Location", "Solar", "Wind"]
    query = f"select interval_start, baa, solar_mw, wind_mw {FORECASTS}"
    compare(f"renewables_{run}", columns, query, run, where="Location != 'CAISO'")  # That is its own total.


@pytest.mark.parametrize("run", ["ifm", "fmm", "rtd"])
def test_lmps(compare, run):
    query = f"""select interval_start, node, price, energy_component, congestion_component, loss_component, ghg_component
        {PRICES} where product = 'energy' and market_run = ?"""
    compare(f"lmp_{run}", ["Location", "LMP", "Energy", "Congestion", "Loss", "GHG"], query, run)


def test_capacity_prices(compare):
    query = f"select interval_start, node, upper(product), price {PRICES} where market_run || product in ('ifmiru', 'ifmird', 'rucrcu', 'rucrcd')"
    compare("capacity_prices", ["Location", "Product", "MCP"], query)
    parts = "energy_component, congestion_component, if(market_run = 'ruc', loss_component, null)"
    compare(
        "capacity_prices",
        ["Location", "Product", "Capacity", "Congestion", "Loss"],
        query.replace("price ", f"{parts} ", 1),
    )


def test_capacity_awards_and_requirements(compare):
    awards = """select interval_start, baa, upper(replace(product, 'proxy_', '')), sum(award_mw) from marts.awards
        where market_run || product in ('ifmiru', 'ifmird', 'rucrcu', 'rucrcd', 'rucproxy_rcu') group by all having sum(award_mw) > 0"""
    compare("capacity_dam", ["BAA", "Product", "MW"], awards, where="Type == 'Award' and MW > 0")
    needs = "select interval_start, baa, upper(product), sum(requirement_mw) from marts.zone_procurement where market_run = 'ifm' group by all"
    compare("capacity_dam", ["BAA", "Product", "MW"], needs, where="Type == 'Requirement'")


@pytest.mark.parametrize("days_ahead", [2, 3])
def test_advisory_requirements_and_awards(compare, days_ahead):
    name, columns, run = f"capacity_{days_ahead}da", ["BAA", "Product", "MW"], f"{days_ahead}da"
    needs = """select interval_start, baa, upper(product), sum(requirement_mw) from marts.advisory_zone_procurement
        where market_run = ? group by all"""
    compare(name, columns, needs, run, where="Type == 'Requirement'")
    awards = """select interval_start, baa, upper(product), sum(award_mw) from marts.advisory_awards
        where market_run = ? and product in ('iru', 'ird') group by all"""
    compare(name, columns, awards, run, where="Type == 'Award' and MW > 0")
