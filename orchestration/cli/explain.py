"""`flexramp explain price`."""

from datetime import datetime

from flexramp.causes.prices import NO_MARGINAL_BID, OTHER_CONGESTION, PriceCauses, energy_source, price_causes
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.tables.sql import records
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import PACIFIC
from flexramp.vocabulary.words import dollars, pacific

_LATEST_FIRST = ("rtd", "fmm", "stuc", "hasp", "ruc", "ifm", "ruc_mpm", "ifm_mpm")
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
        price = found[run]
        causes = price_causes(home, connection, price)
    lines = [
        f"The {run.upper()} {product} price at {node} for {when} is {dollars(price['price'])}/MWh.",
        f"  {dollars(price['energy_component']):>10}  {energy_source(price)}",
        f"  {dollars(price['loss_component']):>10}  marginal losses",
        f"  {dollars(price['congestion_component']):>10}  congestion",
        f"  {dollars(price['ghg_component']):>10}  greenhouse gas",
    ]
    if product in {"fru", "frd"}:
        lines.append("It is the price of ramp from this interval to the next, the run's first advisory one.")
    lines += [f"Notice: {row['detail']}." for row in causes.notices]
    return lines if causes.is_advisory else lines + _constraints(causes) + _setters(causes)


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


def _constraints(causes: PriceCauses) -> list[str]:
    lines = [part.words for part in causes.congestion]
    if abs(causes.other_congestion) >= 0.01:
        lines.append(f"The other {dollars(causes.other_congestion)} is from {OTHER_CONGESTION}.")
    lines += [causes.requirement] if causes.requirement else []
    lines += [limit.words for limit in (*causes.other_limits, *causes.relaxations)]
    if not lines:
        return ["No flow, transfer or intertie limit bears on it."]
    return ["Constraints:", *(f"  {line}" for line in lines)]


def _setters(causes: PriceCauses) -> list[str]:
    lines = [
        f"{row['resource']} in {row['baa']}, with {row['award_mw']:,.1f} MW at {dollars(row['price'])}."
        for row in causes.marginal
    ]
    lines += causes.unbought
    return ["At the margin:", *(f"  {line}" for line in lines)] if lines else [NO_MARGINAL_BID]
