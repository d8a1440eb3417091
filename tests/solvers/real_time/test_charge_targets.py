"""Storage keeps its targets through real time's runs. Every expected value is worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.market.case import Offer, Region
from solvers.real_time.charge_plans import DayAheadAwards
from tests.support.cases import generator, store
from tests.support.days import HOURS, binding, binding_prices, one_baa, roll

NAN = np.nan
GAS = generator("GAS", 0, 500, 50)


def by_hour(usual, at):
    return np.array([at.get(hour, usual) for hour in range(HOURS)], float)


def day_of(initial, bids=(10, 40), demand=300, energy=None, least=None, most=None, offers=None, **more):
    """A 60 MW, 120 MWh battery with no losses, beside gas at $50. `energy`, `least` and `most` are by hour."""
    battery = store("B", 0, 60, 120, initial, bids=bids, efficiency=1.0, offers=offers or {})
    if energy:
        mw = by_hour(0, energy)
        more["storage_awards"] = {0: DayAheadAwards(mw, {}, initial - mw.cumsum(), {})}
    if least or most:
        more["end_of_hour_bids"] = {0: (by_hour(NAN, least or {}), by_hour(NAN, most or {}))}
    return one_baa([battery, GAS], demand, **more)


def charge_as_hours_end(runs):
    ends = (run for step, run in runs["rtd"].items() if step % 12 == 11)
    return [round(run.dispatch.state_of_charge_mwh[0, 0], 3) for run in ends]


def published_misses(runs):
    return {
        (entry.constraint, step): round(entry.value, 3)
        for step, run in runs["rtd"].items()
        for entry in run.published.solution.dispatch.relaxations
    }


@pytest.mark.slow
def test_a_battery_that_would_rather_sell_keeps_what_its_later_award_needs():
    """It has sold 60 MW in the third hour. Without the hold it is empty by then."""
    assert charge_as_hours_end(roll(day_of(120), 2)) == [60, 0]
    runs = roll(day_of(120, energy={2: 60}), 2)
    assert (charge_as_hours_end(runs), published_misses(runs)) == ([60, 60], {})
    assert set(binding_prices(runs["rtd"], 0)) == {50}


def test_one_that_would_rather_buy_keeps_room():
    runs = roll(day_of(0, bids=(60, 90), energy={1: -60, 2: -40}), 1)
    assert charge_as_hours_end(runs) == [20]


@pytest.mark.slow
def test_an_end_of_hour_bid_is_looked_ahead_to_once_its_hour_has_closed():
    """The third hour's bids close at 00:45, and the FMM that is made next is that for 01:30."""
    runs = roll(day_of(0, least={2: 120}), 3)
    assert binding(runs["rtd"], "B") == [0] * 18 + [-60] * 18
    assert published_misses(runs) == {("end_of_hour_charge_short", 35): 30}
    assert set(binding_prices(runs["rtd"], 0)) == {50}


def test_a_most_charge_makes_it_sell_below_its_bid():
    runs = roll(day_of(100, bids=(10, 90), most={0: 70}))
    assert (charge_as_hours_end(runs), published_misses(runs)) == ([70], {})


def test_the_end_of_hour_bid_gives_way_to_the_day_ahead_award_whatever_the_price():
    runs = roll(day_of(80, energy={1: 50}, most={0: 10}))
    assert (charge_as_hours_end(runs), published_misses(runs)) == ([50], {("end_of_hour_charge_over", 11): 40})


def test_it_gives_way_to_an_ancillary_service_too():
    """Half an hour of 40 MW of spinning reserve is 20 MWh."""
    day = day_of(30, most={0: 0}, offers={"spin": Offer(40, 0, 0, 40)})
    runs = roll(replace(day, hourly=replace(day.hourly, regions=(Region("ALL", np.ones(1, bool), {"spin": 40}),))))
    assert (binding(runs["rtd"], "B", "spin"), published_misses(runs)) == (
        [40] * 12,
        {("end_of_hour_charge_over", 11): 20},
    )


def test_the_charge_is_given_up_before_demand_is_and_then_sets_the_price():
    runs = roll(day_of(60, demand=524, energy={1: 60}))
    assert (binding(runs["rtd"], "B"), published_misses(runs)) == ([24] * 12, {("day_ahead_charge_short", 11): 24})
    # From 00:35 a run can sell all that is left within its horizon, so a MWh is worth the gas that it would save.
    assert binding_prices(runs["rtd"], 0) == [40 + 1000] * 7 + [50 + 1000] * 5


@pytest.mark.parametrize(("least", "mw"), [(None, 120), ({0: 60}, 0)])
def test_no_flexible_ramp_is_sold_from_charge_that_is_needed(least, mw):
    """It charges flat out in either case, so it could be 120 MW higher at once if it were free to."""
    day = day_of(0, bids=(60, 90), least=least, fru=1000)
    assert binding(roll(day)["rtd"], "B", "fru")[9] == mw
