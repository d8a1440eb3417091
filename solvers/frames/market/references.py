"""Checking that the network and Master File tables name only things that exist."""

from collections.abc import Collection

import pandas as pd

from flexramp.tables import bids, network
from flexramp.tables import resources as master_file
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import did_you_mean

Frames = dict[str, pd.DataFrame]


def require(
    frames: Frames, table: str, column: str, known: Collection[str], what: str, rows: pd.DataFrame | None = None
) -> None:
    rows = frames[table] if rows is None else rows
    if not len(rows):
        return
    unknown = rows[rows[column].notna() & ~rows[column].isin(list(known))]
    if len(unknown):
        first = unknown.iloc[0]
        label = next(first[name] for name in rows.columns if isinstance(first[name], str))
        raise FlexrampError(
            f"{table}, row {label}: {column} is {first[column]!r}, which is not {what}"
            f"{did_you_mean(first[column], set(known)) or '.'} Ingest what it names, or withdraw its file; "
            "`flexramp inputs list` shows the files"
        )


def _require_the_baa_of_its_node(frames: Frames) -> None:
    buses, stated = frames["buses"], frames["resources"].dropna(subset="baa")
    baa_of = dict(zip(buses["bus"], buses["baa"], strict=True)) | {f"{baa}_LAP": baa for baa in buses["baa"].unique()}
    for resource, node, baa in zip(stated["resource"], stated["node"], stated["baa"], strict=True):
        if baa != baa_of[node]:
            raise FlexrampError(f"resources, row {resource}: baa is {baa!r}, but its node {node} is in {baa_of[node]}")


def check_references(frames: Frames) -> None:
    if frames["buses"].empty or frames["resources"].empty:
        raise FlexrampError("a market needs a network and resources: ingest buses, branches, resources and bids")
    buses, baas = set(frames["buses"]["bus"]), set(frames["buses"]["baa"])
    branches, resources = set(frames["branches"]["branch"]), set(frames["resources"]["resource"])
    for table in (*network.INPUTS, *master_file.INPUTS, bids.ENERGY_LIMITS):
        for column in (column for column in table.columns if column.refers_to):
            target, name = column.refers_to.split(".")
            what = "the BAA of any bus" if name == "baa" else f"in {target}"
            require(frames, table.name, column.name, frames[target][name], what)
    require(frames, "resources", "node", buses | {f"{baa}_LAP" for baa in baas}, "a bus or a BAA's LAP")
    _require_the_baa_of_its_node(frames)
    for kind, rows in frames["contingencies"].groupby("element_type"):
        require(frames, "contingencies", "element", branches if kind == "branch" else resources, f"a {kind}", rows)
    limits = branches | set(frames["flowgates"]["flowgate"])
    groups = {*frames["branches"]["constraint_group"], *frames["flowgates"]["constraint_group"]}
    require(frames, "constraint_switches", "constraint_name", limits | groups, "a branch, flowgate or group")
    for resource, rows in frames["transitions"].groupby("resource"):
        own = frames["configurations"].query("resource == @resource")["configuration"]
        for end in ("from_configuration", "to_configuration"):
            require(frames, "transitions", end, own, f"a configuration of {resource}", rows)

    zones = frames["buses"].groupby(frames["buses"]["surplus_zone"].fillna(frames["buses"]["baa"]))["baa"].nunique()
    for clash, cause in (
        (zones[zones > 1].index, "buses: surplus zone {} spans several BAAs"),
        (branches & set(frames["flowgates"]["flowgate"]), "flowgates: {} is also the name of a branch"),
        (buses & set(frames["interties"]["intertie"]), "interties: {} is also the name of a bus"),
        (set(frames["dc_lines"]["dc_line"]) & set(frames["transfers"]["transfer"]), "dc_lines: {} is also a transfer"),
    ):
        if len(clash):
            raise FlexrampError(cause.format(min(clash)))
