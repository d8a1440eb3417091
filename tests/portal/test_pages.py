"""The analyst's pages on the demo day, against the marts read another way."""

import os
import shutil

import numpy as np
import pytest

from flexramp.settings.uncertainty import UncertaintySettings
from flexramp.storage import catalog
from flexramp.storage.home import Home
from solvers.uncertainty.mosaic import COMPONENTS, HISTOGRAM_SERIES, fit
from tests.support.pages import download, figures, links, shown, trace, words
from tests.support.portal import client

PUBLIC = ("/", "/requirements", "/fitted-curves", "/demand-curves", "/sufficiency", "/prices", "/network", "/awards")


@pytest.fixture(scope="module")
def operator(published_home):
    return client(published_home, "operator")


@pytest.fixture(scope="module")
def visit(published_home, operator):
    return lambda *who: client(published_home, *who, app=operator.app)


@pytest.fixture(scope="module")
def mart(published_home):
    with catalog.connect(published_home) as connection:
        yield lambda name, where="true": connection.sql(f"from marts.{name} where {where}").df()


def close(values):
    return pytest.approx(list(values), abs=1e-5)


@pytest.mark.parametrize(("market", "baa"), [("rtd", "COAST"), ("fmm", "EIM_AREA"), ("dam", "COAST")])
def test_requirements_are_shown_against_the_forecasts_own_errors(operator, mart, market, baa):
    earlier, later, length = {
        "rtd": ("rtd_advisory", "rtd_binding", "5min"),
        "fmm": ("fmm_advisory", "rtd_binding", "15min"),
        "dam": ("dam", "fmm_binding", "h"),
    }[market]
    given = mart("forecasts", f"trade_date = '2026-06-17' and '{baa}' in (baa, 'EIM_AREA')")
    net = (
        (given.demand_mw - given.solar_mw.fillna(0) - given.wind_mw.fillna(0))
        .groupby([given.run, given.interval_start])
        .sum()
    )
    realised = net[later].groupby(net[later].index.floor(length))
    highest, lowest = realised.max() - net[earlier], realised.min() - net[earlier]
    required = mart("requirements", f"market = '{market}' and baa = '{baa}'")
    required = required.pivot(index="interval_start", columns="direction", values="requirement_mw")

    address = f"/requirements?market={market}&baa={baa}"
    rows, [figure] = download(operator, address), figures(shown(operator, address))
    assert (list(rows.up_mw), list(rows.down_mw)) == (close(required.up), close(required.down))
    assert (list(rows.highest_error_mw), list(rows.lowest_error_mw)) == (close(highest), close(lowest))
    assert list(rows.exceeded_up) == list(highest > required.up)
    assert list(rows.exceeded_down) == list(lowest < -required.down)
    assert [band["y"][:-1] for band in figure["data"][:2]] == [close(required.up), close(-required.down)]
    beyond = {x for errors in (highest, lowest) for x in errors[(errors > required.up) | (errors < -required.down)]}
    assert beyond
    assert sorted(trace(figure, "Exceedance")["y"]) == close(sorted(beyond))


def test_the_mosaic_is_plotted_against_the_term_that_it_was_fitted_to(operator, mart):
    samples = mart("adjusted_samples", "market = 'fmm' and baa = 'DESERT' and hour_ending = 17")
    samples = samples.sort_values(["interval_start", "extreme"])
    forecasts = {name: samples[f"{name}_mw"].to_numpy() for name in COMPONENTS}
    model = fit(forecasts, {n: samples[f"{n}_error_mw"].to_numpy() for n in HISTOGRAM_SERIES}, UncertaintySettings())
    address = "/fitted-curves?market=fmm&baa=DESERT&hour=17"
    rows, plots = download(operator, address), figures(shown(operator, address))
    for figure, side, end in zip(plots, ("high", "low"), (-1, 0), strict=True):
        assert figure["layout"]["xaxis"]["title"]["text"].startswith("Mosaic term")
        assert trace(figure, "Samples")["x"] == close(model.mosaic_term(forecasts)[end])
        assert trace(figure, "Samples")["y"] == close(samples.net_demand_error_mw)
        assert list(rows[f"{side}_fitted_mw"]) == close(model.quantiles(forecasts)[end])


def test_a_component_is_plotted_against_its_forecast(operator, mart):
    where = "market = 'dam' and baa = 'PLAINS' and hour_ending = 3"
    [figure] = figures(shown(operator, "/fitted-curves?market=dam&baa=PLAINS&hour=3&series=wind&percentile=90"))
    assert sorted(trace(figure, "Samples")["x"]) == close(sorted(mart("adjusted_samples", where).wind_mw))
    for percentile in (10, 90):
        stored = mart("polynomials", f"{where} and series = 'wind' and percentile = {percentile / 100}")
        curve = trace(figure, f"Percentile {percentile}")
        assert curve["y"] == close(np.polyval(stored[["a", "b", "c"]].iloc[0], curve["x"]))


def test_a_demand_curve_is_that_of_the_interval_which_holds_the_time(operator, mart):
    stored = mart("demand_curves", "market = 'fmm' and baa = 'COAST' and interval_start = '2026-06-17 18:15-07:00'")
    plots = figures(shown(operator, "/demand-curves?market=fmm&baa=COAST&at=18:29"))
    for figure, direction in zip(plots, ("up", "down"), strict=True):
        segments, curve = stored[stored.direction == direction].sort_values("segment"), trace(figure, "Demand curve")
        assert curve["x"][0::2] == close([0, *segments.quantity_mw])
        assert curve["y"][1::2] == close(segments.price)


@pytest.mark.parametrize("before", [40, 75])
def test_the_grid_marks_each_test_and_contingency(operator, mart, before):
    tests = mart("sufficiency_tests", f"minutes_before = {before}")
    markup = shown(operator, f"/sufficiency?test={before}")
    assert markup.count('"mark fail">×') == (~tests.passed).sum() > 0  # noqa: RUF001
    assert markup.count('"mark pass">·') == tests.passed.sum()
    events = mart("contingency_status", "in_contingency")
    assert markup.count('"mark event">C') == events.interval_start.dt.floor("15min").nunique() > 0
    rows = download(operator, f"/sufficiency?test={before}")
    tests = tests.sort_values(["interval_start", "baa", "direction"], ascending=[True, True, False])
    assert (list(rows.need_mw), list(rows.passed)) == (close(tests.need_mw), list(tests.passed))


def test_prices_have_their_components(operator, mart):
    stored = mart("prices", "market_run = 'fmm' and product = 'energy' and node = 'PIER'").sort_values("interval_start")
    whole, parts = figures(shown(operator, "/prices?run=fmm&node=PIER"))
    assert trace(whole, "Price")["y"][:-1] == close(stored.price)
    assert trace(whole, "Energy component")["y"][:-1] == close(stored.energy_component)
    for name, column in (("Congestion", "congestion"), ("Losses", "loss"), ("Greenhouse gas", "ghg")):
        assert trace(parts, name)["y"][:-1] == close(stored[f"{column}_component"])


def test_a_corrected_price_says_so_and_keeps_the_one_that_cleared(operator, mart):
    first = mart("corrected_prices", "cause = 'price_correction'").iloc[0]
    address = f"/prices?run={first.market_run}&product={first['product']}&node={first.node}"
    rows = download(operator, address).query("corrected_by == 'price correction'")
    assert (list(rows.price_usd_per_mwh), list(rows.cleared_usd_per_mwh)) == ([first.price], [first.original_price])
    assert trace(figures(markup := shown(operator, address))[0], "Corrected")["y"] == [first.price]
    assert "corrected after the market ran" in words(markup)


def test_the_network_shows_prices_and_public_constraints_only(visit, mart):
    limits = mart("shadow_prices", "market_run = 'fmm'")
    start = limits.query("constraint_name == 'flow_base' and element.str.startswith('WEST_PIER')").interval_start.min()
    limits = limits[limits.interval_start == start]
    address, public = f"/network?run=fmm&at={start.tz_convert('America/Los_Angeles'):%H:%M}", visit()
    [figure] = figures(shown(public, address))
    buses = {
        text.partition("<br>")[0]: (price, (x, y))
        for each in figure["data"][3:]
        if each["name"] != "Full transfer"
        for text, price, x, y in zip(each["text"], each["marker"]["color"], each["x"], each["y"], strict=True)
    }
    stored = mart("prices", f"market_run = 'fmm' and product = 'energy' and interval_start = '{start}'")
    stored = stored[stored.node_type == "bus"].set_index("node").price
    assert {bus: price for bus, (price, _) in buses.items()} == pytest.approx(stored.to_dict())
    marked = trace(figure, "Binding")
    assert {buses["WEST"][1], buses["PIER"][1]} <= set(zip(marked["x"], marked["y"], strict=True))
    assert buses["GRAIN"][1] not in zip(marked["x"], marked["y"], strict=True)
    private = limits.constraint_name.str.match("daily_energy|gas_burn")
    assert private.any()
    listed = download(public, f"{address}&table=constraints")
    expected = limits[~private & (limits.constraint_name != "balance")]
    assert sorted(listed.shadow_price_usd_per_mwh) == close(sorted(expected.shadow_price))


@pytest.mark.parametrize(("run", "product"), [("ifm", "energy"), ("fmm", "fru")])
def test_award_totals_add_up_the_resources(visit, mart, run, product):
    stored = mart("awards", f"market_run = '{run}' and product = '{product}'")
    rows = download(visit(), f"/awards?run={run}&product={product}")
    net = (rows.award_mw - rows.get("demand_mw", 0)).groupby(rows.baa).sum()
    assert net[net != 0].to_dict() == pytest.approx(
        stored.groupby("baa").award_mw.sum().loc[lambda x: x != 0].to_dict()
    )


@pytest.mark.parametrize(("role", "column", "party"), [("coordinator", "sc", "MERCHANT_ONE"), ("baa", "baa", "RIVER")])
def test_awards_by_resource_are_the_viewers_own(visit, mart, role, column, party):
    stored = mart("awards", "market_run = 'fmm' and product = 'energy'").merge(mart("resources")[["resource", "sc"]])
    own, browser = stored[stored[column] == party], visit(role, party)
    rows = download(browser, "/awards/resources?run=fmm").groupby("resource").award_mw.sum()
    assert rows.to_dict() == pytest.approx(own.groupby("resource").award_mw.sum().to_dict())
    other = stored[stored[column] != party].resource.iloc[0]
    assert browser.get(f"/awards/resources?resource={other}").status_code == 404


def test_the_overview_sums_up_each_baa_and_the_viewers_bill(visit, mart):
    rows = download(visit(), "/").set_index("baa")
    required = mart("requirements", "market = 'dam' and direction = 'up' and baa <> 'DAM_AREA'")
    assert list(rows.peak_iru_mw) == close(required.groupby("baa").requirement_mw.max())
    prices = mart("prices", "market_run = 'rtd' and product = 'energy' and node like '%_LAP'")
    assert list(rows.mean_rtd_price_usd_per_mwh) == close(prices.groupby("node").price.mean())
    assert rows.failed_tests.sum() == len(mart("sufficiency_tests", "minutes_before = 40 and not passed"))
    assert rows.contingency_minutes.sum() == 5 * len(mart("contingency_status", "in_contingency"))
    total = f"${abs(mart('settlement_lines').groupby('sc').amount_usd.sum()['PLAINS_COOP']):,.2f}"
    assert total in words(shown(visit("coordinator", "PLAINS_COOP"), "/"))
    assert total not in shown(visit(), "/")


def test_every_code_drills_down_to_its_largest_line(operator, mart):
    lines = (
        mart("settlement_lines").groupby(["charge_code", "sc", "baa", "resource", "interval_start"]).amount_usd.sum()
    )
    for code, amounts in lines.abs().groupby("charge_code"):
        listing = shown(operator, f"/statements/lines?code={code}&sc={amounts.idxmax()[1]}&order=size")
        explained = words(shown(operator, links(listing, "/statements/charge")[0]))
        assert f"${amounts.max():,.2f}" in explained.partition("for the interval")[0], code


def test_an_lse_sees_its_true_up_without_the_resources_own_data(operator, visit, mart):
    line = mart("settlement_lines", "charge = 'ra_true_up_payment' and sc = 'COAST_UTILITY'").iloc[0]
    at = line.interval_start.tz_convert("America/Los_Angeles")
    address = f"/statements/charge?sc={line.sc}&code={line.charge_code}&resource={line.resource}&at={at:%H:%M}"
    whole, own = (download(browser, address) for browser in (operator, visit("coordinator", line.sc)))
    assert list(own[own.part != "determinant"].value) == list(whole[whole.part != "determinant"].value)
    assert (whole[whole.part == "determinant"].attribute != line.sc).any()
    assert set(own[own.part == "determinant"].attribute) <= {line.sc}


@pytest.mark.parametrize(
    ("address", "status", "cause"),
    [
        ("/?date=2026-02-30", 422, "date"),
        ("/requirements?market=hasp", 422, "market"),
        ("/requirements?baa=NOWHERE", 404, "no such BAA"),
        ("/requirements?days=400", 422, "days"),
        ("/fitted-curves?hour=25", 422, "hour"),
        ("/fitted-curves?percentile=97.3", 404, "no such percentile"),
        ("/fitted-curves?percentile=nan", 422, "percentile"),
        ("/demand-curves?at=noon", 422, "such as 18:05"),
        ("/sufficiency?test=41", 422, "test"),
        ("/sufficiency?at=24:00", 422, "such as 18:05"),
        ("/prices?run=stuc", 422, "run"),
        ("/prices?node=x' or '1'='1", 404, "no such node"),
        ("/network?product=gold", 404, "no such product"),
        ("/awards/resources?resource=NOBODY", 404, "no such resource"),
        ("/statements?sc=NOBODY", 404, "no such coordinator"),
        ("/statements?version=99", 422, "no version 99"),
        ("/statements/lines?code=1", 404, "no line of code 1"),
        ("/statements/charge?code=1&at=10:00", 422, "no line of 1"),
        ("/statements/file?kind=pdf", 422, "kind"),
    ],
)
def test_a_bad_parameter_is_named(operator, address, status, cause):
    reply = operator.get(address)
    assert (reply.status_code, cause in words(reply.text)) == (status, True)


def test_a_choice_that_another_rules_out_gives_way_openly(operator):
    assert "Flexible ramp up has no data here. Showing Energy." in words(shown(operator, "/prices?run=ifm&product=fru"))
    assert set(download(operator, "/requirements?market=dam&baa=EIM_AREA").baa) == {"DAM_AREA"}


def test_an_empty_home_names_the_command_on_every_page(home):
    browser = client(home, "operator")
    stages = ("requirements",) * 4 + ("sufficiency",) + ("day-ahead",) * 4 + ("settle",)
    for path, stage in zip((*PUBLIC, "/awards/resources", "/statements"), stages, strict=True):
        assert f"flexramp run {stage} --date 2026-03-08" in words(shown(browser, f"{path}?date=2026-03-08"))
        assert browser.get(f"{path}?format=csv").status_code == (422 if stage == "settle" else 200)


def test_a_home_with_forecasts_alone_shows_requirements_and_says_what_else_to_run(published_home, tmp_path):
    home = Home.open(tmp_path / "home", create=True)
    for name in ("requirements", "requirement_status", "area_members", "demand_curves"):
        shutil.copytree(published_home.tables / name, home.tables / name, copy_function=os.link)
    browser = client(home)
    assert [len(figures(shown(browser, path))) for path in PUBLIC] == [1, 1, 0, 2, 0, 0, 0, 0]
    assert "flexramp run day-ahead --date 2026-06-17" in words(shown(browser, "/"))
    assert "No realised values yet" in words(shown(browser, "/requirements"))
