from datetime import date

import pytest

from assets.dbt import database, project
from assets.dbt.sources import every_parameter
from assets.steps import Workspace
from flexramp.storage.code import models_above
from flexramp.storage.home import Home
from flexramp.tables import TABLES
from tests.support import dame, frpre, proves

PROVES = {
    "nerc_holidays_move_from_sunday_but_not_from_saturday": frpre(8, 9),
    "supplied_holidays_replace_the_defaults_in_their_year": frpre(8),
    "rolling_and_symmetric_windows": frpre(25) + dame(2005, 2011, 2050),
    "a_resource_that_moves_is_counted_once": frpre(11, 12, 22, 23),
    "the_latest_threshold_holds_and_the_settings_fill_the_rest": dame(2150),
}
UNIT_TESTS = {
    test["name"]: PROVES.get(test["name"], test["config"]["meta"].get("proves", ()))
    for test in project.manifest()["unit_tests"].values()
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The whole project over empty sources, unit tests included."""
    work = tmp_path_factory.mktemp("dbt")
    home = Home.open(work / "home", create=True)
    parameters = every_parameter(Workspace.of(home), [date(2025, 12, 31)])
    with database.with_sources(work, home, dict.fromkeys(TABLES.values()), parameters) as connection:
        yield connection, {result.node.name: result.status for result in project.run(work, "build")}


@pytest.mark.parametrize("name", [pytest.param(name, marks=proves(*ids)) for name, ids in sorted(UNIT_TESTS.items())])
def test_unit_test(built, name):
    assert built[1][name] == "pass"


@proves(*frpre(8, 9))
def test_the_default_holidays_of_a_year(built):
    found = (
        built[0]
        .sql(
            """select strftime(calendar_date, '%m-%d') from int_day_types
        where year(calendar_date) = 2025 and isodow(calendar_date) < 6 and day_type <> 'weekday' order by 1"""
        )
        .fetchall()
    )
    assert [day for (day,) in found] == ["01-01", "05-26", "07-04", "09-01", "11-27", "12-25"]


def test_every_model_is_described():
    models = [node for node in project.manifest()["nodes"].values() if node["resource_type"] == "model"]
    assert [model["name"] for model in models if not model["description"]] == []


def test_a_tables_code_version_covers_every_model_that_dbt_builds_it_from():
    nodes = project.manifest()["nodes"]
    for table in (table for table in TABLES.values() if project.node_of(table) in nodes):
        models = [nodes[node] for node in project.above([project.node_of(table)]) if node in nodes]
        macros = {macro for model in models for macro in model["depends_on"]["macros"] if ".flexramp." in macro}
        used = {model["name"] for model in models} | {macro.rpartition(".")[2] for macro in macros}
        assert used - models_above(table.name) == set(), table.name
