"""No page shows a stale figure as current, and the advised command leaves nothing behind."""

import re
import shlex

import pytest

import flexramp
from flexramp.stages.staleness import stale_stages
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.upkeep.stages import unfinished
from portal import navigation
from portal.freshness import STAGE_OF
from portal.marts import Warehouse
from tests.support.operations import DAY
from tests.support.pages import shown, words
from tests.support.portal import client, post

PAGES = ("/", "/prices", "/network", "/awards", "/awards/resources", "/sufficiency", "/statements", "/reports")
EVERYTHING = f"flexramp run all --date {DAY}"


def banner(browser, address):
    found = re.search(r'(?s)<p class="notice stale".*?</p>', shown(browser, address))
    return found and words(f"<main>{found[0]}")


def remedies(home):
    return {x.subject: x.remedy for x in unfinished(Store(home), [DAY], set()) if x.state == "stale"}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_after_an_override_every_stage_is_named_until_all_are_run(operated):
    library, operator = flexramp.open(operated.path), client(operated, "operator")
    library.run("all", DAY)
    assert [path for path in PAGES if banner(operator, path)] == []

    form = {"element": "GATE", "start": "23:15", "end": "23:45", "mw": "70"}
    outcome = post(operator, f"/operations/inputs/flowgates?date={DAY}", **form).headers["location"]
    all_three = f"the real-time market, settlement and publication for {DAY}"
    for text in (words(shown(operator, outcome)), *(banner(operator, path) for path in PAGES)):
        assert f"Behind: {all_three}" in text and EVERYTHING in text
    assert remedies(operated) == dict.fromkeys(("real-time", "settle", "publish"), EVERYTHING)
    assert banner(operator, "/requirements") is banner(operator, "/forecasts") is None

    library.run("real-time", DAY)  # Only the first of them.
    pages = ("/", "/statements", "/statements?period=month", "/reports", "/reports/view?name=PRC_INTVL_LMP")
    for text in (words(shown(operator, outcome)), *(banner(operator, path) for path in pages)):
        assert "No stored result is stale" not in text
        assert f"Behind: settlement and publication for {DAY}" in text and EVERYTHING in text
    assert remedies(operated) == dict.fromkeys(("settle", "publish"), EVERYTHING)
    assert banner(operator, "/awards") is None
    for download in ("/statements?format=csv", "/statements/file"):
        assert "_STALE." in operator.get(download).headers["content-disposition"]

    _, _, job, _, day = shlex.split(EVERYTHING)
    library.run(job, day)
    assert list(stale_stages(operated)) == []
    assert "No stored result is stale" in shown(operator, outcome)
    assert [path for path in PAGES if banner(operator, path)] == []
    assert "_STALE" not in operator.get("/statements/file").headers["content-disposition"]

    # Whatever pages there are by now: each that has results of a stage warns once they are all stale.
    operated.settings_file.write_text(operated.settings_file.read_text() + "[reserve]\ngrid_step = 0.025\n")
    warehouse = Warehouse(operated)
    with_results = [
        link.path
        for links in navigation.menu("operator").values()
        for link in links
        if warehouse.dates(TABLES[name] for name in link.tables if TABLES[name] in STAGE_OF)
    ]
    assert set(PAGES) <= set(with_results)
    assert [path for path in with_results if not banner(operator, path)] == []
