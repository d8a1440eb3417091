"""A real-time hour buys the ramp that a published model gives, or that our own gives by any method."""

import pytest

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import REAL_TIME_MARKET
from assets.steps import refresh
from flexramp.vocabulary import trade_calendar
from tests.support import put, rows, run_requirements, run_steps, workspace_of
from tests.support.forecasts import history
from tests.support.published import models, together
from tests.support.two_buses import ingest_two_buses

pytestmark = pytest.mark.slow

DAY = "2026-06-16"
RUNS = ["fmm_advisory", "fmm_binding", "rtd_advisory", "rtd_binding"]
FEW = '[ramp]\nmin_samples = 5\nsampling = "rolling"\nretention_days = 30\ngrid_step = 0.2375\nmethod = "{}"\n'


def demand_since(first):
    """About 140 MW, with errors of 2%."""
    forecasts = history("X", first, DAY, RUNS).drop(columns=["solar_mw", "wind_mw"])
    return forecasts.assign(demand_mw=forecasts["demand_mw"] / 8)


def clear_the_first_hour(home):
    run_requirements(home, DAY)
    run_steps(home, (BIDS, MARKET, REAL_TIME_BID_VALIDATION), DAY)
    first = trade_calendar.hour_keys(trade_calendar.trade_date_of(DAY))[:1]
    assert not refresh(REAL_TIME_MARKET, workspace_of(home), first).failed


def test_a_baa_with_no_history_buys_what_the_published_model_gives(home):
    """With no solar or wind, the mosaic term at 180 MW is 7.124 + 23 upward and -7.6 - 14 downward.

    That gives 0.907 + 27.112 + 2 MW, and -23.76 - 1. G1 is held to the line's 100 MW, so G2 sets the price at B. It
    has only 20 MW to spare, so G3 holds the rest of the upward ramp, at no cost.
    """
    ingest_two_buses(home, DAY)
    put(home, "flat.csv", demand_since(DAY).assign(demand_mw=180))
    for name, table in together(models(DAY, "X", "fmm"), models(DAY, "X", "rtd")).items():
        put(home, f"{name}.csv", table.query("series not in ('solar', 'wind')"))
    clear_the_first_hour(home)
    bought = "market_run, product, round(requirement_mw, 3), source, shadow_price"
    assert rows(home, f"select distinct {bought} from marts.ramp_requirements order by all") == [
        (run, product, mw, "published_model", 0)
        for run in ("fmm", "rtd", "stuc")
        for product, mw in (("frd", 24.76), ("fru", 30.019))
    ]
    at_b = "market_run = 'rtd' and node = 'B' and product = 'energy'"
    assert rows(home, f"select distinct price from marts.prices where {at_b}") == [(50,)]


@pytest.mark.parametrize("method", ["mosaic", "calibrated", "adaptive"])
def test_the_market_buys_the_requirement_that_was_sized_for_the_same_forecast(home, method):
    """The market fits its pass group's model for itself, and a group of one is that BAA."""
    home.settings_file.write_text(FEW.format(method))
    ingest_two_buses(home, DAY)
    put(home, "history.parquet", demand_since("2026-05-15"))
    clear_the_first_hour(home)
    pairs = rows(
        home,
        """
        select bought.requirement_mw, sized.requirement_mw
        from marts.ramp_requirements as bought
        join marts.requirements as sized
            on (sized.market, sized.baa) = (bought.market_run, bought.baa)
            and sized.direction = if(bought.product = 'fru', 'up', 'down')
            and sized.interval_start = bought.interval_start + to_minutes(if(bought.market_run = 'rtd', 5, 15))
        """,
    )
    bought, sized = zip(*pairs, strict=True)
    assert len(pairs) == 2 * (4 + 12) and min(sized) > 1
    assert bought == pytest.approx(sized, abs=1e-3)
