"""Running every test of a trade date, and its rows."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from flexramp.settings import Settings
from flexramp.tables import sufficiency as tables
from flexramp.tables.grids import grid_of
from flexramp.tables.schema import Table
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import Direction
from solvers.arrays import Bools, Floats
from solvers.frames.market.references import Frames
from solvers.frames.rows import Rows, down, tidy
from solvers.frames.sufficiency.day import NothingToTestError, OwnDay, own_day
from solvers.frames.sufficiency.errors import Histories
from solvers.frames.sufficiency.notices import notices
from solvers.frames.uncertainty.models import ModelKey
from solvers.network.system import Notice
from solvers.sufficiency import feasibility, forecasts, uncertainty
from solvers.sufficiency.chances import chances
from solvers.sufficiency.hour import HourTests, evaluate
from solvers.sufficiency.rules import MINUTES_BEFORE, ROUNDING_MW, Balancing, Plan
from solvers.uncertainty.mosaic import Model

_SIDE = {Direction.UP: "under", Direction.DOWN: "over"}
_NO_UNCERTAINTY = "it has no uncertainty requirement"


def sufficiency_tables(
    frames: Frames, day: date, settings: Settings, fitted: dict[ModelKey, Model], more: Iterable[Notice] = ()
) -> dict[Table, pd.DataFrame]:
    """`more` are notices to keep beside the tests' own."""
    try:
        own = own_day({name: rows for name, rows in frames.items() if name != "forecast_errors"}, day, settings, fitted)
    except NothingToTestError as error:  # Tests of inputs that have since been withdrawn must not stay.
        return dict.fromkeys(tables.RESULTS, pd.DataFrame()) | _notices(
            day, [Notice("nothing_to_test", "inputs", str(error))]
        )
    rows = {table: Rows(table) for table in tables.RESULTS}
    histories, final = Histories(frames, own), {}
    for hour in np.flatnonzero(own.tested.any(axis=0)).tolist():
        for minutes_before in MINUTES_BEFORE:
            run = _Run(own, histories, hour, minutes_before)
            run.add_balancing(rows[tables.BALANCING_TESTS])
            run.add_resources(rows[tables.SUFFICIENCY_RESOURCES])
            for direction in Direction:
                run.add_capacity(rows[tables.CAPACITY_TESTS], direction)
                run.add_ramp(rows[tables.FLEXIBLE_RAMP_TESTS], direction)
            final[hour] = run.tests
    found = {table: each.frame() for table, each in rows.items()}
    if own.has_network:
        found[tables.FEASIBILITY_TESTS] = _feasibility(frames, own, final)
    return found | _notices(day, [*notices(frames, own, found[tables.FLEXIBLE_RAMP_TESTS]), *more])


def _notices(day: date, said: list[Notice]) -> dict[Table, pd.DataFrame]:
    rows = pd.DataFrame(sorted(set(said)), columns=["notice", "subject", "detail"])
    return {tables.SUFFICIENCY_NOTICES: rows.assign(trade_date=day)}


class _Run:
    """One hour's tests, at one of their three times."""

    def __init__(self, own: OwnDay, histories: Histories, hour: int, minutes_before: int) -> None:
        day = own.day.as_known(60 * hour - minutes_before)
        known = forecasts.best_there_is(day, hour, minutes_before)
        self.day, self.tested, self.share = day, own.tested[:, [hour]], day.settings.sufficiency.balancing_tolerance
        self.required = {way: uncertainty.best_there_is(day, known, way, own.stored[way]) for way in Direction}
        self.tests = evaluate(day, known, self.required)
        runs = np.where(known.run == forecasts.DAY_AHEAD, own.day_ahead_run[:, hour], known.run)

        samples: dict[int, Floats] = {}
        bases, seen = np.full(len(runs), "", object), (known.now - 1) // 3 - 4 * hour
        for baa in np.flatnonzero(self.tested).tolist():
            found, bases[baa] = histories.samples(baa, runs[baa], int(day.hour_endings[hour]), seen)
            if found is not None:
                samples[baa] = found
        self.chances = chances(day, known, self.tests, samples, self.share)
        self.labels: dict[str, Any] = {
            "trade_date": np.datetime64(own.trade_date),
            "interval_start": _quarters(own.trade_date)[4 * hour : 4 * hour + 4],
            "baa": down(own.baas),
            "minutes_before": minutes_before,
            "forecast_run": runs[:, np.newaxis],
            "chance_basis": bases[:, np.newaxis],
        }

    def add_balancing(self, rows: Rows) -> None:
        test = Balancing(self.tests.plan.hourly(), self.share)
        demand, shortage = test.plan.demand_mw, test.plan.shortage_mw
        share = np.divide(np.abs(shortage), demand, out=np.full(demand.shape, np.nan), where=demand > 0)
        rows.add(
            self.tested,
            **self.labels | {"interval_start": self.labels["interval_start"][0]},
            **_plan(test.plan),
            **_mw(test, "tolerance_mw", "margin_mw"),
            **_verdict(
                test.passed, -test.margin_mw, np.where(shortage > 0, "more supply scheduled", "less supply scheduled")
            ),
            imbalance_mw=tidy(shortage),
            imbalance_percent=tidy(100 * share),
            chance_of_failing=self.chances.balancing,
        )

    def add_capacity(self, rows: Rows, direction: Direction) -> None:
        test = self.tests.ramp[direction].capacity
        rows.add(
            self.tested,
            **self.labels,
            **_plan(test.plan),
            **_mw(test, "imbalance_mw", "bid_range_mw", "insufficiency_mw"),
            **_verdict(test.passed, test.insufficiency_mw, f"{direction.value}ward bid range"),
            direction=direction.value,
            side=_SIDE[direction],
            margin_mw=tidy(-test.insufficiency_mw),
            chance_of_failing=self.chances.capacity[direction],
        )

    def add_ramp(self, rows: Rows, direction: Direction) -> None:
        """With no uncertainty requirement, a test that does not fail has no result, and none has a chance."""
        test, source = self.tests.ramp[direction], self.required[direction].source
        is_known, lacks_ramp = source != "none", test.shortfall_mw > ROUNDING_MW
        kinds = np.select([test.capacity.passed, lacks_ramp], ["ramp", "ramp and bid range"], "bid range")
        cure = np.char.add(f"{direction.value}ward ", kinds)
        cure = np.where(is_known, cure, np.char.add(cure, ", before any uncertainty"))
        verdict = _verdict(test.passed, np.maximum(test.shortfall_mw, test.capacity_insufficiency_mw), cure)
        terms = [name for name in tables.FLEXIBLE_RAMP_TESTS.names if name.endswith("_mw") and name != "cure_mw"]
        rows.add(
            self.tested,
            **self.labels | {"chance_basis": np.where(is_known, self.labels["chance_basis"], _NO_UNCERTAINTY)},
            **_mw(test, *terms) | {"uncertainty_mw": np.where(is_known, tidy(test.uncertainty_mw), np.nan)},
            **verdict | {"passed": np.where(is_known | ~test.passed, test.passed, np.array(None))},
            direction=direction.value,
            uncertainty_source=source,
            chance_of_failing=np.where(is_known, self.chances.ramp[direction], np.nan),
        )

    def add_resources(self, rows: Rows) -> None:
        tests, baa = self.tests, self.day.hourly.unit_baa
        rows.add(
            self.tested[baa],
            **self.labels | {"baa": self.labels["baa"][baa]},
            resource=down(list(self.day.hourly.unit_index)),
            scheduled_mw=tidy(tests.scheduled_mw),
            **{f"bid_range_{way.value}_mw": tidy(mw) for way, mw in tests.bid_range_mw.items()},
            **{f"ramp_{way.value}_mw": tidy(mw) for way, mw in tests.ramp_mw.items()},
        )


def _quarters(day: date) -> np.ndarray:
    return np.asarray(trade_calendar.intervals(day, 15).tz_localize(None))


def _mw(terms: object, *names: str) -> dict[str, Floats]:
    return {name: tidy(getattr(terms, name)) for name in names}


def _plan(plan: Plan) -> dict[str, Floats]:
    return _mw(plan, *vars(plan), "scheduled_mw")


def _verdict(passed: Bools, short_mw: Floats, cure: np.ndarray | str) -> dict[str, np.ndarray]:
    return {
        "passed": passed,
        "cure_mw": np.where(passed, 0.0, tidy(short_mw)),
        "cure": np.where(passed, np.array(None), np.asarray(cure, object)),
    }


def _feasibility(frames: Frames, own: OwnDay, final: dict[int, HourTests]) -> pd.DataFrame:
    """Each BAA's load is what its schedules serve, so that its interchange is its base transfers whatever its balance."""
    day, hours = own.day, trade_calendar.intervals(own.trade_date, 60)
    steps = (12 * np.array(list(final))[:, np.newaxis] + np.arange(0, 12, 3)).ravel()
    cleared = frames["day_ahead_transfer_schedules"].query("scenario == 'base'")
    cleared = cleared[cleared["market_run"] == ("ruc" if (cleared["market_run"] == "ruc").any() else "ifm")]
    lines = grid_of(cleared, "transfer", [line.name for line in day.hourly.system.dc_lines], "schedule_mw", hours)
    scheduled = np.hstack([tests.scheduled_mw for tests in final.values()])
    load = np.hstack([tests.plan.scheduled_mw for tests in final.values()])
    found = feasibility.flows(day, steps, scheduled, load, np.nan_to_num(lines[:, steps // 12]))
    starts = _quarters(own.trade_date)[steps // 3]
    rows = (
        (
            own.trade_date,
            starts[position],
            element,
            contingency,
            *tidy(np.array([mw, limit, flow.margin_mw])),
            flow.overloaded,
        )
        for flow in sorted(found)
        for position, element, contingency, mw, limit in [flow]
    )
    return pd.DataFrame(rows, columns=tables.FEASIBILITY_TESTS.names)
