import functools
import gc
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from filelock import FileLock

import assets  # noqa: F401 - switches usage statistics off before anything imports Dagster.
from flexramp.storage.home import Home

os.environ["FLEXRAMP_OASIS_URL"] = "unset:"  # Refused as an address, so that no test can reach the real OASIS.
# As the command does, before anything imports numpy or Arrow.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("MIMALLOC_ALLOW_THP", "0")
gc.set_threshold(200_000, 20, 100)


@pytest.fixture(scope="session")
def _empty_home(tmp_path_factory):
    """With its views made already, which takes most of a second."""
    from flexramp.storage import catalog

    made = Home.open(tmp_path_factory.mktemp("empty") / "home", create=True)
    catalog.refresh(made)
    return made


@pytest.fixture
def home(_empty_home, tmp_path):
    return Home.open(shutil.copytree(_empty_home.path, tmp_path / "home"))


@pytest.fixture
def odd_home(tmp_path):
    """Its path has what means something in a URL, a pattern, YAML, Jinja or SQL."""
    return Home.open(tmp_path / "why? 100%41 #[1]* 'é\": {{x}} $y" / "home", create=True)


@pytest.fixture
def oasis():
    from tests.support.unruly_oasis import unruly_oasis

    with unruly_oasis() as server:
        yield server


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("FLEXRAMP_REFERENCE_DATA")
    if not folder:
        pytest.skip("FLEXRAMP_REFERENCE_DATA is not set; docs/reference/data.md says where to get the public data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def billed(tmp_path_factory):
    from tests.support.billing import settled_home

    return settled_home(tmp_path_factory.mktemp("billed") / "home")


@pytest.fixture(scope="session")
def published_home(tmp_path_factory):
    """The demo day, run through every stage once for all workers. A test that writes takes a copy."""
    if existing := os.environ.get("FLEXRAMP_TEST_HOME"):
        return Home.open(existing)
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "demo"
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            demo = [sys.executable, "-m", "orchestration.cli", "demo", "--home", str(folder)]
            result = subprocess.run(demo, capture_output=True, text=True, check=False)
            folder.with_suffix(".err").write_text(result.stderr)
            if result.returncode == 0:
                folder.with_suffix(".out").write_text(result.stdout)
    assert folder.with_suffix(".out").exists(), folder.with_suffix(".err").read_text()
    return Home.open(folder)


@pytest.fixture(scope="session")
def _operations_homes(tmp_path_factory):
    """Each is made when it is first asked for."""
    from tests.support import operations

    @functools.cache
    def made(prepared):
        home = operations.ingested_home(tmp_path_factory.mktemp("operations"))
        if prepared:
            operations.prepare(home)
        return home

    return made


@pytest.fixture
def operated(_operations_homes, tmp_path):
    """A home of its own with the inputs of tests.support.operations."""
    return Home.open(shutil.copytree(_operations_homes(False).path, tmp_path / "home"))


@pytest.fixture
def ready_to_dispatch(_operations_homes, tmp_path):
    """The same, run up to the real-time market."""
    return Home.open(shutil.copytree(_operations_homes(True).path, tmp_path / "home"))


def pytest_addoption(parser):
    parser.addoption("--proofs", type=Path, help="write the tests marked with each requirement ID here, as JSON")


# A worker takes a whole file at a time. With the long ones first, neither is left working alone at the end, and the
# second has work of its own while the first builds the demo.
_LONGEST_FIRST = (
    *("test_open_reports", "test_unattended", "test_ui", "test_random_hours", "test_kills", "test_library"),
    *("test_staleness", "test_day_ahead_market", "test_backfill", "test_what_if", "test_models"),
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The demo alone would take half of `make test`'s time, so whatever needs it is slow. Long files go first."""
    for item in items:
        if "published_home" in item.fixturenames:
            item.add_marker(pytest.mark.slow)
    places = {name: place for place, name in enumerate(_LONGEST_FIRST)}
    items.sort(key=lambda item: places.get(item.path.stem, len(places)))


def _cited_as(item):
    """dbt's unit tests share one pytest function, so each goes by its own name."""
    return item.callspec.params["name"] if item.originalname == "test_unit_test" else item.originalname


def pytest_collection_finish(session):
    if target := session.config.getoption("--proofs"):
        proven = {}
        for item in session.items:
            for mark in item.iter_markers("proves"):
                for requirement in mark.args:
                    proven.setdefault(requirement, set()).add(_cited_as(item))
        target.write_text(json.dumps({requirement: sorted(names) for requirement, names in proven.items()}))
