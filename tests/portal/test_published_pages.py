"""Published prices with ours beside them, the stored comparison, and stored valuations."""

from datetime import date

import pandas as pd
import pyarrow as pa
import pytest

import flexramp
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from portal.app import create_app
from tests.support import put
from tests.support.pages import download, figures, links, shown, trace, words
from tests.support.portal import client
from tests.support.price_takers import BATTERY, by_hour, prices
from tests.support.published import forecast, models, together
from tests.support.rivals import VIEWERS, store_valuations

AUTUMN = "2026-11-01"


def write(home, name, day, rows):
    table, day = TABLES[name], date.fromisoformat(day)
    with Store(home).batch() as batch:
        records = [row | {"trade_date": day} for row in rows.to_dict("records")]
        batch.write(table, day, pa.Table.from_pylist(records, table.arrow))


def test_ours_as_corrected_stand_beside_the_published_through_the_repeated_hour(home):
    published = prices(AUTUMN, "ifm", [20, 20, 70, *[20] * 22])
    put(home, "prices.csv", pd.concat([published.drop(24), prices(AUTUMN, "ifm", 5, node="A")]))
    parts = dict.fromkeys(("energy_component", "loss_component", "congestion_component", "ghg_component"), 0.0)
    ours = published.assign(price=22.0, node_type="bus", baa="A", **parts)
    write(home, "day_ahead_prices", AUTUMN, ours)
    write(home, "corrected_prices", AUTUMN, ours[:1].assign(original_price=22.0, price=26.0, cause="supplied"))

    page = shown(client(home), "/prices/published")
    assert "Only 24 of the day's 25 intervals" in words(page)
    # The mean is (23 x 20 + 70) / 24. Ours differ by 6, by -48, and 22 times by 2.
    assert "Mean 22.08" in words(page) and "Highest 70.00 $/MWh From 01:00 PST" in words(page)
    assert "0.08 $/MWh The mean of the 24 intervals that both have; 4.08 ignoring signs" in words(page)
    assert trace(figures(page)[0], "Ours")["y"][:2] == [26, 22]
    rows = download(client(home), "/prices/published")
    assert len(rows) == 25 and rows["difference_usd_per_mwh"].tolist()[:3] == [6, 2, -48]
    assert "We have no price of our own" in shown(client(home), "/prices/published?node=A")


def test_a_month_weighs_each_interval_alike_and_leaves_a_gap_for_a_missing_day(home):
    put(home, "prices.csv", pd.concat([prices("2026-06-01", "rtd", 10), prices("2026-06-03", "rtd", 50)[:96]]))
    page = shown(client(home), "/prices/published?period=month")
    assert "Only 384 of the month's 8,640 intervals" in words(page) and "Mean 20.00" in words(page)
    assert trace(figures(page)[0], "Mean")["y"] == [10, None, 50]
    assert len(download(client(home), "/prices/published?period=month")) == 384
    assert "No published prices for 2026-06-02" in shown(client(home), "/prices/published?date=2026-06-02")


@pytest.mark.slow
def test_a_month_of_real_prices_is_that_of_the_downloads(real, reference_data):
    files = (reference_data / "caiso-prices" / "sp15-2022-08").glob("*PRC_INTVL_LMP*")
    rows = pd.concat(map(pd.read_csv, files)).query("LMP_TYPE == 'LMP' and OPR_DT.str.startswith('2022-08')")
    lmp = rows.drop_duplicates("INTERVALSTARTTIME_GMT")["VALUE" if "VALUE" in rows else "MW"]
    page = words(shown(client(real), "/prices/published?date=2022-08-20&period=month"))
    assert f"Mean {lmp.mean():.2f} $/MWh Of 8,928 intervals" in page and f"Highest {lmp.max():,.2f}" in page


@pytest.mark.slow
def test_the_comparison_leads_from_a_baa_to_the_interval_that_differs(home):
    day = "2026-06-16"
    tables = together(forecast(day), models(day, min_mw=0, max_mw=9999))
    tables["published_thresholds"].loc[0, "max_mw"] = 500
    write(home, "compared_intervals", day, _as_stored(flexramp.compare(tables, day)["compared_intervals"]))
    page = shown(client(home), "/compare")
    assert "They differ in 4 of the" in words(page) and "threshold 4 2026-06-16 00:00 up max_mw 9999 500" in words(page)
    address = next(link for link in links(page, "/compare") if "market=fmm&baa=A" in link)
    assert "Jun 16 00:15 PDT differs threshold up max_mw 9999 500 9499" in words(shown(client(home), address))
    assert (download(client(home), address)["outcome"] == "differs").sum() == 4


def _as_stored(rows):
    return rows.astype(object).where(rows.notna(), None)


@pytest.mark.slow
def test_a_valuation_is_its_owners_on_each_day_and_says_when_it_is_stale(home):
    days, battery = (
        ["2026-06-15", "2026-06-16", "2026-06-17", "2026-06-18"],
        {"resource": "B", "node": "N", "baa": "EAST"},
    )
    owners = pd.DataFrame({"sc": ["MINE", "THEIRS"], "effective_date": [days[0], days[3]]})
    put(home, "resources.csv", owners.assign(**battery, **BATTERY))
    peaks = zip(days, (100, 100, 200, 100), strict=True)
    put(home, "prices.csv", pd.concat(prices(day, "ifm", by_hour(20, h3=5, h18=peak)) for day, peak in peaks))
    options = {"discharge_cost": 16}
    store_valuations(home, days[1], days[3], ("B", options), ("B", options | {"strategy": "previous-day"}))
    app = create_app(home)
    viewers = {name: client(home, role, party, app) for name, (role, party) in VIEWERS.items()}

    [listing] = (
        link
        for link in links(shown(viewers["mine"], f"/resources/one?date={days[1]}"), "/studies/values")
        if "resource=B" in link
    )
    _, address = links(shown(viewers["mine"], listing), "/studies/values/one")
    page = shown(viewers["mine"], address)
    # 10 MWh are bought at $5 and sold at $100, then at $200, with $16 of wear: 790 and 1,790.
    assert "Profit $2,580" in words(page) and "Perfect foresight earns $2,580" in words(page)
    assert f"Its best day, {days[2]}" in words(page) and "are stale" not in page
    assert max(trace(figures(shown(viewers["mine"], f"{address}&day={days[1]}"))[-3], "IFM")["y"]) == 100
    assert download(viewers["mine"], address)["profit_usd"].round(2).tolist() == [790, 1790]

    answers = {name: browser.get(f"{address}&format=csv").status_code for name, browser in viewers.items()}
    assert answers == {"public": 303, "mine": 200, "theirs": 404, "east": 403, "regulator": 200, "operator": 200}
    assert viewers["mine"].get(address.replace(f"to={days[2]}", f"to={days[3]}")).status_code == 404

    put(home, "corrected.csv", prices(days[2], "ifm", 1))
    command = f"flexramp value B --date {days[1]} --to {days[2]} --market-run ifm --strategy previous-day"
    assert f"{command} --prices published --discharge-cost 16.0" in words(shown(viewers["mine"], address))
