"""The network inputs. A later file replaces whole rows, from their effective_date."""

from flexramp.tables.columns import (
    BAA,
    HOUR_ENDING,
    REACTIVE_RULES,
    REGISTERED_RESOURCE,
    flag,
    number,
    reactive_range,
    text,
)
from flexramp.tables.dated import dated
from flexramp.tables.schema import Column, Rule, Table

_BUS = text("bus", "Bus name", refers_to="buses.bus")
_ENDS = (
    _BUS.but(name="from_bus", description="Where positive flow starts"),
    _BUS.but(name="to_bus", description="Where it ends"),
)
_TWO_ENDS = Rule("the two ends differ", "from_bus <> to_bus")
_LIMIT = number("limit_mw", "Flow limit in either direction", "MW")
_EMERGENCY = number("emergency_limit_mw", "Limit after a contingency; empty for the same", "MW", nullable=True)
_GROUP = text("constraint_group", "A name by which constraint_switches can reach several limits", nullable=True)


def _input(name: str, description: str, key: tuple[str, ...], *columns: Column, rules: tuple[Rule, ...] = ()) -> Table:
    return dated(Table(name, description, key, columns, rules, replaced_by=key[:1]))


def _one(name: str, within: str) -> Rule:
    return Rule(f"a {within} has one {name}", f"{name} = first({name}) over (partition by {within}, effective_date)")


BUSES = _input(
    "buses",
    "The buses. Each BAA's demand is spread over its buses in proportion to load_mw.",
    ("bus",),
    _BUS.but(refers_to=""),
    BAA,
    number("load_mw", "Typical load", "MW", default=0.0),
    text("surplus_zone", "Its surplus zone, for reserves and ramp alike; empty for its BAA", nullable=True),
    number(
        "load_mvar", "Reactive load when its BAA's load is typical", "Mvar", -1e9, default=0.0, may_be_unstored=True
    ),
    number(
        "shunt_mvar",
        "What its shunts give at 1 p.u.; negative for a reactor",
        "Mvar",
        -1e9,
        default=0.0,
        may_be_unstored=True,
    ),
    number(
        "voltage_setpoint_pu",
        "The voltage that its reactive range and its resources' hold; empty for none",
        "p.u.",
        0.5,
        maximum=1.5,
        nullable=True,
        may_be_unstored=True,
    ),
    *reactive_range("its condensers and compensators can give"),
    rules=REACTIVE_RULES,
)

BRANCHES = _input(
    "branches",
    "AC lines and transformers.",
    ("branch",),
    text("branch", "Branch name"),
    *_ENDS,
    number("reactance_pu", "Reactance on 100 MVA, times any tap ratio", "p.u.", minimum=-1e9),
    number("resistance_pu", "Resistance on 100 MVA", "p.u.", default=0.0),
    _LIMIT.but(nullable=True, description="Flow limit in either direction, in MVA with AC flows; empty for none"),
    _EMERGENCY,
    _GROUP,
    flag("in_service", "False takes it out of the network", default=True),
    number(
        "charging_pu", "Total line charging susceptance on 100 MVA", "p.u.", -1e9, default=0.0, may_be_unstored=True
    ),
    number(
        "tap_ratio",
        "A transformer's off-nominal turns ratio, at from_bus",
        "",
        0.1,
        maximum=10,
        default=1.0,
        may_be_unstored=True,
    ),
    rules=(_TWO_ENDS, Rule("the reactance is not zero", "reactance_pu <> 0")),
)

PHASE_SHIFTS = _input(
    "phase_shifts",
    "Fixed phase shifts of transformers.",
    ("branch",),
    text("branch", "The transformer", refers_to="branches.branch"),
    number("shift_degrees", "A positive shift lowers the flow from from_bus to to_bus", "degrees", -1e9),
)

DC_LINES = _input(
    "dc_lines",
    "Controllable, lossless DC lines.",
    ("dc_line",),
    text("dc_line", "Line name"),
    *_ENDS,
    _LIMIT,
    rules=(_TWO_ENDS,),
)

FLOWGATES = _input(
    "flowgates",
    "Limits on weighted sums of branch flows: one row per flowgate and branch.",
    ("flowgate", "branch"),
    text("flowgate", "Flowgate name"),
    text("branch", "A branch in it", refers_to="branches.branch"),
    number("coefficient", "The weight of that branch's flow", minimum=-1e9, default=1.0),
    _LIMIT,
    _EMERGENCY,
    _GROUP,
    rules=(_one("limit_mw", "flowgate"), _one("emergency_limit_mw", "flowgate")),
)

CONTINGENCIES = _input(
    "contingencies",
    "Losses that the network must withstand: one row per contingency and element lost.",
    ("contingency", "element_type", "element"),
    text("contingency", "Contingency name"),
    text("element_type", "What is lost", choices=("branch", "resource")),
    text("element", "Its name"),
)

CONSTRAINT_SWITCHES = dated(
    Table(
        "constraint_switches",
        "Which flow limits are enforced in each scenario. All are, unless switched off; a name outranks its group.",
        ("constraint_name", "scenario"),
        (
            text("constraint_name", "A branch, flowgate or constraint_group"),
            text("scenario", "The base case, or a deployment scenario", choices=("base", "up", "down")),
            flag("enforced", "Whether the limit holds"),
        ),
    )
)

CONGESTION_DISTRIBUTION_FACTORS = _input(
    "congestion_distribution_factors",
    "Whose congestion a limit causes: one row per limit and BAA. With none, it is that of the BAAs at the limit's ends.",
    ("constraint_name", "baa"),
    text("constraint_name", "A branch, flowgate, constraint_group, intertie or transfer; a name outranks its group"),
    BAA.but(refers_to="buses.baa"),
    number("factor", "Its share, from 0 to 1", maximum=1),
    rules=(
        Rule(
            "a limit's factors add up to 1",
            "retired or abs(sum(factor) over (partition by constraint_name, effective_date) - 1) <= 0.002",
        ),
    ),
)

INTERTIES = _input(
    "interties",
    "Scheduling points with the outside, and their limits.",
    ("intertie",),
    text("intertie", "Intertie name"),
    _BUS,
    number("import_limit_mw", "Limit on net imports and upward awards", "MW"),
    number("export_limit_mw", "Limit on net exports and downward awards", "MW"),
)

TRANSFERS = _input(
    "transfers",
    "Scheduling paths between BAAs. With no rows at all, every pair of BAAs may trade without limit.",
    ("transfer",),
    text("transfer", "Path name"),
    text("from_baa", "The exporter when the schedule is positive", refers_to="buses.baa"),
    text("to_baa", "The importer", refers_to="buses.baa"),
    _LIMIT.but(description="Most from from_baa to to_baa"),
    number(
        "reverse_limit_mw",
        "Most the other way; empty for the same. A pseudo-tie's is its lower limit, negated",
        "MW",
        minimum=-1e9,
        nullable=True,
    ),
    text(
        "transfer_type",
        "A dynamic one or a pseudo_tie moves in every run, a static one not in RTD, and a base one follows its tags",
        choices=("dynamic", "static", "base", "pseudo_tie"),
        default="dynamic",
    ),
    text("intertie", "An intertie whose limits it shares", nullable=True, refers_to="interties.intertie"),
    rules=(
        Rule("the two BAAs differ", "from_baa <> to_baa"),
        Rule(
            "only a pseudo_tie has a negative reverse_limit_mw", "reverse_limit_mw >= 0 or transfer_type = 'pseudo_tie'"
        ),
        Rule("the lower limit is at most the upper", "-reverse_limit_mw <= limit_mw"),
    ),
)

RESERVE_REGIONS = _input(
    "reserve_regions",
    "Ancillary service regions: one row per region and bus. Each BAA is a region too, and so is SYSTEM.",
    ("region", "bus"),
    text("region", "Region name"),
    _BUS,
)

GAS_NOMOGRAMS = _input(
    "gas_nomograms",
    "Hourly limits on the gas that sets of resources burn: one row per nomogram and resource.",
    ("nomogram", "resource"),
    text("nomogram", "Nomogram name"),
    REGISTERED_RESOURCE,
    number("burn_mmbtu_per_mwh", "Gas per MWh", "MMBtu/MWh"),
    number("limit_mmbtu_per_h", "The nomogram's limit", "MMBtu/h"),
    rules=(_one("limit_mmbtu_per_h", "nomogram"),),
)

ATTENUATION_FACTORS = dated(
    Table(
        "attenuation_factors",
        "The share of a storage award that moves its state-of-charge envelope, by BAA, hour and product.",
        ("baa", "hour_ending", "product"),
        (
            BAA.but(refers_to="buses.baa"),
            HOUR_ENDING,
            text("product", "The award", choices=("iru", "ird", "rcu", "rcd")),
            number("factor", "From 0 to 1", maximum=1),
        ),
    )
)

INPUTS = tuple(value for value in list(globals().values()) if isinstance(value, Table))
