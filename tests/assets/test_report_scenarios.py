"""A changed deployment factor and a switched-off limit, from bids through settlement to the reports.

B has 170 MW of load and needs 40 MW of IRU. $20 energy reaches it over two full lines, from A (100 MW) and C (20 MW),
and G2 makes the rest at $50. At a factor of 50%, each MW of G1's $2 reserve displaces half a MW on A's line, and so
costs 2 + 30 / 2 = $17 at B. C's line is not enforced in deployment, so G4's 10 MW earns that too, and displaces nothing.
"""

from datetime import date

import pandas as pd
import pytest

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from assets.dbt import database, project
from assets.publish.reports import PUBLISH
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import REAL_TIME_MARKET
from assets.settlement.charges import SETTLEMENT
from assets.settlement.quality import MARKET_QUALITY
from assets.steps import refresh
from flexramp.storage.home import Home
from flexramp.tables.reports import REPORTS
from flexramp.vocabulary import trade_calendar
from tests.support import dame, frpdy, proves, put, rows, run_requirements, run_steps, workspace_of
from tests.support.two_buses import ingest_two_buses

pytestmark = pytest.mark.slow

DAY = date(2026, 6, 30)
SETTINGS = """
[day_ahead]
deployment_factor_up = 0.5
deployment_factor_down = 0.5
[real_time]
flexible_ramp = false
mitigation = false
stuc_intervals = 8
"""
FILES = {
    "buses": "bus,baa,load_mw\nA,X,0\nB,X,170\nC,X,0",
    "branches": "branch,from_bus,to_bus,reactance_pu,limit_mw\nAB,A,B,0.1,100\nCB,C,B,0.1,20",
    "switches": "constraint_name,scenario,enforced\nCB,up,no",
    "resources": "resource,resource_type,sc,node,pmax_mw\nG1,thermal,ONE,A,300\nG2,thermal,TWO,B,200\nG4,thermal,FOUR,C,300",
    "standing_bids": "resource,product,quantity_mw,price\nG1,energy,300,20\nG2,energy,200,50\nG4,energy,300,20\n"
    "G1,iru,300,2\nG2,iru,100,40\nG4,iru,10,1",
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    home = Home.open(tmp_path_factory.mktemp("scenario") / "home", create=True)
    home.settings_file.write_text(SETTINGS)
    demand = pd.concat(
        pd.DataFrame({"interval_start": trade_calendar.intervals(DAY, minutes), "run": run})
        for run, minutes in (("dam", 60), ("rtd_binding", 5))
    )
    ingest_two_buses(home, DAY, **FILES, forecasts=demand.assign(baa="X", demand_mw=170))
    run_requirements(home, str(DAY))
    run_steps(home, (BIDS, MARKET, REAL_TIME_BID_VALIDATION), str(DAY))
    assert not refresh(REAL_TIME_MARKET, workspace_of(home), trade_calendar.hour_keys(DAY)).failed
    run_steps(home, (MARKET_QUALITY, SETTLEMENT, PUBLISH), str(DAY))
    return lambda report, columns, where="true": rows(
        home, f"select distinct {columns} from marts.report_{report} where {where} order by all"
    )


@proves("DAME-MSIM-15040", "DAME-MSIM-15060")
def test_the_settings_show_in_prices_awards_and_amounts(read):
    assert read("ferc_deployment", "product, constraint_id, value") == [
        ("IRD", "", 0.5),
        ("IRD", "AB", 1),
        ("IRD", "CB", 1),
        ("IRU", "", 0.5),
        ("IRU", "AB", 1),
        ("IRU", "CB", 0),
    ]
    assert read("prc_cap", "node, marginal_clearing_price", "product = 'IRU' and len(node) = 1") == [
        ("A", 2),
        ("B", 17),
        ("C", 17),
    ]
    assert read("prc_cap_cnstr", "constraint_id, shadow_price, flow_mw", "mkt_type = 'IFM'") == [("AB", -30, 100)]
    assert read("mpp_shift_factors", "constraint_id, node, shift_factor") == [("AB", "A", 1)]
    assert read("cmri_awards", "sc, award_mw, price, congestion_price") == [("FOUR", 10, 17, 0), ("ONE", 30, 2, -15)]
    assert read("cmri_ren", "resource, ren_mw") == [("G1", 85), ("G2", 65), ("G4", 20)]
    # Each hour demand pays 40 x 17, of which 30 x 15 is congestion revenue.
    assert read("ferc_settlement", "charge_code, sc, amount_usd", "product = 'iru'") == [
        (8071, "FOUR", -170),
        (8071, "ONE", -60),
        (8077, "X", 680),
        (90220, "MARKET_OPERATOR", -450),
    ]
    assert read("stlmt_cap_daily", "baa_grp_id, charge_code, total_usd") == [("X", 8071, -24 * 230)]


@proves(*dame(10400))
def test_the_months_last_day_has_its_amounts_under_the_bids_pseudonyms(read):
    [(pseudonym,)] = read("pub_cap_bid", "resource_pseudonym", "product = 'IRU' and bid_price = 2")
    assert read("stlmt_cap_monthly", "opr_month, days_settled, total_usd", f"resource_pseudonym = '{pseudonym}'") == [
        (date(2026, 6, 1), 1, -24 * 60)
    ]


def ramp_constraints(home, files):
    """The published limits of an hour in which X needs 180 MW of energy and 40 MW of FRU."""
    hours = ingest_two_buses(home, DAY, **files)
    put(home, "ramp.csv", hours.assign(region="X", product="fru", requirement_mw=40))
    steps = pd.DataFrame({"interval_start": trade_calendar.intervals(DAY, 5)})
    put(home, "rtd.csv", steps.assign(baa="X", run="rtd_binding", demand_mw=180))
    run_requirements(home, str(DAY))
    run_steps(home, (BIDS, MARKET, REAL_TIME_BID_VALIDATION), str(DAY))
    assert not refresh(REAL_TIME_MARKET, workspace_of(home), trade_calendar.hour_keys(DAY)[:1]).failed
    table = REPORTS["PRC_CAP_CNSTR"].table
    with database.build(home, [table], dict.fromkeys(project.stored_sources((table,))), {}) as built:
        return built.rows(table, DAY).to_pandas()


@proves(*frpdy(100, 126))
def test_a_line_that_strands_ramp_is_published_at_the_cost_of_going_without(home):
    """G2 has 20 MW to spare. The rest would have to cross the full line, so it goes unbought at the $247 cap."""
    files = {
        "buses": "bus,baa,load_mw\nA,X,0\nB,X,180",
        "branches": "branch,from_bus,to_bus,reactance_pu,limit_mw\nLINE,A,B,0.1,100",
        "resources": "resource,resource_type,sc,node,pmax_mw\nG1,thermal,ONE,A,300\nG2,thermal,TWO,B,100",
        "standing_bids": "resource,product,quantity_mw,price\nG1,energy,300,20\nG2,energy,100,50",
    }
    found = ramp_constraints(home, files).query("product == 'FRU'")
    counted = found.value_counts(["mkt_type", "constraint_id", "shadow_price", "flow_mw"]).to_dict()
    assert counted == {("RTPD", "LINE", -247, 100): 4, ("RTD", "LINE", -247, 100): 12}


@proves(*frpdy(100))
def test_a_transfer_that_holds_back_deployed_ramp_has_the_shadow_price_that_a_line_would(home):
    """The two-bus hand case, with a BAA at each bus and the 100 MW limit on the transfer between them."""
    files = {
        "buses": "bus,baa,load_mw\nA,W,0\nB,X,180",
        "branches": "branch,from_bus,to_bus,reactance_pu\nLINE,A,B,0.1",
        "transfers": "transfer,from_baa,to_baa,limit_mw\nWX,W,X,100",
        "resources": "resource,resource_type,sc,node,pmax_mw,dispatch_minutes\n"
        "G1,thermal,ONE,A,300,5\nG2,thermal,TWO,B,100,5\nG3,thermal,THREE,B,200,15",
    }
    found = ramp_constraints(home, files).query("mkt_type == 'RTPD'")
    assert (
        found[["product", "constraint_id", "shadow_price", "flow_mw"]].to_numpy().tolist()
        == [["FRU", "WX", -30, 100]] * 4
    )
