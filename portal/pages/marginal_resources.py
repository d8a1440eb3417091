"""The marginal resources that a viewer may see, with the bids that it may see."""

from flexramp.tables.dated import in_force_sql
from flexramp.tables.resources import RESOURCES
from portal.marts import Marts, Row
from portal.page import PageRequest

_OWNERS = f"select resource, sc from {in_force_sql(RESOURCES, '$day')}"
_IN_INTERVAL = "market_run = $run and interval_start = $start"
# A multi-stage generator bids for each configuration, and only the one that it is in counts.
_BIDS = f"""
    with states as (select resource, configuration as running from marts.commitments where {_IN_INTERVAL})
    select resource, quantity_mw, price from marts.{{bids}} left join states using (resource)
    where interval_start = $hour and product = $product and list_contains($resources, resource)
        and configuration in ('', running)
    order by resource, segment
"""
_CEILINGS = f"select resource, mitigated_price from marts.mitigated_bids where {_IN_INTERVAL} and product = $product"
_ENERGY_COMPONENTS = f"""
    select baa, any_value(energy_component) as energy from marts.prices
    where {_IN_INTERVAL} and product = $product and node_type = 'bus' group by baa
"""
_DAY_AHEAD = ("ifm", "ruc", "ifm_mpm", "ruc_mpm")


def marginal_resources(page: PageRequest, price: Row, awards: list[Row]) -> list[Row]:
    """`awards` are the marginal ones of the price's interval. Those with its own energy component come first."""
    viewer, marts = page.viewer, page.marts
    owners = {row["resource"]: row["sc"] for row in marts.rows(_OWNERS)}
    seen = [row for row in awards if viewer.owns(baa=row["baa"], sc=owners.get(row["resource"]))]
    if not seen:
        return []
    place = {"run": price["market_run"], "start": price["interval_start"], "product": price["product"]}
    bids = _bids(marts, place, [row["resource"] for row in seen if viewer.owns(sc=owners.get(row["resource"]))])
    energy = {row["baa"]: row["energy"] for row in marts.rows(_ENERGY_COMPONENTS, **place)}
    rows = [
        {
            "resource": row["resource"],
            "baa": row["baa"],
            "award_mw": row["award_mw"],
            "price_usd_per_mwh": row["price"],
            "same_energy": abs(energy.get(row["baa"], price["energy_component"]) - price["energy_component"]) < 0.005,
            "bid": bids.get(row["resource"]),
        }
        for row in seen
    ]
    return sorted(rows, key=lambda row: not row["same_energy"])


def _bids(marts: Marts, place: Row, resources: list[str]) -> dict[str, str]:
    """Each bid in words, as the run had it. Real time has bids of its own only for energy."""
    if not resources:
        return {}
    run, hour = place["run"], place["start"].replace(minute=0)
    query = _BIDS.format(
        bids="real_time_bids" if run not in _DAY_AHEAD and place["product"] == "energy" else "clean_bids"
    )
    segments: dict[str, list[str]] = {}
    for row in marts.rows(query, **place, hour=hour, resources=resources):
        segments.setdefault(row["resource"], []).append(f"to {row['quantity_mw']:,.1f} MW at {row['price']:z,.2f}")
    bids = {resource: ", ".join(words) for resource, words in segments.items()}
    if not run.endswith("_mpm"):  # A day-ahead pass lowers the bids for the run that follows it.
        for row in marts.rows(_CEILINGS, **place | {"run": f"{run}_mpm" if run in _DAY_AHEAD else run}):
            if row["resource"] in bids:
                bids[row["resource"]] += f"; mitigated to at most {row['mitigated_price']:z,.2f}"
    return bids
