"""The names that OASIS's GroupZip takes, and what each gives of the public reports."""

from dataclasses import dataclass

from flexramp.tables.reports import REPORTS
from flexramp.tables.reports.report import Report

RAMP_GROUP_VERSION = 14
RAMP_MARKETS = ("RTPD", "RTD")
# CAISO's name for each, between the market and _GRP. Their real columns are not known, so the files have ours.
_RAMP_GROUPS = {
    "FLEX_RAMP_FCST": "SLD_FLEX_RAMP_FCST",
    "FLEX_RAMP_REQ_INP_HSG": "ENE_UNCERTAINTY_HIST",
    "FLEX_RAMP_REQ_INP_POLYNOMIALS": "ENE_UNCERTAINTY_POLY",
    "FLEX_RAMP_REQ_THRESH": "ENE_UNCERTAINTY_THRESHOLD",
    "FLEX_RAMP_TEST_RESULT_GROUP": "ENE_FLEX_RAMP_GRP",
    "FLEX_RAMP_NODAL_PRC": "PRC_FLEX_RAMP_NODE",
    "FLEX_RAMP_CNSTR_SHDW_PRC": "PRC_CAP_CNSTR",
}


@dataclass(frozen=True)
class Group:
    name: str  # OASIS's `groupid`.
    report: Report
    version: int
    market: str = ""  # If it gives only the rows of one `mkt_type`.
    by_the_hour: bool = False  # A request covers an hour at most.


_ALL = (
    *(Group(report.group, report, report.version) for report in REPORTS.values() if report.group),
    *(
        Group(f"{market}_{name}_GRP", REPORTS[query], RAMP_GROUP_VERSION, market, query == "PRC_FLEX_RAMP_NODE")
        for name, query in _RAMP_GROUPS.items()
        for market in RAMP_MARKETS
    ),
)
GROUPS = {group.name: group for group in _ALL if group.report.audience == "public"}


def whole(report: Report) -> Group:
    """A report that is asked for by its own name is a group of all its rows."""
    return Group(report.query, report, report.version)
