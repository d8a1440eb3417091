"""The Master File and bid rules, on one home with a resource for each case."""

import io

import pandas as pd
import pytest

from assets.day_ahead.bids import BIDS
from flexramp.storage.home import Home
from flexramp.vocabulary.errors import FlexrampError
from tests.support import dame, proves, put, rows, run_steps

DAY, EARLIER, LATER = "2026-06-01", "2025-12-31", "2027-11-01"
THERMAL = {"resource_type": "thermal", "sc": "S", "node": "N", "pmin_mw": 50, "pmax_mw": 300, "ramp_mw_per_min": 2}
THERMAL |= {"start_up_minutes": 120, "variable_cost": 30}
RESOURCES = {
    "SLOW": {},
    "QUICK": {"start_up_minutes": 5, "ramp_mw_per_min": 4, "pmin_mw": 100},
    "SEGMENTED": {},
    "BARRED": {"ird_eligible": False, "rcd_eligible": False},
    "BATTERY": {"resource_type": "storage", "pmin_mw": -40, "pmax_mw": 90, "max_soc_mwh": 100, "ramp_mw_per_min": 99},
    "WIND": {"resource_type": "wind", "pmin_mw": 0, "ramp_mw_per_min": 99},
    "SOLAR": {"resource_type": "solar", "pmin_mw": 0, "pmax_mw": 100, "ramp_mw_per_min": 99, "node": "M"},
    "HOURLY_IMPORT": {"resource_type": "import", "pmin_mw": 0, "dispatch_minutes": 60, "ramp_mw_per_min": 0},
    "TRANSACTION": {"resource_type": "import", "pmin_mw": 0, "registered": False},
    "VIRTUAL": {"resource_type": "virtual_supply", "pmin_mw": 0},
    "LOAD": {"resource_type": "load", "pmin_mw": 0},
    "RDRR": {"resource_type": "reliability_demand_response", "pmin_mw": 0},
    "PDR": {"resource_type": "demand_response", "pmin_mw": 0, "dispatch_minutes": 15},
    "OUTSIDER": {"node": "X", "sc": "MSS"},
    "RA_SILENT": {"ra_mw": 200},
    "RA_SHORT": {"ra_mw": 300},
    "FLEX_SILENT": {"flex_ra_mw": 100},
    "FLEX_SHORT": {"flex_ra_mw": 200},
    "BACKER": {},
    "PT_EXPORT": {"resource_type": "export", "pmin_mw": 0, "export_priority": "pt", "supporting_resource": "BACKER"},
    "MESSY": {},
    "DISORDERED": {},
    "AGREED": {},
    "PENDING": {},
}
STANDING = """resource,product,segment,quantity_mw,price
SLOW,energy,1,300,30
SLOW,iru,1,99,70
SLOW,ird,1,10,-3
SLOW,rcu,1,999,300
SLOW,rcd,1,0,1
QUICK,energy,1,130,30
QUICK,iru,1,140,1
QUICK,ird,1,100,1
BARRED,energy,1,300,30
BARRED,ird,1,9,1
BARRED,rcd,1,9,1
SEGMENTED,iru,1,9,1
SEGMENTED,rcu,1,9,1
WIND,energy,1,300,0
WIND,iru,1,20,2
WIND,rcu,1,20,7
HOURLY_IMPORT,energy,1,300,30
HOURLY_IMPORT,iru,1,9,1
HOURLY_IMPORT,rcu,1,9,1
TRANSACTION,energy,1,300,30
TRANSACTION,rcu,1,9,1
VIRTUAL,energy,1,300,30
VIRTUAL,iru,1,9,1
OUTSIDER,energy,1,300,30
OUTSIDER,iru,1,9,1
RA_SHORT,energy,1,140,30
RA_SHORT,rcu,1,10,8
FLEX_SHORT,self_schedule,1,120,
FLEX_SHORT,energy,1,100,30
FLEX_SHORT,energy,2,150,35
BACKER,energy,1,300,30
PT_EXPORT,self_schedule,1,45,
MESSY,energy,1,100,-999
MESSY,energy,2,400,5000
MESSY,iru,1,5,1
MESSY,iru,2,9,2
DISORDERED,energy,1,100,40
DISORDERED,energy,2,200,30
LOAD,energy,1,100,90
LOAD,energy,2,200,40
GHOST,energy,1,100,40
"""


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    home = Home.open(tmp_path_factory.mktemp("bids") / "home", create=True)
    inputs = {
        "buses": "bus,baa,load_mw,surplus_zone\nN,CISO,400,NORTH\nM,CISO,200,\nX,FAR,10,",
        "baas": "baa,dam_join_date\nCISO,2020-01-01\nFAR,2027-01-01",
        "resources": pd.DataFrame([THERMAL | {"resource": name} | changes for name, changes in RESOURCES.items()]),
        "standing_bids": STANDING,
        "bids": f"interval_start,resource,product,quantity_mw,price\n{DAY} 05:00,SLOW,iru,33,4",
        "ramp_segments": "resource,up_to_mw,ramp_mw_per_min\nSEGMENTED,100,1\nSEGMENTED,300,3",
        "options": "resource,product,first_option,negotiated_price\nAGREED,iru,negotiated,70\nAGREED,rcu,negotiated,40\nPENDING,iru,negotiated,",
        "coordinators": "sc,net_buyer,metered_subsystem,ruc_opt_in\nMSS,yes,yes,no",
        "rates": "rate,usd_per_mwh\nmarket_services,1\nsystem_operations,2\nreal_time_dispatch,4\nbaa_services,8",
    }
    for name, content in inputs.items():
        put(home, f"{name}.csv", content)
    run_steps(home, [BIDS], EARLIER, DAY, LATER)
    return home


def certified(home, resource, columns="certified_mw", day=DAY):
    query = f"select product, {columns} from marts.certified_capacities where resource = ? and trade_date = ?"
    return {
        product: values[0] if len(values) == 1 else tuple(values)
        for product, *values in rows(home, query, resource, day)
    }


def bid(home, resource, product, hour=12):
    """The clean segments, and what was done to the bid."""
    where = f"where resource = ? and product = ? and interval_start = timestamptz '{DAY} {hour:02}:00:00-07' order by segment"
    changes = rows(home, f"select action || ': ' || rule from marts.bid_changes {where}", resource, product)
    return rows(
        home, f"select quantity_mw, round(price, 6) from marts.clean_bids {where}", resource, product
    ), " ".join(c for (c,) in changes)


@proves(*dame(1000, 1010))
def test_certified_capacities(checked):
    assert certified(checked, "SLOW") == {"iru": 60, "ird": 60, "rcu": 120, "rcd": 120}
    # Pmin + 10 minutes of ramp beats 30 minutes of ramp; RCU reaches Pmax from offline.
    assert certified(checked, "QUICK") == {"iru": 140, "ird": 120, "rcu": 300, "rcd": 200}
    assert certified(checked, "SEGMENTED") == {"iru": 90, "ird": 90, "rcu": 180, "rcd": 180}
    assert certified(checked, "BATTERY") == {"iru": 90, "ird": 40, "rcu": 90, "rcd": 40}


@proves(*dame(4010))
def test_the_ramp_interval_is_a_setting(home):
    home.settings_file.write_text("[bids]\nimbalance_reserve_minutes = 15")
    put(home, "buses.csv", "bus,baa\nN,A")
    put(home, "resources.csv", pd.DataFrame([THERMAL | {"resource": "SLOW"}]))
    run_steps(home, [BIDS], DAY)
    assert certified(home, "SLOW") == {"iru": 30, "ird": 30, "rcu": 120, "rcd": 120}


@proves(*dame(1000, 1010, 4008, 4020))
def test_eligibility(checked):
    expected = {"BARRED": "iru rcu", "HOURLY_IMPORT": "rcd rcu", "PDR": "ird iru rcd rcu", "WIND": "ird iru rcd rcu"}
    for resource, products in (expected | dict.fromkeys(("TRANSACTION", "VIRTUAL", "LOAD", "RDRR"), "")).items():
        assert " ".join(product for product, yes in certified(checked, resource, "eligible").items() if yes) == products
    for resource, product in (
        ("BARRED", "ird"),
        ("BARRED", "rcd"),
        ("HOURLY_IMPORT", "iru"),
        ("TRANSACTION", "rcu"),
        ("VIRTUAL", "iru"),
    ):
        assert bid(checked, resource, product) == ([], "refused: not eligible for this product (DAME-BRQ-04008, 04020)")
    assert bid(checked, "HOURLY_IMPORT", "rcu") == ([(9, 1)], "")


@proves(*dame(1200, 4008))
def test_a_baa_bids_reserves_only_from_its_join_date(checked):
    assert "its BAA is not in the day-ahead market" in bid(checked, "OUTSIDER", "iru")[1]
    assert rows(
        checked,
        "select distinct trade_date::varchar from marts.clean_bids where resource = 'OUTSIDER' and product = 'iru'",
    ) == [(LATER,)]


@proves(*dame(1040, 1060, 1080, 3040, 3060, 3080))
def test_default_availability_bids(checked):
    columns = "calculated_rank, negotiated_rank, default_bid_price, default_bid_mw"
    assert set(certified(checked, "SLOW", columns).values()) == {(1, 2, 55, 250)}
    assert certified(checked, "BATTERY", columns)["rcd"] == (1, 2, 55, 130)
    assert certified(checked, "LOAD", columns)["iru"] == (None, None, None, None)
    assert certified(checked, "AGREED", columns)["iru"] == (2, 1, 55, 250)  # Negotiated rates are suspended at first.
    assert certified(checked, "AGREED", "default_bid_price", LATER) == {"iru": 70, "ird": 55, "rcu": 55, "rcd": 55}
    assert certified(checked, "PENDING", columns, LATER)["iru"] == (2, 1, 55, 250)
    assert certified(checked, "PENDING", "negotiated_rank") == {"iru": 1, "ird": 1, "rcu": 2, "rcd": 2}


@proves(*dame(1060))
def test_rankings_that_differ_between_up_and_down_are_refused(home):
    with pytest.raises(FlexrampError, match="up and down rankings agree"):
        put(home, "ranks.csv", "resource,product,first_option\nG,rcu,negotiated\nG,iru,calculated\nG,rcd,calculated")


@proves(*dame(3090))
def test_default_energy_bids_take_the_new_grid_charges_from_2026(checked):
    found = rows(
        checked,
        "select default_energy_bid / 1.1 from marts.master_file where resource in ('SLOW', 'OUTSIDER') and trade_date <= ? order by trade_date, resource desc",
        DAY,
    )
    assert [value for (value,) in found] == pytest.approx([33, 33, 43, 35])


@proves(*dame(1130))
def test_a_metered_subsystem_always_takes_part_in_ruc(checked):
    assert rows(checked, "select distinct ruc_opt_in, portfolio from marts.master_file where sc = 'MSS'") == [
        (True, None)
    ]


@proves(*dame(1150, 1160))
def test_the_imbalance_hub_weighs_load_and_ver_capacity(checked):
    found = rows(
        checked, "select bus, surplus_zone, factor from marts.imbalance_hubs where baa = 'CISO' and trade_date = ?", DAY
    )
    assert found == [("M", "CISO", 0.3), ("N", "NORTH", 0.7)]


@pytest.mark.parametrize(
    ("resource", "product", "clean", "words"),
    [
        pytest.param(
            "SLOW",
            "iru",
            [(60, 55)],
            "bid cap and floor (DAME-BRQ-04080); held to the certified",
            marks=proves(*dame(4080)),
        ),
        pytest.param("SLOW", "ird", [(10, 0)], "changed: held to the bid cap and floor", marks=proves(*dame(4080))),
        pytest.param("SLOW", "rcu", [(120, 250)], "(DAME-BRQ-04090)", marks=proves(*dame(4090))),
        pytest.param("SLOW", "rcd", [], "refused: the quantity must be above zero", marks=proves(*dame(4090))),
        pytest.param("SEGMENTED", "iru", [], "refused: no energy bid covers it", marks=proves(*dame(4080))),
        pytest.param("SEGMENTED", "rcu", [], "refused: no energy bid covers it", marks=proves(*dame(4090))),
        pytest.param("QUICK", "iru", [(130, 1)], "what the energy bid covers", marks=proves(*dame(4080))),
        pytest.param("QUICK", "ird", [(30, 1)], "what the energy bid covers", marks=proves(*dame(4080))),
        pytest.param("MESSY", "iru", [], "refused: a capacity bid has one segment", marks=proves(*dame(4008))),
        pytest.param("WIND", "iru", [(20, 2)], "", marks=proves(*dame(4030))),
        pytest.param("WIND", "rcu", [(300, 7)], "extended: VERs must offer", marks=proves(*dame(4030, 4031))),
        pytest.param("SOLAR", "rcu", [(100, 55)], "inserted: default availability bid", marks=proves(*dame(4031))),
        pytest.param(
            "RA_SILENT", "energy", [(200, 47.3)], "inserted: default energy bid for RA", marks=proves(*dame(4060))
        ),
        pytest.param("RA_SILENT", "rcu", [(120, 55)], "inserted", marks=proves(*dame(4060, 5000))),
        pytest.param("RA_SILENT", "rcd", [], "", marks=proves(*dame(4060))),
        pytest.param("RA_SHORT", "rcu", [(120, 8)], "extended: RA must offer", marks=proves(*dame(4060, 5000))),
        pytest.param("FLEX_SILENT", "energy", [(150, 47.3)], "flexible RA (DAME-BRQ-04040)", marks=proves(*dame(4040))),
        pytest.param("FLEX_SHORT", "energy", [(100, 30), (250, 35)], "extended to cover", marks=proves(*dame(4040))),
        pytest.param("FLEX_SHORT", "self_schedule", [(50, None)], "only Pmin", marks=proves(*dame(4040))),
        pytest.param("BACKER", "rcu", [(45, 55)], "PT export", marks=proves(*dame(4070))),
        ("MESSY", "energy", [(100, -150), (300, 1000)], "cap and floor; held to the operating range"),
        ("DISORDERED", "energy", [], "refused: supply prices must not fall refused: supply"),
        ("LOAD", "energy", [(100, 90), (200, 40)], ""),
        ("GHOST", "energy", [], "refused: not a registered resource"),
    ],
)
def test_each_rule_says_what_it_did(checked, resource, product, clean, words):
    segments, changes = bid(checked, resource, product)
    assert segments == clean
    assert words in changes
    assert bool(words) == bool(changes)


@proves(*dame(4080))
def test_an_hourly_bid_replaces_the_standing_one(checked):
    assert bid(checked, "SLOW", "iru", hour=5) == ([(33, 4)], "")


def test_a_later_bid_replaces_the_whole_curve(home):
    put(home, "a.csv", STANDING)
    put(home, "b.csv", pd.read_csv(io.StringIO(STANDING)).query("resource == 'LOAD' and segment == 1"))
    assert rows(home, "select segment from marts.standing_bids where resource = 'LOAD'") == [(1,)]
