"""A price taker's regulating range, start-up time and charge, worked by hand."""

import pytest

from tests.support.price_takers import BATTERY, by_hour, prices, tables, value

DAY = "2026-06-17"
HOURS = prices(DAY, "ifm", 0)["interval_start"]
PLANT = {"resource_type": "thermal", "pmin_mw": 20, "pmax_mw": 100, "variable_cost": 30}
BIDS = {"product": "energy", "segment": [1, 2], "quantity_mw": [0, 10], "price": [15, 60]}


@pytest.mark.parametrize(("regulation", "usd_per_h"), [(16, 40 * 10 + 40 * 16), (14, 100 * 10)])
def test_it_regulates_only_where_that_pays_for_the_range_that_it_gives_up(regulation, usd_per_h):
    """Energy earns $10. From 40 MW it has 40 MW of regulation up, and with no range it would have 80 from 20."""
    plant = PLANT | {"regulating_min_mw": 40, "regulating_max_mw": 80}
    given = tables(plant, prices(DAY, "ifm", 40), prices(DAY, "ifm", regulation, "reg_up", "AS_CAISO_EXP"))
    assert value(given, DAY).profit_usd == pytest.approx(24 * usd_per_h)


@pytest.mark.parametrize(("minutes", "usd"), [(60, 2 * 100 * 50), (180, 2 * 100 * 50 - 2 * 20 * 20)])
def test_it_runs_through_a_gap_that_is_shorter_than_its_start_up_time(minutes, usd):
    given = tables(PLANT | {"start_up_minutes": minutes}, prices(DAY, "ifm", by_hour(10, h8=80, h11=80)))
    assert value(given, DAY).profit_usd == pytest.approx(usd)


def test_a_battery_begins_and_ends_the_day_within_its_end_of_day_limits():
    """Beginning with 6 MWh and not none, it has those to sell in the first hour."""
    found = value(tables(BATTERY | {"min_end_of_day_mwh": 6}, prices(DAY, "ifm", by_hour(20, h0=100))), DAY)
    assert found.profit_usd == pytest.approx(6 * 80)
    assert any("starts and ends at 6 MWh" in line for line in found.assumptions)


def test_its_bids_keep_an_end_of_hour_charge_and_foresight_ignores_them():
    """It must hold 15 MWh at noon, so it buys them at $30. It sells 10 at $70, and the rest at $30 to end empty."""
    asked = {"interval_start": [HOURS[11]], "min_end_of_hour_mwh": [15]}
    given = tables(BATTERY, prices(DAY, "fmm", by_hour(30, h15=70)), standing_bids=BIDS, state_of_charge_bids=asked)
    found = value(given, DAY, strategy="bids")
    assert (found.profit_usd, found.schedule["state_of_charge_mwh"][47]) == pytest.approx((10 * 40, 15))
    assert value(given, DAY).days["charged_mwh"].item() == pytest.approx(10)


def test_its_bids_keep_charge_for_what_they_sold_day_ahead():
    """It buys at 02:00 for 18:00. Real time takes that charge at 09:00, and it buys it again at $30 in good time."""
    day_ahead, real_time = by_hour(30, h2=10, h18=100), by_hour(30, h2=10, h9=70, h18=900)
    given = tables(BATTERY, prices(DAY, "ifm", day_ahead), prices(DAY, "fmm", real_time), standing_bids=BIDS)
    assert value(given, DAY, strategy="bids").profit_usd == pytest.approx(10 * (100 - 10) + 10 * (70 - 30))
