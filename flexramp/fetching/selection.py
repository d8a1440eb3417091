"""Which reports a fetch asks for, and at which nodes."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from flexramp.fetching.feeds import FEEDS, PRICE_FEEDS, RAMP_FORECAST_FEEDS, REQUIREMENT_FEEDS, Feed
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.network import BUSES, INTERTIES
from flexramp.tables.published import NODE_ALIASES
from flexramp.tables.resources import RESOURCES
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import some

REPORTS = {
    **{name: (*FEEDS[name], *REQUIREMENT_FEEDS[name], *PRICE_FEEDS[name]) for name in FEEDS},
    "forecasts": (*FEEDS["all"], *RAMP_FORECAST_FEEDS),
    "requirements": REQUIREMENT_FEEDS["all"],
    "prices": PRICE_FEEDS["all"],
    "lmps": tuple(feed for feed in PRICE_FEEDS["all"] if feed.takes_nodes),
}
_NAMED_LIKE_CAISOS = r".+(-APND|_[1-7]_[NB]\d+|NODE\d*)"  # As TH_NP15_GEN-APND, STANDFD2_1_N011 and CAS_PP_GNODE7.


@dataclass(frozen=True)
class Selection:
    feeds: tuple[Feed, ...]
    nodes: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()


def select(home: Home, reports: str, named: Collection[str] = ()) -> Selection:
    """`named` nodes take the place of the resources'. With no node at all, no prices are asked for."""
    if reports not in REPORTS:
        raise FlexrampError(f"reports must be one of {', '.join(REPORTS)}")
    feeds = REPORTS[reports]
    others = tuple(feed for feed in feeds if feed not in PRICE_FEEDS["all"])
    if others == feeds:
        if named:
            raise FlexrampError(f"{reports} have no nodes; leave out --node, or ask for prices")
        return Selection(feeds)
    store, notices = Store(home), []
    nodes = {node.strip() for each in named for node in each.split(",")} - {""} or _of_resources(store)
    aliases = {row["published_node"] for row in store.read(NODE_ALIASES).to_pylist() if row["node"] in nodes}
    if others and not named and (modelled := _only_in_the_model(store, nodes)):
        nodes -= modelled
        if unpriced := modelled - set(store.read(NODE_ALIASES)["node"].to_pylist()):
            notices.append(
                f"No prices were asked for at nodes of the home's own network: {some(sorted(unpriced), 3)}. "
                "Give them node_aliases, or use --reports prices if OASIS knows them."
            )
    nodes |= aliases
    if unusable := {node for node in nodes if "," in node or node.upper() == "ALL"}:
        notices.append(f"These cannot be named in a request, so were left out: {some(map(repr, sorted(unusable)))}")
    nodes -= unusable
    if not nodes and not others:
        raise FlexrampError("there is no node to fetch prices for; ingest your resources first, or use --node")
    return Selection(feeds if nodes else others, tuple(sorted(nodes)), tuple(notices))


def _of_resources(store: Store) -> set[str]:
    return {row["intertie"] or row["node"] for row in store.read(RESOURCES).select(["intertie", "node"]).to_pylist()}


def _only_in_the_model(store: Store, nodes: set[str]) -> set[str]:
    """A network's buses are mostly invented, and a fetch of its forecasts should not wait on their prices."""
    buses = store.read(BUSES)
    own = {*buses["bus"].to_pylist(), *store.read(INTERTIES)["intertie"].to_pylist()}
    own |= {f"{baa}_LAP" for baa in buses["baa"].to_pylist()}
    return {node for node in nodes & own if not re.fullmatch(_NAMED_LIKE_CAISOS, node)}
