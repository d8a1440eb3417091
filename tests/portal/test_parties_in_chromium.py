"""What the public and a load-serving entity see, in Chromium."""

import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from flexramp.studies import scenarios
from flexramp.tables.scenarios import SCENARIO_COMPARISON
from tests.support import studies
from tests.support.studies import LAST, SCENARIO
from tests.support.visits import follow, visiting

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")]


def test_a_what_if_becomes_public_once_it_has_no_bills(chromium, home):
    studies.write_scenario(home, {"A": (-500, -750)})
    with visiting(chromium, home, "/studies") as tab:
        expect(tab.get_by_role("link", name=SCENARIO)).to_have_count(0)
        own = scenarios.home_of(home, SCENARIO)
        scenarios.record(own, replace(scenarios.describe(home, SCENARIO), stages={LAST: ("day-ahead",)}))
        award = studies.compared("award", 1000, 765, market="ifm", product="iru")
        revenue = studies.compared("day_ahead_revenue", 0, 987, resource="PLANT")
        studies.write(own, SCENARIO_COMPARISON, LAST, [award, revenue])
        tab.reload()
        text = follow(tab, tab.get_by_role("link", name=SCENARIO))
        assert ("765" in text, "PLANT" in text, "987" in text) == (True, False, False)


def test_a_load_serving_entity_logs_in_and_sees_its_own_elections_alone(chromium, operated):
    with visiting(chromium, operated, "/", "coordinator", "TOWN") as tab:
        text = follow(tab, tab.get_by_role("link", name="True-up elections"))
        assert ("CHEAP" in text, "TWO elects for you" in text, "FARM" in text) == (True, True, False)
        expect(tab.get_by_role("button", name="Opt in")).to_have_count(0)
