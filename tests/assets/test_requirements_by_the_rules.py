"""The whole stage against a plain reading of the rules, with capacity growth, a holiday, a 25-hour
day, gaps, a BAA with no wind and one that joins."""

from datetime import date, timedelta
from functools import cache

import numpy as np
import pandas as pd
import pytest

from flexramp.storage.home import Home
from tests.support import dame, frame, frpdy, frpre, proves, put, rows, run_requirements
from tests.support.forecasts import MINUTES, history
from tests.support.plain_reading import RUNS, Book, Hour, intervals

LONG_DAY, THANKSGIVING, FRIDAY = "2025-11-02", "2025-11-27", "2025-11-28"
CAPACITY = pd.DataFrame(
    [
        ("2025-01-01", "A", "A_SUN", "solar", 300),
        ("2025-10-20", "A", "A_SUN", "solar", 380),
        ("2025-11-10", "A", "A_SUN_2", "solar", 120),
        ("2025-01-01", "A", "A_GALE", "wind", 400),
        ("2025-11-01", "A", "A_GALE", "wind", 320),
        ("2025-10-25", "B", "B_SUN", "solar", 500),
        ("2025-01-01", "C", "C_GALE", "wind", 100),
        ("2025-11-20", "C", "C_GALE", "wind", 350),
    ],
    columns=["effective_date", "baa", "resource", "fuel", "capacity_mw"],
)
THRESHOLDS = {("A", "dam"): (95, 120), ("EIM_AREA", "fmm"): (0, 150), ("EIM_AREA", "rtd"): (130, 9999)}
# Trade date, BAA and hour ending: night and day hours, and both clock hours of the repeated one.
CASES = [
    (LONG_DAY, "A", 2),
    (LONG_DAY, "AREA", 13),
    (THANKSGIVING, "A", 2),
    (THANKSGIVING, "B", 13),
    (THANKSGIVING, "AREA", 13),
    (FRIDAY, "A", 13),
    (FRIDAY, "AREA", 13),
]


def window(market, day):
    day = date.fromisoformat(day)
    if market == "dam":
        latest = [day - timedelta(n) for n in range(2, 32)]
        return latest + [day.replace(year=2024) + timedelta(n) for n in range(10)]

    def is_off(past):
        return past.weekday() >= 5 or str(past) == THANKSGIVING

    return [past for n in range(1, 36) if is_off(past := day - timedelta(n)) == is_off(day)]


class World:
    def __init__(self, path):
        parts = [
            history(baa, first, last, MINUTES, seed=[seed, int(first[:4])], wind=baa != "B")
            for seed, baa in enumerate("ABC")
            for first, last in (("2024-11-01", "2024-12-10"), ("2025-09-20", "2025-11-30"))
        ]
        forecasts = pd.concat(parts, ignore_index=True)
        rng, past = np.random.default_rng(9), ~forecasts["interval_start"].between("2025-11-02", "2025-11-04")
        past &= forecasts["interval_start"] < "2025-11-27"
        forecasts.loc[past & (rng.random(len(forecasts)) < 0.004), "solar_mw"] = np.nan
        forecasts = forecasts[~past | (rng.random(len(forecasts)) > 0.004)]
        # C has no 3-day-ahead forecast, so its D+3 comes from the 7-day one.
        forecasts = forecasts[(forecasts["baa"] != "C") | (forecasts["run"] != "3da")]
        self.book = Book(forecasts, CAPACITY)
        self.home = home = Home.open(path / "home", create=True)
        home.settings_file.write_text("[ramp]\nretention_days = 35\n[reserve]\ndays_backward = 30\ndays_forward = 10")
        put(home, "forecasts.parquet", forecasts)
        put(home, "capacity.csv", CAPACITY)
        put(
            home,
            "baas.csv",
            f"baa,eim_join_date,dam_join_date\nA,2020-01-01,2020-01-01\nB,2020-01-01,\nC,{FRIDAY},2020-01-01",
        )
        lines = [f"{m},{b},{d},{low},{high}" for (b, m), (low, high) in THRESHOLDS.items() for d in ("up", "down")]
        put(home, "thresholds.csv", "\n".join(["market,baa,direction,min_mw,max_mw", *lines]))
        run_requirements(home, LONG_DAY, THANKSGIVING, FRIDAY)
        self.hour = cache(self._hour)

    @staticmethod
    def members(market, day, baa):
        if baa != "AREA":
            return baa, [baa]
        if market == "dam":
            return "DAM_AREA", ["A", "C"]
        return "EIM_AREA", ["A", "B", "C"] if day == FRIDAY else ["A", "B"]

    def _hour(self, market, day, baa, hour_ending):
        return Hour(self.book.samples(market, self.members(market, day, baa)[1], day, window(market, day), hour_ending))

    def mart(self, name, market, day, baa):
        query = f"select * from marts.{name} where market = ? and trade_date = ? and baa = ?"
        return frame(self.home, query, market, day, self.members(market, day, baa)[0])

    def forecasts(self, market, day, baa, hour_ending):
        run, minutes = RUNS[market][:2]
        members = self.members(market, day, baa)[1]
        return [(start, self.book.total(members, run, start)) for start in intervals(day, minutes, hour_ending)]


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    return World(tmp_path_factory.mktemp("world"))


def by_market(rtd, fmm, dam):
    marks = {"rtd": rtd, "fmm": fmm, "dam": dam}
    return pytest.mark.parametrize("market", [pytest.param(name, marks=proves(*ids)) for name, ids in marks.items()])


REAL_TIME = frpre(7, 9, 10, 11, 12, 14, 22, 23, 24, 25, 26, 27, 28, 29, 30)


@by_market(
    rtd=REAL_TIME + frpre(16, 17, 18, 31, *range(33, 41), 65, 66, 71) + frpdy(2),
    fmm=REAL_TIME + frpre(19, 20, 21, 32, *range(41, 49), 67, 68, 72) + frpdy(3),
    dam=dame(2000, 2005, 2011, 2012, 2020, 2030, 2040, 2050, 2060, 2070, 2080, 2090, 2130, 2140),
)
def test_histograms(world, market):
    for day, baa, hour_ending in CASES:
        hour = world.hour(market, day, baa, hour_ending)
        stored = world.mart("histograms", market, day, baa).query(f"hour_ending == {hour_ending}")
        assert set(stored["series"]) == {"demand", "solar", "wind", "net_demand"}
        assert sorted(set(stored["percentile"])) == [0.01, *(n / 1000 for n in range(25, 976, 5)), 0.99]
        assert set(stored["samples"]) == {len(hour.samples["demand"])}
        expected = [hour.histogram(row.series, row.percentile) for row in stored.itertuples()]
        assert stored["value_mw"].to_numpy() == pytest.approx(expected, abs=1e-6)


@by_market(
    rtd=frpre(*range(49, 57), 71) + frpdy(2),
    fmm=frpre(*range(57, 65), 72) + frpdy(3),
    dam=dame(2000, 2100, 2110, 2120, 2140),
)
def test_polynomials(world, market):
    for day, baa, hour_ending in CASES:
        hour = world.hour(market, day, baa, hour_ending)
        stored = world.mart("polynomials", market, day, baa).query(f"hour_ending == {hour_ending}")
        assert len(stored) == 4 * 191
        checked = stored[stored["percentile"].isin([0.025, 0.36, 0.975])]
        assert len(checked) == 12
        for row in checked.itertuples():
            x = hour.regressor(row.series, row.percentile)
            expected = hour.polynomial(row.series, row.percentile)(x)
            assert row.a * x**2 + row.b * x + row.c == pytest.approx(expected, abs=1e-3)


@by_market(
    rtd=frpdy(2, 18, 37, 39),
    fmm=frpdy(3, 4, 5, 6, 23, 41, 43),
    dam=dame(2150, 2310, 4140, 4150, 4160, 4180, 4190),
)
def test_requirements_and_allocation_factors(world, market):
    bounds_seen = set()
    for day, baa, hour_ending in CASES:
        hour = world.hour(market, day, baa, hour_ending)
        stored, factors = (
            world.mart(name, market, day, baa).set_index(["interval_start", "direction"])
            for name in ("requirements", "allocation_factors")
        )
        assert len(stored) == 2 * (25 if day == LONG_DAY else 24) * 60 // RUNS[market][1]
        thresholds = THRESHOLDS.get((world.members(market, day, baa)[0], market), (0, 9999))
        for start, forecast in world.forecasts(market, day, baa, hour_ending):
            for direction, expected in hour.requirements(forecast, *thresholds).items():
                row = stored.loc[start, direction]
                assert (row.requirement_mw, row.unbounded_mw) == pytest.approx(expected, abs=1e-3)
                bounds_seen.add(row.bound_by)
                parts = np.abs(hour.parts(0.975 if direction == "up" else 0.025, *forecast))
                shares = factors.loc[(start, direction), ["demand_factor", "solar_factor", "wind_factor"]]
                assert list(shares) == pytest.approx(parts / parts.sum(), abs=1e-6)
    assert "none" in bounds_seen
    assert bounds_seen & {"min_threshold", "max_threshold"}


@proves(*dame(4155))
def test_two_and_three_days_ahead_use_the_first_days_model(world):
    hour = world.hour("dam", FRIDAY, "AREA", 13)
    stored = world.mart("advisory_requirements", "dam", FRIDAY, "AREA").set_index(["interval_start", "direction"])
    assert len(stored) == 2 * 48
    for day, days_ahead, runs in (("2025-11-29", 2, ("2da", "2da")), ("2025-11-30", 3, ("3da", "7da"))):
        [start] = intervals(day, 60, 13)
        forecast = sum(world.book.total([baa], run, start) for baa, run in zip("AC", runs, strict=True))
        for direction, (expected, _) in hour.requirements(forecast).items():
            assert stored.loc[start, direction].requirement_mw == pytest.approx(expected, abs=1e-3)
            assert stored.loc[start, direction].days_ahead == days_ahead


# STUC has the FMM's model and intervals, so it reads the fmm rows.
@by_market(rtd=frpre(86, 89, 90), fmm=frpre(87, 88, 91, 92, 93, 94), dam=dame(2320, 2340))
def test_zero_percentile_and_demand_curves(world, market):
    hour, grid = world.hour(market, THANKSGIVING, "B", 13), [n / 1000 for n in range(25, 976, 5)]
    zeros, curves = (world.mart(name, market, THANKSGIVING, "B") for name in ("zero_percentiles", "demand_curves"))
    assert curves["interval_start"].nunique() == len(zeros) == 24 * 60 // RUNS[market][1]
    for start, forecast in world.forecasts(market, THANKSGIVING, "B", 13):
        q = [hour.quantile(p, *forecast) for p in grid]
        g, way = 95, -1 if q[95] > 0 else 1
        while q[g] * q[g + way] > 0:
            g += way
        p0 = grid[g] + way * 0.005 * q[g] / (q[g] - q[g + way])
        assert zeros.set_index("interval_start")["percentile"][start] == pytest.approx(p0, abs=1e-5)
        for direction, sign, end in (("up", 1, 0.975), ("down", -1, 0.025)):
            if market == "dam":
                p = [p0 + n * (end - p0) / 10 for n in range(11)]
                prices = [min(55, (1 - at) * 247 if sign > 0 else at * 150) for at in p[:-1]]
            else:
                p = [p0 + 2 * (end - p0) / 110 * sum(range(10, 10 - k, -1)) for k in range(11)]
                p = [p0] + [round(at * 200) / 200 for at in p[1:]]
                prices = [(p[k] - p[k - 1]) * (1000 if sign > 0 else -150) for k in range(1, 11)]
            expected = []
            for quantity, price in zip(sorted(sign * np.interp(p[1:], grid, q)), prices, strict=True):
                if quantity > (expected[-1][0] if expected else 0) + 1e-4:
                    expected.append((quantity, min(price, expected[-1][1]) if expected else price))
            stored = curves[(curves["interval_start"] == start) & (curves["direction"] == direction)]
            assert stored[["quantity_mw", "price"]].to_numpy() == pytest.approx(np.array(expected), abs=1e-2)


@proves(*frpre(13, 15, 16, 17, 18, 24))
def test_a_baa_is_harvested_before_it_joins(world):
    members = "select string_agg(baa, '' order by baa) from marts.area_members where market = 'rtd' and trade_date = ?"
    assert [rows(world.home, members, day)[0][0] for day in (THANKSGIVING, FRIDAY)] == ["AB", "ABC"]
    errors = world.mart("forecast_errors", "rtd", LONG_DAY, "C").sort_values("interval_start")
    assert len(errors) == 300
    start = errors["interval_start"].iloc[140]
    expected = world.book.total("C", "rtd_binding", start) - world.book.total("C", "rtd_advisory", start)
    assert list(errors.iloc[140][["demand_error_mw", "solar_error_mw", "wind_error_mw"]]) == pytest.approx(expected)
