"""A step's code version follows all that decides its results, and nothing else."""

import shutil
from datetime import date

import pytest

from assets.backtest.summary import summary_from
from assets.pipeline import STEPS
from flexramp.storage import code
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables.backtests import BACKTEST_DIFFERENCES
from flexramp.tables.requirements import REQUIREMENTS
from tests.support.stored import store_empty

EVERY_STEP = [each for steps in STEPS.values() for step in steps for each in (step, *step.then)]
MARKETS = {"day_ahead_market", "advisory_market", "real_time_market"}
PARSED = {}  # By path and text. An edit leaves all the other files as they were.


def forget():
    code.code_version.cache_clear()
    code._sources.cache_clear()


def versions():
    return {step.name: [step.version(table) for table in step.tables] for step in EVERY_STEP}


@pytest.fixture
def changed_by(tmp_path, monkeypatch):
    """Gives the steps whose version an edit changes, in a copy of the code."""
    before = versions()
    for package in ("assets", "dbt_project", "flexramp", "solvers"):
        shutil.copytree(code.ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__", "target"))
    monkeypatch.setattr(code, "ROOT", tmp_path)
    monkeypatch.setattr(code, "cache_folder", lambda: tmp_path)
    parse = code._python

    def parse_once(file, text):
        if (key := (file.relative_to(tmp_path), text)) not in PARSED:
            PARSED[key] = parse(file, text)
        return PARSED[key]

    monkeypatch.setattr(code, "_python", parse_once)

    def edit(*edits):
        for file, old, new in edits:
            text = (tmp_path / file).read_text()
            assert old in text
            (tmp_path / file).write_text(text.replace(old, new, 1))
        forget()
        return {name for name, now in versions().items() if now != before[name]}

    yield edit
    forget()


def test_comments_docstrings_and_layout_change_no_version(changed_by):
    assert not changed_by(
        ("solvers/market/program.py", "TOLERANCE = 1e-6", "# A remark.\nTOLERANCE = (\n    1e-6\n)"),
        ("solvers/market/program.py", '"""A mixed-integer program', '"""The program'),
        ("dbt_project/models/marts/retention_window.sql", "with trade_dates", "-- It's a remark.\nwith  trade_dates"),
        ("dbt_project/macros/submitted_bids.sql", "{# A market's bids", "{# The bids"),
        ("flexramp/readers/times.py", "_YEARS = (1990", "_YEARS = (1980"),
    )


@pytest.mark.parametrize(
    ("edit", "steps"),
    [
        (("solvers/market/program.py", "TOLERANCE = 1e-6", "TOLERANCE = 1e-7"), {*MARKETS, "sufficiency_evaluation"}),
        (("flexramp/tables/grids.py", "by_hour[:, 9]", "by_hour[:, 8]"), {*MARKETS, "sufficiency_evaluation"}),
        (
            ("solvers/sufficiency/rules.py", "MINUTES_BEFORE = ", "MINUTES_BEFORE = 2 * "),
            {"real_time_market", "sufficiency_evaluation"},
        ),
        (("dbt_project/models/settlement/fees/int_fee_rates.sql", ">=", ">"), {"settlement"}),
        (
            ("dbt_project/macros/submitted_bids.sql", ">=", ">"),
            {"bid_validation", "real_time_bid_validation", "sufficiency_evaluation"},
        ),
    ],
)
def test_an_edit_changes_the_versions_of_the_steps_that_run_it(changed_by, edit, steps):
    assert changed_by(edit) == steps


def test_a_table_made_in_python_from_a_throw_away_model_follows_that_model(changed_by):
    step = summary_from(date(2026, 6, 1))
    before = step.version(BACKTEST_DIFFERENCES)
    changed_by(("dbt_project/models/backtest/int_backtest_days.sql", "select", "select distinct"))
    assert step.version(BACKTEST_DIFFERENCES) != before


def test_a_partition_that_other_code_built_is_stale(home, changed_by):
    [step] = (step for step in EVERY_STEP if REQUIREMENTS in step.tables)
    recipe = Lineage(Store(home), home.settings()).recipe([], [], step.version(REQUIREMENTS), step.module)
    store_empty(home, REQUIREMENTS, "2026-06-17", recipe=recipe)
    assert Lineage(Store(home), home.settings()).cause(REQUIREMENTS, "2026-06-17") is None
    changed_by(("solvers/uncertainty/demand_curves.py", "_NARROWEST_MW = 1e-6", "_NARROWEST_MW = 1"))
    assert (
        Lineage(Store(home), home.settings()).cause(REQUIREMENTS, "2026-06-17")
        == "another version of flexramp built it"
    )
