"""The transfers between BAAs that are at their limits, as rows and as arrows on the network."""

from collections import defaultdict
from statistics import fmean

from flexramp.tables.dated import in_force_sql
from flexramp.tables.network import TRANSFERS
from portal import charts
from portal.marts import Marts, Row

_LIMITS = {
    "transfer_base": "As scheduled",
    "transfer_up": "Deployed up",
    "transfer_down": "Deployed down",
    "transfer_held_forward": "With capacity held",
    "transfer_held_reverse": "With capacity held",
}
Point = tuple[float, float]


def full_transfers(marts: Marts, binding: list[Row]) -> list[Row]:
    """From an interval's binding constraints. Each runs the way in which it is full."""
    paths = {row["transfer"]: row for row in marts.rows(f"from {in_force_sql(TRANSFERS, '$day')}")}
    found = []
    for row in binding:
        if row["constraint_name"] in _LIMITS and (path := paths.get(row["element"])):
            ends = path["from_baa"], path["to_baa"]
            exporter, importer = ends if _is_forward(row) else ends[::-1]
            found.append(
                {
                    "transfer": row["element"],
                    "exporter": exporter,
                    "importer": importer,
                    "limit": _LIMITS[row["constraint_name"]],
                    "transfer_mw": None if row["flow_mw"] is None else abs(row["flow_mw"]),
                    "worth_usd_per_mwh": abs(row["shadow_price_usd_per_mwh"]),
                }
            )
    return found


def _is_forward(row: Row) -> bool:
    """With a limit of zero nothing flows, and only the shadow price tells: an upper limit's is negative."""
    if row["constraint_name"].startswith("transfer_held"):
        return bool(row["constraint_name"].endswith("forward"))
    return bool((row["flow_mw"] or -row["shadow_price_usd_per_mwh"]) > 0)


def arrows(transfers: list[Row], buses: dict[str, str], at: dict[str, Point]) -> list[charts.Trace]:
    """One for each exporter and importer, between the middles of their buses: a transfer follows no one line."""
    middles = {
        baa: [fmean(at[bus][axis] for bus in buses if buses[bus] == baa) for axis in (0, 1)]
        for baa in set(buses.values())
    }
    between = defaultdict(list)
    for row in transfers:
        if {row["exporter"], row["importer"]} <= middles.keys():
            between[row["exporter"], row["importer"]].append(row)
    return [
        _arrow(rows, middles[exporter], middles[importer]) | {"showlegend": place == 0}
        for place, ((exporter, importer), rows) in enumerate(between.items())
    ]


def _arrow(rows: list[Row], start: list[float], end: list[float]) -> charts.Trace:
    """Its head is past half way, so that arrows in both directions stand apart."""
    x, y = ([first, first + 0.6 * (last - first), last] for first, last in zip(start, end, strict=True))
    words = [f"{rows[0]['exporter']} to {rows[0]['importer']}"]
    for row in rows:
        mw = "" if row["transfer_mw"] is None else f"{row['transfer_mw']:,.0f} MW, "
        words.append(f"{row['transfer']}, {row['limit'].lower()}: {mw}{row['worth_usd_per_mwh']:,.2f} $/MWh")
    is_scheduled = any(row["limit"] == _LIMITS["transfer_base"] for row in rows)
    head = {"symbol": "arrow", "angleref": "previous", "size": [0, 22, 0], "color": charts.ORANGE, "opacity": 1}
    return {
        "x": x,
        "y": y,
        "name": "Full transfer",
        "legendgroup": "transfers",
        "mode": "lines+markers",
        "line": {"color": "rgba(217,130,43,0.55)", "width": 6, "dash": "solid" if is_scheduled else "dot"},
        "marker": head,
        "text": ["\n".join(words)] * 3,
        "hovertemplate": "%{text}<extra></extra>",
    }
