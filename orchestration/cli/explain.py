"""`flexramp explain price`."""

import re
from datetime import date, datetime
from typing import Any

from duckdb import DuckDBPyConnection

from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.tables.sql import records
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import PACIFIC
from flexramp.vocabulary.words import pacific

_LATEST_FIRST = ("rtd", "fmm", "stuc", "hasp", "ruc", "ifm", "ruc_mpm", "ifm_mpm")
_REAL_TIME = _LATEST_FIRST[:3]
_SCENARIOS = {
    "base": "the base case",
    "up": "the upward deployment scenario",
    "down": "the downward deployment scenario",
}
_STATUSES = {
    "passed": "shares a requirement of {requirement_mw:,.1f} MW in the pass group {members}",
    "failed": "failed the sufficiency test, so it buys its {requirement_mw:,.1f} MW alone",
    "contingency": "buys no ramp during a contingency",
    "not_a_member": "is outside the EIM area, and buys no ramp",
}
_LIMITS = {
    "net_transfer": "The limit on {}'s net transfer",
    "fru_net_transfer_held": "The rule that upward deployment leaves {}'s net transfer alone",
    "frd_net_transfer_held": "The rule that downward deployment leaves {}'s net transfer alone",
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
    "diversity_benefit_up": "{}'s need of room to import its diversity benefit",
    "diversity_benefit_down": "{}'s need of room to export its diversity benefit",
    "iru_area": "The IRU requirement of {}, beyond its BAAs' own,",
    "ird_area": "The IRD requirement of {}, beyond its BAAs' own,",
    "gas_burn": "The gas nomogram {}",
    "ghg_requirement": "The greenhouse gas rule on imports into the regulated area",
}
# In the lines on components and flows, or of no account for this product.
_SAID_ELSEWHERE = re.compile(r"balance|flow_|daily_energy|dc_line|fr[ud]_|.*_requirement$")
_AT_PLACE = "where trade_date = ? and market_run = ? and interval_start = ?"  # The date spares other days' files.
Place = tuple[date, str, datetime]
_PRODUCTS = ("energy", "fru", "frd", "iru", "ird", "rcu", "rcd")


def explain_price(home: Home, node: str, product: str, interval: str, market_run: str | None) -> list[str]:
    start, product = instant(interval), product.lower()
    if product not in _PRODUCTS:
        raise FlexrampError(f"--product must be one of {', '.join(_PRODUCTS)}")
    with catalog.connect(home) as connection:
        day = start.astimezone(PACIFIC).date()
        query = "from marts.prices where trade_date = ? and node = ? and product = ? and interval_start = ?"
        found = {row["market_run"]: row for row in records(connection, query, day, node, product, start)}
        run = next((name for name in _LATEST_FIRST if name in found and market_run in {None, name}), None)
        when = pacific(start)
        if run is None:
            others = f"; it has one in {', '.join(found)}" if found else "; marts.prices lists the nodes and intervals"
            raise FlexrampError(
                f"{node} has no {market_run + ' ' if market_run else ''}{product} price at {when}{others}"
            )
        price, place = found[run], (day, run, start)
        source = "power balance" if product in {"energy", "rcu", "rcd"} else f"{product.upper()} requirement"
        lines = [
            f"The {run.upper()} {product} price at {node} for {when} is {_usd(price['price'])}/MWh.",
            f"  {_usd(price['energy_component']):>10}  the {source} of {price['baa']}",
            f"  {_usd(price['loss_component']):>10}  marginal losses",
            f"  {_usd(price['congestion_component']):>10}  congestion",
            f"  {_usd(price['ghg_component']):>10}  greenhouse gas",
        ]
        if product in {"fru", "frd"}:
            lines.append("It is the price of ramp from this interval to the next, the run's first advisory one.")
        query = f"select detail from marts.market_notices {_AT_PLACE} and element = ?"
        notices = [f"Notice: {row['detail']}." for row in records(connection, query, *place, price["baa"])]
        if records(connection, f"{query} and notice = 'advisory_results'", *place, price["baa"]):
            return lines + notices  # This run's constraints did not set it.
        return lines + notices + _constraints(connection, place, price) + _setters(connection, place, price)


def instant(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError as error:
        raise FlexrampError(f"--interval {text!r} is not a time; write it like '2026-06-17 18:05'") from error
    if (
        moment.tzinfo is None
        and moment.replace(tzinfo=PACIFIC).utcoffset() != moment.replace(tzinfo=PACIFIC, fold=1).utcoffset()
    ):
        raise FlexrampError(f"the clocks change at {text}; add its UTC offset")
    return moment if moment.tzinfo else moment.replace(tzinfo=PACIFIC)


def _usd(amount: float) -> str:
    return f"{'-' if amount <= -0.005 else ''}${abs(amount):,.2f}"


def _scenarios(price: dict[str, Any]) -> tuple[str, ...]:
    """Those whose limits are in this price. A real-time run deploys no ramp in the interval that it dispatches."""
    if price["product"] in {"energy", "rcu", "rcd"}:
        return ("base",) if price["market_run"] in _REAL_TIME else tuple(_SCENARIOS)
    return ("up",) if price["product"].endswith("u") else ("down",)


def _constraints(connection: DuckDBPyConnection, place: Place, price: dict[str, Any]) -> list[str]:
    flows = records(
        connection,
        f"""
        select scenario, element, shadow_price, flow_mw, shift_factor
        from marts.shift_factors join marts.shadow_prices using (trade_date, market_run, interval_start, element)
        {_AT_PLACE} and node = ? and constraint_name = 'flow_' || scenario
        order by abs(shadow_price * shift_factor) desc
        """,
        *place,
        price["node"],
    )
    product, lines = price["product"], []
    sign = -1 if product in {"frd", "ird", "rcd"} else 1
    flows = [flow for flow in flows if flow["scenario"] in _scenarios(price)]
    parts = [sign * flow["shadow_price"] * flow["shift_factor"] for flow in flows]
    for flow, part in zip(flows, parts, strict=True):
        lines.append(
            f"  {flow['element']} is at its limit of {abs(flow['flow_mw']):,.0f} MW in {_SCENARIOS[flow['scenario']]}. "
            f"A MW of room is worth {_usd(abs(flow['shadow_price']))}, "
            f"and this node's shift factor is {flow['shift_factor']:.3f}: {_usd(part)}."
        )
    if abs(rest := price["congestion_component"] - sum(parts)) >= 0.01:
        lines.append(f"  The other {_usd(rest)} is from an intertie or an island, or a deployment factor below one.")
    lines += _other_limits(connection, place, price)
    return ["Constraints:", *lines] if lines else ["No flow, transfer or intertie limit bears on it."]


def _other_limits(connection: DuckDBPyConnection, place: Place, price: dict[str, Any]) -> list[str]:
    where, lines = _AT_PLACE, []
    query = f"from marts.ramp_requirements {where} and baa = ? and product = ?"
    for row in records(connection, query, *place, price["baa"], price["product"]):
        lines.append(f"  {row['baa']} {_STATUSES[row['status']].format(**row)}.")
    for row in records(connection, f"from marts.shadow_prices {where} order by constraint_name, element", *place):
        if words := _limit_in_words(row, price):
            lines.append(f"  {words}")
    for row in records(connection, f"from marts.relaxations {where} order by constraint_name, element", *place):
        lines.append(
            f"  {row['element']}'s {row['constraint_name']} gave way by {row['relaxed_mw']:,.2f} MW, at a penalty."
        )
    return lines


def _limit_in_words(row: dict[str, Any], price: dict[str, Any]) -> str | None:
    """None for a constraint that has no part in this product's prices."""
    name, worth, product = row["constraint_name"], _usd(abs(row["shadow_price"])), price["product"]
    kind, _, scenario = name.rpartition("_")
    if kind in {"transfer", "island", "diversity_benefit"} and scenario not in _scenarios(price):
        return None
    if kind == "transfer" or (name == "dc_line" and "base" in _scenarios(price)):
        what, where = ("DC line", "") if name == "dc_line" else ("transfer", f" in {_SCENARIOS[scenario]}")
        limit = f"{abs(row['flow_mw']):,.0f} MW"
        return f"The {what} {row['element']} is at its limit of {limit}{where}. A MW of room is worth {worth}."
    if name.startswith(("fru_", "frd_")) != (product in {"fru", "frd"}) and kind != "island":
        return None
    name = name.removeprefix(f"{product}_") if "intertie" in name else name
    if name not in _LIMITS:
        return None if _SAID_ELSEWHERE.match(name) else f"The constraint {name} on {row['element']} binds, at {worth}."
    if (name == "ghg_requirement" and product != "energy") or (scenario == "area" and kind != product):
        return None
    return f"{_LIMITS[name].format(row['element'])} binds, at {worth}."


def _setters(connection: DuckDBPyConnection, place: Place, price: dict[str, Any]) -> list[str]:
    """For a reserve or ramp price, only those in the BAAs that share the node's requirement."""
    where, key = f"{_AT_PLACE} and product = ?", (*place, price["product"])
    shared = {row["baa"]: row["members"] for row in records(connection, f"from marts.ramp_requirements {where}", *key)}

    def bears(row: dict[str, Any]) -> bool:
        alone = price["product"] in {"iru", "ird"} and row["baa"] != price["baa"]
        return not alone and shared.get(row["baa"]) == shared.get(price["baa"])

    lines = [
        f"  {row['resource']} in {row['baa']}, with {row['award_mw']:,.1f} MW at {_usd(row['price'])}."
        for row in filter(
            bears, records(connection, f"from marts.awards {where} and marginal order by baa, resource", *key)
        )
    ]
    lines += [
        f"  The demand curve of {row['surplus_zone']}: "
        f"{row['surplus_mw']:,.1f} of its {row['requirement_mw']:,.1f} MW went unbought."
        for row in filter(
            bears, records(connection, f"from marts.zone_procurement {where} and surplus_mw > 0.001", *key)
        )
    ]
    if not lines:
        return ["No bid in this interval equals the price: ramp or energy limits tie it to other intervals."]
    return ["At the margin:", *lines]
