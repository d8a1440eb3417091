"""`flexramp explain price`."""

from datetime import datetime
from typing import Any

from duckdb import DuckDBPyConnection

from flexramp import catalog
from flexramp.errors import FlexrampError
from flexramp.home import Home
from flexramp.trade_calendar import PACIFIC

_LATEST_FIRST = ("rtd", "fmm", "stuc", "ruc", "ifm", "ruc_mpm", "ifm_mpm")
_SCENARIOS = {
    "base": "the base case",
    "up": "the upward deployment scenario",
    "down": "the downward deployment scenario",
}
_PRODUCTS = ("energy", "fru", "frd", "iru", "ird", "rcu", "rcd")


def explain_price(home: Home, node: str, product: str, interval: str, market_run: str | None) -> list[str]:
    start, product = _instant(interval), product.lower()
    if product not in _PRODUCTS:
        raise FlexrampError(f"--product must be one of {', '.join(_PRODUCTS)}")
    with catalog.connect(home) as connection:
        query = "from marts.prices where node = ? and product = ? and interval_start = ?"
        found = {row["market_run"]: row for row in _rows(connection, query, node, product, start)}
        run = next((name for name in _LATEST_FIRST if name in found and market_run in {None, name}), None)
        when = f"{start.astimezone(PACIFIC):%Y-%m-%d %H:%M %Z}"
        if run is None:
            others = f"; it has one in {', '.join(found)}" if found else "; marts.prices lists the nodes and intervals"
            raise FlexrampError(
                f"{node} has no {market_run + ' ' if market_run else ''}{product} price at {when}{others}"
            )
        price, place = found[run], (run, start)
        source = "power balance" if product in {"energy", "rcu", "rcd"} else f"{product.upper()} requirement"
        lines = [
            f"The {run.upper()} {product} price at {node} for {when} is {_usd(price['price'])}/MWh.",
            f"  {_usd(price['energy_component']):>10}  the {source} of {price['baa']}",
            f"  {_usd(price['loss_component']):>10}  marginal losses",
            f"  {_usd(price['congestion_component']):>10}  congestion",
            f"  {_usd(price['ghg_component']):>10}  greenhouse gas",
        ]
        return lines + _constraints(connection, place, price) + _setters(connection, place, product)


def _instant(text: str) -> datetime:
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


def _rows(connection: DuckDBPyConnection, query: str, *parameters: Any) -> list[dict[str, Any]]:
    return connection.execute(query, parameters).to_arrow_table().to_pylist()


def _usd(amount: float) -> str:
    return f"{'-' if amount <= -0.005 else ''}${abs(amount):,.2f}"


def _constraints(connection: DuckDBPyConnection, place: tuple[str, datetime], price: dict[str, Any]) -> list[str]:
    flows = _rows(
        connection,
        """
        select scenario, element, shadow_price, flow_mw, shift_factor
        from marts.shift_factors join marts.shadow_prices using (market_run, interval_start, element)
        where market_run = ? and interval_start = ? and node = ? and constraint_name = 'flow_' || scenario
        order by abs(shadow_price * shift_factor) desc
        """,
        *place,
        price["node"],
    )
    product, lines = price["product"], []
    sign = -1 if product in {"frd", "ird", "rcd"} else 1
    if product not in {"energy", "rcu", "rcd"}:
        flows = [flow for flow in flows if flow["scenario"] == ("up" if sign > 0 else "down")]
    parts = [sign * flow["shadow_price"] * flow["shift_factor"] for flow in flows]
    for flow, part in zip(flows, parts, strict=True):
        lines.append(
            f"  {flow['element']} is at its limit of {abs(flow['flow_mw']):,.0f} MW in {_SCENARIOS[flow['scenario']]}. A MW of room "
            f"is worth {_usd(abs(flow['shadow_price']))}, and this node's shift factor is {flow['shift_factor']:.3f}: {_usd(part)}."
        )
    if abs(rest := price["congestion_component"] - sum(parts)) >= 0.01:
        lines.append(f"  The other {_usd(rest)} is from intertie limits, or a deployment factor below one.")
    others = _rows(
        connection,
        """
        select constraint_name || ' for ' || element || printf(' binds at $%.2f', shadow_price) as words
        from marts.shadow_prices where market_run = $1 and interval_start = $2
            and regexp_matches(constraint_name, '^(net_transfer|intertie|gas_burn|ghg)')
        union all
        select constraint_name || ' for ' || element || printf(' gave way by %.2f MW, at a penalty price', relaxed_mw)
        from marts.relaxations where market_run = $1 and interval_start = $2
        order by 1
        """,
        *place,
    )
    lines += [f"  {row['words']}." for row in others]
    return ["Constraints:", *lines] if lines else ["No flow, transfer or intertie limit bears on it."]


def _setters(connection: DuckDBPyConnection, place: tuple[str, datetime], product: str) -> list[str]:
    query = "from marts.awards where market_run = ? and interval_start = ? and product = ? and marginal order by baa, resource"
    lines = [
        f"  {row['resource']} in {row['baa']}, with {row['award_mw']:,.1f} MW at {_usd(row['price'])}."
        for row in _rows(connection, query, *place, product)
    ]
    query = (
        "from marts.zone_procurement where market_run = ? and interval_start = ? and product = ? and surplus_mw > 0.001"
    )
    lines += [
        f"  The demand curve of {row['surplus_zone']}: {row['surplus_mw']:,.1f} of its {row['requirement_mw']:,.1f} MW went unbought."
        for row in _rows(connection, query, *place, product)
    ]
    return (
        ["At the margin:", *lines]
        if lines
        else ["No bid in this interval equals the price: ramp or energy limits tie it to other intervals."]
    )
