"""The demo day's coordinators' reports against the marts that they come from."""

from tests.support import dame, proves
from tests.support.reports import OWNED


@proves(*dame(10680))
def test_default_bids(same):
    same(
        "CMRI_DEFAULT_BIDS",
        "coordinator",
        "sc, resource, lower(product), default_bid_mw, default_bid_price",
        f"sc, resource, product, default_bid_mw, default_bid_price from marts.certified_capacities {OWNED} where eligible",
    )
