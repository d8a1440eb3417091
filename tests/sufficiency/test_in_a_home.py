"""The command, its staleness and its page; and the demo's tests beside its real-time market's."""

import json
import shutil
import subprocess
import sys
from collections import Counter
from datetime import timedelta

import pandas as pd
import pytest
from typer.testing import CliRunner

import flexramp
from flexramp.stages import plan
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.vocabulary import trade_calendar
from orchestration import cli
from orchestration.cli.status import examine
from tests.support.pages import download, shown, words
from tests.support.portal import client
from tests.support.sufficiency import DAY, EXAMPLE

pytestmark = pytest.mark.slow

TOMORROW = trade_calendar.today() + timedelta(1)
if len(trade_calendar.intervals(TOMORROW, 60)) != 24:  # The example has 24 hours.
    TOMORROW += timedelta(1)


@pytest.fixture(scope="module")
def tested(tmp_path_factory):
    """A home with the example's four files, moved to tomorrow, and what the command printed."""
    folder = tmp_path_factory.mktemp("example")
    for file in EXAMPLE.iterdir():
        (folder / file.name).write_text(file.read_text().replace(DAY, str(TOMORROW)))
    home = flexramp.open(tmp_path_factory.mktemp("tested") / "home")
    home.ingest(folder)
    command = [sys.executable, "-m", "orchestration.cli", "run", "sufficiency", "--date", str(TOMORROW)]
    return home, subprocess.run([*command, "--home", home.path], capture_output=True, text=True, check=True).stdout


def test_the_command_gives_tomorrows_tests_from_four_files(tested):
    """At 06:00 the schedules are 20 MW short of 860, and at 17:00 all 1,300 MW are 30 short of the demand."""
    printed = " ".join(tested[1].split())
    for line in (
        "VALLEY balancing both 22 2 0 -16.7 17:00 dam",
        "VALLEY 06:00 balancing both 1 11.4 more supply scheduled",
        "VALLEY 17:00 capacity up 4 30.0 upward bid range",
        "VALLEY flexible_ramp down 0 0 96",
        "VALLEY has no uncertainty requirement in 96 intervals",
        "The chance of failing is unknown for VALLEY: no error history",
    ):
        assert line in printed


def test_the_page_shows_them_with_no_market(tested):
    browser = client(Home.open(tested[0].path))
    markup = shown(browser, "/sufficiency?at=17:00")
    assert "12 of 408 tests failed, and 187 are undecided" in words(markup)
    assert "up Fail -30.0 \N{EN DASH} 30.0 upward bid range 1,330.0 1,200.0 100.0 0.0 1,300.0 30.0 0.0 dam" in words(
        markup
    )
    assert "VALLEY has no uncertainty requirement" in words(markup)
    rows = download(browser, "/sufficiency")
    assert rows["test"].value_counts().to_dict() == {"capacity": 192, "flexible_ramp": 192, "balancing": 24}


def test_the_page_of_one_baa_leaves_out_the_others_notices(published_home):
    browser = client(published_home)
    everyone, one = (words(shown(browser, f"/sufficiency?source=own{chosen}")) for chosen in ("", "&baa=DESERT"))
    assert "COAST's ramp test" in everyone and "COAST's ramp test" not in one
    assert "DESERT's ramp test" in one


def test_the_cure_makes_the_tests_stale_and_then_passes_them(tested, tmp_path):
    home = flexramp.open(shutil.copytree(tested[0].path, tmp_path / "home", symlinks=True))
    assert examine(Home.open(home.path))[1] == []
    home.ingest(
        {
            "base_schedules": pd.DataFrame(
                [{"interval_start": f"{TOMORROW} 17:00", "resource": "PURCHASE", "schedule_mw": 130}]
            )
        }
    )
    assert list(home.stale()["stage"]) == ["sufficiency"]
    [finding] = examine(Home.open(home.path))[1]
    assert (finding.state, finding.remedy) == ("stale", f"flexramp run sufficiency --date {TOMORROW}")
    assert "sufficiency" in [run.job for run in plan.plan(Store(Home.open(home.path)), "publish", TOMORROW, TOMORROW)]
    home.run("sufficiency", TOMORROW)
    assert home.stale().empty
    assert list(home.table("capacity_tests", TOMORROW).query("not passed")["cure_mw"]) == [5] * 3  # At 18:00.


def test_the_command_gives_every_test_as_data_and_a_day_with_none_is_an_error(tested, tmp_path):
    home = shutil.copytree(tested[0].path, tmp_path / "home", symlinks=True)
    run = ["run", "sufficiency", "--home", str(home), "--format", "json", "--date"]
    result = CliRunner().invoke(cli.app, [*run, str(TOMORROW)])
    assert Counter(row["test"] for row in json.loads(result.stdout)) == {
        "balancing": 72,
        "capacity": 576,
        "flexible_ramp": 576,
    }
    assert "no uncertainty requirement" in result.stderr
    flexramp.open(home).withdraw("base_schedules.csv")
    assert "there are no base schedules" in str(CliRunner().invoke(cli.app, [*run, str(TOMORROW)]).exception)
    assert flexramp.open(home).table("capacity_tests").empty


def test_until_hasp_is_published_the_demos_tests_are_its_markets(published_home):
    home, key = flexramp.open(published_home.path), ["interval_start", "baa", "direction", "minutes_before"]
    market, own = (
        home.table(mart).query("minutes_before > 45").set_index(key).sort_index()
        for mart in ("sufficiency_tests", "flexible_ramp_tests")
    )
    terms = [name for name in market if name.endswith("_mw")]
    pd.testing.assert_frame_equal(own[terms], market[terms], atol=1e-4)
    computed = ~market["supplied"].astype(bool)
    assert list(own["passed"][computed]) == list(market["passed"][computed])
    assert (market["capacity_insufficiency_mw"] > 0).any()
    by_resource = home.table("sufficiency_resources").groupby(["interval_start", "baa", "minutes_before"])
    up = own.xs("up", level="direction")
    assert list(by_resource["ramp_up_mw"].sum()[up.index]) == pytest.approx(list(up["resource_ramp_mw"]), abs=1e-4)
