"""Regulating ranges, start-up times and storage's charge, from their input tables through to the bill."""

import io

import pandas as pd
import pytest

import flexramp
from flexramp.vocabulary.errors import FlexrampError
from tests.support import rows

DAY, NEXT = "2026-06-17", "2026-06-18"
ZONE = "America/Los_Angeles"
COLUMNS = "resource,resource_type,sc,node,pmin_mw,pmax_mw"
BATTERY_BIDS = "B,energy,1,0,10\nB,energy,2,100,60"


def demand(mw, run="dam", frequency="h", days=1):
    """`mw` is a number, or a function of the hours since DAY began."""
    starts = pd.date_range(DAY, pd.Timestamp(DAY) + pd.Timedelta(days=days), freq=frequency, tz=ZONE, inclusive="left")
    hours = (starts - starts[0]) // pd.Timedelta(hours=1)
    return pd.DataFrame(
        {"interval_start": starts, "baa": "X", "run": run, "demand_mw": mw(hours) if callable(mw) else mw}
    )


def tables(resource, bids, forecasts, **others):
    """One resource beside gas at $50. `resource` has its further columns on one line, and its row on the next."""
    columns, row = resource.split("\n")
    texts = {
        "buses": "bus,baa,load_mw\nA,X,1",
        "resources": f"{COLUMNS},{columns}\n{row}\nGAS,thermal,TWO,A,0,900",
        "standing_bids": f"resource,product,segment,quantity_mw,price\n{bids}\nGAS,energy,1,900,50",
    }
    return {name: pd.read_csv(io.StringIO(text)) for name, text in (texts | others).items()} | {"forecasts": forecasts}


def column(results, mart, name, where):
    return results[mart].query(where).sort_values("interval_start")[name].tolist()


@pytest.mark.slow
def test_a_regulating_range_reaches_the_market_and_its_lost_opportunity_a_mart():
    given = tables(
        "regulating_min_mw,regulating_max_mw\nG,thermal,ONE,A,100,400,150,300",
        "G,energy,1,400,20\nG,reg_up,1,50,2",
        demand(600),
        reserve_requirements=f"interval_start,region,product,requirement_mw\n{DAY} 01:00,X,reg_up,20",
    )
    results = flexramp.run("day-ahead", given, DAY)
    own = "market_run == 'ifm' and resource == 'G'"
    assert column(results, "awards", "award_mw", f"{own} and product == 'energy'")[:3] == [400, 280, 400]
    assert column(results, "awards", "price", f"{own} and product == 'reg_up'") == [32]
    assert results["lost_opportunity"].query(own)[["amount_usd", "cause"]].values.tolist() == [
        [3000, "regulating_range"]
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("notice", "hour"), [(0, 5), (180, 2), (660, 0)])
def test_a_start_waits_from_the_state_that_the_day_before_left(notice, hour):
    """It is of no use on the first day, so it begins the second cold."""
    given = tables(
        "start_up_minutes,initial_offline_minutes\nG,thermal,ONE,A,100,400,120,60",
        "G,energy,1,400,20",
        demand(lambda hours: 50 + 250 * (hours >= 24), days=2),
        start_up_costs="resource,offline_minutes,start_up_cost_usd,start_up_minutes\nG,600,100,300",
    )
    results = flexramp.run("day-ahead", given, DAY, to=NEXT, settings={"day_ahead.start_notice_minutes": notice})
    prices = column(results, "awards", "price", "market_run == 'ifm' and resource == 'G' and product == 'energy'")
    assert prices[24:] == [50] * hour + [20] * (24 - hour)


@pytest.mark.slow
def test_a_transition_takes_its_time_and_a_unit_too_slow_to_start_is_named():
    given = tables(
        "start_up_minutes,initial_mw,initial_offline_minutes\nG,thermal,ONE,A,100,400,0,200",
        "ATOM,energy,1,500,5",
        demand(350),
        configurations="resource,configuration,pmin_mw,pmax_mw,start_up_cost_usd\nG,ONE,100,200,0\nG,TWO,250,400,",
        transitions="resource,from_configuration,to_configuration,transition_minutes\nG,ONE,TWO,150",
    )
    given["resources"].loc[2] = ["ATOM", "thermal", "ONE", "A", 100, 500, 2880, None, 9999]
    bids = {
        "resource": "G",
        "configuration": ["ONE", "TWO"],
        "product": "energy",
        "quantity_mw": [200, 400],
        "price": 20,
    }
    given["standing_bids"] = pd.concat([given["standing_bids"], pd.DataFrame(bids | {"segment": 1})])
    results = flexramp.run("day-ahead", given, DAY)
    assert column(results, "commitments", "output_mw", "market_run == 'ifm' and resource == 'G'")[:4] == [
        200,
        200,
        200,
        350,
    ]
    assert results["market_notices"][["notice", "element"]].values.tolist() == [["start_up_time", "ATOM"]]


def battery(more=",", **others):
    """100 MW and 400 MWh, with no losses. It begins at 100 MWh, and at $50 it would stand idle."""
    header, values = more.split(",")
    forecasts = [demand(300), demand(300, "fmm_binding", "15min"), demand(300, "rtd_binding", "5min")]
    resource = f"max_soc_mwh,initial_soc_mwh{',' * bool(header)}{header}\nB,storage,ONE,A,-100,100,400,100{',' * bool(header)}{values}"
    return tables(resource, BATTERY_BIDS, pd.concat(forecasts), **others)


@pytest.mark.slow
def test_charge_that_a_battery_asks_for_is_bought_at_its_own_risk():
    """It bids $10 and pays $50, for 200 MWh in the IFM and 80 more in real time. Bid cost recovery pays for neither."""
    given = battery(
        "min_end_of_day_mwh,300", state_of_charge_bids=f"resource,interval_start,min_end_of_hour_mwh\nB,{DAY} 00:00,180"
    )
    cheap_at_night = {"interval_start": [f"{DAY} 22:00", f"{DAY} 23:00"], "resource": "GAS", "product": "energy"}
    given["bids"] = pd.DataFrame(cheap_at_night | {"quantity_mw": 900, "price": 45})
    results = flexramp.run("settle", given, DAY)
    ifm, rtd = (
        column(results, "commitments", "state_of_charge_mwh", f"market_run == '{run}' and resource == 'B'")
        for run in ("ifm", "rtd")
    )
    assert (ifm[21:], rtd[11]) == ([100, 200, 300], pytest.approx(180))
    lines = results["settlement_lines"].query("resource == 'B'").groupby("charge_code")["amount_usd"].sum()
    assert lines[6011] == 200 * 45 and not lines.reindex([6620, 6630]).fillna(0).any()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("row", "message"),
    [
        (
            "B,400.5",
            "state_of_charge_bids, row B at 2026-06-17 09:00 PDT: min_end_of_hour_mwh is 400.5, but it holds 0 to 400",
        ),
        ("GAS,10", "state_of_charge_bids, row GAS: resource is 'GAS', which is not a storage resource"),
    ],
)
def test_real_time_refuses_a_bid_that_no_store_could_keep(row, message):
    given = battery(state_of_charge_bids=f"interval_start,resource,min_end_of_hour_mwh\n{DAY} 09:00,{row}")
    with pytest.raises(FlexrampError, match=message):
        flexramp.run("real-time", given, DAY)


@pytest.mark.parametrize(
    ("more", "rule"),
    [
        ("min_end_of_day_mwh,401", "min_end_of_day_mwh is within its limits"),
        ("regulating_max_mw,101", "regulating_max_mw is within its limits"),
    ],
)
def test_a_limit_outside_the_resources_own_is_refused(more, rule):
    with pytest.raises(FlexrampError, match=rule):
        flexramp.run("day-ahead", battery(more), DAY)


def test_the_demos_battery_begins_each_hour_able_to_deliver_its_day_ahead_awards(published_home):
    """Without the hold it sells its evening's charge too soon. Where the IFM itself left less, that is all that is due."""
    hours = rows(
        published_home,
        """with awarded as (
            select interval_start,
                coalesce(sum(award_mw) filter (where product in ('reg_up', 'spin', 'non_spin', 'iru', 'rcu')), 0) as up,
                coalesce(sum(award_mw) filter (where product in ('reg_down', 'ird', 'rcd')), 0) as down,
                sum(award_mw * if(award_mw < 0, 0.88, 1)) filter (where product = 'energy') as drawn
            from marts.awards where resource = 'HILLS_BATTERY' and market_run in ('ifm', 'ruc') group by all
        ), charge as (from marts.commitments where resource = 'HILLS_BATTERY')
        select least(drawn + up, ifm.state_of_charge_mwh + drawn), rtd.state_of_charge_mwh,
            greatest(800 + drawn - 0.88 * down, ifm.state_of_charge_mwh + drawn)
        from awarded
        join charge as ifm on ifm.market_run = 'ifm' and ifm.interval_start = awarded.interval_start
        join charge as rtd on rtd.market_run = 'rtd' and rtd.interval_start = awarded.interval_start - interval 5 minute""",
    )
    assert len(hours) == 23 and max(least for least, _, _ in hours) > 150
    assert [hour for hour in hours if not hour[0] - 0.01 <= hour[1] <= hour[2] + 0.01] == []
