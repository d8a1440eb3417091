"""The real-time stage from input files to marts."""

import io
import shutil
from datetime import date

import numpy as np
import pandas as pd
import pytest

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import REAL_TIME_MARKET
from assets.steps import Workspace, refresh
from flexramp.storage.digests import timings
from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.tables.grids import fifteen_minute_schedules
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from orchestration.cli.explain import explain_price
from tests.support import dame, frame, frpdy, frpre, proves, put, rows, run_requirements, run_steps, workspace_of
from tests.support.forecasts import history
from tests.support.two_buses import FILES, ingest_two_buses

DAY = "2026-06-01"


def series(day, minutes):
    return pd.DataFrame({"interval_start": trade_calendar.intervals(date.fromisoformat(day), minutes)})


def prepare(home, *days):
    run_requirements(home, *days)
    run_steps(home, (BIDS, MARKET, REAL_TIME_BID_VALIDATION), *days)


def keys(day=DAY):
    return trade_calendar.hour_keys(date.fromisoformat(day))


def dispatch(home, hours):
    outcome = refresh(REAL_TIME_MARKET, workspace_of(home), hours)
    assert not outcome.failed, outcome.failed
    return outcome.published


def distinct(home, table, columns, where="true", run="rtd"):
    return rows(
        home, f"select distinct {columns} from marts.{table} where market_run = ? and {where} order by all", run
    )


@pytest.fixture(scope="module")
def hand_case(tmp_path_factory):
    """G3 moves only every 15 minutes, so it cannot hold ramp. Demand steps up by 6 MW at 01:00."""
    home = Home.open(tmp_path_factory.mktemp("hand") / "home", create=True)
    resources = pd.read_csv(io.StringIO(FILES["resources"])).assign(dispatch_minutes=[5, 5, 15])
    hours = ingest_two_buses(home, DAY, resources=resources)
    put(home, "ramp.csv", hours.assign(region="X", product="fru", requirement_mw=40))
    for run, minutes in (("rtd_binding", 5), ("rtd_advisory", 5), ("fmm_binding", 15), ("fmm_advisory", 15)):
        steps = series(DAY, minutes)
        put(home, f"{run}.csv", steps.assign(baa="X", run=run, demand_mw=180 + 6 * (steps.index * minutes >= 60))[:30])
    put(home, "meter.csv", series(DAY, 5)[1:].assign(resource="G1", metered_mwh=8))
    prepare(home, DAY)
    dispatch(home, keys()[:1])
    return home


def test_the_hand_case_reaches_the_marts(hand_case):
    assert distinct(hand_case, "awards", "resource, product, award_mw, price", "award_mw > 0", "fmm") == [
        ("G1", "energy", 100, 20),
        ("G2", "energy", 80, 50),
        ("G2", "fru", 40, 30),
    ]
    # G3 makes room for G2's ramp only from the FMM's next interval, which a third of RTD's runs look into.
    in_rtd = distinct(hand_case, "awards", "resource, minute(interval_start) % 15, award_mw", "product = 'fru'")
    assert in_rtd == [("G2", 0, 20), ("G2", 5, 20), ("G2", 10, 40)]
    assert distinct(hand_case, "ramp_surplus_curves", "product, segment, width_mw, price") == [("fru", 1, 40, 247)]
    assert distinct(hand_case, "stranded_ramp", "awarded_mw, stranded_mw", "product = 'fru'") == [(20, 0), (40, 0)]
    assert rows(
        hand_case,
        "select market_run, count(distinct interval_start), bool_and(passed) from marts.market_audit "
        "where market_run in ('stuc', 'fmm', 'rtd') group by all order by 2",
    ) == [("stuc", 1, True), ("fmm", 4, True), ("rtd", 12, True)]


def test_forecasted_movement_is_the_change_to_the_first_advisory_interval(hand_case):
    moving = "resource, minute(interval_start), movement_mw"
    late = "movement_mw <> 0 and minute(interval_start) >= 30"
    assert distinct(hand_case, "forecasted_movement", moving, f"{late} and resource = 'G3'", "fmm") == [
        ("G3", 30, pytest.approx(20 / 3)),
        ("G3", 45, pytest.approx(26 / 3)),
    ]
    assert distinct(hand_case, "forecasted_movement", moving, late) == [
        ("G2", 40, -20),
        ("G2", 55, -20),
        ("G3", 40, 20),
        ("G3", 55, 26),
    ]


def test_meters_are_simulated_only_for_resources_without_readings(hand_case):
    meters = frame(hand_case, "from marts.meters order by resource, interval_start").set_index("resource")
    assert meters.groupby("resource")["source"].agg(set).tolist() == [{"supplied"}, {"simulated"}, {"simulated"}]
    assert meters.loc["G1", "metered_mwh"].fillna(-1).tolist() == [-1] + [8] * 11  # A gap is not filled.
    assert 0.003 < (meters.loc["G2", "metered_mwh"] / 5 - 1).std() < 0.02


def test_explain_price_names_the_components_constraint_and_marginal_resources(hand_case):
    words = "\n".join(explain_price(hand_case, "A", "energy", f"{DAY} 00:15", "fmm"))
    for part in (
        "is $20.00/MWh",
        "$50.00  the power balance of X",
        "-$30.00  congestion",
        "LINE is at its limit of 100 MW",
    ):
        assert part in words
    assert "G2 in X, with 80.0 MW at $50.00" in words
    assert "upward deployment scenario" in "\n".join(explain_price(hand_case, "A", "FRU", f"{DAY} 00:15", "fmm"))
    for node, when, message in (("Z'", f"{DAY} 00:15", "Z' has no energy price"), ("A", "noon", "is not a time")):
        with pytest.raises(FlexrampError, match=message):
            explain_price(hand_case, node, "energy", when, None)


def test_an_hour_with_no_binding_forecast_is_refused(hand_case):
    with pytest.raises(FlexrampError, match="X has no rtd_binding forecast at 2026-06-01 02:30 PDT"):
        dispatch(hand_case, keys()[1:3])
    assert rows(hand_case, "select count(distinct interval_start) from marts.meters") == [(12,)]


@pytest.mark.slow
def test_hours_run_singly_equal_one_range_on_the_25_hour_day_and_past_midnight(home, tmp_path):
    day, after = "2025-11-02", "2025-11-03"
    resources = """resource,resource_type,sc,node,pmin_mw,pmax_mw,ramp_mw_per_min,start_up_minutes,min_up_minutes,max_soc_mwh
        G1,thermal,ONE,A,0,300,1,,,
        G2,thermal,TWO,B,10,100,3,30,120,
        G3,thermal,THREE,B,0,200,,,,
        STORE,storage,FOUR,B,-20,20,,,,60""".replace(" ", "")
    bids = FILES["standing_bids"] + "\nSTORE,energy,20,45"
    ingest_two_buses(home, day, after, resources=resources, standing_bids=bids)
    steps = pd.concat([series(day, 5), series(after, 5)], ignore_index=True)
    put(
        home,
        "rtd.csv",
        steps.assign(baa="X", run="rtd_binding", demand_mw=(130 + 70 * np.sin(steps.index / 20)).round(1)),
    )
    prepare(home, day, after)
    singly = Home.open(shutil.copytree(home.path, tmp_path / "singly", symlinks=True))
    hours = [*keys(day), keys(after)[0]]
    dispatch(home, hours)
    for hour in hours:
        dispatch(singly, [hour])
    for table in REAL_TIME_MARKET.tables:
        whole, parts = (Workspace.of(h).store.frame(table, *hours) for h in (home, singly))
        whole, parts = (each.drop(columns=timings(each)) for each in (whole, parts))
        pd.testing.assert_frame_equal(whole, parts, check_exact=True)
    assert rows(home, "select count(distinct interval_start) from marts.meters where trade_date = ?", day) == [(300,)]
    output = frame(home, "from marts.meters where resource = 'G1' order by interval_start")["dispatched_mwh"] * 12
    assert output.diff().abs().max() == pytest.approx(5, abs=1e-3)  # Its ramp rate binds, across hours and midnight.

    assert not dispatch(home, hours)
    put(home, "event.csv", steps[-288:-287].assign(baa="X", run="rtd_binding", demand_mw=99))
    workspace = Workspace.of(home)
    assert Lineage(workspace.store, workspace.settings).is_stale(REAL_TIME_MARKET.tables[0], hours[-1])


@proves(*frpdy(1, 63, 64, 103), *frpre(79, 80, 81, 82), "2018EIM-BRQ0019", "2018EIM-BRQ0026", "2018EIM-BRQ0450")
@pytest.mark.slow
def test_three_baas_with_only_base_schedules(home):
    home.settings_file.write_text('[ramp]\nsampling = "rolling"\nretention_days = 12\n[network]\nhost_baa = "Z"')
    runs, hours = ("rtd_binding", "rtd_advisory", "fmm_advisory", "fmm_binding"), series(DAY, 60)
    forecasts = pd.concat(history(baa, "2026-05-15", DAY, runs, seed) for seed, baa in enumerate("XYZ"))
    files = {
        "forecasts": forecasts.assign(solar_mw=0.0, wind_mw=0.0),
        "baas": "baa,dam_join_date,eim_join_date\nX,,2020-01-01\nY,,2020-01-01\nZ,,2020-01-01",
        "buses": "bus,baa,load_mw,surplus_zone\nA,X,1,NORTH\nA2,X,3,SOUTH\nB,Y,1,\nC,Z,1,",
        "branches": "branch,from_bus,to_bus,reactance_pu\nL1,A,A2,0.1\nL2,A2,B,0.1\nL3,B,C,0.1",
        "resources": "resource,resource_type,sc,node,pmax_mw\nGX,thermal,S,A,3000\nGY,thermal,S,B,3000\n"
        "GZ,thermal,S,C,3000\nFIXED,import,S,B,500",
        "standing_bids": "resource,market,product,quantity_mw,price\nGX,rtm,energy,3000,20\nGY,rtm,energy,3000,30\n"
        "GZ,rtm,energy,3000,40",
        "transfers": "transfer,from_baa,to_baa,limit_mw,transfer_type\nXY,X,Y,300,dynamic\nYZ,Y,Z,300,dynamic\n"
        "TAGGED,X,Y,99,base\nTO_HOST,Y,Z,99,base",
        "tags": pd.concat(hours.assign(transfer=name, schedule_mw=25) for name in ("TAGGED", "TO_HOST")),
        "schedules": pd.concat(hours.assign(resource=name, schedule_mw=1100) for name in ("GX", "GY", "GZ")),
        "import": hours.assign(resource="FIXED", schedule_mw=400 * (hours.index % 2)),
        "results": pd.concat(
            series(DAY, 15).assign(
                baa=baa, direction=direction, passed=(baa, direction) not in {("X", "up"), ("Z", "down")}
            )
            for baa in "XYZ"
            for direction in ("up", "down")
        ),
        "events": f"baa,contingency_start,contingency_end\nY,{DAY} 01:35,{DAY} 01:45",
    }
    for name, content in files.items():
        put(home, f"{name}.csv", content)
    prepare(home, DAY)
    dispatch(home, keys()[:2])

    assert rows(home, "select count(*) from marts.awards where market_run = 'ifm'") == [(0,)]
    assert distinct(
        home, "ramp_requirements", "product, baa, status, members, source", "minute(interval_start) = 0"
    ) == [
        ("frd", "X", "passed", "X+Y", "group_model"),
        ("frd", "Y", "passed", "X+Y", "group_model"),
        ("frd", "Z", "failed", "Z", "own_model"),
        ("fru", "X", "failed", "X", "own_model"),
        ("fru", "Y", "passed", "Y+Z", "group_model"),
        ("fru", "Z", "passed", "Y+Z", "group_model"),
    ]
    assert distinct(
        home, "ramp_requirements", "baa, minute(interval_start), requirement_mw", "status = 'contingency'"
    ) == [
        ("Y", 45, 0),  # The runs that start from 01:35 to 01:45.
        ("Y", 50, 0),
    ]
    published = frame(
        home, "from marts.pass_group_models where hour_ending = 1 and series = 'net_demand' and percentile = 0.975"
    ).set_index(["market", "members"])["histogram_mw"]
    assert set(published.index) == {(market, members) for market in ("fmm", "rtd") for members in ("X+Y", "Y+Z")}
    past = forecasts[
        forecasts["interval_start"].dt.strftime("%m-%d").isin([f"05-{d}" for d in (20, 21, 22, 26, 27, 28, 29)])
    ]
    group = past[  # The window's working days: 25 May is a holiday.
        (past["interval_start"].dt.hour == 7) & (past["baa"] != "X")
    ]
    totals = group.pivot_table("demand_mw", "interval_start", "run", "sum")
    assert published["rtd", "Y+Z"] == pytest.approx((totals["rtd_binding"] - totals["rtd_advisory"]).quantile(0.975))

    zones = dict(
        distinct(
            home,
            "zone_procurement",
            "surplus_zone, requirement_mw",
            f"product = 'fru' and interval_start = '{DAY} 07:00Z'",
        )
    )
    assert distinct(home, "zone_procurement", "surplus_zone, baa") == [
        ("NORTH", "X"),
        ("SOUTH", "X"),
        ("Y", "Y"),
        ("Z", "Z"),
    ]
    assert zones["SOUTH"] == pytest.approx(3 * zones["NORTH"], abs=1e-4) != 0
    assert distinct(home, "transfer_schedules", "transfer, schedule_mw", "transfer like 'T%'") == [
        ("TAGGED", 25),
        ("TO_HOST", 0),
    ]
    assert distinct(home, "prices", "price", "node = 'TAGGED'") == [(20,)]
    assert distinct(home, "awards", "hour(interval_start), award_mw", "resource = 'FIXED' and award_mw > 0") == [
        (8, 400)
    ]
    assert rows(home, "select ramp_mw_per_min from marts.master_file where resource = 'FIXED'") == [(9999,)]
    curves = frame(
        home,
        """select sum(width_mw) as width_mw, requirement_mw, count(*) as segments,
            list(price order by segment) = list(price order by price) as rising
        from marts.ramp_surplus_curves join marts.zone_procurement using (market_run, interval_start, surplus_zone, product)
        group by market_run, interval_start, surplus_zone, product, requirement_mw""",
    )
    assert curves["width_mw"].tolist() == pytest.approx(curves["requirement_mw"].tolist(), abs=2e-5)
    assert curves["rising"].all()
    assert curves["segments"].max() > 1


@proves("2018EIM-BRQ0451")
def test_an_hourly_schedule_gives_four_quarters_without_the_ramps_between_hours():
    ramped = np.array([[62.5, 87.5, 100, 100, 100, 100, 100, 70, 70, 70, 52.5, 17.5], [30] + [np.nan] * 11])
    assert fifteen_minute_schedules(ramped).tolist() == [[100, 100, 80, 70], [30] * 4]


@proves(*dame(6010, 6020))
@pytest.mark.slow
def test_real_time_bids_must_cover_day_ahead_awards_and_adequacy_capacity(home):
    resources = pd.read_csv(io.StringIO(FILES["resources"])).assign(variable_cost=[20, 60, 90], ra_mw=[0, 0, 150])
    resources["pmax_mw"] = [300, 140, 200]
    home.settings_file.write_text('[network]\nhost_baa = "X"')
    bids = "resource,market,product,quantity_mw,price\nG2,rtm,self_schedule,70,\nG3,rtm,energy,50,85"
    ingest_two_buses(home, DAY, resources=resources, real_time_bids=bids)
    prepare(home, DAY)
    # G2 has 60 MW of energy and 40 of IRU. A default energy bid is the variable cost and 10%.
    assert rows(
        home, "select distinct resource, product, quantity_mw, round(price, 2) from marts.real_time_bids order by all"
    ) == [
        ("G1", "energy", 300, 20),
        ("G2", "energy", 100, 66),
        ("G2", "self_schedule", 60, None),
        ("G3", "energy", 50, 85),
        ("G3", "energy", 150, 99),
    ]
    # A self-schedule above the awards is lowered too, and none of its MW are lost.
    put(home, "more.csv", "resource,market,product,quantity_mw\nG2,rtm,self_schedule,130")
    prepare(home, DAY)
    assert rows(
        home,
        "select distinct product, quantity_mw, round(price, 2) from marts.real_time_bids where resource = 'G2' order by all",
    ) == [("energy", 130, 66), ("self_schedule", 60, None)]
