"""What the words in a price file mean: which product, and which part of its price."""

import re
from typing import NamedTuple

from flexramp.readers.sheets.sheet import column_name

MILEAGE = "regulation mileage"
PARTS = ("price", "energy_component", "loss_component", "congestion_component", "ghg_component")

# Patterns for words without their spaces and underscores.
_PRODUCTS = {
    "energy": "lmp",
    "reg_up": "ru|reg(?:ulation)?up",
    "reg_down": "rd|reg(?:ulation)?(?:down|dn)",
    "spin": "sr|sp|spin(?:ning)?(?:reserves?)?",
    "non_spin": "nr|ns|nonspin(?:ning)?(?:reserves?)?",
    "iru": "iru|imbalancereserveup",
    "ird": "ird|imbalancereservedown",
    "rcu": "rcu|reliabilitycapacityup",
    "rcd": "rcd|reliabilitycapacitydown",
    "fru": "fru|(?:flex(?:ible)?)?rampup",
    "frd": "frd|(?:flex(?:ible)?)?ramp(?:down|dn)",
    MILEAGE: "rm[ud]|(?:reg(?:ulation)?)?mileage(?:up|down)",
}
_PARTS = {
    "price": "lmp|mcp|frmp|clr|(?:marginal)?clearing|marginal|nodal|total",
    "energy_component": "mce|ene|energy|cap|capacity",
    "loss_component": "mcl|loss|losses",
    "congestion_component": "mcc|cong|congestion",
    "ghg_component": "mghg|ghg",
}
_DIRECTIONS = {"up": "fru", "down": "frd", "dn": "frd"}
_LABEL = re.compile(
    f"(?P<product>{'|'.join(_PRODUCTS.values())})?(?P<part>{'|'.join(_PARTS.values())})?"
    "(?:prc|price|component)?(?:(?:usd)?(?:per)?mwh)?"
)


class Meaning(NamedTuple):
    product: str | None  # None if the label leaves that to another column.
    part: str


def meaning(label: str) -> Meaning | None:
    """Of a heading or a data item, such as Congestion, LMP_LOSS_PRC or Regulation Up. None if it names no price."""
    squashed = _squashed(label)
    found = _LABEL.fullmatch(squashed)
    if not found or not (found["product"] or found["part"] or squashed.startswith(("prc", "price"))):
        return None
    product = "energy" if squashed in {"mce", "mcc", "mcl", "mghg"} else _named(_PRODUCTS, found["product"] or "")
    return Meaning(product, _named(_PARTS, found["part"] or "") or "price")


def product_of(cell: str, heading: str) -> str | None:
    """The product in a column of products. Up and down are ramp only under a heading that says so."""
    squashed = _squashed(cell)
    if squashed in {"energy", "ghg"}:
        return squashed
    return _named(_PRODUCTS, squashed) or (_DIRECTIONS.get(squashed) if re.search("ramp|frp", heading) else None)


def _named(patterns: dict[str, str], word: str) -> str | None:
    return next((name for name, pattern in patterns.items() if re.fullmatch(pattern, word)), None)


def _squashed(label: str) -> str:
    return column_name(label).replace("_", "")
