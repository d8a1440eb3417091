"""What a scheduling coordinator may read about its own resources: CMRI's reports."""

from flexramp.tables.columns import RESOURCE, flag, mw, number, price, text
from flexramp.tables.reports.labels import CAPACITY_PRODUCT, CAPACITY_PRODUCTS, NODE
from flexramp.tables.reports.report import DATA_VERSION, OPR_DT, READER, START, report
from flexramp.tables.schema import Rule

DEFAULT_BIDS = report(
    "CMRI_DEFAULT_BIDS",
    "Default availability bids",
    "coordinator",
    (READER, RESOURCE, CAPACITY_PRODUCT),
    OPR_DT.but(description="The trade date"),
    mw("default_bid_mw", "The curve's one segment", 0),
    price("default_bid_price", "Its price"),
    requirements=("DAME-BRQ-10680",),
    market="DAM",
)

BIDS = report(
    "CMRI_CAP_BIDS",
    "Clean and mitigated capacity bids",
    "coordinator",
    (START, READER, RESOURCE, CAPACITY_PRODUCT),
    mw("bid_mw", "The clean quantity", 0),
    price("clean_price", "After validation"),
    price("final_price", "After mitigation, as the IFM or RUC had it"),
    flag("mitigated", "Whether a mitigation pass lowered it"),
    rules=(Rule("mitigation only lowers a bid", "final_price <= clean_price"),),
    requirements=("DAME-BRQ-10700",),
    minutes=(60,),
    market="DAM",
)

AWARDS = report(
    "CMRI_AWARDS",
    "Capacity and flexible ramp awards, with their prices",
    "coordinator",
    (
        START,
        READER,
        RESOURCE,
        text("mkt_type", "The run; RTPD is the FMM", choices=("IFM", "RUC", "RTPD", "RTD")),
        text("product", "The product", choices=(*CAPACITY_PRODUCTS, "FRU", "FRD")),
        DATA_VERSION,
    ),
    mw("award_mw", "Awarded on the resource's bid", 0),
    mw("proxy_mw", "RCU awarded on an export's proxy bid, which is unpaid", 0),
    mw("cleared_mw", "The two together", 0),
    price("price", "The resource's marginal price"),
    price("capacity_price", "Its part from the BAA's requirement; empty for RCU and RCD", nullable=True),
    price("congestion_price", "Its part from congestion at the node, likewise", nullable=True),
    price("loss_price", "Its part from losses, likewise", nullable=True),
    price("resource_price", "Its part that the node's price lacks, such as a gas nomogram's; likewise", nullable=True),
    rules=(
        Rule("only RCU has a proxy award", "proxy_mw = 0 or product = 'RCU'"),
        Rule("the parts add up", "abs(capacity_price + congestion_price + loss_price + resource_price - price) < 1e-5"),
    ),
    requirements=("FRPDY-BRQ099", "FRPDY-BRQ111C", "FRPDY-BRQ138B", "DAME-BRQ-10720", "DAME-BRQ-10740"),
    minutes=(5, 15, 60),
)

RELIABILITY_SCHEDULES = report(
    "CMRI_REN",
    "Reliability energy schedules",
    "coordinator",
    (START, READER, RESOURCE),
    mw("ren_mw", "RUC's schedule of a physical supply resource or an intertie; negative for consumption"),
    requirements=("DAME-BRQ-10730",),
    minutes=(60,),
    market="RUC",
)

OVERLAPS = report(
    "CMRI_RA_OVERLAP",
    "Awards that overlap resource adequacy capacity, for the resource's coordinator and its LSEs'",
    "coordinator",
    (START, READER, RESOURCE, CAPACITY_PRODUCT),
    mw("overlap_mw", "The part of the award within resource adequacy capacity", 0),
    number("opportunity_cost_usd", "Lost over the 15 minutes; empty for RCU and RCD", "$", -1e9, nullable=True),
    requirements=("DAME-BRQ-10780",),
    minutes=(15,),
)

MOVEMENT = report(
    "CMRI_MOVEMENT",
    "Forecasted movement of day-ahead, base and virtual schedules",
    "coordinator",
    (
        START,
        READER,
        text("schedule_type", "Which schedule moves", choices=("DAY_AHEAD", "BASE", "VIRTUAL")),
        NODE,
        RESOURCE.but(description="Empty text for virtual awards, which are netted by node"),
    ),
    mw("movement_mw", "The change in net supply from the hour before"),
    requirements=("DAME-BRQ-10800", "DAME-BRQ-10810"),
    minutes=(60,),
)

REPORTS = (DEFAULT_BIDS, BIDS, AWARDS, RELIABILITY_SCHEDULES, OVERLAPS, MOVEMENT)
