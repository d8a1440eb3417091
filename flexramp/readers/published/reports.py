"""Which published report a name stands for: a file's, an archive's, or that in an XML header."""

import re
from typing import NamedTuple

from flexramp.readers.sheets.sheet import column_name
from flexramp.tables import published_requirements as tables
from flexramp.tables.schema import Table

# CAISO's groups and queries, our own extracts, and the tables' names.
_NAMES = {
    tables.PUBLISHED_FORECASTS: "flex_ramp_fcst|sld_adv_fcst|ene_ir_fcst",
    tables.PUBLISHED_HISTOGRAMS: "flex_ramp_req_inp_hsg|ene_uncertainty_hist",
    tables.PUBLISHED_POLYNOMIALS: "flex_ramp_req_inp_polynomials?|ene_uncertainty_poly",
    tables.PUBLISHED_THRESHOLDS: "flex_ramp_req_thresh|ene_uncertainty_threshold",
    tables.PUBLISHED_REQUIREMENTS: "cap_req_awrd|prc_flex_ramp(?!_node)",
    tables.PUBLISHED_CURVES: "ene_flex_ramp_dc|ene_ir_dc",
    tables.PUBLISHED_TESTS: "ene_flex_ramp_reqt|ene_eim_flex_ramp_input",
    tables.PUBLISHED_PASS_GROUPS: "flex_ramp_test_result_group|ene_flex_ramp_grp",
}
_MARKETS = {"rtd": "rtd", "rtpd": "fmm", "fmm": "fmm", "dam": "dam", "2da": "dam", "3da": "dam", "ir": "dam"}
_DAYS_AHEAD = {"2da": 2, "3da": 3}


class Named(NamedTuple):
    """What a name says of a file's rows."""

    table: Table | None = None
    market: str | None = None
    days_ahead: int = 1
    words: str = ""  # The name itself, in lower case.
    last_resort: str | None = None  # The market in an XML header, which OASIS does not always get right.

    def or_in(self, market: str) -> "Named":
        return self._replace(last_resort=_MARKETS.get(market.lower()))


def named(*names: str | None) -> Named:
    """By the first of `names` that is a report's. Of a path, only the member's name and then the archive's count."""
    for name in (part for given in names if given for part in _parts(given)):
        for table, pattern in _NAMES.items():
            if re.search(f"(?:^|_)(?:{pattern}|{table.name})(?:_|$)", name):
                return _with_its_market(table, name)
    return Named()


def is_of_another_report(path: str) -> bool:
    """Whether it has a name that OASIS gives, and that is none of these reports'."""
    return any(re.match(r"\d{8}_\d{8}_[a-z\d]{2,5}_", name) for name in _parts(path)[:1]) and not named(path).table


def _parts(path: str) -> list[str]:
    return [column_name(re.split(r"[/\\]", part)[-1]) for part in reversed(re.split(r":(?![/\\])", path))]


def _with_its_market(table: Table, name: str) -> Named:
    said = [word for word in name.split("_") if word in _MARKETS]
    markets = {_MARKETS[word] for word in said}
    days_ahead = max((_DAYS_AHEAD.get(word, 1) for word in said), default=1)
    return Named(table, markets.pop() if len(markets) == 1 else None, days_ahead, name)
