"""The constraints and the marginal resources behind one price.

congestion = Σ MW injected x shift factor x shadow price, over the flow limits of the product's scenarios,
             + an island's shadow price + an intertie's own shadow prices

A MW of energy or RCU injects 1 and a MW of RCD -1. A MW of reserve or ramp injects its deployment factor, or minus that.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from duckdb import DuckDBPyConnection

from flexramp.causes import limits
from flexramp.causes.as_built import settings_used
from flexramp.causes.limits import BALANCED, Row
from flexramp.storage.home import Home
from flexramp.tables.bids import SERVICES
from flexramp.tables.dated import in_force_sql
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.network import INTERTIES, TRANSFERS
from flexramp.tables.sql import records
from flexramp.vocabulary.words import dollars

MARTS_READ = (
    "marts.market_notices marts.shadow_prices marts.shift_factors marts.relaxations marts.ramp_requirements "
    "marts.awards marts.zone_procurement marts.interties marts.transfers"
)
NO_MARGINAL_BID = "No bid in this interval equals the price: ramp or energy limits tie it to other intervals."
OTHER_CONGESTION = "an island's requirement, a hub's weights, or shift factors too small to be stored"
_STATUSES = {
    "passed": "shares a requirement of {requirement_mw:,.1f} MW in the pass group {members}",
    "failed": "failed the sufficiency test, so it buys its {requirement_mw:,.1f} MW alone",
    "contingency": "buys no ramp during a contingency",
    "not_a_member": "is outside the EIM area, and buys no ramp",
}
_AT_PLACE = "where trade_date = ? and market_run = ? and interval_start = ?"  # The date spares other days' files.


class Constraint(NamedTuple):
    name: str
    element: str
    words: str
    part_usd_per_mwh: float = 0.0  # Of the congestion component.


@dataclass(frozen=True)
class PriceCauses:
    notices: list[Row]
    is_advisory: bool = False  # The price is an earlier run's, so this run's constraints did not set it.
    flows: list[Constraint] = field(default_factory=list)  # Every full line of its scenarios, whatever the node.
    congestion: list[Constraint] = field(default_factory=list)  # The node's own parts, the largest first.
    other_congestion: float = 0.0  # What those leave of the component.
    requirement: str | None = None  # With whom its BAA buys flexible ramp.
    other_limits: list[Constraint] = field(default_factory=list)  # Those that have no part of their own.
    relaxations: list[Constraint] = field(default_factory=list)
    marginal: list[Row] = field(default_factory=list)  # Of awards.
    unbought: list[str] = field(default_factory=list)  # The demand curves that are at the margin.


def energy_source(price: Row) -> str:
    """What the energy component is the shadow price of."""
    if price["product"] in SERVICES:
        return f"the reserve requirements of {price['node']}"
    source = "power balance" if price["product"] in BALANCED else f"{price['product'].upper()} requirement"
    return f"the {source} of {price['baa']}"


def price_causes(home: Home, connection: DuckDBPyConnection, price: Row) -> PriceCauses:
    """`price` is a row of marts.prices."""

    def rows(mart: str, condition: str = "true", *values: Any) -> list[Row]:
        place = price["trade_date"], price["market_run"], price["interval_start"]
        return records(connection, f"from marts.{mart} {_AT_PLACE} and {condition} order by all", *place, *values)

    product, baa = price["product"], price["baa"]
    notices = rows("market_notices", "element = ?", baa)
    if any(row["notice"] == "advisory_results" for row in notices):
        return PriceCauses(notices, is_advisory=True)

    binding, scenarios = rows("shadow_prices"), () if product in SERVICES else limits.scenarios_of(price)
    flows = [row for row in binding if row["constraint_name"] in {f"flow_{scenario}" for scenario in scenarios}]
    parts = []
    # A BAA that needs none of a product has no price for it, whatever binds.
    if scenarios and (price["price"] or price["congestion_component"]):
        bus, intertie = _location(connection, price)
        factors = {(row["scenario"], row["element"]): row for row in rows("shift_factors", "node = ?", bus)}
        parts = _network_parts(price, flows, binding, factors, _injected_mw(home, price))
        parts += _intertie_parts(price, [row for row in binding if row["element"] == intertie])
    in_parts = {part[:2] for part in parts}
    worded = (_limit(row, price) for row in binding if (row["constraint_name"], row["element"]) not in in_parts)

    ramp = {row["baa"]: row for row in rows("ramp_requirements", "product = ?", product)}

    def shares_requirement(row: Row) -> bool:
        if product in {"iru", "ird"}:
            return bool(row["baa"] == baa)
        return bool(ramp.get(row["baa"], {}).get("members") == ramp.get(baa, {}).get("members"))

    short = rows("zone_procurement", "product = ? and surplus_mw > 0.001", product)
    return PriceCauses(
        notices,
        flows=[Constraint(row["constraint_name"], row["element"], f"{limits.flow_in_words(row)}.") for row in flows],
        congestion=sorted(parts, key=lambda part: -abs(part.part_usd_per_mwh)),
        other_congestion=price["congestion_component"] - sum(part.part_usd_per_mwh for part in parts),
        requirement=f"{baa} {_STATUSES[ramp[baa]['status']].format(**ramp[baa])}." if baa in ramp else None,
        other_limits=[limit for limit in worded if limit.words],
        relaxations=list(map(_relaxation, rows("relaxations"))),
        marginal=list(filter(shares_requirement, rows("awards", "product = ? and marginal", product))),
        unbought=[
            f"The demand curve of {row['surplus_zone']}: "
            f"{row['surplus_mw']:,.1f} of its {row['requirement_mw']:,.1f} MW went unbought."
            for row in filter(shares_requirement, short)
        ],
    )


def _location(connection: DuckDBPyConnection, price: Row) -> tuple[str | None, str | None]:
    """The node whose shift factors the price has, and the intertie whose limits it has."""
    day, node = price["trade_date"], price["node"]
    if price["node_type"] == "intertie":
        found = records(connection, f"from {in_force_sql(INTERTIES, '$1')} where intertie = $2", day, node)
        return found[0]["bus"] if found else None, node
    if price["node_type"] == "base_transfer":
        found = records(connection, f"from {in_force_sql(TRANSFERS, '$1')} where transfer = $2", day, node)
        return None, found[0]["intertie"] if found else None
    return node, None


def _injected_mw(home: Home, price: Row) -> float:
    product = price["product"]
    direction, sign = ("down", -1) if product in {"frd", "ird", "rcd"} else ("up", 1)
    if product not in {"iru", "ird"}:
        return sign
    settings = settings_used(home, DAY_AHEAD["prices"], price["trade_date"], "day_ahead")
    return sign * float(settings[f"deployment_factor_{direction}"])


def _network_parts(
    price: Row, flows: list[Row], binding: list[Row], factors: dict[tuple[str, str], Row], injected_mw: float
) -> list[Constraint]:
    """An island's balance counts as a limit on which each of its buses has a shift factor of one."""
    islands = [row for row in binding if row["constraint_name"] == "island_base" and price["product"] in BALANCED]
    deployed = "" if abs(injected_mw) == 1 else f", with {abs(injected_mw):.0%} of an award deployed"
    parts = []
    for row in (*flows, *islands):
        kind, _, scenario = row["constraint_name"].partition("_")
        if factor := factors.get((scenario, row["element"])):
            part = injected_mw * factor["shift_factor"] * row["shadow_price"]
            limit = limits.flow_in_words(row) if kind == "flow" else _limit(row, price).words.removesuffix(".")
            words = f"{limit}, and this node's shift factor is {factor['shift_factor']:.3f}{deployed}: {dollars(part)}."
            parts.append(Constraint(row["constraint_name"], row["element"], words, part))
    return parts


def _intertie_parts(price: Row, binding: list[Row]) -> list[Constraint]:
    signs = limits.intertie_signs(price["product"])
    return [
        _limit(row, price)._replace(part_usd_per_mwh=signs[row["constraint_name"]] * row["shadow_price"])
        for row in binding
        if row["constraint_name"] in signs
    ]


def _limit(row: Row, price: Row) -> Constraint:
    return Constraint(row["constraint_name"], row["element"], limits.limit_in_words(row, price) or "")


def _relaxation(row: Row) -> Constraint:
    words = f"{row['element']}'s {row['constraint_name']} was relaxed by {row['relaxed_mw']:,.2f} MW, at a penalty."
    return Constraint(row["constraint_name"], row["element"], words)
