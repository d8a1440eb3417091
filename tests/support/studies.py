"""A back-test and a scenario with round figures, written straight to the store."""

from datetime import date, timedelta
from itertools import combinations, product

import pyarrow as pa

from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.storage.spans import Span
from flexramp.storage.store import Store
from flexramp.studies import scenarios
from flexramp.tables.backtests import BACKTEST_DIAGNOSTICS, BACKTEST_DIFFERENCES, BACKTEST_INTERVALS, BACKTEST_SCORES
from flexramp.tables.scenarios import LABELS, MEASURES, SCENARIO_COMPARISON
from flexramp.vocabulary import trade_calendar

FIRST, LAST = date(2025, 3, 1), date(2025, 3, 12)  # The 3rd and 4th are not scored.
REQUIRED = {"histogram": 100.0, "mosaic": 110.0, "calibrated": 120.0, "adaptive": 130.0}
ERRORS = {1: 105.0, 11: 150.0, 12: -125.0}  # By day of the month, in its first hour. The rest are zero.
COVERAGE = {"histogram": 0.95, "mosaic": 0.965, "calibrated": 0.99, "adaptive": 0.98}
EARLIER_METHODS = ("histogram", "mosaic", "calibrated")  # Those of a back-test that an earlier release stored.
SCENARIO = "no-deployment"


def write(home, table, key, rows, recipe=None):
    with Store(home).batch() as batch:
        batch.write(table, key, pa.Table.from_pylist(rows, table.arrow), recipe)


def write_intervals(home, baa, day, scale=1, methods=EARLIER_METHODS):
    start = trade_calendar.day_start(day)
    rows = [
        {"trade_date": day, "market": "dam", "baa": baa, "method": method, "direction": direction, "extreme": "only"}
        | {"interval_start": start + timedelta(hours=hour), "hour_ending": hour + 1, "basis": "actual"}
        | {"target_coverage": 0.975, "requirement_mw": scale * REQUIRED[method], "bound_by": "none"}
        | {"error_mw": sign * ERRORS.get(day.day, 0.0) * (hour == 0)}
        for method, (direction, sign), hour in product(methods, (("up", 1), ("down", -1)), range(2))
    ]
    write(home, BACKTEST_INTERVALS, day, rows)


def write_backtest(home, baa, difference=(-0.1, -0.15, -0.05), methods=EARLIER_METHODS):
    """`difference` is each later method's from mosaic, with its interval. The scores are not worked out from the intervals."""
    for day in trade_calendar.days(FIRST, LAST):
        if day.day not in (3, 4):
            write_intervals(home, baa, day, methods=methods)
    recipe = Lineage(Store(home), home.settings()).recipe([Span(BACKTEST_INTERVALS, FIRST, LAST)], ["reserve"], "")
    own = {"trade_date": LAST, "first_date": FIRST, "market": "dam", "baa": baa}
    periods = (("all", "all"), ("hour", "01"), ("hour", "02"), ("month", "2025-02"), ("month", "2025-03"))
    scores = [
        own
        | {"method": method, "direction": direction, "breakdown": breakdown, "period": period, "samples": 200}
        | {"target_coverage": 0.975, "coverage": COVERAGE[method], "mean_mw": mw, "pinball_mw": mw / 10 + extra}
        | {"mean_exceedance_mw": 20.0, "max_exceedance_mw": 150 - mw, "histogram_high_share": 0.11}
        | {"histogram_low_share": 0.02, "max_threshold_share": 0.03, "min_threshold_share": 0.04}
        for (method, mw), (direction, extra), (breakdown, period) in product(
            [(name, REQUIRED[name]) for name in methods], (("up", 1), ("down", 0)), periods
        )
    ]
    differences = [
        own
        | {"method": method, "reference": reference, "direction": direction, "measure": measure}
        | dict(
            zip(("difference", "low", "high"), difference if reference == "mosaic" else (0.3, 0.2, 0.4), strict=True)
        )
        for (reference, method), direction, measure in product(
            combinations(methods, 2), ("up", "down", "both"), ("coverage", "mean_mw", "pinball_mw", "pinball_share")
        )
    ]
    fit = {"hour_ending": 1, "samples": 180, "pseudo_r_squared": 0.25, "linear_p_value": 0.01}
    diagnostics = [own | fit | {"direction": "up", "quadratic_p_value": 0.5}, own | fit | {"direction": "down"}]
    for table, rows in (
        (BACKTEST_SCORES, scores),
        (BACKTEST_DIFFERENCES, differences),
        (BACKTEST_DIAGNOSTICS, diagnostics),
    ):
        write(home, table, LAST, rows, recipe)


def compared(measure, base, scenario, **labels):
    row = dict.fromkeys(LABELS, "") | labels | {"trade_date": LAST, "measure": measure, "unit": MEASURES[measure].unit}
    for side, value in (("base", base), ("scenario", scenario)):
        row |= {f"{side}_value": value, f"{side}_weight": float(value is not None) if MEASURES[measure].mean else None}
    return row


def write_scenario(home, bills):
    """`bills` has each coordinator's base and scenario."""
    own = Home.open(scenarios.home_of(home, SCENARIO).path, create=True)
    rows = [
        compared("requirement", 300, 300, market="dam", baa="A", direction="up"),
        compared("award", 1000, 990, market="ifm", product="iru"),
        compared("award", 200, 250, market="rtd", product="fru"),
        compared("award", 9000, 9000.001, market="rtd", product="energy"),
        compared("weighted_price", None, 4, market="rtd", product="frd", baa="A"),
        compared("stranded_ramp", 0, 80, market="rtd", product="fru"),
        compared("bid_cost", 100_000, 99_900, market="ifm"),
        compared("bid_cost", 100_000, 98_000, market="rtd"),
        compared("commitment_gap", 0.2, 0, market="ifm"),
        compared("commitment_gap", 0.5, 3, market="fmm"),
        *(compared("bill", *amounts, sc=sc) for sc, amounts in bills.items()),
    ]
    write(own, SCENARIO_COMPARISON, LAST, rows)
    change = scenarios.Change("real_time.deployment_scenarios", "true", "false")
    digest = scenarios.base_digest(home, LAST, LAST)
    scenarios.record(own, scenarios.Scenario(SCENARIO, LAST, LAST, (change,), {LAST: ("real-time", "settle")}, digest))
