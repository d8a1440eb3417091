"""What the headings and labels of a published report mean. CAISO's own are mostly unknown, so they are read as words.

SOLAR_COEFF_A, "Coefficient A (solar)" and SolarA all say: the series is solar, and the figure is a.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import Literal

from flexramp.readers.sheets.sheet import column_name

Meaning = dict[str, str]  # Some of ASPECTS.
ASPECTS = (
    "figure",
    "series",
    "direction",
    "side",
    "market",
    "days_ahead",
    "run_type",
    "minutes_before",
    "test",
    "status",
)
Role = Literal["baa", "percentile", "segment", "minutes_before", "days_ahead", "passed", "label", "unused"]
IGNORE = "ignore"

# Patterns for headings without their underscores.
_ROLES: dict[Role, str] = {
    "baa": "(?:eim|weim|edam)?(?:baa?|balancing(?:authority)?(?:area)?|entity|area)(?:grp|group)?(?:id|name|code)?",
    "percentile": "(?:percentile|pctl|pctile|pct|quantile)(?:type|level|rank)?",
    "segment": "(?:segment|seg|step)(?:id|no|num|number|index)?",
    "minutes_before": "minutesbefore",
    "days_ahead": "daysahead",
    "passed": "(?:is)?pass(?:ed)?(?:flag)?",
    "label": "label|direction|series|run|test|(?:xml)?dataitem|(?:mkt|market)(?:type|run|runid)?|product(?:type)?"
    "|(?:flex)?ramp(?:type|direction)|(?:data|run|test|execution|forecast|fcst|renewable|commodity|uncertainty)type"
    "|(?:coeff?|coefficient|poly|polynomial|threshold|histogram|component)(?:type|name)|component"
    "|snapshot(?:indicator)?|(?:test)?(?:status|result)",
    # Understood, and of no use in a comparison.
    "unused": f"{IGNORE}|pos|group|groupid|members|basis|samples|apnode|aggawdmw|surplusmw|index|unnamed0",
}
# Words that say one thing of a figure, wherever they stand.
_ASPECT_WORDS: dict[str, Meaning] = {
    "netdemand netload": {"series": "net_demand"},
    "demand load": {"series": "demand"},
    "solar": {"series": "solar"},
    "wind": {"series": "wind"},
    "mosaic": {"series": "mosaic"},
    "up upward fru": {"direction": "up"},
    "down dn downward frd": {"direction": "down"},
    "iru": {"direction": "up", "market": "dam"},
    "ird": {"direction": "down", "market": "dam"},
    "high hi upper": {"side": "high"},
    "low lo lower": {"side": "low"},
    "rtd 5min": {"market": "rtd"},
    "rtpd fmm 15min": {"market": "fmm"},
    "dam ifm": {"market": "dam"},
    "2da": {"market": "dam", "days_ahead": "2"},
    "3da": {"market": "dam", "days_ahead": "3"},
    "advisory adv": {"run_type": "advisory"},
    "binding": {"run_type": "binding"},
    **{f"t{minutes}min t{minutes}": {"minutes_before": str(minutes)} for minutes in (75, 55, 40)},
    "pass passed": {"status": "passed"},
    "fail failed": {"status": "failed"},
    "contingency": {"status": "contingency"},
    "capacitytest": {"test": "capacity"},
    "mw mws usd per mwh value val of flex flexible ramp ramping frp rtm test coef coeff coefficient poly polynomial": {},
    "term input inp net uc": {},
}
# Words that together name the figure. The first spelling of each stands for the rest.
_FIGURE_WORDS = (
    *("a quadratic", "b linear", "c constant intercept", "histogram hist hsg", "percentile pctl", "error"),
    *("min minimum", "max maximum", "threshold thresh thresholds", "forecast fcst", "price prc", "shadow shdw"),
    *("uncertainty uncertainity uncert", "requirement req reqt required", "amount amt", "procured", "need", "change"),
    *("capability cap capacity", "segment seg", "quantity qty", "credit", "import", "export", "diversity", "benefit"),
    "insufficiency shortfall",
)
_FIGURES = {
    **{name: name for name in ("a", "b", "c", "forecast")},
    "histogram": "histogram|histogram uncertainty|histogram percentile|percentile|error|histogram threshold"
    "|percentile threshold|histogram percentile threshold",
    "min_mw": "min|min threshold|min requirement|min requirement threshold",
    "max_mw": "max|max threshold|max requirement|max requirement threshold",
    "requirement": "requirement",
    "uncertainty_mw": "uncertainty|uncertainty requirement|uncertainty amount",
    "procured_mw": "procured|procured requirement|capability requirement",
    "shadow_price": "shadow price",
    "quantity_mw": "segment|quantity|segment quantity",
    "price": "price|segment price",
    "need_mw": "need|requirement amount",
    "demand_change_mw": "change",
    "credit_mw": "credit",
    "import_capability_mw": "import capability",
    "export_capability_mw": "export capability",
    "diversity_benefit_mw": "diversity|diversity benefit",
    "capability_mw": "capability",
    "insufficiency_mw": "insufficiency|insufficiency amount",
}
# In the day-ahead reports, REQ_MW is after the diversity benefit.
_WHOLE: dict[str, Meaning] = {"reqmw": {"figure": "procured_mw"}, "capacity": {"test": "capacity"}}

_ASPECT_OF = {spelling: said for spellings, said in _ASPECT_WORDS.items() for spelling in spellings.split()}
_WORD_OF = {spelling: spellings.split()[0] for spellings in _FIGURE_WORDS for spelling in spellings.split()}
_FIGURE_OF = {frozenset(each.split()): figure for figure, phrases in _FIGURES.items() for each in phrases.split("|")}
_LONGEST_FIRST = sorted({*_ASPECT_OF, *_WORD_OF}, key=lambda word: (-len(word), word))
_LONGEST_PHRASE = 80


def squashed(text: str) -> str:
    return column_name(text).replace("_", "")


def role(heading: str) -> Role | None:
    """Of a column that says what a row is about. None for one that may hold figures."""
    return next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, squashed(heading))), None)


@cache
def meaning(text: str) -> Meaning | None:
    """None unless every word is known and they agree. With no `figure`, that is left to other columns or the report."""
    if (whole := squashed(text)) in _WHOLE:
        return _WHOLE[whole]
    words = next(_split(whole), None) if 0 < len(whole) <= _LONGEST_PHRASE else None
    if words is None:
        return None
    said: Meaning = {}
    for aspect, value in (each for word in words for each in _ASPECT_OF.get(word, {}).items()):
        if said.setdefault(aspect, value) != value:
            return None
    naming = [_WORD_OF[word] for word in words if word in _WORD_OF]
    if not naming:
        return said
    figure = _FIGURE_OF.get(frozenset(naming)) if len(set(naming)) == len(naming) else None
    return said | {"figure": figure} if figure else None


def _split(text: str) -> Iterator[list[str]]:
    """Each way to cut it into known words, the longer words first."""
    if not text:
        yield []
    for word in (word for word in _LONGEST_FIRST if text.startswith(word)):
        yield from ([word, *rest] for rest in _split(text[len(word) :]))
