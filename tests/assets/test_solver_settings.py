"""The choice of solver, its log, the model as MPS, and what `market_runs` says of each pass."""

import highspy
import pytest

from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from flexramp import FlexrampError
from solvers.market import markets
from solvers.market.clearing import clear
from solvers.market.effort import PHASES
from solvers.market.solver import Solver
from tests.support import rows, run_requirements, run_steps
from tests.support.cases import Cleared, case, generator, system
from tests.support.hard_cases import block_loaded
from tests.support.random_cases import random_case
from tests.support.two_buses import ingest_two_buses

DAY = "2025-06-01"


def read_mps(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    return highs


def test_a_home_keeps_each_passs_figures_log_and_model(home):
    home.settings_file.write_text("[solver]\nkeep_log = true\nwrite_mps = true\n")
    ingest_two_buses(home, DAY)
    run_requirements(home, DAY)
    run_steps(home, (BIDS,), DAY)
    run_steps(home, (MARKET,), DAY, tools=True)
    phases = " + ".join(f"{phase}_seconds" for phase in PHASES)
    [(objective, bound, gap, stopped_by, rounds, total, summed, *size)] = rows(
        home,
        f"""select objective_usd, bound_usd, gap_usd, stopped_by, rounds, total_seconds, {phases},
            constraints, variables, nonzeros from marts.market_runs where market_run = 'ifm_mpm'""",
    )
    # G1 fills the line at $20, G2 gives 60 MW at $50 and holds the 40 MW of reserve, and G3 the last 20 MW at $80.
    assert (objective, bound, gap, stopped_by) == (pytest.approx(24 * 6600), pytest.approx(24 * 6600), 0, "gap")
    assert (rounds > 0, total > 0, total) == (True, True, pytest.approx(summed, abs=1e-3))

    folder = home.path / "solver" / DAY
    model = read_mps(folder / "ifm_mpm.mps")
    assert model.getObjectiveValue() == pytest.approx(24 * 6600)
    assert [model.getNumRow(), model.getNumCol(), model.getNumNz()] == size
    values = dict(zip(model.getLp().col_names_, model.getSolution().col_value, strict=True))
    assert values["iru(G2,24)"] == pytest.approx(40)
    assert any(name.startswith("flow_base(LINE,") for name in model.getLp().row_names_)
    assert "Optimal" in (folder / "ifm_mpm.log").read_text()


@pytest.mark.parametrize("seed", range(3))
def test_the_model_that_is_written_has_the_runs_optimum(tmp_path, seed):
    solution = clear(
        random_case(seed, commitment=True, minutes=15), markets.IFM, solver=Solver(write_mps=True, folder=tmp_path)
    )
    assert read_mps(tmp_path / "market.mps").getObjectiveValue() == pytest.approx(solution.objective)


def test_names_that_mps_cannot_hold_stay_distinct(tmp_path):
    units = [
        generator(name, 0, 10, 20 + n, offers={"spin": (1, 1)}) for n, name in enumerate(("A B", "A\nB", "é" * 300))
    ]
    clear(case(system(), units, {0: 25}), markets.IFM, solver=Solver(write_mps=True, folder=tmp_path))
    model = read_mps(tmp_path / "market.mps")
    assert model.getObjectiveValue() == pytest.approx(200 + 210 + 110)
    assert len(set(model.getLp().col_names_)) == model.getNumCol()


@pytest.mark.parametrize("seed", range(2))
def test_scip_finds_the_same_optimum_and_prices(tmp_path, seed):
    base = block_loaded(seed, count=6, hours=4)
    usual = clear(base, markets.IFM)
    other = Cleared(base, solution=clear(base, markets.IFM, solver=Solver("scip", True, folder=tmp_path))).solution
    assert other.objective == pytest.approx(usual.objective)
    assert other.prices["energy"].total == pytest.approx(usual.prices["energy"].total, abs=1e-4)
    assert "SCIP Status" in (tmp_path / "market.log").read_text()


def test_a_solver_that_is_not_installed_is_one_clear_error():
    with pytest.raises(FlexrampError, match=r"(?s)the solver gurobi failed: .*installed and licensed"):
        clear(random_case(0, commitment=True), markets.IFM, solver=Solver("gurobi"))


def test_a_folder_that_cannot_be_written_is_one_clear_error(tmp_path):
    (tmp_path / "solver").write_text("")
    with pytest.raises(FlexrampError, match=r"market\.log cannot be written"):
        clear(random_case(0), markets.IFM, solver=Solver(keep_log=True, folder=tmp_path / "solver"))
