"""Resources, findings, files and reconciliation, on two coordinators' bills that are worked out by hand."""

import gzip
import io
import re
import shutil
from datetime import date

import pandas as pd
import pyarrow as pa
import pytest

from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.tables.findings import HISTORY_FINDINGS, MARKET_NAME_FINDINGS
from portal.app import create_app
from portal.pages import reconciliation
from tests.support import put
from tests.support.pages import download, figures, links, shown, trace, words
from tests.support.participant import DAY, prices
from tests.support.portal import client
from tests.support.rivals import NEXT_DAY, VIEWERS, rivals_home

pytestmark = pytest.mark.slow

HEADER = "Code,Resource,Interval,Amount"
RIGHT = [f"6011,PLANT,{DAY} 10:00,-1800", f"6011,SOLD,{DAY} 10:00,-150"]


@pytest.fixture(scope="module")
def rivals(tmp_path_factory):
    home, day = rivals_home(tmp_path_factory.mktemp("rivals") / "home"), date.fromisoformat(DAY)
    spike = {"trade_date": day, "table_name": "forecasts", "subject": "WEST", "series": "dam demand_mw"}
    spike |= {"finding": "spike", "detail": "9,000,000 MW", "severity": "impossible", "action": "left_out"}
    slip = spike | {"subject": "RIVAI", "series": None, "finding": "unknown_name", "detail": "did you mean 'RIVAL'?"}
    with Store(home).batch() as batch:
        batch.write(MARKET_NAME_FINDINGS, day, pa.Table.from_pylist([slip], MARKET_NAME_FINDINGS.arrow))
        batch.write(HISTORY_FINDINGS, day, pa.Table.from_pylist([spike], HISTORY_FINDINGS.arrow))
    return home


@pytest.fixture(scope="module")
def viewers(rivals):
    app = create_app(rivals)
    return {name: client(rivals, role, party, app) for name, (role, party) in VIEWERS.items()}


def send(browser, *lines, name="bill.csv", content=None, address="/reconcile", **fields):
    token = re.search(r'name="csrf_token" value="([^"]+)"', browser.get("/login").text)[1]
    content = "\n".join([HEADER, *lines]).encode() if content is None else content
    return browser.post(address, data={"csrf_token": token} | fields, files={"statement": (name, content)})


def test_a_resource_shows_its_revenue_by_product_and_its_schedule(viewers):
    address = f"/resources/one?date={DAY}&resource=PLANT"
    page = shown(viewers["mine"], address)
    # 60 MWh at $30, and 10 MW of spin at $2. Thirty such days over 100,000 kW are $0.546.
    assert f"Revenue of {DAY} $1,820.00" in words(page) and "For its size 0.55 $/kW-month" in words(page)
    assert "Energy 1,800.00 60.000 30.00" in words(page) and "Spinning reserve 20.00 10.000 2.00" in words(page)
    assert trace(figures(page)[0], "IFM")["x"] == [f"{DAY} 10:00", f"{DAY} 11:00"]
    assert max(trace(figures(page)[0], "Meter")["y"]) == 60
    assert trace(figures(shown(viewers["mine"], f"{address}&product=spin"))[0], "IFM")["y"] == [10, 10]
    assert download(viewers["mine"], f"{address}&table=revenue&period=month")["revenue_usd"].tolist() == [1980, 20]
    assert len(download(viewers["mine"], address)) == 1 + 4 + 12 + 1


def test_a_month_names_the_days_that_it_counts(viewers):
    page = shown(viewers["mine"], f"/resources/one?date={DAY}&resource=PLANT&period=month")
    assert f"only these days are settled and counted: {DAY} to {NEXT_DAY}" in words(page)
    assert trace(figures(page)[-1], "Revenue")["y"] == [1820, 180]
    next_day = next(link for link in links(page.partition("<main")[2], "/resources/one") if NEXT_DAY in link)
    assert trace(figures(shown(viewers["mine"], next_day))[0], "IFM")["y"] == [10, 10]


@pytest.mark.parametrize(
    ("viewer", "listed"),
    [
        # SOLD earns 5 x 30, and 1 MWh over its dispatch at $48, for MINE; then 7 x 18 for THEIRS.
        ("mine", [("PLANT", 2000), ("SOLD", 198)]),
        ("theirs", [("RIVAL", 2425.5), ("SOLD", 126)]),
        ("regulator", [("RIVAL", 2425.5), ("PLANT", 2000), ("SOLD", 198), ("SOLD", 126)]),
    ],
)
def test_a_resource_that_changes_hands_earns_each_owner_its_own_days(viewers, viewer, listed):
    rows = download(viewers[viewer], f"/resources?date={DAY}&period=month")
    assert list(zip(rows["resource"], rows["revenue_usd"], strict=True)) == listed


def test_a_former_owner_keeps_its_revenue_and_loses_the_schedule(viewers):
    address = f"/resources/one?date={NEXT_DAY}&resource=SOLD"
    assert viewers["mine"].get(address).status_code == 404
    page = shown(viewers["mine"], f"{address}&period=month")
    assert "$198.00" in words(page) and "THEIRS" not in page
    assert [figure["data"][0]["y"] for figure in figures(page)] == [[198]]
    assert download(viewers["mine"], f"{address}&period=month").empty
    assert download(viewers["theirs"], address)["award_mw"].tolist() == [7]


def test_a_baa_sees_its_resources_schedules_and_no_money(viewers):
    listed = download(viewers["east"], f"/resources?date={DAY}")
    assert listed["resource"].tolist() == ["PLANT", "SOLD"] and "revenue_usd" not in listed
    address = f"/resources/one?date={DAY}&resource=PLANT&period=month"
    page = shown(viewers["east"], address)
    assert trace(figures(page)[0], "IFM")["y"] == [60, 60] and "$" not in words(page)
    assert download(viewers["east"], f"{address}&table=revenue").empty


@pytest.mark.parametrize("viewer", ["mine", "east"])
def test_anothers_resource_looks_like_none(viewers, viewer):
    for more in ("", "&format=csv", "&period=month&format=csv&table=revenue"):
        assert viewers[viewer].get(f"/resources/one?date={DAY}&resource=RIVAL{more}").status_code == 404


def test_a_coordinator_with_no_resources_is_told_of_nobody_elses(rivals):
    browser = client(rivals, "coordinator", "NEWCOMER")
    for path in ("/resources", "/resources/one"):
        page = shown(browser, f"{path}?date={DAY}")
        assert "No resources of yours" in page and not re.search("PLANT|RIVAL|MINE|THEIRS", page)


@pytest.mark.parametrize(
    ("viewer", "subjects"),
    [
        ("public", {"WEST"}),
        ("mine", {"WEST", "SOLD"}),
        ("east", {"WEST", "SOLD"}),
        ("theirs", {"WEST", "RIVAL"}),
        ("regulator", {"WEST", "SOLD", "RIVAL", "RIVAI"}),
        ("operator", {"WEST", "SOLD", "RIVAL", "RIVAI"}),
    ],
)
def test_findings_in_forecasts_are_public_and_the_rest_are_their_owners(viewers, viewer, subjects):
    for scope in ("behind", "day"):
        address = f"/inputs/findings?date={DAY}&scope={scope}"
        assert set(download(viewers[viewer], address)["subject"]) == subjects
        assert set(re.findall("WEST|SOLD|RIVA[LI]", shown(viewers[viewer], address))) == subjects
    asked = set(download(viewers[viewer], f"{address}&subject=RIVAL")["subject"])
    assert asked == ({"RIVAL"} if "RIVAL" in subjects else subjects)


def test_a_true_up_payment_tells_nothing_else_of_the_resource_that_it_names(rivals, tmp_path):
    home, day = Home.open(shutil.copytree(rivals.path, tmp_path / "home")), date.fromisoformat(DAY)
    store, payment = Store(home), {"charge": "ra_true_up_payment", "charge_code": 90302, "product": "ra_true_up"}
    with store.batch() as batch:
        for table, changes in ((TABLES["settlement_lines"], payment), (TABLES["revenue"], {"product": "true_up"})):
            rows = store.read(table, day).to_pylist()
            rows.append(next(row for row in rows if row["resource"] == "RIVAL") | changes | {"sc": "MINE"})
            batch.write(table, day, pa.Table.from_pylist(rows, table.arrow))
    payee, owner = (client(home, "coordinator", name) for name in ("MINE", "THEIRS"))
    resource = f"/resources/one?date={DAY}&resource=RIVAL"
    for address in (resource, f"/resources?date={DAY}", f"/statements?date={DAY}"):
        assert ["Suspect: RIVAL" in shown(browser, address) for browser in (payee, owner)] == [False, True]
    earned = download(payee, f"{resource}&table=revenue")
    assert earned["product"].tolist() == ["true_up"] and earned["usd_per_kw_month"].isna().all()
    assert figures(shown(payee, resource)) == []


def test_a_date_that_was_never_checked_does_not_pass_for_a_clean_one(viewers):
    assert "have not been checked" in shown(viewers["operator"], "/inputs/findings?date=2026-06-01")
    assert "No findings" in shown(viewers["operator"], f"/inputs/findings?date={NEXT_DAY}")


def test_the_names_of_files_are_for_operators_and_regulators(viewers):
    answers = {name: browser.get("/inputs/files?format=csv").status_code for name, browser in viewers.items()}
    assert answers == {"public": 303, "mine": 403, "theirs": 403, "east": 403, "regulator": 200, "operator": 200}
    assert download(viewers["operator"], "/inputs/files")["file"].tolist()[0] == "later_prices.csv"
    meters = download(viewers["regulator"], "/inputs/files?table=meter_readings")
    assert meters[["file", "rows", "first_date"]].to_numpy().tolist() == [["merger with RIVAL.csv", 3 * 288, DAY]]


def test_a_right_statement_agrees_and_a_wrong_line_leads_to_our_working(viewers):
    assert "No difference of a cent or more in 2 lines." in send(viewers["mine"], *RIGHT).text
    wrong = [f"6011,PLANT,{DAY} 10:00,-1830", RIGHT[1]]
    page = send(viewers["mine"], *wrong).text
    assert "-1,830.00 -1,800.00 -30.00 ours is 60.0 MWh at $30.0; the file's needs 61.0 MWh, or $30.5" in words(page)
    [working] = links(page, "/statements/charge")
    assert "1,800.00" in shown(viewers["mine"], working)
    assert "No difference of more than $30.00" in send(viewers["mine"], *wrong, tolerance="30").text
    saved = pd.read_csv(io.StringIO(send(viewers["mine"], *wrong, address="/reconcile?format=csv").text))
    assert saved[["resource", "difference_usd"]].to_numpy().tolist() == [["PLANT", -30]]


def test_naming_anothers_resource_in_a_statement_tells_nothing_of_it(viewers):
    lines = [f"{code},RIVAL,{DAY} {at},-1" for code, at in ((6011, "10:00"), (6630, "00:00"))]
    for address in ("/reconcile", "/reconcile?format=csv"):
        known, unknown = (
            send(viewers["mine"], *RIGHT, *(x.replace("RIVAL", name) for x in lines), address=address, codes="every")
            for name in ("RIVAL", "RIVAM")
        )
        assert known.status_code == 200 and known.text.replace("RIVAL", "RIVAM") == unknown.text
    named = f"{HEADER},SC\n{lines[0]},THEIRS".encode()
    assert "Left out: 1 line of other coordinators" in send(viewers["mine"], content=named).text
    for viewer in ("theirs", "regulator", "operator"):
        assert "ours is 77.0 MWh at $31.5" in send(viewers[viewer], lines[0]).text
    assert send(viewers["mine"], lines[0], sc="THEIRS").status_code == 404
    assert [send(viewers[name], lines[0]).status_code for name in ("east", "public")] == [403, 303]


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        ({"content": b""}, "it has no header"),
        ({"content": b"PAR1...."}, "takes no Parquet"),
        ({"content": gzip.compress(b" " * 2**21)}, "expands to more than 1 MB"),
        ({"content": f"{HEADER}\n6011,PLANT,{DAY} 10:00,lots".encode(), "name": "<b>.csv"}, "&lt;b&gt;.csv"),
        ({"content": f"{HEADER}\n{RIGHT[0]}\n6011,PLANT,2026-07-18 10:00,1".encode()}, "send at most 31 days"),
        ({"content": f"{HEADER}\n6011,PLANT,2026-06-19 10:00,1".encode()}, "2026-06-19 is not settled"),
        ({"tolerance": "-1"}, "is not an amount of zero or more"),
    ],
)
def test_a_statement_that_cannot_be_used_gets_its_cause_and_the_form_again(viewers, monkeypatch, options, fault):
    monkeypatch.setattr(reconciliation, "MOST_BYTES", 2**20)
    reply = send(viewers["mine"], *RIGHT, **options)
    assert reply.status_code == 422 and fault in reply.text and 'type="file"' in reply.text


def test_the_forms_choices_settle_what_a_file_leaves_open(viewers):
    content = b"Code;Resource;Interval;Amount\n6011;PLANT;17/06/2026 10:00;-1.800\n6011;SOLD;17/06/2026 10:00;-150"
    unchosen = dict.fromkeys(("dates", "decimal", "hours"), "")
    assert "No difference" in send(viewers["mine"], content=content, **unchosen | {"decimal": "comma"}).text
    assert "1,798.20" in send(viewers["mine"], content=content, **unchosen | {"decimal": "point"}).text


def test_revenue_and_a_reconciliation_say_when_a_price_has_changed(rivals, viewers, tmp_path):
    home = Home.open(shutil.copytree(rivals.path, tmp_path / "home"))
    put(home, "corrected.csv", prices("N", ifm=33))
    for browser, is_stale in ((viewers["mine"], False), (client(home, "coordinator", "MINE"), True)):
        pages = [shown(browser, f"{path}?date={DAY}") for path in ("/resources", "/resources/one")]
        assert ["are stale" in page for page in (*pages, send(browser, *RIGHT).text)] == [is_stale] * 3


@pytest.mark.parametrize(
    ("path", "command"),
    [
        ("/resources", "flexramp ingest resources.csv"),
        ("/studies/values", "flexramp value RESOURCE"),
        ("/reconcile", "flexramp run settle"),
        ("/prices/published", "flexramp ingest FOLDER"),
        ("/compare", "flexramp compare --date"),
        ("/inputs/findings", "flexramp run requirements"),
        ("/inputs/files", "flexramp ingest FOLDER"),
    ],
)
def test_in_an_empty_home_each_page_is_in_the_menu_and_says_what_to_run(home, path, command):
    page = shown(client(home, "operator"), path)
    assert command in words(page) and links(page.partition("<main")[0], path)
