"""What ends a search, and what a pass says of it."""

import logging
import time
from itertools import count

import numpy as np
import pytest

from solvers.market import commit, effort, markets
from solvers.market.case import OFF, State
from solvers.market.clearing import Start, clear
from solvers.market.effort import Effort, OutOfTimeError
from solvers.market.program import Program
from solvers.market.simplex import Simplex
from tests.solvers.test_interrupts import packing
from tests.support.cases import Cleared, case, generator, system
from tests.support.hard_cases import block_loaded


class FastClock:
    """Each reading is a minute after the last, as if the machine were very busy."""

    def __init__(self):
        self.monotonic = count(time.monotonic(), 60).__next__


def test_a_limit_on_work_gives_the_same_result_however_slow_the_machine(monkeypatch):
    hard = block_loaded(work_limit=0.02)
    idle = Cleared(hard).solution
    monkeypatch.setattr(effort, "time", FastClock())
    busy = clear(hard, markets.IFM)
    assert (idle.statistics.stopped_by, idle.timed_out, idle.gap > 0) == ("work_limit", True, True)
    assert (busy.objective, busy.gap) == (idle.objective, idle.gap)
    assert (busy.dispatch.mode == idle.dispatch.mode).all()
    assert (busy.prices["energy"].total == idle.prices["energy"].total).all()


@pytest.mark.parametrize("seed", [0, 3, 5, 6])
def test_a_search_that_is_cut_short_at_once_still_ends_near_the_bound(seed):
    # One pass of rounding ends 30% to 80% above it, with too much output in some hour.
    assert Cleared(block_loaded(seed, time_limit_seconds=1e-9)).solution.gap < 0.1


def test_a_linear_solve_obeys_the_time_limit(monkeypatch):
    monkeypatch.setattr(effort, "_LEAST_GRACE_SECONDS", 0)
    simplex = Simplex(Program(), effort=Effort("ifm", time_limit_seconds=0.05))
    with pytest.raises(OutOfTimeError, match=r"ifm has no solution after \d+ s, well past its time limit of 0.05 s"):
        simplex.solve(packing(10_000, 12))  # It would take minutes.


def half_a_unit(**rules):
    """The relaxation pays half of the $1,000 start for half of the unit: $1,000 against $1,500."""
    units = [generator("G", 0, 100, 10, start=1000, initial=State(OFF, 0)), generator("DEAR", 0, 99, 90)]
    return case(system(), units, {0: 50}, rules=rules)


def test_a_pass_keeps_its_own_gap_where_that_comes_cheaply():
    figures = clear(half_a_unit(gap_of_day=0.0025, earlier_bid_cost_usd=1e6), markets.IFM).statistics
    assert (figures.stopped_by, figures.gap_usd) == ("gap", pytest.approx(0))


@pytest.mark.parametrize(("earlier_usd", "stopped_by", "gap_usd"), [(199_001, "day_gap", 500), (198_999, "gap", 0)])
def test_otherwise_it_stops_within_its_share_of_the_days_bid_cost(monkeypatch, earlier_usd, stopped_by, gap_usd):
    # $500 is 0.25% of $200,000, of which this pass's relaxation is $1,000.
    monkeypatch.setattr(commit, "CHEAP_WORK", 0.0)
    on = Start(mode=np.zeros((2, 1), int))
    solution = clear(half_a_unit(gap_of_day=0.0025, earlier_bid_cost_usd=earlier_usd), markets.IFM, on)
    assert (solution.objective, solution.timed_out, solution.prices["energy"].total.item()) == (1500, False, 10)
    assert (solution.statistics.stopped_by, solution.statistics.gap_usd) == (stopped_by, pytest.approx(gap_usd))


def test_a_long_pass_shows_its_gap_closing_and_a_short_one_says_nothing(monkeypatch, caplog):
    hard = block_loaded(count=12, hours=6)
    with caplog.at_level(logging.INFO, "flexramp"):
        clear(half_a_unit(), markets.IFM)
        assert caplog.messages == []
        monkeypatch.setattr(effort, "time", FastClock())
        clear(hard, markets.IFM, name="ifm")
    gaps = [float(line.partition("; gap ")[2].rstrip("%")) for line in caplog.messages if "; gap " in line]
    assert (gaps == sorted(gaps, reverse=True), gaps[0] > 0, gaps[-1]) == (True, True, 0)
    assert all(line.startswith("ifm: ") for line in caplog.messages)
