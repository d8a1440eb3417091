"""What can be overridden, whose it is, and which values make sense for it."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from flexramp.tables.columns import LARGEST_MW
from flexramp.tables.operations import OVERRIDE_TYPES, SIGNED_TYPES
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import ZONE

Frames = Mapping[str, pd.DataFrame]


def elements(frames: Frames, override_type: str) -> pd.DataFrame:
    """By element, in order: its own columns, `baas`, and the `least_mw` and `most_mw` that an override may be.

    A limit has its `standing_mw` too.
    """
    if override_type.startswith(("transfer", "pseudo_tie")):
        found = _transfers(frames, override_type)
    elif override_type.startswith("intertie"):
        ties, at = frames["interties"].set_index("intertie"), _baa_of_node(frames)
        found = ties.assign(
            baas=[(at.get(bus, ""),) for bus in ties["bus"]],
            standing_mw=ties[f"{override_type.removeprefix('intertie_')}_mw"],
        )
    elif override_type == "flowgate_limit":
        found = flow_limits(frames)
    else:
        found = _resources(frames, ("solar", "wind") if override_type == "ver_forecast" else ("import", "export"))
    bounds = {"least_mw": -LARGEST_MW if override_type in SIGNED_TYPES else 0.0, "most_mw": LARGEST_MW}
    return found.assign(**{name: mw for name, mw in bounds.items() if name not in found}).sort_index()


def flow_limits(frames: Frames) -> pd.DataFrame:
    """Flowgates and limited branches. Each belongs to the BAAs at the ends of its branches."""
    at, branches = _baa_of_node(frames), frames["branches"]
    ends = {row.branch: {at.get(row.from_bus, ""), at.get(row.to_bus, "")} for row in branches.itertuples()}
    lines = branches[branches["in_service"] & branches["limit_mw"].notna()]
    found: dict[str, tuple[set[str], float, object, str]] = {
        row.branch: (ends[row.branch], row.limit_mw, row.constraint_group, "branch") for row in lines.itertuples()
    }
    for row in frames["flowgates"].itertuples():
        entry = found.setdefault(row.flowgate, (set(), row.limit_mw, row.constraint_group, "flowgate"))
        entry[0].update(ends.get(row.branch, ()))
    return pd.DataFrame(
        [(tuple(sorted(baas)), *rest) for baas, *rest in found.values()],
        index=pd.Index(list(found), dtype="str"),
        columns=["baas", "standing_mw", "constraint_group", "kind"],
    )


def _baa_of_node(frames: Frames) -> dict[str, str]:
    buses = frames["buses"]
    return dict(zip(buses["bus"], buses["baa"], strict=True)) | {f"{baa}_LAP": baa for baa in buses["baa"].unique()}


def _resources(frames: Frames, types: tuple[str, ...]) -> pd.DataFrame:
    rows, at = frames["resources"].set_index("resource"), _baa_of_node(frames)
    rows = rows[rows["resource_type"].isin(types)]
    exports = rows["resource_type"] == "export"
    return rows.assign(
        baas=[(at.get(node, ""),) for node in rows["node"]],
        least_mw=np.where(exports, -rows["pmax_mw"], 0.0),
        most_mw=np.where(exports, 0.0, rows["pmax_mw"]),
    )


def transfer_paths(frames: Frames) -> pd.DataFrame:
    """Every transfer. Each belongs to the BAAs at both its ends."""
    paths = frames["transfers"].set_index("transfer")
    return paths.assign(
        baas=list(zip(paths["from_baa"], paths["to_baa"], strict=True)),
        reverse_limit_mw=paths["reverse_limit_mw"].fillna(paths["limit_mw"]),
    )


def _transfers(frames: Frames, override_type: str) -> pd.DataFrame:
    paths = transfer_paths(frames)
    if override_type == "transfer_schedule":
        return paths[paths["transfer_type"] == "base"]
    paths = paths[(paths["transfer_type"] == "pseudo_tie") == override_type.startswith("pseudo_tie")]
    reverse = paths["reverse_limit_mw"]
    standing = {"transfer_reverse_limit": reverse, "pseudo_tie_lower_limit": 0.0 - reverse}
    return paths.assign(standing_mw=standing.get(override_type, paths["limit_mw"]))


def check_overrides(frames: Frames, rows: pd.DataFrame) -> None:
    """Refuse rows of the overrides table that no run could obey."""
    for override_type, given in rows.groupby("override_type"):
        known = elements(frames, str(override_type))
        _refuse(given[~given["element"].isin(known.index)], f"it is not {OVERRIDE_TYPES[str(override_type)]}")
        bounded = given.join(known[["least_mw", "most_mw"]], on="element")
        _refuse(
            bounded[~bounded["override_mw"].between(bounded["least_mw"], bounded["most_mw"])],
            "{override_mw:,.10g} MW is not within {least_mw:,.10g} to {most_mw:,.10g} MW",
        )
    _refuse(
        crossed_shares(frames, rows), "the lower limit, {lower:,.10g} MW, would be above the upper, {upper:,.10g} MW"
    )


def crossed_shares(frames: Frames, rows: pd.DataFrame) -> pd.DataFrame:
    """The rows that leave a pseudo-tie's `lower` limit above its `upper`."""
    shares = rows[rows["override_type"].str.startswith("pseudo_tie")]
    if shares.empty:
        return shares
    for end in ("lower", "upper"):
        name, key = f"pseudo_tie_{end}_limit", ["element", "interval_start"]
        given = shares[shares["override_type"] == name].set_index(key)["override_mw"].rename(end)
        shares = shares.join(given, on=key)
        shares[end] = shares[end].fillna(shares["element"].map(elements(frames, name)["standing_mw"]))
    return shares[shares["lower"] > shares["upper"]]


def _refuse(faulty: pd.DataFrame, cause: str) -> None:
    if len(faulty):
        first = faulty.iloc[0]
        raise FlexrampError(
            f"overrides, {first['override_type']} of {first['element']} at "
            f"{first['interval_start'].tz_convert(ZONE):%Y-%m-%d %H:%M %Z}: {cause.format(**first)}"
        )
