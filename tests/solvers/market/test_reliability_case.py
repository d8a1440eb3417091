"""RUC's case, read off against the IFM's: what is held, what is left out, and what later days borrow."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.market import markets
from solvers.market.case import OFF, Mode, Offer, Penalty, State, Transfer, Unit
from solvers.market.reliability import Outlook, reliability_case
from tests.support.cases import Cleared, by_bus, case, consumer, generator, mode, needing, store, system

BOTH = {"rcu": (99, 1), "rcd": (99, 2)}


def ruc_of(ifm, forecast, days=1, balanced=(True,), ver=None):
    like, day = np.tile(np.arange(ifm.intervals), days), np.repeat(np.arange(days), ifm.intervals)
    outlook = Outlook(like, day, by_bus(ifm.system, forecast), ver or {}, np.array(balanced))
    ruc = reliability_case(ifm, Cleared(ifm).dispatch, outlook, Penalty(1600, 250), (-150, 1000))
    return ruc, {unit.name: unit for unit in ruc.units}


def test_a_baa_that_ruc_does_not_balance_keeps_its_load_and_its_schedules_on_every_day():
    units = [generator(f"G{bus}", bus, 500, 20 + bus, offers=BOTH) for bus in (0, 1)]
    units += [consumer(f"LOAD{bus}", bus, 50, 900) for bus in (0, 1)]
    units += [consumer("OUT", 1, 10, 900, kind="export")]
    paths = (Transfer("T", 0, 1, np.zeros(2), np.zeros(2)),)
    ifm = case(system((0, 1, 999), baas=[0, 1]), units, {1: [7, 9]}, transfers=paths, demand_includes_losses=False)
    ruc, held = ruc_of(ifm, {0: [60, 70, 80, 90], 1: 999}, 2, (True, False))
    assert list(held) == ["G0", "G1", "LOAD1", "OUT"]
    assert ruc.demand_mw.tolist() == [[60, 70, 80, 90], [7, 9, 7, 9]]
    assert ruc.demand_includes_losses[:, 0].tolist() == [True, False]
    assert [held[name].schedule_mw.round(6).tolist() for name in ("G0", "G1")] == [[50, 50, 0, 0], [67, 69, 67, 69]]
    assert (held["OUT"].proxy, held["G1"].offers["rcu"].mw) == (None, 99)
    assert Cleared(ruc, markets.RUC).energy()[:2] == [[60, 70, 80, 90], [67, 69, 67, 69]]


def test_on_a_later_day_all_output_is_rcu_and_no_award_or_commitment_is_held():
    stages = (mode(100, 10, 50, name="ONE", min_load_cost=500), mode(250, 10, 150, name="TWO", min_load_cost=1500))
    moves = dict.fromkeys([(OFF, 0), (0, OFF), (0, 1), (1, 0)], 0.0)
    units = [
        Unit(
            "MSG",
            0,
            stages,
            committable=True,
            transitions=moves,
            offers={"rcu": Offer(9, 1), "iru": Offer(20, 0, 5)},
            initial=State(0, 60),
        ),
        store("STORE", 0, 20, 99, 50, bids=(-900, 900), offers={"rcu": Offer(7, 1)}),
        replace(
            consumer("PUMPS", 0, 30, 900, firm_mw=10, kind="participating_load"),
            modes=(Mode(-30, -10, np.array([-30.0, -10]), np.array([900.0])),),
        ),
        generator("HYDRO", 0, 10, 0, energy_limits=(4, 8)),
    ]
    _, held = ruc_of(needing(case(system(), units, {0: [48]}), "iru", {0: 0.5}), {0: [48, 200]}, 2)
    msg = held["MSG"]
    assert (msg.offers["rcu"].mw.tolist(), held["STORE"].offers["rcu"].mw.tolist()) == ([9, 250], [7, 0])
    assert (msg.offers["iru"].held_mw, msg.offers["iru"].mw) == (pytest.approx([0.5, 0]),) * 2
    assert (msg.offers["iru"].price, msg.offers["iru"].offline_mw, msg.must_run.tolist()) == (0, 5, [True, False])
    assert [stage.min_load_cost.tolist() for stage in msg.modes] == [[0, 500], [1000, 1500]]
    assert [stage.breaks.tolist() for stage in msg.modes] == [[[50, 100], [0, 100]], [[150, 250], [0, 250]]]
    pumps = held["PUMPS"].modes[0]
    assert (pumps.breaks.tolist(), pumps.upper_mw.tolist()) == ([[-30, -10], [-30, 0]], [-10, 0])
    assert held["HYDRO"].energy_limits == (-np.inf, 8)


def test_a_ver_ranges_from_its_schedule_or_its_bid_to_the_forecast():
    wind = Unit(
        "WIND",
        0,
        (Mode(10, 60, np.array([20.0, 60]), np.array([-5.0])),),
        "wind",
        offers={p: Offer(*x) for p, x in BOTH.items()},
    )
    ifm = case(system(), [wind, generator("G", 0, 500, 20, offers=BOTH)], {0: [15, 200]})
    held = ruc_of(ifm, {0: [15, 200]}, ver={"WIND": np.array([80.0, 45])})[1]["WIND"]
    [own] = held.modes
    assert own.prices.tolist() == [0]
    assert (own.lower_mw.tolist(), own.upper_mw.tolist()) == ([10, 10], [80, 60])
    assert own.breaks == pytest.approx(np.array([[15, 80], [20, 45]]))
    assert [held.offers[product].mw.tolist() for product in BOTH] == [[80, 45]] * 2


def test_proxy_bids_cover_what_is_not_firm_or_bid_and_rank_above_the_cap():
    exports = [
        consumer("PT", 0, 30, 1000, firm_mw=20, kind="export", firm=True),
        consumer("LPT", 0, 30, 99, firm_mw=20, kind="export"),
        consumer("CHEAP", 0, 30, 425, kind="export", offers={"rcu": (4, 3)}),
    ]
    held = ruc_of(case(system(), [generator("G", 0, 500, 20), *exports], {0: [10]}), {0: [10]})[1]
    proxies = [held[unit.name].proxy for unit in exports]
    assert [proxy.mw.tolist() for proxy in proxies] == [[10], [30], [26]]
    # Economic exports rank from 1% to 90% of $50, by their bid between the floor and the cap. A self-schedule has it all.
    assert [float(np.ravel(proxy.penalty.scheduling)[0]) for proxy in proxies] == pytest.approx(
        [295, 300, 250 + 45 * 0.505]
    )
    assert [held[name].modes[0].breaks.tolist() for name in ("PT", "LPT")] == [[-30, -20], [-30, 0]]


def test_an_award_of_a_single_hour_is_held():
    ifm = needing(
        case(system(), [generator("G", 0, 500, 20, offers={"iru": (99, 1)})], {0: [50, 50]}), "iru", {0: [0, 9]}
    )
    assert ruc_of(ifm, {0: [50, 50]})[1]["G"].offers["iru"].held_mw == pytest.approx([0, 9])
