"""Start-up and transition times in the day ahead. Every expected value is worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from solvers.audit.market import audit
from solvers.market import markets
from solvers.market.case import OFF, Offer, Penalty, State, Unit
from solvers.market.clearing import clear
from solvers.market.reliability import Outlook, reliability_case
from tests.support import dame, proves
from tests.support.cases import Cleared, case, generator, mode, needing, system, with_limits

BUS = system()
GAS = generator("GAS", 0, 900, 50, offers={"iru": (99, 9), "rcu": (900, 40)})


def slow(*times, off_for=600.0, **more):
    """`times` are its hot start-up minutes, then pairs of minutes offline and start-up minutes."""
    more = {"initial": State(OFF, 0, off_for, off_for)} | more
    return generator("G", 0, 300, 20, pmin=100, start=0, start_up_times=((0, times[0]), *times[1:]), **more)


def day(unit, demand=(200,) * 6, notice=0.0):
    return case(BUS, [unit, GAS], {0: list(demand)}, rules={"notice_minutes": notice})


def hours_off(run):
    return int((run.dispatch.mode[0] == OFF).sum())


def test_a_unit_that_begins_offline_waits_for_its_start_up_time():
    run = Cleared(day(slow(180)))
    assert (run.mw("G"), run.prices()) == ([0, 0, 0, 200, 200, 200], [[50, 50, 50, 20, 20, 20]])


@pytest.mark.parametrize(
    ("minutes", "notice", "off_for", "hours"),
    [
        (60, 0, 600, 0),  # It serves the hour in which it is called.
        (61, 0, 600, 2),
        (180, None, 600, 0),
        (180, 60, 600, 2),
        (780, 660, 900, 2),
        (240, 660, 60, 3),  # No order comes before its stop, an hour before midnight.
        (2880, 660, 9999, 6),
    ],
)
def test_the_time_runs_from_the_first_moment_that_an_order_can_be_given(minutes, notice, off_for, hours):
    assert hours_off(Cleared(day(slow(minutes, off_for=off_for), notice=notice))) == hours


@pytest.mark.parametrize(("off_for", "notice", "hours"), [(479, 0, 2), (480, 0, 4), (500, 60, 1), (540, 60, 3)])
def test_the_time_offline_at_the_order_decides_the_start_up_time(off_for, notice, hours):
    assert hours_off(Cleared(day(slow(120, (480, 240), off_for=off_for), notice=notice))) == hours


@pytest.mark.parametrize(("minutes", "min_down", "hours"), [(180, 60, 3), (120, 180, 3), (180, 120, 3), (45, 0, 1)])
def test_between_a_stop_and_a_start_the_longer_of_the_two_times_holds(minutes, min_down, hours):
    """There is no demand in the second hour, so it has to stop."""
    unit = slow(minutes, (600, 900), initial=State(0, 200), min_down_minutes=min_down, must_run=np.arange(6) == 0)
    run = Cleared(day(unit, [200, 0, 200, 200, 200, 200]))
    assert run.mw("G") == [200, *[0] * hours, *[200] * (5 - hours)]
    assert run.prices()[0][2:] == [*[50] * (hours - 1), *[20] * (5 - hours)]


def test_an_outage_counts_towards_the_next_start():
    unit = with_limits(slow(180, initial=State(0, 200), must_run=True), upper=[300, 0, 0, 300, 300, 300])
    run = Cleared(day(unit))
    assert (run.mw("G"), run.relaxed()) == ([200, 0, 0, 0, 200, 200], {})


def test_a_unit_that_commits_itself_needs_no_order_and_one_with_no_known_state_is_free():
    assert Cleared(day(slow(300, must_run=np.arange(6) == 1))).mw("G") == [0, *[200] * 5]
    assert Cleared(day(slow(300, must_run=True, off_for=180))).mw("G") == [0, 0, *[200] * 4]
    assert Cleared(day(slow(300, initial=None))).mw("G") == [200] * 6


def reliability(ifm, forecast):
    hours = np.arange(len(forecast))
    outlook = Outlook(hours, 0 * hours, np.array([forecast], float), {}, np.ones(1, bool))
    built = reliability_case(ifm.case, ifm.dispatch, outlook, Penalty(1600, 250), (-150, 1000))
    return Cleared(built, markets.RUC)


@pytest.mark.parametrize(("minutes", "hours"), [(60, 0), (120, 2)])
def test_ruc_waits_too(minutes, hours):
    ifm = Cleared(day(slow(minutes, offers={"rcu": (300, 1)}), [50] * 3))
    ruc = reliability(ifm, [250] * 3)
    assert ruc.mw("G", "rcu") == [0] * hours + [200] * (3 - hours)
    assert ruc.prices("rcu") == [[40] * hours + [1] * (3 - hours)]


def staged(up=120.0, down=0.0, initial=None, **offers):
    stages = (mode(200, 20, 100, name="ONE"), mode(400, 20, 250, name="TWO", min_load_cost=3000))
    return Unit(
        "G",
        0,
        stages,
        committable=True,
        transitions={(OFF, 0): 0.0, (0, OFF): 0.0, (0, 1): 10.0, (1, 0): 0.0},
        transition_minutes={(0, 1): up, (1, 0): down},
        initial=initial or State(0, 200),
        offers={product: Offer(*offer) for product, offer in offers.items()},
    )


@pytest.mark.parametrize(
    ("minutes", "notice", "initial", "outputs"),
    [
        (120, 0, State(0, 200), [200, 200, 350, 350]),
        (60, 0, State(0, 200), [350] * 4),
        (150, 0, State(0, 200), [200, 200, 200, 350]),
        (120, 660, State(0, 200), [350] * 4),
        (120, 660, State(0, 200, 600, 60), [200, 350, 350, 350]),  # It has been in ONE for only an hour.
        (120, 660, State(OFF, 0), [200, 200, 350, 350]),
    ],
)
def test_a_unit_stays_in_its_configuration_until_the_transition_ends(minutes, notice, initial, outputs):
    run = Cleared(day(staged(minutes, initial=initial), [350] * 4, notice))
    assert (run.mw("G"), run.prices()) == (outputs, [[50 if mw == 200 else 20 for mw in outputs]])


def test_a_transition_cannot_begin_before_the_last_one_ends():
    """TWO cannot run at 150 MW, and the way back up takes two hours."""
    run = Cleared(day(staged(initial=State(1, 350)), [390, 150, 350, 350]))
    assert (run.mw("G"), run.prices()) == ([390, 150, 200, 350], [[20, 20, 50, 20]])


@proves(*dame(4260))
def test_no_imbalance_reserve_is_awarded_while_a_transition_is_under_way():
    run = Cleared(needing(day(staged(iru=(50, 1)), [150, 150, 150, 350, 350]), "iru", {0: [10] * 5}))
    assert run.dispatch.mode[0].tolist() == [0, 0, 0, 1, 1]
    assert (run.mw("G", "iru"), run.prices("iru")) == ([10, 0, 0, 0, 10], [[1, 9, 9, 9, 1]])


@proves(*dame(5060))
def test_ruc_orders_no_transition_that_has_too_little_time():
    ifm = Cleared(day(staged(rcu=(300, 1)), [150] * 3))
    ruc = reliability(ifm, [350] * 3)
    assert (ruc.mw("G", "rcu"), ruc.prices("rcu")) == ([50, 50, 200], [[40, 40, 1]])


def test_a_configuration_that_is_out_is_left_at_once():
    unit = with_limits(staged(down=180, initial=State(1, 250)), upper=[0, 0], mode_number=1)
    run = Cleared(day(replace(unit, must_run=True), [200] * 2))
    assert (run.mw("G"), run.relaxed()) == ([200, 200], {})


@pytest.mark.parametrize(
    ("unit", "demand"),
    [
        (slow(180), [200] * 4),
        (slow(60, (480, 120)), [200] * 4),
        (slow(180, initial=State(0, 200)), [200, 0, 200, 200]),
        (staged(), [350] * 4),
        (staged(initial=State(1, 350)), [350, 150, 350, 350]),
    ],
)
def test_the_audit_finds_a_start_or_a_transition_that_came_too_soon(unit, demand):
    hasty = clear(day(unit, demand, None), markets.IFM).dispatch
    assert audit(day(unit, demand), hasty).failed() == {"commitment"}


def test_the_audit_finds_a_reserve_during_a_transition():
    hasty, timed = (needing(day(staged(iru=(50, 1)), [150, 150, 350], n), "iru", {0: [10] * 3}) for n in (None, 0))
    assert audit(timed, clear(hasty, markets.IFM).dispatch).failed() == {"offers"}


@pytest.mark.parametrize("seed", range(6))
def test_random_days_pass_the_audit_and_more_notice_never_costs_more(seed):
    rng = np.random.default_rng(seed)
    hot, up, down = rng.choice([30, 90, 120, 180], 3)
    initial = [State(OFF, 0, 120, 120), State(0, 150, 600, 60), State(1, 300, 600, 120)][seed % 3]
    unit = replace(staged(up, down, initial, iru=(50, 1)), start_up_times=((0, hot), (100, hot + 60)))
    demand = rng.choice([50, 150, 350, 350], 8)
    costs = [
        Cleared(needing(day(unit, demand, notice), "iru", {0: [10] * 8})).solution.objective
        for notice in (0, 90, 660, None)
    ]
    assert (np.diff(costs) <= 1e-6).all()
