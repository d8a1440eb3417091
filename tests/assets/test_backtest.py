import json
import re
from datetime import date

import numpy as np
import pandas as pd
import pytest

from assets.backtest.intervals import with_samples
from assets.backtest.summary import summarise
from assets.steps import Workspace
from flexramp.ingestion.ingest import ingest
from flexramp.storage.home import Home
from orchestration.cli.explain_requirement import explain_requirement
from tests.support import command, frame, put, rows, run_requirements
from tests.support.forecasts import ZONE, history

DAY = date(2025, 11, 2)  # It has 25 hours.
RUNS = ["dam", "fmm_binding", "fmm_advisory", "rtd_advisory", "rtd_binding"]
SETTINGS = "[ramp]\ngrid_step = 0.095\nmin_samples = 10\n{0}\n[reserve]\ngrid_step = 0.095\n{0}"
KEY = ["market", "baa", "direction", "interval_start"]
FORECASTS = pd.concat(history(baa, "2025-10-10", "2025-11-04", RUNS, seed) for seed, baa in enumerate("AB"))


def backtested(home, forecasts, method="mosaic"):
    home.settings_file.write_text(SETTINGS.format(f'method = "{method}"'))
    put(home, "forecasts.parquet", forecasts)
    assert not with_samples(Workspace.of(home), [DAY]).failed
    return frame(home, "from marts.backtest_intervals order by all")


def added_up(working):
    """Its figures and signs, without their names."""
    return pd.eval(re.sub("[a-z,]+", "", working.replace(" x ", " * ")).strip())


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    home = Home.open(tmp_path_factory.mktemp("backtest") / "home", create=True)
    return home, backtested(home, FORECASTS)


@pytest.mark.slow
def test_no_method_uses_what_was_not_known_when_it_was_due(base, home):
    """Known: history to T-2 for the day ahead and to T-1 for real time, and the forecast that is being sized."""
    day = FORECASTS["interval_start"].dt.tz_convert(ZONE).dt.date
    yesterday, sized = day == date(2025, 11, 1), FORECASTS["run"].isin(["dam", "fmm_advisory", "rtd_advisory"])
    unknown = (day > DAY) | ((day == DAY) & ~sized) | (yesterday & FORECASTS["run"].isin(["dam", "fmm_binding"]))
    altered, series = FORECASTS.copy(), ["demand_mw", "solar_mw", "wind_mw"]
    altered.loc[unknown.to_numpy(), series] *= np.random.default_rng(0).uniform(0.5, 3, (unknown.sum(), 3))

    before, after = (found.sort_values([*KEY, "method", "extreme"]) for found in (base[1], backtested(home, altered)))
    assert before.groupby(["market", "baa", "method"]).ngroups == 3 * 3 * 4
    assert after["requirement_mw"].tolist() == before["requirement_mw"].tolist()
    assert (after["error_mw"].to_numpy() != before["error_mw"].to_numpy()).all()


@pytest.mark.slow
def test_the_adaptive_method_follows_the_newest_day_that_is_known(base, home):
    """T-2 for the day ahead. Real time's T-1 is a Saturday, which is of the trade date's day type."""
    day = FORECASTS["interval_start"].dt.tz_convert(ZONE).dt.date
    newest = day == FORECASTS["run"].map({"fmm_binding": date(2025, 10, 31), "rtd_binding": date(2025, 11, 1)})
    altered = FORECASTS.assign(demand_mw=FORECASTS["demand_mw"] * np.where(newest, 1.1, 1))
    before, after = (
        found.query("method == 'adaptive' and direction == 'up'").groupby(["market", "baa"])["requirement_mw"].mean()
        for found in (base[1], backtested(home, altered))
    )
    assert len(before) == 9 and (after > 1.1 * before).all()


@pytest.mark.parametrize("method", ["mosaic", "calibrated", "adaptive"])
def test_it_scores_the_requirement_that_the_chain_publishes(base, method):
    home, scored = base
    home.settings_file.write_text(SETTINGS.format(f'method = "{method}"'))
    run_requirements(home, str(DAY))
    both = scored[scored["method"] == method].merge(frame(home, "from marts.requirements"), on=KEY, validate="m:1")
    assert len(both) == 3 * 2 * (2 * 25 + 2 * 100 + 300)
    assert both["requirement_mw_x"].to_numpy() == pytest.approx(both["requirement_mw_y"].to_numpy(), abs=1e-4)
    assert rows(home, "select count(distinct interval_start) from marts.demand_curves where market = 'dam'") == [(25,)]

    explained = "\n".join(explain_requirement(home, "dam", "A", f"{DAY} 18:00"))
    workings = re.findall(rf"The {method} method's .*\n +own = (.*) = (.*)\n +(.*) = (.*)", explained)
    assert len(workings) == (0 if method == "mosaic" else 2)
    evening = both[both["interval_start"] == pd.Timestamp(f"{DAY} 18:00", tz=ZONE)]
    sized = evening.query("market == 'dam' and baa == 'A'").groupby("direction")["unbounded_mw"]
    for (terms, own, blend, result), mw in zip(workings, sized.first()[::-1] * [1, -1], strict=False):
        assert added_up(terms) == pytest.approx(float(own), abs=0.05)
        assert [added_up(blend.replace("own", own)), float(result)] == pytest.approx([mw, mw], abs=0.05)


def test_the_scores_are_those_of_the_raw_forecasts(base):
    home, scored = base
    assert not with_samples(Workspace.of(home), [DAY]).failed and not summarise(Workspace.of(home), [DAY]).failed
    net = FORECASTS.assign(mw=FORECASTS.eval("demand_mw - solar_mw - wind_mw")).groupby(["run", "interval_start"])["mw"]
    net = net.sum()
    realised = net["fmm_binding"].groupby(lambda start: start.floor("h")).agg(["max", "min"])
    own = scored.query("market == 'dam' and baa == 'DAM_AREA' and method == 'calibrated' and direction == 'down'")
    requirement = own.groupby("interval_start")["requirement_mw"].first().tz_convert("UTC")
    errors = realised.sub(net["dam"], axis="index").loc[requirement.index].to_numpy()
    above = errors + requirement.to_numpy()[:, None]  # Over the 2.5th percentile.
    assert rows(
        home,
        """select samples, coverage, mean_mw, pinball_mw from marts.backtest_scores
        where market = 'dam' and baa = 'DAM_AREA' and method = 'calibrated' and direction = 'down' and period = 'all'""",
    ) == [
        pytest.approx((50, (above >= 0).mean(), requirement.mean(), np.maximum(0.025 * above, -0.975 * above).mean()))
    ]
    assert rows(home, "select count(*), count(low) from marts.backtest_differences") == [(9 * 6 * 3 * 4, 0)]
    assert rows(home, "select count(*) from marts.backtest_diagnostics") == [(9 * 24 * 2,)]


@pytest.mark.slow
def test_seven_months_of_ciso_give_the_independent_figures(home, reference_data):
    ingest(home, [reference_data / "caiso-day-ahead"])
    dates = ("--date", "2022-12-01", "--to", "2023-06-30")
    done = command("backtest", "--market", "dam", *dates, "--format", "json", "--home", home.path)
    assert done.returncode == 0, done.stderr
    found = {(row["method"], row["direction"]): row for row in json.loads(done.stdout) if row["baa"] == "CISO"}
    pinball = {m: sum(found[m, d]["pinball_mw"] for d in ("up", "down")) for m, _ in found}
    # From plain linear programs.
    expected = {"histogram": ((0.963, 0.968), (3741, 680), 159.5), "mosaic": ((0.957, 0.961), (3498, 597), 152.0)}
    for method, (coverage, mean, loss) in expected.items():
        assert [found[method, d]["coverage"] for d in ("up", "down")] == pytest.approx(coverage, abs=0.00051)
        assert [found[method, d]["mean_mw"] for d in ("up", "down")] == pytest.approx(mean, abs=0.51)
        assert pinball[method] == pytest.approx(loss, abs=0.051)
    assert pinball["calibrated"] == pytest.approx(134.848, abs=0.001)  # As the last release gives it.
    for method in ("calibrated", "adaptive"):
        assert pinball[method] <= 0.9 * pinball["mosaic"]
        assert [found[method, d]["coverage"] for d in ("up", "down")] == pytest.approx([0.975] * 2, abs=0.01)
