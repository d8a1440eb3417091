"""A generator's value, worked by hand."""

import numpy as np
import pandas as pd
import pytest

import flexramp
from tests.support.price_takers import by_hour, prices, tables, value

DAY = "2026-06-17"
PLANT = {"resource_type": "thermal", "pmax_mw": 100, "variable_cost": 30}
PEAKER = PLANT | {"pmin_mw": 40, "min_load_cost_usd_per_h": 1500, "start_up_cost_usd": 700, "min_up_minutes": 120}
COLD = {"start_up_costs": {"offline_minutes": [600], "start_up_cost_usd": [2000]}}
FULL_HOUR = 1500 + 60 * 30  # What an hour at 100 MW costs the peaker.


@pytest.mark.parametrize(
    ("resource", "price", "others", "profit"),
    [
        (PLANT, by_hour(10, h17=80, h18=50), {}, 100 * (50 + 20)),
        (PLANT, by_hour(10, h17=80, h18=50), {"energy_limits": {"max_mwh": [130]}}, 100 * 50 + 30 * 20),
        # It reaches 100 MW only from 40 MW in the hours on either side.
        (PLANT | {"ramp_mw_per_min": 1}, by_hour(25, h17=80), {}, 100 * 50 - 2 * 40 * 5),
        # Its minimum time keeps it on for a second hour, at a loss.
        (PEAKER, by_hour(10, h17=80), {}, 8000 - FULL_HOUR + 400 - 1500 - 700),
        (PEAKER, by_hour(10, h0=80, h1=80), {}, 2 * (8000 - FULL_HOUR) - 700),
        (PEAKER, by_hour(80), {}, 24 * (8000 - FULL_HOUR)),
        # It comes down at 1 MW/min, and goes up at once.
        (PLANT | {"ramp_down_mw_per_min": 1}, by_hour(25, h17=80), {}, 100 * 50 - 40 * 5),
        # It stops from 70 MW, or else would run a third hour.
        (PEAKER | {"shut_down_limit_mw": 70}, by_hour(-99, h16=80, h17=80), {}, 8000 - FULL_HOUR + 5600 - 2400 - 700),
        # Time offline runs on past midnight. A start is cold after ten hours.
        (PEAKER, by_hour(10, h0=80, h1=80), COLD, 2 * (8000 - FULL_HOUR) - 2000),
        (PEAKER, by_hour(10, h4=80, h5=80, h22=80, h23=80), COLD, 4 * (8000 - FULL_HOUR) - 700 - 2000),
        (PEAKER, by_hour(10, h0=80, h1=80, h18=80, h19=80), COLD, 4 * (8000 - FULL_HOUR) - 700 - 2000),
        (PLANT | {"pmin_mw": 40}, by_hour(10, h17=80), {}, 100 * 50),  # With no minimum load cost, pmin_mw is not free.
    ],
)
def test_a_generator_keeps_its_limits_and_pays_its_costs(resource, price, others, profit):
    assert value(tables(resource, prices(DAY, "ifm", price), **others), DAY).profit_usd == profit


def test_bids_decide_when_it_runs_and_its_own_costs_what_it_keeps():
    bids = {"product": ["energy"], "quantity_mw": 100, "price": 60}
    given = tables(PLANT, prices(DAY, "ifm", by_hour(10, h17=80, h18=50)), standing_bids=bids)
    assert value(given, DAY, strategy="bids").profit_usd == 100 * (80 - 30)


def test_only_a_unit_that_starts_quickly_can_run_in_real_time_with_no_day_ahead_commitment():
    rows = prices(DAY, "ifm", 10), prices(DAY, "fmm", by_hour(10, h17=80, h18=80))
    assert value(tables(PEAKER, *rows), DAY).profit_usd == 2 * (8000 - FULL_HOUR) - 700
    slow = value(tables(PEAKER | {"start_up_minutes": 600}, *rows), DAY)
    assert slow.profit_usd == 2 * (40 * 10 + 60 * 80 - FULL_HOUR) - 700


def test_solar_needs_its_own_forecast_and_is_curtailed_at_negative_prices():
    price = prices(DAY, "ifm", by_hour(20, h12=-5))
    given = tables({"resource_type": "solar", "pmax_mw": 100}, price)
    with pytest.raises(flexramp.FlexrampError, match="no dam row in resource_forecasts"):
        value(given, DAY)
    forecast = {"interval_start": price["interval_start"], "run": "dam", "max_mw": by_hour(0, h11=70, h12=90)}
    given["resource_forecasts"] = pd.DataFrame(forecast).assign(resource="R")
    assert value(given, DAY).profit_usd == 70 * 20


def test_in_real_time_alone_its_bids_start_it_on_the_hours_price_and_no_later_one():
    """The $80 of 17:00 is gone in 15 minutes, and its minimum time holds it on at 40 MW for the rest of two hours."""
    price = np.full(96, 10.0)
    price[68] = 80
    given = tables(
        PEAKER, prices(DAY, "fmm", price), standing_bids={"product": ["energy"], "quantity_mw": 100, "price": 30}
    )
    assert value(given, DAY, strategy="bids").profit_usd == (8000 - FULL_HOUR + 7 * (400 - 1500)) / 4 - 700
