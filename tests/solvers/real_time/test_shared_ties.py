"""A dynamic transfer at the tie of a static one is scheduled only in RTD (Deliverability 6.4.5)."""

from dataclasses import replace

import numpy as np
import pytest

from flexramp.vocabulary.terms import Direction
from solvers.market import markets
from solvers.market.case import Transfer
from solvers.real_time.cases import FMM
from solvers.real_time.shared_ties import beside_a_static_one
from tests.support import frpdy, proves
from tests.support.cases import Cleared
from tests.support.days import HOURS, built, cold_start, roll, three_baas


@pytest.mark.parametrize(
    ("static", "other", "kind", "waits"),
    [
        ((0, 1, None), (0, 1, None), "dynamic", True),
        ((0, 1, None), (1, 0, None), "dynamic", True),
        ((0, 1, 0), (2, 1, 0), "dynamic", True),
        ((0, 1, 0), (0, 1, 1), "dynamic", False),
        ((0, 1, 0), (0, 1, None), "dynamic", False),
        ((0, 1, None), (2, 1, None), "dynamic", False),
        ((0, 1, None), (0, 1, None), "pseudo_tie", False),
    ],
)
def test_which_transfers_share_a_tie(static, other, kind, waits):
    paths = [Transfer("T", start, end, -1, 1, intertie=tie) for start, end, tie in (static, other)]
    assert beside_a_static_one(paths, ["static", kind]) == [False, waits]


def shared_tie(dynamic_mw, scheduled_mw=0.0, flexible_ramp=False):
    """A0's net demand is 340 MW at $40. A1 has $20 supply behind a static 50 MW, and a dynamic transfer beside it."""
    day = three_baas(
        transfer_types=["static", "dynamic"],
        settings={"real_time": {"stuc_intervals": 8, "flexible_ramp": flexible_ramp}},
    )
    paths = (Transfer("STATIC", 1, 0, -50, 50), Transfer("DYNAMIC", 1, 0, -dynamic_mw, dynamic_mw))
    scheduled = np.outer([0, scheduled_mw], np.ones(HOURS))
    return replace(day, hourly=replace(day.hourly, transfers=paths), base_transfers_mw=scheduled)


def first(run):
    """The transfers, and the prices in A0 and A1."""
    prices = run.solution.prices["energy"].total[[0, 2], 0]
    return run.dispatch.transfers_mw["base"][:, 0].round(2).tolist(), prices.round(2).tolist()


def test_only_rtd_schedules_it_and_so_only_rtd_has_one_price():
    day = shared_tie(400)
    units = tuple(replace(unit, ramp=((np.inf, 9999.0),)) for unit in day.hourly.units)
    runs = roll(replace(day, hourly=replace(day.hourly, units=units)))
    for market in ("stuc", "fmm"):
        assert [first(run) for run in runs[market].values()] == [([50, 0], [40, 20])] * len(runs[market])
    assert [first(run) for run in runs["rtd"].values()] == [([50, 290], [20, 20])] * 12


def test_until_then_it_keeps_its_day_ahead_schedule():
    assert first(Cleared(built(shared_tie(400, 70), FMM), markets.FMM)) == ([50, 70], [40, 20])


@proves(*frpdy(83))
def test_it_still_carries_ramp_in_the_fmms_deployment_scenario():
    """A0's generator can ramp 15 MW, and its share of the FRU is more. The static transfer is full."""
    day = shared_tie(400, flexible_ramp=True)
    slow = replace(day.hourly.units[0], ramp=((np.inf, 1.0),))
    day = replace(day, hourly=replace(day.hourly, units=(slow, *day.hourly.units[1:])))
    run = Cleared(built(day, FMM), markets.FMM)
    transfers, need = run.dispatch.transfers_mw, run.case.uncertainty[Direction.UP].distributed_mw[:2, 1].sum()
    assert transfers["base"][:, 1] == pytest.approx([50, 0])
    assert transfers["up"][:, 1].sum() >= 50 + need - 5 > 50
    assert run.solution.prices["fru"].total[0, 1] == pytest.approx(0, abs=1e-3)


def test_it_is_free_while_an_end_is_in_contingency():
    """That BAA's net transfer is held at RTD's advisory value, which the static transfer alone could not carry."""
    day = shared_tie(400)
    day.in_contingency[0] = True
    day, carried = replace(day, in_contingency_before=day.in_contingency), cold_start(day)
    carried.advisory_transfers_mw[:] = [[50], [120]]
    run = Cleared(built(day, FMM, carried=carried), markets.FMM)
    assert (sum(first(run)[0]), run.relaxed()) == (170, {})
