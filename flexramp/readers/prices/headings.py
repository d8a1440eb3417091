"""Which column of a price file holds what.

A file is long, with one value in a row and a data item that says what it is, as in OASIS's LMP reports. Or it is wide,
with a column for each component or each product, as in gridstatus's frames and our own layout.
"""

from dataclasses import dataclass

from flexramp.readers.prices import labels
from flexramp.readers.sheets.sheet import heading_among
from flexramp.readers.timing import roles

# Where a header has two spellings of a column, the earlier counts.
_STARTS = (
    *("intervalstarttime_gmt", "interval_start_gmt", "interval_start_utc"),
    *("interval_start", "interval_start_local", "interval_start_time", "time"),
)
_ENDS = (
    *("intervalendtime_gmt", "interval_end_gmt", "interval_end_utc"),
    *("interval_end", "interval_end_local", "interval_end_time"),
)
_NODES = (
    *("node", "node_id", "node_id_xml", "node_name", "pnode", "pnode_id", "pnode_name", "apnode", "apnode_id"),
    *("location", "anc_region", "region"),
)
_MARKETS = ("market_run", "market_run_id", "mkt_type", "market_type", "market")
_PRODUCTS = ("product", "product_type", "anc_type", "commodity_type", "ramp_type", "flex_ramp_type", "frp_type")
_ITEMS = ("lmp_type", "price_type", "prc_type", "component", "xml_data_item", "data_item")
_VALUES = ("mw", "prc", "value", "price")


@dataclass(frozen=True)
class Headings:
    times: tuple[str, ...]  # All the columns that bear on when an interval starts.
    start: str | None
    end: str | None
    node: str
    market: str | None
    product: str | None
    item: str | None  # Only in a long file.
    prices: tuple[str, ...]

    @property
    def used(self) -> list[str]:
        named = (*self.times, self.end, self.node, self.market, self.product, self.item, *self.prices)
        return [heading for heading in dict.fromkeys(named) if heading]

    @property
    def has_plain_starts(self) -> bool:
        return self.times == (self.start,)


def of(header: list[str]) -> Headings | None:
    """None unless the header gives a time, a node, a price, and some sign of the product."""
    node = heading_among(header, *_NODES)
    if not node or {"component", "baa"} <= set(header):  # The regulator's report splits congestion by BAA.
        return None
    start, end = heading_among(header, *_STARTS), heading_among(header, *_ENDS)
    if start == "time" and roles.give_an_interval(header):
        start = None
    times = _times(header, start, end)
    product, item, value = (
        heading_among(header, *_PRODUCTS),
        heading_among(header, *_ITEMS),
        heading_among(header, *_VALUES),
    )
    if item and value:
        prices: tuple[str, ...] = (value,)
    else:
        meanings = {heading: meaning for heading in header if (meaning := labels.meaning(heading))}
        if not (product or any(meaning.product for meaning in meanings.values())):
            return None
        # Without a price, a column called Capacity or Energy is more likely a quantity.
        item, prices = None, tuple(meanings) if any(m.part == "price" or m.product for m in meanings.values()) else ()
    if not (times and prices):
        return None
    return Headings(times, start, end, node, heading_among(header, *_MARKETS), product, item, prices)


def _times(header: list[str], start: str | None, end: str | None) -> tuple[str, ...]:
    """No date, hour or zone can change what a start in GMT means, so OASIS's large files are spared those checks."""
    if start and roles.zone(start):
        others = [] if end else roles.having(header, "end", "length")
    elif start or roles.give_an_interval(header):
        others = [
            heading
            for heading in roles.having(header, "start", "date", "end") + roles.of_time(header)
            if heading != start
        ]
    else:
        return ()
    return tuple(dict.fromkeys([*([start] if start else []), *([] if start and set(others) <= {end} else others)]))
