import runpy
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest

ROOT = Path(__file__).parents[2]


def run(name):
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"))


def test_the_requirement_is_near_the_errors_true_percentile():
    mine = run("requirement")["mine"]
    assert len(mine) == 48
    assert mine["requirement_mw"].mean() == pytest.approx(1.96 * 30, rel=0.1)  # Each hour has only 90 samples.


@pytest.mark.slow
def test_on_three_buses_ramp_is_priced_at_the_cost_of_making_room_for_it():
    """Two thirds of CHEAP's output crosses the 100 MW line, so its energy and ramp share 150 MW. SLOW gives 10 of the
    25 MW of ramp, and each MW more moves a MW of energy from $20 to $50. B is half as far from the load as A."""
    example = run("three_buses")
    awards = example["results"]["awards"].query(example["at_noon"], local_dict=example)
    assert awards.set_index(["resource", "product"])["award_mw"].to_dict() == {
        ("CHEAP", "energy"): 135, ("CHEAP", "fru"): 15, ("SLOW", "energy"): 65, ("SLOW", "fru"): 10,
    }  # fmt: skip
    assert list(example["prices"].query("product == 'fru'")["price"]) == [0, 15, 30]


@pytest.mark.slow
def test_the_sweep_rises_by_the_redispatch_until_the_near_unit_is_cheaper(tmp_path, monkeypatch):
    matplotlib.use("Agg")
    monkeypatch.chdir(tmp_path)
    assert list(run("sweep")["sweep"]) == [min(1 + factor * (50 - 20), 16) for factor in (0, 0.25, 0.5, 0.75, 1)]
    assert (tmp_path / "sweep.png").stat().st_size > 1000


@pytest.mark.slow
def test_a_wheel_holds_all_that_the_examples_need(tmp_path):
    """It is installed ahead of the checkout, and shares this environment's dependencies."""
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", tmp_path / "site", ROOT]
    subprocess.run(install, check=True, capture_output=True)
    assert (tmp_path / "site" / "flexramp" / "py.typed").exists()
    for name in ("requirement", "sweep"):
        script = (
            f"import runpy, sys; sys.path.insert(0, 'site'); runpy.run_path({str(ROOT / 'examples' / name)!r} + '.py')"
        )
        script += (
            "; assert '/site/' in sys.modules['flexramp'].__file__ and '/site/' in sys.modules['solvers'].__file__"
        )
        done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
