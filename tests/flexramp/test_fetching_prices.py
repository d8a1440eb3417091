"""Fetching prices, from a stand-in for OASIS that holds requests to its limits."""

from datetime import date, timedelta

import pytest

from flexramp import FlexrampError
from flexramp.fetching.feeds import FEEDS, PRICE_FEEDS, REQUIREMENT_FEEDS
from flexramp.fetching.fetch import fetch
from flexramp.fetching.selection import select
from flexramp.fetching.service import Service
from tests.support import put, rows
from tests.support.unruly_oasis import period

DAY, AUTUMN = date(2026, 6, 17), date(2025, 11, 2)
FEED = {feed.query: feed for feed in PRICE_FEEDS["all"]}
STORED = "select market_run, product, node, count(*) from marts.published_prices group by all order by all"


@pytest.fixture
def service(oasis):
    return Service(oasis.url, pause=0)


def resources_at(home, *nodes):
    lines = [f"G{n},thermal,SC,{node},100" for n, node in enumerate(nodes)]
    put(home, "resources.csv", "\n".join(["resource,resource_type,sc,node,pmax_mw", *lines]))


def test_lmps_come_for_the_resources_nodes_and_aliases_ten_at_a_time(home, oasis, service):
    resources_at(home, *(f"REAL_{n}" for n in range(8)), "REAL &+#", "MINE", "MISSPELT")
    put(home, "aliases.csv", "node,published_node\nMINE,REAL_HUB\nUNUSED,REAL_UNUSED\n")
    chosen = select(home, "lmps")
    lines = fetch(home, service, chosen.feeds, AUTUMN, AUTUMN, nodes=chosen.nodes).lines()
    nodes = sorted([*(f"REAL_{n}" for n in range(8)), "REAL &+#", "REAL_HUB"])
    assert rows(home, STORED) == [
        (run, "energy", node, n) for run, n in (("fmm", 100), ("ifm", 25), ("rtd", 300)) for node in nodes
    ]
    assert [len(query["node"].split(",")) for query in oasis.asked] == [10, 2] * 3
    assert lines[-1].startswith("No LMP has come for MISSPELT. ")


def test_a_new_node_is_fetched_for_dates_that_the_others_have(home, oasis, service):
    feeds = [FEED["PRC_LMP"]]
    fetch(home, service, feeds, DAY, DAY, nodes=["REAL_0"])
    fetch(home, service, feeds, DAY, DAY + timedelta(1), nodes=["REAL_0", "REAL_1"])
    assert [(query["node"], *(end.day for end in period(query))) for query in oasis.asked[1:]] == [
        ("REAL_0", 18, 19),
        ("REAL_1", 17, 19),
    ]
    assert fetch(home, service, feeds, DAY, DAY, nodes=["REAL_1"]).lines() == [
        "PRC_LMP DAM: already fetched 2026-06-17"
    ]


def test_a_date_that_comes_by_the_hour_is_finished_only_with_all_its_hours(home, oasis, service):
    feeds = [FEED["PRC_INTVL_AS"]]
    oasis.script = ["serve", 1002, *[1000] * 46, "serve", "serve"]
    assert len(fetch(home, service, feeds, AUTUMN, AUTUMN).failures) == 1
    for _ in range(2):
        fetch(home, service, feeds, AUTUMN, AUTUMN).check()
    starts = [period(query)[0] for query in oasis.asked]
    assert starts == [starts[0] + timedelta(hours=n) for n in range(25)] * 2
    assert rows(home, STORED) == [("fmm", "spin", "AS_CAISO_EXP", 3 * 4)]
    assert (oasis.asked[0]["anc_type"], oasis.asked[0]["anc_region"]) == ("ALL", "ALL")


def test_of_a_groups_reply_only_the_wanted_nodes_are_kept(home, oasis, service):
    feeds = [FEED["DAM_CAP_PRC_GRP"], FEED["RTD_FLEX_RAMP_NODAL_PRC_GRP"]]
    oasis.script = ["serve", "serve", *[1000] * 23]
    fetch(home, service, feeds, DAY, DAY, nodes=["REAL_0"]).check()
    assert rows(home, STORED) == [("rtd", "fru", "REAL_0", 12), ("ruc", "rcu", "REAL_0", 24)]
    fetch(home, service, feeds[:1], DAY, DAY, nodes=["OTHER", "REAL_0"]).check()
    assert ("ruc", "rcu", "OTHER", 24) in rows(home, STORED)
    assert (
        fetch(home, service, feeds[:1], AUTUMN, AUTUMN, nodes=["OTHER"]).lines()[0]
        == "DAM_CAP_PRC_GRP: did not exist for 2025-11-02"
    )


@pytest.mark.parametrize("refusal", [1001, 1016, 404])
def test_a_service_may_lack_any_prices_but_lmps(home, oasis, service, refusal):
    oasis.script = [refusal] * 2
    fetched = fetch(home, service, [FEED["PRC_INTVL_AS"], FEED["PRC_LMP"]], DAY, DAY, nodes=["REAL_0"])
    assert fetched.lines()[0].startswith("PRC_INTVL_AS RTM: the service does not offer it")
    assert (len(oasis.asked), len(fetched.failures)) == (2, 1)


def test_a_home_with_invented_buses_fetches_no_prices_unless_it_asks_for_them(home):
    all_but_prices = FEEDS["all"] + REQUIREMENT_FEEDS["all"]
    assert select(home, "all").feeds == all_but_prices
    with pytest.raises(FlexrampError, match="there is no node to fetch prices for"):
        select(home, "prices")
    put(home, "buses.csv", "bus,baa\n101,X\n102,X\nTH_NP15_GEN-APND,X\n")
    resources_at(home, "101", "102")
    chosen = select(home, "all")
    assert (chosen.feeds, chosen.nodes) == (all_but_prices, ())
    assert "own network: 101, 102" in chosen.notices[0]
    assert select(home, "prices").nodes == ("101", "102")
    assert select(home, "all", ["A,B"]).nodes == ("A", "B")
    put(home, "aliases.csv", "node,published_node\n101,REAL_HUB\n")
    resources_at(home, "101", "102", "TH_NP15_GEN-APND")
    assert select(home, "day-ahead").nodes == ("REAL_HUB", "TH_NP15_GEN-APND")


@pytest.mark.slow
def test_a_node_or_an_hour_that_a_reply_leaves_out_is_asked_for_again(home, oasis, service):
    for _ in range(3):
        fetch(home, service, [FEED["PRC_LMP"]], DAY, DAY, nodes=["ABSENT", "REAL_0"])
    assert [query["node"] for query in oasis.asked] == ["ABSENT,REAL_0", "ABSENT"]  # Then OASIS says "no data".

    oasis.asked, oasis.script = [], [1000, "the hour before", *[1000] * 46]
    for _ in range(3):
        fetch(home, service, [FEED["PRC_INTVL_AS"]], DAY, DAY)
    assert len(oasis.asked) == 2 * 24
