"""From a requirement to the fit that gave it, and what a headline says of its footing."""

import re
import shutil
from datetime import date

import pytest

import flexramp
from flexramp.causes.caveats import Caveats
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.requirements import POLYNOMIALS, REQUIREMENTS
from orchestration.cli import summaries
from orchestration.cli.explain_requirement import explain_requirement
from tests.support.pages import download, figures, links, shown, trace, words
from tests.support.portal import client
from tests.support.sized import DAY, MONDAY, SETTINGS

pytestmark = pytest.mark.slow
OWN = f"/requirements/fit?date={DAY}&market=dam&baa=OWN&at=12:00"


@pytest.fixture(scope="module")
def public(sized):
    return client(sized)


@pytest.fixture
def copy(sized, tmp_path):
    return Home.open(shutil.copytree(sized.path, tmp_path / "home"))


def steps(browser, address):
    return download(browser, address).set_index("step")[["up_mw", "down_mw"]]


def marks(figure):
    return {each["name"]: each["y"][0] for each in figure["data"] if each["name"] not in {"Samples", "Mosaic"}}


def test_a_published_model_is_worked_through_as_by_hand(public):
    listing = shown(public, f"/requirements?date={DAY}&market=fmm&baa=PUBLISHED")
    assert f"The model that was published for {MONDAY} stands in for ours." in words(listing)
    address = links(listing, "/requirements/fit")[-1]
    found, markup = steps(public, address), shown(public, address)
    assert list(found.up_mw) == pytest.approx([25, 22, 20, -17, 50, 49.5, -38, 70, 49.5, 0, 9999, 49.5])
    assert list(found.down_mw) == pytest.approx([-24, -11, -13, 12, -36, -40.6, -38, 70, 40.6, 0, 9999, 38])
    up, down = figures(markup)
    assert marks(up) == {"High histogram bound": 70, "Mosaic value": 49.5, "Requirement": 49.5}
    assert marks(down) == {"Low histogram bound": -38, "Mosaic value": -40.6, "Requirement": -38}
    assert (trace(up, "Requirement")["x"], trace(down, "Requirement")["x"]) == ([50], [-36])
    for text in (
        "Jun 16 23:45 PDT",
        f"published for {MONDAY}, in the place of ours, at the dam forecast: demand 1,000.0",
    ):
        assert text in words(markup)
    assert "Its demand curves" not in markup


def test_the_mosaics_marks_are_the_stored_figures(sized, public):
    stored = flexramp.open(sized.path).table("requirements", DAY).query("market == 'dam' and baa == 'OWN'")
    for bound, rows in stored.groupby("bound_by"):
        row = rows.iloc[0]
        at, sign = row.interval_start.tz_convert("America/Los_Angeles"), 1 if row.direction == "up" else -1
        found = marks(figures(shown(public, f"{OWN}&at={at:%H:%M}"))[row.direction == "down"])
        assert found.pop("Mosaic value") == pytest.approx(sign * row.unbounded_mw, abs=1e-5)
        assert found.pop("Requirement") == pytest.approx(sign * row.requirement_mw, abs=1e-5)
        assert (pytest.approx(sign * row.requirement_mw, abs=1e-5) in list(found.values())) == (bound != "none")
    assert stored.bound_by.nunique() > 1


@pytest.mark.parametrize("method", ["calibrated", "adaptive"])
def test_a_blend_is_shown_under_the_method_that_ran(copy, method):
    """The command works the method's own part out from its coefficients, which the page does not."""
    copy.settings_file.write_text(SETTINGS.format(method))
    browser = client(copy)
    assert "Sized by the mosaic" in words(shown(browser, OWN))
    flexramp.open(copy.path).run("requirements", DAY)
    copy.settings_file.write_text(SETTINGS.format("mosaic") + "high_percentile = 0.7375\n")
    assert f"Sized by the {method} method" in words(markup := shown(browser, OWN))
    explained, found = "\n".join(explain_requirement(copy, "dam", "OWN", f"{DAY} 12:00")), steps(browser, OWN)
    name = method.capitalize()
    for step, pattern in (
        (f"{name} part", r"own = .* = (.*)"),
        ("Bounded mosaic", r"mosaic (\S+) ="),
        (f"{name} value", r"mosaic \S+ = (.*)"),
    ):
        assert list(found.loc[step]) == pytest.approx(list(map(float, re.findall(pattern, explained))), abs=0.006)
    assert marks(figures(markup)[1])[f"{name} value"] == pytest.approx(found.down_mw[f"{name} value"], abs=1e-5)
    assert "only one part of the method" in shown(browser, f"/fitted-curves?date={DAY}&market=dam&baa=OWN")


def test_a_model_that_was_fitted_again_is_not_passed_off_as_the_cause(copy, public):
    store = Store(copy)
    with store.batch() as batch:
        batch.write(POLYNOMIALS, DAY, store.frame(POLYNOMIALS, DAY).eval("c = c + 1"))
    markup = shown(browser := client(copy), OWN)
    assert (figures(markup), "no longer the one that gave these figures" in markup) == ([], True)
    assert list(steps(browser, OWN).loc["Requirement"]) == list(steps(public, OWN).loc["Requirement"])


@pytest.mark.parametrize("path", ["/requirements", "/requirements/fit", "/demand-curves"])
@pytest.mark.parametrize(
    ("choice", "said"),
    [
        ("market=fmm&baa=CAPPED", {"cap", "published"}),
        ("market=fmm&baa=PUBLISHED", {"published"}),
        ("market=dam&baa=OWN", {"actuals"}),
        ("market=dam&baa=ODD", {"actuals", "suspect"}),
        ("market=dam&baa=DAM_AREA", {"actuals", "suspect"}),
    ],
)
def test_a_headline_says_what_it_rests_on(public, path, choice, said):
    sentences = {
        "cap": "Only the 9,999 MW cap: the model gives 20,049.5 MW.",
        "published": "Rests on a published model. Rests on the dam forecast.",
        "actuals": "Rests on hourly actuals.",
        "suspect": "Rests on suspect inputs",
    }
    text = words(shown(public, f"{path}?date={DAY}&{choice}"))
    assert {name for name, sentence in sentences.items() if sentence in text} == said


def test_the_overview_and_the_commands_summary_say_so_too(sized, public, capsys):
    headlines, _, by_baa = words(shown(public, f"/?date={DAY}")).partition("By BAA")
    assert "Only the 9,999 MW cap" in headlines
    assert "Rests on hourly actuals. Rests on suspect inputs" in headlines
    assert "CAPPED FRU 9,999.0 Only the 9,999 MW cap" in by_baa
    summaries.requirements(sized, date.fromisoformat(DAY), date.fromisoformat(DAY))
    assert " ".join(capsys.readouterr().out.split()).count("peak up is only the cap") == 1


def test_a_day_of_published_models_alone_leads_on_from_the_fitted_curves(copy):
    Store(copy).path(POLYNOMIALS, DAY).unlink()
    [address] = links(
        shown(browser := client(copy), f"/fitted-curves?date={DAY}").partition("<main")[2], "/requirements/fit"
    )
    assert "Rests on a published model" in shown(browser, address)


def test_a_summary_of_many_requirements_names_whose_are_in_doubt(sized):
    """ODD's forecast stood still on 12 June, which is in its window."""
    caveats, day = Caveats(Store(sized)), date.fromisoformat(DAY)
    rows = [row for row in Store(sized).read(REQUIREMENTS, day).to_pylist() if not row["baa"].endswith("_AREA")]
    assert caveats.of_requirements(rows) == [
        "Some requirements are only the cap: CAPPED (fmm).",
        "Some requirements rest on a published model: CAPPED (fmm), PUBLISHED (fmm).",
        "Some requirements rest on hourly actuals: ODD (dam), OWN (dam).",
        "Some requirements rest on suspect inputs: ODD (dam).",
    ]
    scored = {baa: caveats.of_backtest("dam", baa, [day], "actual") for baa in ("OWN", "ODD", "DAM_AREA")}
    assert [baa for baa, notes in scored.items() if "suspect inputs" in "".join(notes)] == ["ODD", "DAM_AREA"]
