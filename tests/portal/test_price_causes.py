"""From the day's highest prices to what set them.

The hand case is one IFM hour. WEST, with the bus W, exports to EAST, with the bus E and its intertie TIE.

    LINE binds at -$20 as scheduled and at -$4 deployed up. E's shift factor is -0.5, and W has none.
    TIE's import limit binds at -$7, and at -$1 with its awards.
    PATH, from EAST to WEST, is full in reverse at 80 MW.
"""

import re
from datetime import date

import pandas as pd
import pytest

from flexramp.causes.prices import price_causes
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.storage.store import WHOLE, Store
from flexramp.tables import TABLES, sql
from orchestration.cli.explain import explain_price
from tests.support.pages import download, figures, links, shown, trace, words
from tests.support.portal import client

DAY = date(2026, 11, 1)
EARLY, LATE = pd.Timestamp("2026-11-01 01:00-07:00"), pd.Timestamp("2026-11-01 01:00-08:00")
CAUSE = f"/prices/cause?date={DAY}&run=ifm&at=01:00 PST"


def store(home, name, columns, *rows, **same):
    table = TABLES[name]
    usual = {column.name: column.default for column in table.columns}
    usual |= {"trade_date": DAY, "market_run": "ifm", "interval_start": LATE, "effective_date": DAY} | same
    frame = pd.DataFrame([usual | dict(zip(columns.split(), row, strict=True)) for row in rows])
    with Store(home).batch() as batch:
        batch.write(table, DAY if table.partitioned else WHOLE, frame[list(table.names)])


@pytest.fixture(scope="module")
def hand(tmp_path_factory):
    home = Home.open(tmp_path_factory.mktemp("hand") / "home", create=True)
    home.settings_file.write_text("[day_ahead]\ndeployment_factor_up = 0.5\n")
    store(
        home,
        "day_ahead_prices",
        "interval_start node node_type baa product energy_component congestion_component loss_component price",
        (LATE, "E", "bus", "EAST", "energy", 50.004, 12.0, 1.004, 63.008),
        (LATE, "W", "bus", "WEST", "energy", 20.0, 0.0, 0.0, 20.0),
        (LATE, "TIE", "intertie", "EAST", "energy", 50.0, 4.0, 0.0, 54.0),
        (LATE, "E", "bus", "EAST", "iru", 3.0, 1.0, 0.0, 4.0),
        (LATE, "ALL", "region", None, "spin", 3.0, 0.0, 0.0, 3.0),
        (EARLY, "E", "bus", "EAST", "energy", 30.0, 0.0, 0.0, 30.0),
        (EARLY, "W", "bus", "WEST", "energy", 30.0, 0.0, 0.0, 30.0),
        ghg_component=0.0,
    )
    store(
        home,
        "corrected_prices",
        "node original_price price",
        ("W", 20.0, 90.0),
        product="energy",
        cause="price_correction",
    )
    store(
        home,
        "day_ahead_shadow_prices",
        "constraint_name element shadow_price flow_mw",
        ("flow_base", "LINE", -20.0, 100.0),
        ("flow_up", "LINE", -4.0, 100.0),
        ("intertie_import", "TIE", -7.0, None),
        ("intertie_import_deployed", "TIE", -1.0, None),
        ("transfer_base", "PATH", 30.0, -80.0),
        *(
            (f"{name}_requirement", "ALL", usd, None)
            for name, usd in (("reg_up", 5.0), ("spin", 2.0), ("non_spin", 1.0))
        ),
        ("gas_burn", "PIPELINE", -2.0, None),
    )
    store(home, "day_ahead_shift_factors", "scenario", ("base",), ("up",), element="LINE", node="E", shift_factor=-0.5)
    store(home, "day_ahead_relaxations", "constraint_name element relaxed_mw", ("self_schedule", "HYDRO", 3.0))
    awards = ("EAST", "PEAKER", 40.0, 63.0), ("WEST", "HYDRO", 70.0, 20.0)
    store(home, "day_ahead_awards", "baa resource award_mw price", *awards, product="energy", marginal=True)
    bids = ("PEAKER", 1, 30.0, 41.5), ("PEAKER", 2, 60.0, 77.25), ("HYDRO", 1, 99.0, 20.0)
    store(home, "clean_bids", "resource segment quantity_mw price", *bids, product="energy", configuration="")
    ceiling = {"market_run": "ifm_mpm", "product": "energy", "bid_price": 77.25, "competitive_price": 51.0}
    store(home, "day_ahead_mitigated_bids", "resource mitigated_price", ("PEAKER", 63.0), **ceiling)
    store(home, "resources", "resource sc", ("PEAKER", "ALPHA"), ("HYDRO", "BETA"))
    store(home, "interties", "intertie bus", ("TIE", "E"))
    store(home, "transfers", "transfer from_baa to_baa", ("PATH", "EAST", "WEST"))
    return home


@pytest.fixture(scope="module")
def operator(hand):
    return client(hand, "operator")


@pytest.mark.parametrize(
    ("end", "expected"),
    [("highest", [("W", 90), ("E", 63.008), ("TIE", 54)]), ("lowest", [("E", 30), ("W", 30), ("TIE", 54)])],
)
def test_nodes_are_ranked_by_their_prices_as_corrected(operator, end, expected):
    rows = download(operator, f"/prices/highest?date={DAY}&end={end}")
    assert list(zip(rows.node, rows.price_usd_per_mwh, strict=True)) == expected


def test_a_highest_price_leads_to_its_own_hour_of_the_two_that_repeat(operator):
    _, second, _ = links(shown(operator, f"/prices/highest?date={DAY}"), "/prices/cause")
    assert "E: 63.01 $/MWh Energy · IFM, day-ahead · Nov 01 01:00 PST" in words(shown(operator, second))


@pytest.mark.parametrize(
    ("choice", "amounts"),
    [
        ("node=E", [50.004, 10, 2, 1.004, 0, 63.008]),
        ("node=TIE", [50, 10, -7, 2, -1, 0, 0, 54]),  # Its bus's parts, and its own.
        ("node=E&product=iru", [3, 1, 0, 0, 4]),  # Half of an award is deployed: 0.5 x -0.5 x -4.
        ("node=W", [20, 0, 0, 0, 70, 90]),  # With its correction.
    ],
)
def test_the_parts_add_up_to_the_price(operator, choice, amounts):
    assert list(download(operator, f"{CAUSE}&{choice}").amount_usd_per_mwh) == pytest.approx(amounts)


def test_they_add_up_as_they_are_printed_too(operator):
    assert re.search(
        r"component 50.00 .* Losses 1.00 .* Rounding 0.01 .* Price 63.01", words(shown(operator, f"{CAUSE}&node=E"))
    )


def test_a_reserve_price_names_only_the_requirements_that_it_counts_towards(operator):
    text = words(shown(operator, f"{CAUSE}&product=spin"))
    assert re.findall(r"The (\w+) requirement of ALL binds, at \$(\d)", text) == [("non_spin", "1"), ("spin", "2")]


def test_the_command_gives_the_same_parts(hand):
    text = " ".join(explain_price(hand, "TIE", "energy", LATE.isoformat(), None))
    assert "shift factor is -0.500: $10.00" in text
    assert "The import limit of TIE binds, at $7.00" in text
    assert "The other" not in text


@pytest.mark.parametrize(
    ("who", "seen"),
    [
        ((), set()),
        (("coordinator", "ALPHA"), {"shift factor is", "PEAKER", "77.25; mitigated to at most 63.00"}),
        (("coordinator", "BETA"), {"shift factor is", "HYDRO", "99.0 MW at"}),
        (("baa", "EAST"), {"shift factor is", "PEAKER"}),
        (("regulator",), None),
    ],
)
def test_each_role_sees_only_its_own_resources_and_bids(hand, operator, who, seen):
    private = {
        "shift factor is",
        "PEAKER",
        "HYDRO",
        "77.25; mitigated to at most 63.00",
        "99.0 MW at",
        "PIPELINE",
        "was relaxed by",
    }
    browser = client(hand, *who, app=operator.app)
    markup = shown(browser, f"{CAUSE}&node=E")
    assert {secret for secret in private if secret in markup} == (private if seen is None else seen)
    assert ("not shown" in markup) == (seen is not None)
    assert "LINE is at its limit of 100 MW" in markup
    assert "The transfer PATH is at its limit of 80 MW" in markup
    assert list(download(browser, f"{CAUSE}&node=E").amount_usd_per_mwh)[1] == (10 if who else 12)


def test_a_resource_beyond_a_full_transfer_is_told_apart(operator):
    assert re.search(
        r"HYDRO WEST 70.0 20.00 Yes .* PEAKER EAST 40.0 63.00 No", words(shown(operator, f"{CAUSE}&node=W"))
    )


def test_a_transfer_that_is_full_in_reverse_is_drawn_that_way(operator):
    markup = shown(operator, f"/network?date={DAY}&at=01:00 PST")
    [figure] = figures(markup)
    arrow, west, east = (trace(figure, name) for name in ("Full transfer", "WEST", "EAST"))
    assert (arrow["x"][::2], arrow["y"][::2]) == (west["x"] + east["x"], west["y"] + east["y"])
    assert "PATH WEST EAST As scheduled 80.0 30.00" in words(markup)
    assert "Full transfer" not in shown(operator, f"/network?date={DAY}&at=01:00 PDT")


@pytest.mark.parametrize("path", ["/prices/highest", "/prices/cause"])
def test_a_date_with_no_prices_says_so(operator, path):
    assert "No prices for 2026-03-08" in words(shown(operator, f"{path}?date=2026-03-08"))
    assert operator.get(f"{path}?date=2026-03-08&format=csv").status_code == 200


def test_the_limits_account_for_the_demos_most_congested_prices(published_home):
    """A hub's energy price is weighted otherwise than its shift factors in the deployment scenarios."""
    query = """
        from marts.prices where congestion_component <> 0 and node_type <> 'hub' and market_run in ('ifm', 'ruc', 'rtd')
        qualify row_number() over (partition by market_run, product, node_type = 'intertie' order by abs(congestion_component) desc) = 1
    """
    with catalog.connect(published_home) as connection:
        prices = sql.records(connection, query)
        left = [price_causes(published_home, connection, price).other_congestion for price in prices]
    assert len(prices) >= 8
    assert left == pytest.approx([0] * len(prices), abs=0.005)
