"""Which binding constraints bear on a price, and how each is said."""

import re
from typing import Any

from flexramp.tables.bids import SERVICES
from flexramp.vocabulary.words import dollars

Row = dict[str, Any]
BALANCED = ("energy", "rcu", "rcd")  # The products that a power balance prices.
SCENARIOS = {
    "base": "the base case",
    "up": "the upward deployment scenario",
    "down": "the downward deployment scenario",
}
_REAL_TIME = ("rtd", "fmm", "stuc")
_COUNTS_TOWARDS = {
    "reg_up": ("reg_up", "spin", "non_spin"),
    "spin": ("spin", "non_spin"),
}  # Others meet only their own.
_LIMITS = {
    "net_transfer": "The limit on {}'s net transfer",
    "fru_net_transfer_held": "The rule that deploying FRU may not change {}'s net transfer",
    "frd_net_transfer_held": "The rule that deploying FRD may not change {}'s net transfer",
    "intertie_import": "The import limit of {}",
    "intertie_export": "The export limit of {}",
    "intertie_import_deployed": "The import limit of {}, with upward awards,",
    "intertie_export_deployed": "The export limit of {}, with downward awards,",
    "intertie_import_awards": "The limit on upward awards at {}",
    "intertie_export_awards": "The limit on downward awards at {}",
    "island_base": "The balance of the island of {}",
    "island_up": "The upward requirement of the island of {}",
    "island_down": "The downward requirement of the island of {}",
    "transfer_held_forward": "The limit of the transfer {}, with the capacity held for the diversity benefit,",
    "transfer_held_reverse": "The reverse limit of the transfer {}, with the capacity held for the diversity benefit,",
    "diversity_benefit_up": "The import capacity that {} must hold for its diversity benefit",
    "diversity_benefit_down": "The export capacity that {} must hold for its diversity benefit",
    "iru_area": "The IRU requirement of {}, beyond its BAAs' own,",
    "ird_area": "The IRD requirement of {}, beyond its BAAs' own,",
    "gas_burn": "The gas nomogram {}",
    "ghg_requirement": "The greenhouse gas rule on imports into the regulated area",
}
# In the price's parts, or of no account for this product.
_SAID_ELSEWHERE = re.compile(r"balance|flow_|daily_energy|dc_line|fr[ud]_|.*_requirement$")


def scenarios_of(price: Row) -> tuple[str, ...]:
    """Those whose limits are in this price. A real-time run deploys no ramp in the interval that it dispatches."""
    if price["product"] in BALANCED:
        return ("base",) if price["market_run"] in _REAL_TIME else tuple(SCENARIOS)
    return ("up",) if price["product"].endswith("u") else ("down",)


def intertie_signs(product: str) -> dict[str, int]:
    """An intertie's constraints that are in the product's price there, and the sign of each one's shadow price."""
    if product == "energy":
        sides = {"import": 1, "export": -1}
        return {f"intertie_{side}{part}": sign for side, sign in sides.items() for part in ("", "_deployed")}
    prefix = f"{product}_" if product in {"fru", "frd"} else ""
    limit = f"{prefix}intertie_{'import' if product.endswith('u') else 'export'}"
    return {limit if product in BALANCED else f"{limit}_deployed": 1, f"{limit}_awards": 1}


def flow_in_words(row: Row) -> str:
    scenario = SCENARIOS[row["constraint_name"].removeprefix("flow_")]
    return (
        f"{row['element']} is at its limit of {abs(row['flow_mw']):,.0f} MW in {scenario}. "
        f"One more MW of limit is worth {dollars(abs(row['shadow_price']))}"
    )


def limit_in_words(row: Row, price: Row) -> str | None:
    """For a row of shadow_prices other than a flow limit. None if it has no part in this product's prices."""
    name, worth, product = row["constraint_name"], dollars(abs(row["shadow_price"])), price["product"]
    kind, _, scenario = name.rpartition("_")
    if product in SERVICES:
        is_met = scenario == "requirement" and kind in _COUNTS_TOWARDS.get(product, (product,))
        return f"The {kind} requirement of {row['element']} binds, at {worth}." if is_met else None
    if kind in {"transfer", "island", "diversity_benefit"} and scenario not in scenarios_of(price):
        return None
    if kind == "transfer" or (name == "dc_line" and "base" in scenarios_of(price)):
        what, where = ("DC line", "") if name == "dc_line" else ("transfer", f" in {SCENARIOS[scenario]}")
        limit = f"{abs(row['flow_mw']):,.0f} MW"
        return f"The {what} {row['element']} is at its limit of {limit}{where}. One more MW of limit is worth {worth}."
    if name.startswith(("fru_", "frd_")) != (product in {"fru", "frd"}) and kind != "island":
        return None
    name = name.removeprefix(f"{product}_") if "intertie" in name else name
    if name not in _LIMITS:
        return None if _SAID_ELSEWHERE.match(name) else f"The constraint {name} on {row['element']} binds, at {worth}."
    if (name == "ghg_requirement" and product != "energy") or (scenario == "area" and kind != product):
        return None
    return f"{_LIMITS[name].format(row['element'])} binds, at {worth}."
