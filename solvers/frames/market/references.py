"""Checking that the network and Master File tables name only things that exist."""

from collections.abc import Collection
from functools import cache

import pandas as pd

from flexramp.tables import bids, network
from flexramp.tables import resources as master_file
from flexramp.tables.references import REFERENCES
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import did_you_mean

Frames = dict[str, pd.DataFrame]
# These must fit the rest of their row too, so they have checks of their own below.
_HELD_TO_MORE = ("resources.baa", "transitions.from_configuration", "transitions.to_configuration")
_NO_OBSTACLE = ("coordinators.sc",)  # A coordinator need have no resource.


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


def _require_declared_names(frames: Frames) -> None:
    """What `ingest` gives notice of, in the tables that a market is built from."""

    @cache
    def values(place: str) -> set[str]:
        table, column = place.split(".")
        return set(frames[table][column].dropna().tolist())

    for table in (*network.INPUTS, *master_file.INPUTS, bids.ENERGY_LIMITS):
        for reference in REFERENCES.get(table, ()) if len(frames[table.name]) else ():
            if f"{table.name}.{reference.column}" not in (*_HELD_TO_MORE, *_NO_OBSTACLE):
                rows, kind = frames[table.name], reference.kind
                if reference.where:
                    rows = rows[rows[reference.where[0]].isin(reference.where[1])]
                require(frames, table.name, reference.column, {*kind.names(values), *kind.fixed}, kind.words, rows)


def _require_the_baa_of_its_node(frames: Frames) -> None:
    buses, stated = frames["buses"], frames["resources"].dropna(subset="baa")
    baa_of = dict(zip(buses["bus"], buses["baa"], strict=True)) | {f"{baa}_LAP": baa for baa in buses["baa"].unique()}
    for resource, node, baa in zip(stated["resource"], stated["node"], stated["baa"], strict=True):
        if baa != baa_of[node]:
            raise FlexrampError(f"resources, row {resource}: baa is {baa!r}, but its node {node} is in {baa_of[node]}")


def check_references(frames: Frames) -> None:
    if frames["buses"].empty or frames["resources"].empty:
        raise FlexrampError("a market needs a network and resources: ingest buses, branches, resources and bids")
    buses, branches = set(frames["buses"]["bus"]), set(frames["branches"]["branch"])
    _require_declared_names(frames)
    _require_the_baa_of_its_node(frames)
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
