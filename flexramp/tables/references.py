"""Which columns of the inputs hold names, and where each such name must be found."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from flexramp.tables import INGESTED, TABLES, published_requirements
from flexramp.tables.schema import Table
from flexramp.vocabulary.terms import AREAS

Values = Callable[[str], set[str]]  # The names in a table.column.


@dataclass(frozen=True)
class Kind:
    """`sources` hold the names, each as table.column, or as a pattern around one like {buses.baa}_LAP.

    A home with no network has `without_network` instead, if that is given.
    """

    words: str
    sources: tuple[str, ...]
    without_network: "Kind | None" = None
    fixed: tuple[str, ...] = ()

    def names(self, values: Values) -> set[str]:
        found: set[str] = set()
        for source in self.sources:
            column = _column_in(source)
            found |= {source.replace(f"{{{column}}}", name) if "{" in source else name for name in values(column)}
        return found

    @property
    def tables(self) -> set[Table]:
        own = {TABLES[_column_in(source).split(".")[0]] for source in self.sources}
        return own | (self.without_network.tables if self.without_network else set())


def _column_in(source: str) -> str:
    return source.partition("{")[2].partition("}")[0] or source


@dataclass(frozen=True)
class Reference:
    table: Table
    column: str
    kind: Kind
    where: tuple[str, tuple[str, ...]] | None = None  # Only in the rows that have one of these values in this column.

    def applies_to(self, row: Mapping[str, object]) -> bool:
        return self.where is None or row[self.where[0]] in self.where[1]


ANYTHING = Kind("", ())
_LAP = "{buses.baa}_LAP"
_RESOURCE = Kind("in resources", ("resources.resource",))
_BUS = Kind("in buses", ("buses.bus",))
_BRANCH = Kind("in branches", ("branches.branch",))
_TRANSFER = Kind("in transfers", ("transfers.transfer",))
_INTERTIE = Kind("in interties", ("interties.intertie",))
_LIMIT = ("branches.branch", "flowgates.flowgate")
_LIMIT_OR_GROUP = (*_LIMIT, "branches.constraint_group", "flowgates.constraint_group")
_RESOURCES_NODES = ("resources.node", "resources.intertie")
_OTHER_BAAS = ("reported_series.baa", "baas.baa", "resources.baa")

NETWORK_BAA = Kind("the BAA of any bus", ("buses.baa",), ANYTHING)
FORECAST_BAA = Kind("a BAA with buses or forecasts", ("buses.baa", "reported_series.baa"), fixed=AREAS)
ANY_BAA = Kind("a BAA of any other table", ("buses.baa", *_OTHER_BAAS))
_COORDINATOR = Kind(
    "the coordinator of anything", ("resources.sc", "crrs.sc", "baa_entities.entity_sc", "ra_showings.lse_sc")
)
_LOCATION = Kind("a bus or a BAA's LAP", ("buses.bus", _LAP), ANYTHING)
_CRR_NODE = Kind("a bus, a BAA's LAP or an intertie", ("buses.bus", _LAP, "interties.intertie"))
_REGION = Kind("a BAA, a reserve region or SYSTEM", ("buses.baa", "reserve_regions.region"), fixed=("SYSTEM",))
_PRICED_NODE = Kind(
    "a node of the network",
    (
        *_CRR_NODE.sources,
        *_REGION.sources,
        *("{buses.baa}_IMBALANCE_HUB", "{buses.baa}_SURPLUS", "{buses.surplus_zone}_SURPLUS"),
    ),
    ANYTHING,
    _REGION.fixed,
)

# By the column's name wherever it stands, unless its table has a line below. None is for a name that is given there.
_BY_COLUMN = {"resource": _RESOURCE, "baa": NETWORK_BAA, "bus": _BUS, "branch": _BRANCH, "transfer": _TRANSFER}
_BY_PLACE: Mapping[str, Kind | None] = {
    **dict.fromkeys(("buses.bus", "buses.baa", "branches.branch", "transfers.transfer", "resources.resource")),
    **dict.fromkeys(("ver_capacity.resource", "reported_series.baa")),
    **dict.fromkeys(f"{table.name}.baa" for table in published_requirements.INPUTS),  # The ISO publishes every BAA.
    "forecasts.baa": Kind("the BAA of any bus, nor in baas", ("buses.baa", "baas.baa"), ANYTHING),
    "ver_capacity.baa": FORECAST_BAA,
    "thresholds.baa": FORECAST_BAA,
    "baas.baa": Kind("a BAA with buses, forecasts or resources", (*FORECAST_BAA.sources, "resources.baa")),
    "resources.node": _LOCATION,
    "resources.intertie": Kind(_INTERTIE.words, _INTERTIE.sources, ANYTHING),
    "reserve_regions.bus": Kind(_BUS.words, _BUS.sources, Kind("the node of any resource", _RESOURCES_NODES)),
    "reserve_requirements.region": Kind(_REGION.words, _REGION.sources, fixed=(*_REGION.fixed, "DAM_AREA")),
    "constraint_switches.constraint_name": Kind("a branch, flowgate or group", _LIMIT_OR_GROUP),
    "congestion_distribution_factors.constraint_name": Kind(
        "a branch, flowgate, group, intertie or transfer", (*_LIMIT_OR_GROUP, *_INTERTIE.sources, *_TRANSFER.sources)
    ),
    **dict.fromkeys(
        (
            "bids.configuration",
            "standing_bids.configuration",
            "transitions.from_configuration",
            "transitions.to_configuration",
        ),
        Kind("in configurations", ("configurations.configuration",)),
    ),
    "coordinators.sc": _COORDINATOR,
    "subsystem_elections.sc": Kind("in coordinators", ("coordinators.sc",)),
    "crrs.source_node": _CRR_NODE,
    "crrs.sink_node": _CRR_NODE,
    "price_corrections.node": _PRICED_NODE,
    "node_aliases.node": Kind("the node of any resource", _RESOURCES_NODES),
    "true_up_elections.lse": Kind("an LSE of ra_showings", ("ra_showings.lse",)),
}
# Where another column says what kind of thing is named.
_BY_TYPE: Mapping[tuple[str, str], Mapping[tuple[str, ...], Kind]] = {
    ("contingencies", "element_type"): {("branch",): _BRANCH, ("resource",): _RESOURCE},
    ("overrides", "override_type"): {
        ("interchange_schedule", "ver_forecast"): _RESOURCE,
        ("intertie_import_limit", "intertie_export_limit"): _INTERTIE,
        ("flowgate_limit",): Kind("a flowgate or a branch", _LIMIT),
        (
            *("transfer_schedule", "transfer_limit", "transfer_reverse_limit"),
            *("pseudo_tie_lower_limit", "pseudo_tie_upper_limit"),
        ): _TRANSFER,
    },
}


def _of(table: Table) -> list[Reference]:
    found = []
    for column in table.columns:
        place, target = f"{table.name}.{column.name}", column.refers_to
        declared = NETWORK_BAA if target == "buses.baa" else Kind(f"in {target.split('.')[0]}", (target,))
        if kind := _BY_PLACE.get(place, declared if target else _BY_COLUMN.get(column.name)):
            found.append(Reference(table, column.name, kind))
        for types, kind in _BY_TYPE.get((table.name, column.name), {}).items():
            found.append(Reference(table, "element", kind, (column.name, types)))
    return found


REFERENCES = {table: references for table in INGESTED if (references := _of(table))}
