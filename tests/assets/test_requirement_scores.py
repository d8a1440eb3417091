"""A what-if scenario's requirements against the realised errors, worked out by hand."""

from datetime import date, timedelta

import pandas as pd
import pytest

from assets.scenarios.comparison import compare
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.studies import scenarios
from flexramp.studies.scenarios import Scenario
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.tables.samples import REALISED_SAMPLES
from flexramp.tables.scenarios import SCENARIO_COMPARISON
from flexramp.vocabulary import trade_calendar
from orchestration.cli.studies.what_if import print_comparison
from portal.studies import standalone, what_if
from tests.support import workspace_of

DAYS = [date(2026, 6, 1), date(2026, 6, 2)]
# By day: the hour and the net demand error. The third hour of the first day has none.
ERRORS = [[(0, 90), (1, -70), (3, 500)], [(0, 130)]]


def write(home, table, day, rows, **columns):
    found = pd.DataFrame(rows).assign(trade_date=day, market="dam", basis="actual", **columns)
    found["interval_start"] = [trade_calendar.day_start(day) + timedelta(hours=hour) for hour in found["hour"]]
    with Store(home).batch() as batch:
        batch.write(table, day, found.assign(**dict.fromkeys(set(table.names) - set(found))))


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """The base needs 100 MW up and 80 down at 97.5%, and the scenario 60 up and 50 down, with up at 90%."""
    home = Home.open(tmp_path_factory.mktemp("scores") / "home", create=True)
    own = Home.open(scenarios.home_of(home, "p90").path, create=True)
    base = Home.open(scenarios.base_of(own).path, create=True)
    own.settings_file.write_text("[reserve]\nhigh_percentile = 0.9")
    for side, sizes, hours in ((base, (100, 80), (4, 1)), (own, (60, 50), (3, 1))):
        for day, errors, count in zip(DAYS, ERRORS, hours, strict=True):
            sized = [
                {"baa": baa, "hour": hour, "direction": direction, "requirement_mw": mw}
                for baa in ("A", "UNREALISED")
                for hour in range(count)
                for direction, mw in zip(("up", "down"), sizes, strict=True)
            ]
            write(side, REQUIREMENTS, day, sized)
            write(side, REALISED_SAMPLES, day, [{"hour": h, "net_demand_error_mw": mw} for h, mw in errors], baa="A")
    partitions = {key: set(map(str, DAYS)) for key in (REQUIREMENTS, REALISED_SAMPLES)}
    with Store(own).batch() as batch:
        for day, tables in compare(workspace_of(own), base, partitions, DAYS):
            batch.write(SCENARIO_COMPARISON, day, tables[SCENARIO_COMPARISON])
    stages = dict.fromkeys(DAYS, ("requirements",))
    scenarios.record(own, Scenario("p90", *DAYS, (), stages, scenarios.base_digest(home, *DAYS)))
    return home


def test_both_sides_are_scored_on_the_same_intervals_and_at_the_bases_target(home):
    """Errors of 90, -70 and 130 count. That of 500 is in an hour for which the scenario has no requirement."""
    found = {
        (row.measure.name, *list(row.labels.values())[2:]): (row.base, row.scenario)
        for row in scenarios.comparison(home, "p90")
        if row.labels["baa"] == "A" and row.measure.name != "requirement"
    }
    expected = {
        ("scored_samples", "up"): (3, 3),
        ("target_coverage", "up"): (97.5, 90),
        ("coverage", "up"): (200 / 3, 100 / 3),
        ("exceedances", "up"): (1, 2),
        ("mean_exceedance", "up"): (30, (30 + 70) / 2),
        ("pinball_loss", "up"): ((0.025 * (10 + 170) + 0.975 * 30) / 3, (0.025 * 130 + 0.975 * 100) / 3),
        ("own_pinball_loss", "up"): (11.25, (0.1 * 130 + 0.9 * 100) / 3),
        ("scored_samples", "down"): (3, 3),
        ("target_coverage", "down"): (97.5, 97.5),
        ("coverage", "down"): (100, 200 / 3),
        ("exceedances", "down"): (0, 1),
        ("mean_exceedance", "down"): (None, 20),
        ("pinball_loss", "down"): (0.025 * (170 + 10 + 210) / 3, (0.025 * (140 + 180) + 0.975 * 20) / 3),
        **{("unscored", direction, "no_realised_errors"): (1, 1) for direction in ("up", "down")},
        **{("unscored", direction, "not_on_both_sides"): (1, 0) for direction in ("up", "down")},
    }
    assert found == {key: pytest.approx(values, abs=1e-6) for key, values in expected.items()}


def test_the_command_and_the_page_give_the_scores_and_say_what_cannot_be_judged(home, capsys):
    print_comparison(home, "p90")
    printed, warned = (" ".join(text.split()) for text in capsys.readouterr())
    assert "dam A up base 3 97.5 66.7 1 30.0 11.25 dam A up scenario 3 90.0 33.3 2 50.0 33.58" in printed
    page = standalone.render(what_if.TEMPLATE, what_if.content(home, "p90"))
    assert "coverage went from 66.7% to 33.3%, and its pinball loss from 11.25 to 33.58 MW" in page
    assert '<td class="number">33.58</td>' in page
    for text in (warned, page):
        assert "No realised errors exist for the intervals of UNREALISED dam, so neither" in text
        assert "No realised errors exist for some intervals of A dam, so the scores leave those out" in text


def test_a_scenario_that_was_stored_without_scores_says_so(home):
    rows = [row for row in scenarios.comparison(home, "p90") if row.measure.name == "requirement"]
    assert scenarios.cautions(rows) == [
        "This scenario was stored without scores for its requirements. Run it again to judge them."
    ]
