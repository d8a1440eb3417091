"""Each BAA's imbalance reserve requirements and its awards of reserve and reliability capacity, for D+1 to D+3."""

from dataclasses import replace

from flexramp.tables.columns import mw, text
from flexramp.tables.reports.capacity import ZONE_SURPLUS
from flexramp.tables.reports.report import BAA_GRP_ID, START, Report, report


def _totals(market: str, title: str, days_ahead: int, *requirements: str) -> Report:
    return report(
        f"{market}_CAP_REQ_AWRD",
        title,
        "public",
        (START, BAA_GRP_ID, text("product_type", "The product", choices=("IRU", "IRD", "RCU", "RCD"))),
        mw("req_mw", "The requirement after the diversity benefit; empty for RCU and RCD", nullable=True),
        mw("agg_awd_mw", "Awards, with proxy RCU; empty where no market has run", nullable=True),
        mw("surplus_mw", "The part of the requirement that was not bought, likewise", nullable=True),
        text("apnode", "The BAA's imbalance demand hub; empty for RCU and RCD", nullable=True),
        requirements=requirements,
        group=f"{market}_CAP_REQ_AWRD_GRP",
        minutes=(60,),
        caiso_layout=True,
        market=market,
        days_ahead=days_ahead,
    )


def _zone_surplus(market: str, days_ahead: int) -> Report:
    """ENE_IR_SURPLUS, for an advisory run."""
    query, title = (
        f"{market}_{ZONE_SURPLUS.query}",
        f"Advisory imbalance reserve surplus by zone for D+{days_ahead + 1}",
    )
    table = replace(
        ZONE_SURPLUS.table, name=f"report_{query.lower()}", description=f"{title}: the public report {query}."
    )
    return Report(
        query, title, "public", table, ("DAME-BRQ-10260A",), minutes=(60,), market=market, days_ahead=days_ahead
    )


REPORTS = (
    _totals("DAM", "Day-ahead capacity requirements and awards", 0, "DAME-BRQ-10240", "DAME-BRQ-10260"),
    _totals("2DA", "Advisory imbalance reserve requirements and awards for D+2", 1, "DAME-BRQ-10260"),
    _totals("3DA", "Advisory imbalance reserve requirements and awards for D+3", 2, "DAME-BRQ-10260"),
    _zone_surplus("2DA", 1),
    _zone_surplus("3DA", 2),
)
