"""The pages of back-tests and scenarios, in the portal and saved as files."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect, sync_playwright
from typer.testing import CliRunner

from flexramp import FlexrampError
from flexramp.studies import scenarios
from flexramp.tables.scenarios import MEASURES, SCENARIO_COMPARISON, SCORES
from orchestration import runner
from orchestration.cli import app as command_line
from portal.studies.backtest_charts import bin_width
from portal.studies.what_if import SECTIONS
from tests.support import studies
from tests.support.browser import launched
from tests.support.pages import download, figures, links, shown, trace, words
from tests.support.portal import client
from tests.support.studies import FIRST, LAST, SCENARIO

NAME = "=A'\"</script><b id=planted>&lt;/../x"
BACKTEST = f"/studies/backtest?market=dam&from={FIRST}&to={LAST}"
WHAT_IF = f"/studies/what-if?name={SCENARIO}"
RANGE = ("backtest", "--market", "dam", "--date", FIRST, "--to", LAST)


@pytest.fixture
def studied(home):
    studies.write_backtest(home, NAME)
    studies.write_scenario(home, {NAME: (-500, -750), "B": (40, 40)})
    return home


def report(home, *arguments):
    return CliRunner().invoke(
        command_line, ["report", *map(str, arguments), "--home", str(home.path)], catch_exceptions=False
    )


def titled(page, y):
    return [figure for figure in figures(page) if figure["layout"]["yaxis"]["title"]["text"] == y]


@pytest.mark.parametrize(
    ("difference", "finding", "row"),
    [
        (
            (-0.1, -0.15, -0.05),
            "did better than mosaic: its pinball loss was 10.0% lower (95% interval: 15.0% lower to 5.0% lower).",
            "-10.0% -15.0 to -5.0% Better",
        ),
        ((0.1, 0.05, 0.15), "did worse than mosaic: its pinball loss was 10.0% higher", "+10.0% +5.0 to +15.0% Worse"),
        (
            (-0.1, -0.25, 0.02),
            "cannot be told apart from mosaic: its pinball loss was 10.0% lower (95% interval: 25.0% lower to 2.0% "
            "higher), and that interval allows for no difference at all.",
            "-10.0% -25.0 to +2.0% May be chance",
        ),
        ((-0.1, None, None), "10.0% lower than mosaic's, which may be chance", "-10.0% \N{EN DASH} Needs four weeks"),
        ((None, None, None), "cannot be compared with mosaic", "\N{EN DASH} \N{EN DASH} \N{EN DASH}"),
    ],
)
def test_the_finding_claims_only_what_the_interval_allows(home, difference, finding, row):
    studies.write_backtest(home, "A", difference)
    text = words(shown(client(home), BACKTEST))
    assert finding in text.partition("Against a target")[0]
    assert f"Calibrated against mosaic Measure Difference 95% interval Reading Pinball loss, up and down {row}" in text
    assert "The mosaic method did worse than histogram" in text


def test_a_backtest_shows_its_figures_and_caveats(studied):
    page = shown(client(studied), BACKTEST)
    for expected in (
        f"Back-test of {NAME}'s DAM requirement",
        "Against a target of 97.5%, calibrated covered 99.0% of errors upward and 99.0% downward; mosaic 96.5% and 96.5%.",
        "Mosaic 23.00 MW of pinball loss",
        "histogram up 95.0 97.5 -2.5 points 100.0 11.00",
        "mosaic up 7 20.0 40.0",
        "mosaic down 11.0 2.0 3.0 4.0",
        "slope is significant in 2 of 2 fits, and the curvature in 0 of 1",
        "2 of the 12 days could not be scored, since they lack a requirement or realised errors: 2025-03-03 to 2025-03-04.",
        "Scored on hourly actuals",
        "The cap alone set up to 3.0% of a method's requirements.",
        "The hardest stretch: 2025-03-06 to 2025-03-12",
        "reserve.high_percentile 0.975",
    ):
        assert expected in words(page)
    for badge in ('bad">-2.5 points', 'good">-1.0 points', 'warn">+1.5 points'):
        assert badge in page
    assert not [
        caveat for caveat in ("synthetic", "suspect", "have changed", "tuned on", "daptive") if caveat in words(page)
    ]
    (studied.path / "sample").mkdir()
    assert "synthetic" in words(shown(client(studied), BACKTEST))


def test_the_adaptive_method_leads_where_it_was_scored(home, monkeypatch):
    studies.write_backtest(home, "PGE", methods=studies.REQUIRED)
    monkeypatch.setattr("flexramp.studies.backtests.TUNED_DAYS", (LAST, LAST))
    page = shown(client(home), BACKTEST)
    for expected in (
        "The adaptive method did better than mosaic: its pinball loss was 10.0% lower",
        "adaptive covered 98.0% of errors upward",
        "Adaptive 27.00 MW of pinball loss",
        "Adaptive against mosaic Measure Difference 95% interval Reading Pinball loss, up and down -10.0%",
        "Adaptive against calibrated Pinball loss, up and down +30.0%",
        "that adaptive was tuned on",
    ):
        assert expected in words(page)
    assert trace(titled(page, "Beyond the requirement (MW)")[0], "adaptive")["y"] == [20]


@pytest.mark.parametrize(("difference", "advised"), [(-0.1, True), (0.1, False)])
def test_the_command_ends_with_the_best_method_if_it_beat_the_mosaic(home, difference, advised):
    studies.write_backtest(home, "A", (difference, None, None), methods=studies.REQUIRED)
    arguments = ["backtests", "show", *map(str, RANGE[1:]), "--home", str(home.path)]
    printed = " ".join(CliRunner().invoke(command_line, arguments, catch_exceptions=False).stdout.split())
    assert f"adaptive {difference:+.1%} {difference:+.1%} {difference:+.1%} {advised:d} of 1" in printed
    assert ('set method = "adaptive" under [reserve]' in printed) == advised


def test_its_charts_hold_the_intervals(studied):
    page = shown(client(studied), BACKTEST)
    [daily], [spell] = titled(page, "Beyond the requirement (MW)"), titled(page, "Net demand error (MW)")
    assert trace(daily, "histogram")["y"] == [5, 50, -25]
    assert trace(daily, "calibrated")["y"] == [30, -5]
    assert [mw for mw in trace(spell, "Realised error")["y"] if mw] == [150, -125]
    assert [set(each["y"]) - {None} for each in spell["data"] if each["name"] == "mosaic"] == [{110}, {-110}]
    up = trace(titled(page, "Exceedances")[0], "histogram")
    assert (up["x"], up["y"]) == (["0\N{EN DASH}10", "40\N{EN DASH}50"], [1, 1])
    by_hour, _, by_month, _ = titled(page, "Pinball loss (MW)")
    assert [trace(by_hour, "mosaic")[axis] for axis in "xy"] == [[1, 2], [12, 12]]
    assert trace(by_month, "calibrated")["x"] == ["2025-02", "2025-03"]


def test_a_few_bins_hold_any_exceedance():
    for largest in 10 ** np.random.default_rng(0).uniform(-4, 5, 500):
        assert 2 < largest / bin_width(largest) <= 7


def test_a_stale_backtest_says_so_and_keeps_its_own_settings(studied):
    studied.settings_file.write_text("[reserve]\nhigh_percentile = 0.9\n")
    text = words(shown(client(studied), BACKTEST))
    assert "Inputs or settings have changed" in text and "reserve.high_percentile 0.975" in text
    assert "The hardest stretch" in text
    studies.write_intervals(studied, NAME, FIRST, scale=2)
    text = words(shown(client(studied), BACKTEST))
    assert "has replaced the intervals" in text and "The hardest stretch" not in text


def test_every_measure_has_a_section():
    assert sorted(name for names in (*SECTIONS.values(), SCORES) for name in names) == sorted(MEASURES)


def test_a_scenario_opens_with_its_changes_and_largest_effects(studied):
    page = shown(client(studied, "regulator"), WHAT_IF)
    opening, _, rest = words(page).partition("Day ahead")
    for expected in (
        "real_time.deployment_scenarios true false Whether the network must be able to deliver FRU and FRD",
        "RTD flexible ramp up rose from 200.0 MWh to 250.0 MWh (+25.0%). It is the largest of 2 changes.",
        "Stranded ramp: RTD flexible ramp up rose from 0.0 MWh to 80.0 MWh.",
        "IFM fell from $100,000.00 to $99,900.00 (-0.10%), which is within the commitment gap",
        "RTD fell from $100,000.00 to $98,000.00 (-2.0%).",
        f"{NAME} fell from -$500.00 to -$750.00 (-50.0%).",
        "No change overall: requirements.",
    ):
        assert expected in opening
    assert "IFM Imbalance reserve up 1,000.0 990.0 -10.0 -1.0%" in rest
    assert "RTD Flexible ramp down A \N{EN DASH} 4.00" in rest
    assert [each["x"] for each in figures(page)[0]["data"]] == [[200, 1000], [250, 990], [50, -10]]
    assert "have changed" not in opening
    studied.settings_file.write_text("[ramp]\nmin_samples = 5\n")
    assert "have changed" in words(shown(client(studied, "regulator"), WHAT_IF))


@pytest.mark.parametrize(
    ("role", "party", "status"),
    [
        (None, None, 303),
        ("baa", "A", 403),
        ("coordinator", "B", 403),
        ("operator", None, 200),
        ("regulator", None, 200),
    ],
)
def test_backtests_are_public_and_scenarios_with_bills_are_not(studied, role, party, status):
    browser = client(studied, role, party)
    listing = shown(browser, "/studies")
    assert links(listing, "/studies/backtest") == [BACKTEST, f"{BACKTEST}&format=csv"]
    assert (SCENARIO in listing) == (status == 200)
    assert [browser.get(WHAT_IF + ending).status_code for ending in ("", "&format=csv")] == [status] * 2


@pytest.mark.parametrize(("role", "party"), [(None, None), ("coordinator", "B"), ("regulator", None)])
def test_a_scenario_with_no_bills_is_public_but_for_what_is_a_resources_own(studied, role, party):
    own, given = scenarios.home_of(studied, SCENARIO), scenarios.InputChange("resources", 1, ("PLANT",), "")
    scenarios.record(
        own, replace(scenarios.describe(studied, SCENARIO), stages={LAST: ("day-ahead",)}, inputs=(given,))
    )
    found = [
        studies.compared("award", 1000, 765, market="ifm", product="iru"),
        studies.compared("day_ahead_revenue", 0, 987, resource="PLANT"),
    ]
    studies.write(own, SCENARIO_COMPARISON, LAST, found)
    browser = client(studied, role, party)
    listing = shown(browser, "/studies")
    assert WHAT_IF in links(listing, "/studies/what-if") and ("PLANT" in listing) == (role == "regulator")
    for text in (words(shown(browser, WHAT_IF)), browser.get(f"{WHAT_IF}&format=csv").text):
        assert "765" in text
        assert ("PLANT" in text, "987" in text) == (role == "regulator",) * 2


def test_a_scenario_shows_its_inputs_its_revenue_and_what_only_one_side_could_settle(studied):
    own = scenarios.home_of(studied, SCENARIO)
    given = scenarios.InputChange("resources", 1, (NAME,), "")
    scenarios.record(own, replace(scenarios.describe(studied, SCENARIO), changes=(), inputs=(given,)))
    found = [
        studies.compared("revenue", 500, 200, resource=NAME),
        studies.compared("unsettled", 0, 12, resource=NAME, item="prices"),
        studies.compared("unsettled", 3, 3, resource="OTHER", item="costs"),
    ]
    studies.write(own, SCENARIO_COMPARISON, studies.LAST, found)
    page = words(shown(client(studied, "regulator"), WHAT_IF))
    for expected in (
        f"resources {NAME} 1",
        f"The scenario lacks prices for {NAME}, so part of the difference in revenue and bills is only those unsettled lines.",
        "Each side lacks costs for OTHER",
        f"Revenue of the resources given: {NAME} fell from $500.00 to $200.00 (-60.0%).",
    ):
        assert expected in page
    assert "Settings changed" not in page


def test_downloads_keep_names_as_text(studied):
    browser = client(studied, "operator")
    scores, comparison = download(browser, BACKTEST), download(browser, WHAT_IF)
    assert (len(scores), set(scores["baa"])) == (30, {f"'{NAME}"})
    bill = comparison[comparison["sc"] == f"'{NAME}"]
    assert bill[["unit", "base", "scenario", "difference", "percent"]].to_numpy().tolist() == [
        ["$", -500, -750, -250, -50]
    ]


def test_what_is_not_stored_is_not_found(studied):
    browser = client(studied, "operator")
    others = [BACKTEST.replace("dam", "rtd"), BACKTEST.replace("03-01", "03-02"), f"{BACKTEST}&baa=Z", f"{WHAT_IF}/.."]
    assert [browser.get(address).status_code for address in others] == [404] * 4
    (studied.scenarios / SCENARIO / "scenario.json").write_text("{")
    assert "cannot be read" in shown(browser, "/studies")


def test_the_saved_page_is_the_portals(studied, tmp_path):
    browser = client(studied, "operator")
    for arguments, address in ((RANGE, BACKTEST), (("what-if", SCENARIO), WHAT_IF)):
        folder = tmp_path / arguments[0]
        report(studied, *arguments, "--output", folder)
        [saved] = [file.read_text("utf-8") for file in folder.iterdir()]
        served = shown(browser, address)
        assert figures(saved) == figures(served) != []
        assert words(served).partition("Download")[2].split(" ", 3)[3] in words(saved)


def test_the_command_runs_only_a_backtest_that_is_missing_or_stale(home, tmp_path, monkeypatch):
    runs = []
    monkeypatch.setattr(runner, "run_job", lambda _, *job: (runs.append(job), studies.write_backtest(home, "A")))
    for settings, count in (("", 1), ("", 1), ("[reserve]\nmin_samples = 5\n", 2)):
        home.settings_file.write_text(settings)
        report(home, *RANGE, "--output", tmp_path / "page.html")
        assert runs == [("backtest", FIRST, LAST)] * count
    with pytest.raises(FlexrampError, match="no BAA has both a rtd requirement"):
        report(home, *RANGE, "--market", "rtd")


@pytest.mark.parametrize(
    ("arguments", "output", "message"),
    [
        ((*RANGE, "--baa", "Z"), "page.html", "has no BAA 'Z'"),
        ((*RANGE, "--to", "2025-02-01"), "page.html", "is before"),
        (("what-if", "other"), "page.html", f"there are {SCENARIO}"),
        (RANGE, "page.html/below.html", "below.html cannot be written"),
    ],
)
def test_a_bad_command_leaves_the_old_page(studied, tmp_path, arguments, output, message):
    (tmp_path / "page.html").write_text("old")
    with pytest.raises(FlexrampError, match=message):
        report(studied, *arguments, "--output", tmp_path / output)
    assert [file.read_text() for file in tmp_path.iterdir() if file.is_file()] == ["old"]


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not on PATH")
@pytest.mark.slow
def test_a_saved_page_draws_its_charts_with_nothing_else(studied, tmp_path):
    with sync_playwright() as playwright:
        chromium = launched(playwright)
        for arguments, charts in ((RANGE, 18), (("what-if", SCENARIO), 5)):
            file, tab, events = tmp_path / f"{arguments[0]}.html", chromium.new_page(offline=True), []
            report(studied, *arguments, "--output", file)
            tab.on("console", lambda message, to=events: to.append(message.text) if message.type == "error" else None)
            tab.on("pageerror", lambda error, to=events: to.append(error.message))
            tab.on("request", lambda request, to=events: to.append(request.url))
            tab.goto(file.as_uri(), timeout=120_000)
            expect(tab.locator(".chart.drawn")).to_have_count(charts, timeout=120_000)
            assert events == [file.as_uri()]
            assert NAME in tab.locator("main").inner_text()
            assert tab.locator("#planted").count() == 0
        assert f"{NAME} " in tab.locator(".ytick text").all_text_contents()
