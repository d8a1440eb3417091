"""A battery's value, against SciPy's solver and cases worked by hand."""

import numpy as np
import pytest

import flexramp
from tests.support.price_takers import BATTERY, MINUTES, best_profit, by_hour, prices, tables, value

DAY, NEXT = "2026-06-17", "2026-06-18"
BIDS = {"product": "energy", "segment": [1, 2], "quantity_mw": [0, 10], "price": [15, 60]}


def energy(valuation, run):
    return valuation.schedule.query("product == 'energy' and market_run == @run")


def assert_physical(rows, battery, hours):
    """The charge follows from the net schedule alone, which it would not if it charged and discharged at once."""
    mw = rows["award_mw"].to_numpy()
    charge = battery["initial_soc_mwh"] - np.cumsum(np.where(mw < 0, battery["efficiency"] * mw, mw)) * hours
    assert rows["state_of_charge_mwh"].to_numpy() == pytest.approx(charge, abs=1e-3)
    assert charge[-1] == pytest.approx(battery["initial_soc_mwh"], abs=1e-3)
    assert battery.get("min_soc_mwh", 0) - 1e-3 <= charge.min() and charge.max() <= battery["max_soc_mwh"] + 1e-3


@pytest.mark.parametrize(
    ("seed", "run", "day", "hours_in_day"),
    [
        (1, "rtd", "2025-11-02", 25),
        (2, "fmm", "2026-03-08", 23),
        (3, "ifm", DAY, 24),
        (4, "fmm", DAY, 24),
    ],
)
def test_perfect_foresight_earns_what_scipy_finds_on_random_prices_with_negative_ones(seed, run, day, hours_in_day):
    random, hours = np.random.default_rng(seed), MINUTES[run] / 60
    battery = BATTERY | {"pmin_mw": -random.uniform(5, 15), "min_soc_mwh": 2, "initial_soc_mwh": random.uniform(2, 20)}
    battery["efficiency"] = random.uniform(0.7, 0.95)
    clock = np.arange(0, hours_in_day, hours)
    price = np.round(
        35 - 80 * np.exp(-(((clock - 12) / (3.5 if run != "rtd" else 2)) ** 4)) + random.normal(0, 9, clock.size), 2
    )
    wear, cycles = (3.0, 1.5) if seed > 2 else (0.0, 0.0)
    given = tables(battery, prices(day, run, price))
    found = value(given, day, market_run=run, discharge_cost=wear, max_daily_cycles=cycles)
    assert found.days["profit_usd"].item() == pytest.approx(best_profit(battery, price, hours, wear, cycles), abs=0.005)
    assert len(energy(found, run)) == clock.size
    assert_physical(energy(found, run), battery, hours)


def test_through_hours_of_one_negative_price_it_charges_and_discharges_in_turn():
    """It empties at $30, ends the negative hours full, and sells half at $60. In their 120 intervals it stores
    0.88 C - D = 400 MWh, and 89 of them is the most that it can charge for and still shed D in the rest."""
    battery = BATTERY | {
        "pmin_mw": -100,
        "pmax_mw": 100,
        "max_soc_mwh": 400,
        "initial_soc_mwh": 200,
        "efficiency": 0.88,
    }
    found = value(tables(battery, prices(DAY, "rtd", [30] * 7 + [-20] * 10 + [60] * 7)), DAY)
    charged = 89 * 100 / 12
    assert found.profit_usd == pytest.approx(200 * 30 + 20 * (400 + 0.12 * charged) + 200 * 60, abs=0.005)
    assert found.days["shortfall_usd"].item() == 0
    assert_physical(energy(found, "rtd"), battery, 1 / 12)


def test_two_settlements_pay_each_run_for_its_change_and_foresight_trades_the_spread():
    day_ahead, real_time = np.array(by_hour(20, h18=100)), np.array(by_hour(20, h18=70, h20=50))
    battery = BATTERY | {"efficiency": 0.8}
    found = value(tables(battery, prices(DAY, "ifm", day_ahead), prices(DAY, "rtd", real_time)), DAY)
    expected = best_profit(battery, day_ahead - real_time, 1) + best_profit(battery, real_time.repeat(12), 1 / 12)
    assert found.profit_usd == pytest.approx(expected, abs=0.01) and found["market_runs"] == "ifm+rtd"
    sold, real = energy(found, "ifm")["award_mw"].to_numpy(), energy(found, "rtd")["award_mw"].to_numpy()
    by_hand = sold @ day_ahead + (real - sold.repeat(12)) @ real_time.repeat(12) / 12
    assert found.profit_usd == pytest.approx(by_hand, abs=0.01)


def test_previous_day_plans_on_the_day_before_and_is_paid_the_days_own_prices():
    before, paid = by_hour(20, h3=5, h18=100), by_hour(30, h3=12, h18=40, h19=500)
    given = tables(BATTERY, prices(DAY, "ifm", before), prices(NEXT, "ifm", paid))
    found = value(given, DAY, NEXT, strategy="previous-day", discharge_cost=16)
    assert found.profit_usd == 10 * (40 - 12 - 16)
    assert found.warnings[-1] == f"Left out {DAY}: no ifm energy price on the day before."


@pytest.mark.parametrize(
    ("before", "day", "hours"), [("2025-11-01", "2025-11-02", 25), ("2026-03-07", "2026-03-08", 23)]
)
def test_previous_day_goes_by_the_clock_when_it_changes(before, day, hours):
    given = tables(BATTERY, prices(before, "ifm", by_hour(20, h5=1, h18=100)), prices(day, "ifm", np.arange(hours)))
    rows = energy(value(given, day, strategy="previous-day", discharge_cost=20), "ifm").query("award_mw != 0")
    assert list(rows["interval_start"].dt.tz_convert("America/Los_Angeles").dt.hour) == [5, 18]


def test_bids_clear_each_real_time_interval_as_it_comes():
    """It fills at $10 and empties at $70, so it has nothing left for the $900 that it could not foresee."""
    given = tables(BATTERY, prices(DAY, "rtd", by_hour(30, h2=10, h9=70, h18=900)), standing_bids=BIDS)
    assert value(given, DAY, strategy="bids").profit_usd == 10 * (70 - 10)


def random_market(seed, later_spike=0.0):
    random, rows = np.random.default_rng(seed), []
    on_sale = {"ifm": ("reg_up", "iru"), "fmm": ("reg_up", "reg_down", "fru"), "rtd": ("fru",)}
    for day in (DAY, NEXT):
        for run, products in on_sale.items():
            clock = np.arange(0, 24, MINUTES[run] / 60)
            spike = later_spike * (day == NEXT) * (run != "ifm") * (clock >= 15)
            rows.append(prices(day, run, 35 + 40 * np.cos(clock / 3.5) + random.normal(0, 4, clock.size) + spike))
            for product in products:
                node = "AS_CAISO_EXP" if product.startswith("reg") else "N"
                rows.append(prices(day, run, random.exponential(3, clock.size), product, node))
    bids = {"product": ["energy", "energy", "reg_up", "iru"], "segment": [1, 2, 1, 1], "quantity_mw": [0, 10, 4, 4]}
    battery = BATTERY | {"efficiency": 0.9, "initial_soc_mwh": 10}
    return battery, tables(battery, *rows, standing_bids=bids | {"price": [15, 60, 2, 2]})


@pytest.mark.parametrize("strategy", ["previous-day", "bids"])
def test_a_strategy_decides_the_same_whatever_prices_come_later(strategy):
    """Only the bids may answer the spike, and only once it has come, at 15:00 Pacific."""
    calm, surprised = (
        value(random_market(7, spike)[1], NEXT, strategy=strategy, market_run="ifm+fmm").schedule for spike in (0, 300)
    )
    assert calm["award_mw"].equals(surprised["award_mw"]) == (strategy == "previous-day")
    before = f"market_run == 'ifm' or interval_start < '{NEXT} 22:00Z'"
    assert list(calm.query(before)["award_mw"]) == list(surprised.query(before)["award_mw"])


@pytest.mark.slow
def test_with_capacity_in_three_runs_foresight_is_the_ceiling():
    battery, given = random_market(7)
    ceiling = value(given, NEXT)
    for strategy in ("previous-day", "bids"):
        found = value(given, NEXT, strategy=strategy)
        assert 0 < found.profit_usd < ceiling.profit_usd
        assert_physical(energy(found, "rtd"), battery, 1 / 12)
    held = ceiling.schedule.query("market_run == 'rtd'").pivot(
        index="interval_start", columns="product", values="award_mw"
    )
    assert held[["energy", "reg_up", "iru", "fru"]].sum(axis=1).max() == pytest.approx(10, abs=1e-4)
    assert (ceiling.schedule.query("product.str.startswith('reg')")["traded_mw"] > -1e-5).all()
    assert any("never called" in line for line in ceiling.assumptions)


@pytest.mark.parametrize(("run", "mw"), [("ifm", 2), ("fmm", 8)])
def test_regulation_needs_an_hours_charge_day_ahead_and_a_quarters_in_real_time(run, mw):
    """With 2 MWh in store, and energy too dear to be worth moving."""
    battery = BATTERY | {"max_soc_mwh": 2, "initial_soc_mwh": 2}
    given = tables(battery, prices(DAY, run, 30), prices(DAY, run, 5, "reg_up", "AS_CAISO_EXP"))
    assert value(given, DAY, discharge_cost=1000).profit_usd == 24 * mw * 5
    assert value(given, DAY, products="energy").profit_usd == 0


def test_a_battery_that_moves_hourly_holds_one_schedule_through_each_hour():
    price = np.tile([0.0, 40.0], 144)
    price[216:228] = 50
    found = value(tables(BATTERY | {"dispatch_minutes": 60}, prices(DAY, "rtd", price)), DAY)
    assert found.profit_usd == 10 * (50 - 20)


def test_the_real_month_at_sp15(reference_data):
    """The figure was found apart from the product, by SciPy. The day-ahead prices are at other nodes."""
    battery = {"node": "TH_SP15_GEN-APND", "pmin_mw": -100, "pmax_mw": 100, "max_soc_mwh": 400, "initial_soc_mwh": 200}
    published = flexramp.read(reference_data / "caiso-prices" / "sp15-2022-08")["published_prices"]
    found = flexramp.value("R", tables(BATTERY | battery | {"efficiency": 0.88}, published), "2022-08-01", "2022-08-31")
    assert found.profit_usd == 1_085_063.07 and "rtd alone" in found.basis
    assert (
        "TH_SP15_GEN_OFFPEAK-APND, TH_SP15_GEN_ONPEAK-APND" in found.warnings[1] and "node_aliases" in found.warnings[1]
    )
