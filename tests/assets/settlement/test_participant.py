"""A bill from reported awards, meters and published prices alone. Every figure is worked by hand beside its case."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from flexramp import FlexrampError
from flexramp.vocabulary import trade_calendar
from tests.support.participant import DAY, MINUTES, amounts, awards, gaps, idle, meters, prices, settled, starts

HUB = "TH_SP15_GEN-APND"
AT = f"{DAY} 10:00"


def unit(name, kind="thermal", node=HUB, **more):
    return {"resource": name, "resource_type": kind, "sc": "MINE", "node": node, "pmax_mw": 120} | more


def steady(name, mw, **more):
    return awards(name, **{"ifm": mw, "fmm": mw, "rtd": mw} | more)


def supplied(name, resource, value, at=AT):
    return {"name": name, "resource": resource, "interval_start": at, "value": value}


@pytest.fixture(scope="module")
def bill():
    """One hour at $30 in the IFM, $40 in the FMM and $48 in RTD. Each resource is a case of its own."""
    some_absent = prices("SPOTTY", ifm=30, fmm=40, rtd=48).iloc[[0, 1, 2, 3, *range(5, 15)]]
    return settled(
        resources=[
            *map(unit, ("PLAIN", "UNREAD", "EARLY", "HOLED", "PEAKER", "OVERRULED", "RENAMED", "SPINNER")),
            unit("REGULATOR", pmin_mw=24),
            unit("TRIPPED", pmin_mw=24),
            unit("UNPRICED", node="SPOTTY"),
            unit("UNPLACED", node="SPOTTY"),
            unit("RAMPER", node="RAMPS", ramp_mw_per_min=2),
            unit("INFERRED", node="RAMPS"),
            unit("OUTSIDER", baa="WEST"),
            unit("TOWN", "load"),
            unit("SALE", "export"),
            unit("BET", "virtual_supply"),
        ],
        reported_awards=[
            *(awards(n, ifm=60, fmm=72, rtd=84) for n in ("PLAIN", "UNREAD", "UNPRICED", "OVERRULED", "RENAMED")),
            awards("EARLY", ifm=60),
            awards("HOLED", ifm=60, fmm=72, rtd=84).iloc[[0, 1, 2, 3, *range(5, 17)]],
            awards("PEAKER", fmm=24, rtd=24),
            steady("SPINNER", 84),
            awards("SPINNER", "spin", ifm=12, fmm=24),
            awards("SPINNER", "non_spin", ifm=12),
            *(steady(name, 60) for name in ("REGULATOR", "TRIPPED")),
            *(awards(name, product, ifm=12) for name in ("REGULATOR", "TRIPPED") for product in ("reg_up", "reg_down")),
            awards("UNPLACED", "spin", ifm=12),
            steady("RAMPER", 60),
            awards("RAMPER", "fru", fmm=12, rtd=24),
            awards("RAMPER", "movement", fmm=0, rtd=12),
            awards("RAMPER", "iru", ifm=30),
            awards("RAMPER", "rcu", ruc=20),
            awards("RAMPER", "rcd", ruc=20),
            awards("INFERRED", fmm=0, rtd=[0, 12, *[0] * 10]),
            awards("OUTSIDER", fmm=72, rtd=84),
            awards("OUTSIDER", "ghg", fmm=24, rtd=12),
            awards("TOWN", ifm=60),
            awards("SALE", ifm=60, fmm=48, rtd=48),
            awards("BET", ifm=10),
        ],
        meter_readings=[
            *(meters(name, 96) for name in ("PLAIN", "UNPRICED", "HOLED", "OVERRULED", "RENAMED", "OUTSIDER")),
            *map(idle, ("PLAIN", "UNPRICED")),
            meters("UNREAD", 96).iloc[:9],
            meters("PEAKER", 24),
            meters("PEAKER", -1.2, "11:00"),
            meters("SPINNER", 102),
            meters("REGULATOR", [72] * 6 + [42] * 6),
            meters("TRIPPED", 0),
            meters("RAMPER", 90),
            meters("TOWN", -72),
        ],
        published_prices=[
            prices(HUB, ifm=30, fmm=40, rtd=48),
            prices(HUB, hour="11:00", rtd=10),
            prices(HUB, "ghg", fmm=5, rtd=4),
            some_absent,
            prices("RAMPS", ifm=30, fmm=40, rtd=48),
            prices("RAMPS", "fru", fmm=6, rtd=[3, 9, *[3] * 10]),
            prices("RAMPS", "frd", fmm=0, rtd=1),
            prices("RAMPS", "iru", ifm=2),
            prices("RAMPS", "rcu", ruc=1.5),
            prices("AS_CAISO_EXP", "spin", ifm=3, fmm=9),
            prices("AS_SP26", "spin", ifm=1, fmm=1),
            prices("AS_NP26", "spin", ifm=70, fmm=70),
            prices("AS_CAISO_EXP", "non_spin", ifm=2),
            prices("AS_CAISO", "reg_up", ifm=8),
            prices("AS_CAISO", "reg_down", ifm=5),
        ],
        price_corrections=prices("SPOTTY", ifm=31).rename(columns={"price": "corrected_price"}),
        base_schedules=[{"interval_start": AT, "resource": "OUTSIDER", "schedule_mw": 60}],
        intertie_tags=[{"interval_start": AT, "resource": "SALE", "energy_profile_mw": 36}],
        bill_determinants=[
            supplied("BAHourlyResDAEnergyPrice", "OVERRULED", 35),
            supplied("BA15mResFMMInstructedEnergyQty", "OVERRULED", 0),
            supplied("SettlementIntervalRealTimeUIE", "OVERRULED", -1),
            supplied("THEIR_METER_KWH", "RENAMED", -7000),
        ],
        determinant_aliases=[{"their_name": "their_meter_kwh", "our_name": "BA5mResMeteredEnergyQty", "factor": -1e-3}],
    )


PLAIN = {6011: -60 * 30, 6460: -12 * 40, 6470: -12 * 48, 6475: -12 * 48}


def test_each_market_pays_for_what_it_changed(bill):
    assert amounts(bill, "PLAIN") == PLAIN
    [earned] = bill["revenue"].query("resource == 'PLAIN'").itertuples()
    assert (float(earned.revenue_usd), float(earned.quantity_mwh), earned.capture_price) == (3432, 96, 3432 / 96)
    assert earned.usd_per_kw_month == pytest.approx(3432 * 30 / 120_000) and earned.complete


def test_what_lacks_an_input_is_named_and_never_settled_at_zero(bill):
    assert amounts(bill, "UNPRICED") == {6011: -60 * 31, 6460: -360, 6470: -480, 6475: -480}  # One is corrected.
    assert gaps(bill, "UNPRICED")[6460] == {"published_prices (fmm energy)"}
    assert gaps(bill, "UNPRICED")[6475] == {"published_prices (rtd energy)"}
    [row] = bill["settlement_gaps"].query("resource == 'UNPRICED' and charge_code == 6460").itertuples()
    assert row.interval_start == starts("fmm")[3]
    [earned] = bill["revenue"].query("resource == 'UNPRICED'").itertuples()
    assert not earned.complete and pd.isna(earned.capture_price)

    assert amounts(bill, "UNREAD") == PLAIN | {6475: -9 * 48}
    unread = bill["settlement_gaps"].query("resource == 'UNREAD' and charge_code == 6475")
    assert (set(unread["lacks"]), len(unread)) == ({"meter_readings"}, 288 - 9)
    assert amounts(bill, "EARLY") == {6011: -1800}
    assert gaps(bill, "EARLY")[6460] == {"reported_awards (fmm energy)"}
    assert amounts(bill, "HOLED") == PLAIN | {6460: -360, 6470: -432}
    assert gaps(bill, "HOLED")[6470] == {"reported_awards (fmm energy)"}
    assert gaps(bill, "PLAIN")[7070] >= {"published_prices (fmm fru)", "published_prices (rtd frd)"}
    assert {6620, 6630} <= set(gaps(bill, "PLAIN"))


def test_a_unit_that_is_off_needs_no_awards_for_its_station_load(bill):
    assert amounts(bill, "PEAKER") == {6460: -24 * 40, 6475: 1.2 * 10}
    assert gaps(bill, "PEAKER", assumed=True)[6460] == {"reported_awards (ifm energy)"}


def test_a_supplied_determinant_wins_under_our_name_or_an_alias(bill):
    assert amounts(bill, "OVERRULED") == {6011: -60 * 35, 6460: -9 * 40, 6470: -576, 6475: -11 * 48 + 48}
    assert amounts(bill, "RENAMED") == PLAIN | {6475: -11 * 48}


def test_an_eim_only_baa_settles_from_its_base_schedule_under_its_own_codes(bill):
    assert amounts(bill, "OUTSIDER") == {64600: -480, 64700: -576, 64750: -576, 491: -24 * 5 + 12 * 4}


def test_demand_pays_whichever_sign_its_awards_have(bill):
    assert amounts(bill, "TOWN") == {6011: 1800, 6475: 12 * 48}
    assert gaps(bill, "TOWN", assumed=True) == {6475: {"bill_determinants (BAHourlyResRTLoadPrice)"}}
    assert amounts(bill, "SALE") == {6011: 1800, 6460: -12 * 40, 6475: -12 * 48}  # It delivers its tag.
    assert amounts(bill, "BET") == {6013: -300, 6473: 400}


def test_a_service_earns_the_sum_of_its_regions_less_what_the_meter_shows_was_not_there(bill):
    # At 102 MW, 18 of its 36 MW of reserve are gone: the 12 of non-spin, then 6 of spin at the mean of $4 and $10.
    services = {6100: -12 * 4, 6170: -12 * 10, 6200: -12 * 2, 6124: 6 * 7, 6224: 12 * 2}
    assert amounts(bill, "SPINNER") == {6011: -84 * 30, 6475: -18 * 48} | services
    assert 6100 not in amounts(bill, "UNPLACED")  # The north and the south differ, and its node could be in either.
    assert gaps(bill, "UNPLACED")[6100] == {"published_prices (ifm spin)"}


def test_regulation_is_unpaid_only_outside_its_range_or_offline(bill):
    paid = {6011: -1800, 6500: -96, 6600: -60}
    assert amounts(bill, "REGULATOR") == paid | {6475: 3 * 48, 6524: 6 / 2 * 8}
    assert amounts(bill, "TRIPPED") == paid | {6475: 60 * 48, 6524: 96, 6624: 60}


def test_ramp_movement_and_rescission_follow_from_awards_and_meters(bill):
    """The meter is 30 MW over: it takes back all 24 MW of the award, and 6 of the 12 MW of movement."""
    found = amounts(bill, "RAMPER")
    # Its schedule rose 60 MW, so 5 of its 10 MW in five minutes are left for IRU. RTD's mean price is $3.50.
    assert found[7071] == -(12 - 5) * 6 - 12 * 3.5 + 24 * 3.5
    assert found[7070] == 5 * 6 - 6 * (3.5 - 1)
    assert (found[8071], found[8800]) == (-60, -30)
    assert 8810 not in found and gaps(bill, "RAMPER")[8810] == {"published_prices (ruc rcd)"}
    assert {8071, 8800} <= set(gaps(bill, "RAMPER", assumed=True))


def test_without_reported_movement_the_next_award_stands_for_the_advisory_one(bill):
    assert amounts(bill, "INFERRED")[7070] == -(3 - 1) + (9 - 1)
    assert 7070 in gaps(bill, "INFERRED", assumed=True) and 7070 not in gaps(bill, "RAMPER", assumed=True)


def test_a_day_of_25_hours_equals_plain_arithmetic():
    rng, day = np.random.default_rng(16), date(2025, 11, 2)
    runs = {run: trade_calendar.intervals(day, MINUTES[run]) for run in ("ifm", "fmm", "rtd")}
    mw = {run: rng.uniform(-100, 100, len(at)).round(1) for run, at in runs.items()}
    usd = {run: rng.uniform(-50, 900, len(at)).round(5) for run, at in runs.items()}
    metered = (mw["rtd"] / 12 + rng.normal(0, 0.3, 300)).round(3)
    rows = pd.concat(
        pd.DataFrame({"interval_start": at, "market_run": run, "award_mw": mw[run], "price": usd[run]})
        for run, at in runs.items()
    ).assign(product="energy")
    results = settled(
        day,
        resources=[unit("B", "storage", pmin_mw=-100, max_soc_mwh=400)],
        reported_awards=rows.drop(columns="price").assign(resource="B"),
        published_prices=rows.drop(columns="award_mw").assign(node=HUB),
        meter_readings=pd.DataFrame({"interval_start": runs["rtd"], "resource": "B", "metered_mwh": metered}),
    )
    expected = {
        6011: -mw["ifm"] * usd["ifm"],
        6460: -(mw["fmm"] - mw["ifm"].repeat(4)) * usd["fmm"] / 4,
        6470: -(mw["rtd"] - mw["fmm"].repeat(3)) * usd["rtd"] / 12,
        6475: -(metered - mw["rtd"] / 12) * usd["rtd"],
    }
    for code, exact in expected.items():
        lines = results["settlement_lines"].query(f"charge_code == {code}").sort_values("interval_start")
        assert lines["amount_usd"].to_numpy(float) == pytest.approx(exact[abs(exact) >= 0.005], abs=0.00501)
    [earned] = results["revenue"]["revenue_usd"]
    assert float(earned) == pytest.approx(-sum(exact.sum() for exact in expected.values()), abs=0.00501)


def test_a_fee_is_not_levied_on_a_quantity_that_is_unknown():
    results = settled(
        resources=[unit("PLAIN"), unit("EARLY")],
        reported_awards=[awards("PLAIN", ifm=60, fmm=72, rtd=84), awards("EARLY", ifm=60)],
        meter_readings=[meters("PLAIN", 96)],
        gmc_rates=[{"rate": rate, "usd_per_mwh": 0.5} for rate in ("market_services", "baa_services", "bid_segment")],
    )
    assert amounts(results, "PLAIN") == {4560: 84 * 0.5, 4568: 96 * 0.5}
    assert amounts(results, "EARLY") == {}
    assert {4515, 4560, 4568} <= set(gaps(results, "EARLY"))


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        (
            {"meter_readings": [meters("PLAN", 1)]},
            "meter_readings for 2026-06-17 names the resource PLAN, which is not",
        ),
        ({"reported_awards": [awards("G", "iru", rtd=1)]}, "iru is awarded in ifm"),
        ({"determinant_aliases": [{"their_name": "M", "our_name": "BA5mResMeterEnergy"}]}, "BA5mResMeteredEnergyQty"),
        (
            {
                "determinant_aliases": [{"their_name": "P", "our_name": "BAHourlyResDAEnergyPrice"}],
                "bill_determinants": [supplied("P", "G", 1, f"{DAY} 10:05")],
            },
            "P for G at 2026-06-17 10:05 Pacific.* does not start one of its 60-minute intervals",
        ),
    ],
)
def test_a_mistake_is_named(tables, cause):
    with pytest.raises(FlexrampError, match=cause):
        settled(**{"resources": [unit("G")], "reported_awards": [awards("G", ifm=1)]} | tables)
