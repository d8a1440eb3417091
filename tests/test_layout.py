"""Old import paths, and what each package says of itself."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from flexramp import old_paths

ROOT = Path(__file__).parents[1]


def test_an_old_path_gives_the_very_module_at_its_new_one():
    for old, new in old_paths.MOVED.items():
        assert import_module(old) is import_module(new), old
        assert not (ROOT / old.replace(".", "/")).with_suffix(".py").exists()
    for old, new in old_paths.MOVED_NAMES.items():
        module, _, name = old.rpartition(".")
        assert getattr(import_module(module), name) is getattr(import_module(new), name)


@pytest.mark.parametrize(
    "line", ["from orchestration.studies.scenario_runs import run_scenario", "from assets.market.rules import hourly_rules", "from flexramp import store, sql"]
)  # fmt: skip
def test_an_old_path_works_as_a_programs_first_import(line):
    assert subprocess.run([sys.executable, "-c", line], capture_output=True, text=True).stderr == ""


def test_a_cluster_home_from_the_last_release_names_classes_that_still_exist():
    assert import_module("orchestration.cluster.storage").PooledStorage.from_config_value
    assert import_module("orchestration.cluster.launcher").Launcher.launch_run


def test_the_front_door_has_no_loose_modules_beside_it():
    assert sorted(file.name for file in (ROOT / "flexramp").glob("*.py")) == ["__init__.py", "old_paths.py"]
