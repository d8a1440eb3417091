"""A whole market's bill: from determinants by hand, from CAISO's worked examples, and on the demo."""

from datetime import date

import pandas as pd
import pytest

import flexramp
from flexramp.vocabulary import trade_calendar
from tests.support import frame, plain_bill, rows
from tests.support.participant import DAY, settled
from tests.support.settlement import party, whole_market

QUARTERS = [f"10:{minute:02}" for minute in range(0, 60, 15)]
INTERVALS = [f"10:{minute:02}" for minute in range(0, 60, 5)]


def totals(results, *by):
    return results["settlement_lines"].groupby(list(by))["amount_usd"].sum().astype(float).round(2).to_dict()


def test_each_offset_returns_its_own_component_of_the_prices():
    """The host H imports from W, where an EIM-only BAA's generator runs 24 MW over its base schedule.

    The FMM's energy component is $50 in H and $30 in W. At H's load a limit of W's adds $6 and losses add $2. The load
    uses 24 MW more than it bought, and the FMM serves all of that.
    """
    local, remote = party("G", "GEN", "OWNER", "H"), party("R", "GEN", "WEST", "W")
    load, pump, bet = (
        party("L", "LOAD", "TOWN", "H"),
        party("X", "ETIE", "SELLER", "H"),
        party("V", "VSUP", "TRADER", "H"),
    )
    host, west = party(sc=None, baa="H"), party(sc=None, baa="W")
    given = [
        whole_market(),
        host("00:00", host_baa=1, day_ahead_baa=1),
        west("00:00", host_baa=0, day_ahead_baa=0),
        party(sc="WEST", baa="W")("00:00", baa_entity=1),
        # The IFM: 126 MW generated and 12 virtual, for 96 of load, 40 exported and 2 lost. Cost recovery is $100.
        local("10:00", day_ahead_energy=126, day_ahead_energy_price=40, ifm_bid_energy=126, ifm_energy_cost=5140),
        bet("10:00", day_ahead_energy=12, day_ahead_energy_price=40),
        pump("10:00", day_ahead_energy=-40, day_ahead_energy_price=40),
        load("10:00", day_ahead_energy=-96, day_ahead_energy_price=45),
        load("10:00", attribute="H", energy_congestion=3),
        local("10:00", "spin", service_award=10, service_price=3, service_no_pay=0),
        local("00:00", max_output=200),
        remote("10:00", schedule=0),
    ]
    for at in QUARTERS:
        given += [
            local(at, fmm_energy=138, fmm_energy_price=50),
            pump(at, fmm_energy=-40, fmm_energy_price=50),
            bet(at, fmm_energy_price=50),
            remote(at, fmm_energy=24, fmm_energy_price=30),
            load(at, fmm_energy_price=58, fmm_loss=2),
            load(at, attribute="W", fmm_congestion=6),
            host(at, fmm_system_price=50, fmm_demand=120),
            west(at, fmm_system_price=30),
            host(at, attribute="T", fmm_transfer=-24),
            west(at, attribute="T", fmm_transfer=24),
        ]
    for at in INTERVALS:
        given += [
            local(at, rtd_energy=138, metered_energy=11.5, rtd_energy_price=70),
            pump(at, rtd_energy=-40, metered_energy=-3.333333333, rtd_energy_price=70),
            remote(at, rtd_energy=24, metered_energy=2, rtd_energy_price=30),
            load(at, metered_energy=-10, rtd_energy_price=70),
            host(at, rtd_system_price=70, rtd_demand=120, rtd_losses=2),
            host(at, attribute="T", rtd_transfer=-24),
            west(at, attribute="T", rtd_transfer=24),
        ]
    results = settled(bill_determinants=pd.DataFrame([row for rows in given for row in rows]))
    loss_surplus, half_the_transfer = 96 * 2 - 2 * 40, 24 * 20 / 2

    def by_measured_demand(code, usd):
        return {("TOWN", code): round(usd * 120 / 160, 2), ("SELLER", code): round(usd * 40 / 160, 2)}

    assert totals(results, "sc", "charge_code") == {
        ("OWNER", 6011): -126 * 40,
        ("TOWN", 6011): 96 * 45,
        ("SELLER", 6011): 40 * 40,
        ("TRADER", 6013): -12 * 40,
        ("MARKET_OPERATOR", 90210): 96 * 3,
        ("MARKET_OPERATOR", 90211): -96 * 3,
        ("TOWN", 6790): -96 * 3,
        **by_measured_demand(6947, -loss_surplus),
        ("OWNER", 6100): -30,
        ("TOWN", 6194): 30,
        ("OWNER", 6630): -70,  # $100 less its spinning reserve.
        ("TOWN", 6636): round(70 * 96 / 136, 2),
        ("SELLER", 6636): round(70 * 40 / 136, 2),
        ("OWNER", 6460): -12 * 50,
        ("TRADER", 6473): 12 * 50,
        ("WEST", 64600): -24 * 30,
        ("TOWN", 6475): 24 * 58,  # All at the FMM's price, since RTD changed nothing.
        ("WEST", 67740): -24 * 6 - half_the_transfer,
        **by_measured_demand(6774, -half_the_transfer),
        **by_measured_demand(6985, -24 * 2),
    }


def test_a_whole_market_with_no_prices_of_its_baas_bills_no_energy_and_says_so():
    unit = party("G", "GEN")("10:00", day_ahead_energy=10, day_ahead_energy_price=30)
    results = settled(bill_determinants=pd.DataFrame([*whole_market(), *unit]))
    assert results["settlement_lines"].empty
    assert results["settlement_gaps"][["charge_code", "determinant"]].to_numpy().tolist() == [
        [6011, "BAA5mRTDMECPrice"]
    ]


def manual_examples():
    """The EIM manual's two greenhouse gas examples fill the day to 08:00 and to 16:00, and its offset example the rest.

    In that one the FMM expects no demand, so that RTD dispatches it all. From 22:00 W has base schedules.
    """
    hours = pd.DataFrame({"interval_start": trade_calendar.intervals(date.fromisoformat(DAY), 60)})
    bids = [
        hours[part].assign(resource=resource, market="rtm", product=product, quantity_mw=mw, price=price)
        for part, resource, product, mw, price in [
            (slice(24), "G1", "energy", 300, 50),
            (slice(16), "G2", "energy", 200, 35),
            (slice(16, 24), "G2", "energy", 200, 34.99),
            (slice(24), "G2", "ghg", 200, 0),
            (slice(8), "G3", "energy", 200, 30),
            (slice(8, 16), "G3", "energy", 200, 28),
            (slice(16), "G3", "ghg", 200, 6),
        ]
    ]
    forecasts = []
    for run, minutes in (("fmm_advisory", 15), ("fmm_binding", 15), ("rtd_advisory", 5), ("rtd_binding", 5)):
        steps = pd.DataFrame({"interval_start": trade_calendar.intervals(date.fromisoformat(DAY), minutes), "run": run})
        is_expected = (steps.index * minutes < 16 * 60) | (minutes == 5)
        forecasts += [steps.assign(baa=baa, demand_mw=mw * is_expected) for baa, mw in (("H", 200), ("W", 50))]
    quarters = pd.DataFrame({"interval_start": trade_calendar.intervals(date.fromisoformat(DAY), 15), "passed": True})
    units = {"resource": ["G1", "G2", "G3"], "sc": ["S1", "S2", "S3"], "node": list("ABB"), "pmax_mw": [300, 200, 200]}
    return {
        "baas": pd.DataFrame({"baa": ["H", "W"], "eim_join_date": "2020-01-01", "ghg_regulated": [True, False]}),
        "buses": pd.DataFrame({"bus": ["A", "B"], "baa": ["H", "W"], "load_mw": 1}),
        "branches": pd.DataFrame([{"branch": "L", "from_bus": "A", "to_bus": "B", "reactance_pu": 0.1}]),
        "transfers": pd.DataFrame([{"transfer": "T", "from_baa": "W", "to_baa": "H", "limit_mw": 100}]),
        "resources": pd.DataFrame(units).assign(resource_type="thermal"),
        "bids": pd.concat(bids, ignore_index=True),
        "base_schedules": hours.assign(resource="G2", schedule_mw=[0] * 22 + [30] * 2),
        "forecasts": pd.concat(forecasts, ignore_index=True),
        "sufficiency_results": pd.concat(
            [quarters.assign(baa=baa, direction=way) for baa in "HW" for way in ("up", "down")], ignore_index=True
        ),
    }


@pytest.mark.slow
def test_caisos_worked_examples_settle_to_the_cent_from_a_market_run():
    options = {"mitigation": False, "stuc_intervals": 8, "meter_deviation": 0.0}
    settings = {"network.host_baa": "H"} | {f"real_time.{key}": value for key, value in options.items()}
    results = flexramp.run("settle", manual_examples(), DAY, settings=settings)

    def in_hour(mart, hour):
        return results[mart][results[mart]["interval_start"].dt.tz_convert("America/Los_Angeles").dt.hour == hour]

    def exact(hour, *by):
        sums = in_hour("energy_settlement", hour).groupby(list(by))["exact_usd"].sum().astype(float).round(2)
        return sums[sums != 0].to_dict()

    def offsets(hour):
        lines = in_hour("settlement_lines", hour).query("charge.str.endswith('offset')")
        return lines.groupby("charge_code")["amount_usd"].sum().astype(float).to_dict()

    loads = {("H_DEMAND", "uninstructed_energy"): 10_000, ("G1", "fmm_energy"): -5000}
    assert exact(4, "resource", "charge") == loads | {
        ("G2", "eim_fmm_energy"): -3000,
        ("G2", "fmm_attribution"): -500,
        ("G3", "eim_fmm_energy"): -1500,
        ("W_DEMAND", "eim_uninstructed_energy"): 1500,
    }
    assert offsets(4) == {6774: -750, 67740: -750}
    assert exact(12, "resource", "charge") == loads | {
        ("G3", "eim_fmm_energy"): -4200,
        ("G3", "fmm_attribution"): -600,
        ("W_DEMAND", "eim_uninstructed_energy"): 1400,
    }
    assert offsets(12) == {6774: -800, 67740: -800}
    assert [round(float(in_hour("real_time_offsets", hour)["ghg_usd"].sum()), 2) for hour in (4, 12)] == [500, 600]
    assert exact(19, "charge") == {
        "eim_rtd_energy": -5248.50,
        "rtd_energy": -5000,
        "eim_uninstructed_energy": 1749.50,
        "uninstructed_energy": 10_000,
    }
    assert offsets(19) == {6774: -750.50, 67740: -750.50}
    # W's load has no base schedule of its own, so it takes the 30 MW that balance its generator's.
    assert set(in_hour("energy_settlement", 23).query("resource == 'W_DEMAND' and from_mw < 0")["from_mw"]) == {-30}
    assert results["settlement_lines"]["amount_usd"].sum() == pytest.approx(0, abs=1e-6)


def test_the_demos_lines_add_to_nothing_but_for_fees(published_home):
    query = "select sum(amount_usd), count(distinct charge_code) from marts.settlement_lines where product <> 'fees'"
    [(total, codes)] = rows(published_home, query)
    assert total == 0 and codes > 50


def test_the_demos_energy_revenue_is_a_plain_sum_of_awards_meters_and_prices(published_home):
    ours = frame(published_home, "from marts.revenue where product = 'energy'").set_index("resource")["revenue_usd"]
    plain = plain_bill.energy_revenue(published_home)
    reversed_in_hasp = "select resource, sum(exact_usd) as usd from marts.hasp_reversals group by all"
    plain = plain.sub(frame(published_home, reversed_in_hasp).set_index("resource")["usd"], fill_value=0)
    assert len(plain) > 20 and ours.reindex(plain.index, fill_value=0).to_dict() == pytest.approx(
        plain.to_dict(), abs=0.02
    )


def test_the_demos_offsets_are_explained_by_congestion_and_losses(published_home):
    offsets = frame(published_home, "from marts.real_time_offsets")
    assert offsets["transfer_revenue_usd"].sum() == pytest.approx(plain_bill.real_time_rent(published_home), abs=0.05)
    by_hour = offsets.groupby("interval_start")[["loss_usd", "caused_congestion_usd"]].sum()
    plain = plain_bill.real_time_components(published_home)
    assert plain.abs().sum().min() > 1000 and by_hour.to_numpy() == pytest.approx(plain.to_numpy(), abs=0.02)
    causes = offsets[["ghg_surplus_usd", "saved_losses_usd", "load_pricing_usd"]].sum(axis=1)
    assert offsets["energy_surplus_usd"].to_numpy() == pytest.approx(causes.to_numpy(), abs=0.02)

    # A day-ahead surplus is the loss components less the energy that was lost.
    [(surplus,)] = rows(published_home, "select -sum(amount_usd) from marts.settlement_lines where charge_code = 6947")
    [(expected,)] = rows(
        published_home,
        """
        with nodal as (from marts.prices where market_run = 'ifm' and product = 'energy')
        select (
            select -sum(award_mw * loss_component) from marts.awards join marts.resources using (resource)
            join nodal using (market_run, interval_start, product) where nodal.node = coalesce(intertie, resources.node)
        ) - (
            select sum(losses_mw * energy_component) from marts.baa_balances join nodal using (market_run, interval_start, baa)
            where node_type = 'lap'
        )
        """,
    )
    assert expected > 1000 and float(surplus) == pytest.approx(expected, abs=1)


def test_a_participant_with_the_demos_awards_meters_and_prices_gets_the_markets_bill(published_home):
    """Services are left out, since our regions' prices are not the published kind."""
    mine = (
        "resource in ('DAM_HYDRO', 'HILLS_BATTERY', 'PASS_WIND', 'NORTH_EXPORT', 'CITY_VIRTUAL_SUPPLY', 'VALLEY_PUMPS')"
    )
    runs = "market_run in ('ifm', 'ruc', 'fmm', 'rtd')"
    products = "product in ('energy', 'fru', 'frd', 'iru', 'ird', 'rcu', 'rcd')"
    queries = {
        "resources": f"select resources.* replace (master_file.baa as baa) from marts.resources join marts.master_file using (resource) where {mine}",
        "baas": "from marts.baas",
        "ramp_segments": f"from marts.ramp_segments where {mine}",
        "meter_readings": f"select interval_start, resource, metered_mwh from marts.settled_energy where {mine}",
        "published_prices": f"select interval_start, market_run, node, product, price from marts.prices where {runs} and {products}",
        "price_corrections": "from marts.corrected_prices select interval_start, market_run, node, product, price as corrected_price",
        "reported_awards": f"""
            select interval_start, market_run, resource, product, award_mw from marts.awards where {mine} and {runs} and {products}
            union all select interval_start, market_run, resource, 'movement', movement_mw * interval_minutes / 5
            from marts.forecasted_movement where {mine}
        """,
    }
    tables = {name: frame(published_home, query) for name, query in queries.items()}
    results = flexramp.run("settle", tables, DAY, settings={"network.host_baa": "COAST"})
    codes = (6011, 6013, 6460, 6470, 6473, 6475, 7070, 7071, 7081)
    query = f"select resource, charge_code, sum(amount_usd) as usd from marts.settlement_lines where {mine} and charge_code in {codes} group by all"
    markets = frame(published_home, query).set_index(["resource", "charge_code"])["usd"].to_dict()
    own = {key: usd for key, usd in totals(results, "resource", "charge_code").items() if key[1] in codes}
    assert {code for _, code in markets} == set(codes) and own == pytest.approx(markets, abs=0.03)
