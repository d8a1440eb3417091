"""Nodal prices of energy, imbalance reserve and reliability capacity."""

from flexramp.tables.columns import price, text
from flexramp.tables.reports.layouts import oasis_csv, oasis_xml
from flexramp.tables.reports.report import DATA_VERSION, START, Report, report
from flexramp.tables.schema import Rule

_NODE = text("node", "A node of marts.prices")


def _lmps(query: str, title: str, version: int, market: str, minutes: int, value: str) -> Report:
    """`value` heads the price. OPR_INTERVAL follows it, except in the hourly report."""
    middle = f"NODE_ID_XML NODE_ID NODE MARKET_RUN_ID LMP_TYPE XML_DATA_ITEM PNODE_RESMRID GRP_TYPE POS {value}"
    middle = f"OPR_INTERVAL {middle}" if minutes == 60 else f"{middle} OPR_INTERVAL"
    kinds = ("LMP", "MCC", "MCE", "MCL", "MGHG")
    return report(
        query,
        title,
        "public",
        (
            _NODE,
            text("lmp_type", "The LMP, or its congestion, energy, loss or GHG part", choices=kinds),
            START,
            DATA_VERSION,
        ),
        text("market_run_id", "OASIS's name for the market run", choices=(market,)),
        text("xml_data_item", "OASIS's name for the price"),
        text("grp_type", "ALL_APNODES for an aggregate of buses", choices=("ALL", "ALL_APNODES")),
        price("price", "The price"),
        requirements=() if market in {"DAM", "HASP"} else ("FRPDY-BRQ098",),
        version=version,
        minutes=(minutes,),
        caiso_layout=True,
        market=market,
        layout=oasis_csv(
            f"INTERVALSTARTTIME_GMT INTERVALENDTIME_GMT OPR_DT OPR_HR {middle} GROUP",
            series="node, lmp_type",
            POS="(grp_type = 'ALL')::integer",
            **dict.fromkeys(("NODE_ID_XML", "NODE_ID", "PNODE_RESMRID"), "node") | {value: "price"},
        ),
        xml_layout=oasis_xml("price", resource="node"),
    )


LMPS = (
    _lmps("PRC_LMP", "Day-ahead locational marginal prices", 12, "DAM", 60, "MW"),
    _lmps("PRC_HASP_LMP", "HASP's advisory locational marginal prices", 3, "HASP", 15, "MW"),
    _lmps("PRC_RTPD_LMP", "FMM locational marginal prices", 3, "RTPD", 15, "PRC"),
    _lmps("PRC_INTVL_LMP", "RTD locational marginal prices", 3, "RTM", 5, "VALUE"),
)

CAPACITY_PRICES = report(
    "PRC_CAP",
    "Imbalance reserve and reliability capacity prices",
    "public",
    (START, _NODE, text("product", "The product", choices=("IRU", "IRD", "RCU", "RCD")), DATA_VERSION),
    price("marginal_clearing_price", "The nodal price"),
    # These two are empty for RCU and RCD in what an earlier release published.
    price("capacity_price", "Its part from the BAA's requirement, or for RCU and RCD its balance", nullable=True),
    price("congestion_price", "Its part from congestion, with any correction", nullable=True),
    price("loss_price", "Its part from losses; empty for IRU and IRD", nullable=True),
    rules=(
        Rule(
            "the parts add up",
            "abs(capacity_price + congestion_price + coalesce(loss_price, 0) - marginal_clearing_price) < 1e-5",
        ),
    ),
    requirements=("DAME-BRQ-10160", "DAME-BRQ-10160A"),
    group="DAM_CAP_PRC_GRP",
    minutes=(60,),
    caiso_layout=True,
    market="DAM",
)

REPORTS = (
    *LMPS,
    CAPACITY_PRICES,
)
