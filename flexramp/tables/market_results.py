"""What market runs publish. Each stage stores its own table of each kind, and one mart shows them all."""

from dataclasses import replace

from flexramp.tables.bids import SERVICES
from flexramp.tables.columns import BAA, INTERVAL_START, RESOURCE, TRADE_DATE, flag, mw, number, price, text
from flexramp.tables.schema import Column, Rule, Table

MARKET_RUNS = ("ifm_mpm", "ifm", "ruc_mpm", "ruc", "hasp", "stuc", "fmm", "rtd")
_PRODUCT = text(
    "product",
    "The product",
    choices=("energy", "iru", "ird", "rcu", "rcd", "proxy_rcu", "fru", "frd", "ghg", *SERVICES),
)
_NODE = text(
    "node", "A bus, <BAA>_LAP, an intertie, <BAA>_IMBALANCE_HUB, <zone>_SURPLUS, a base transfer or a reserve region"
)
_SCENARIO = text("scenario", "The base case, or a deployment scenario", choices=("base", "up", "down"))
_ELEMENT = text("element", "The branch, flowgate, transfer, BAA, island, zone, region, intertie or resource")


def result_table(
    name: str, description: str, key: tuple[Column, ...], *values: Column, rules: tuple[Rule, ...] = ()
) -> Table:
    keys = (TRADE_DATE, text("market_run", "The market run", choices=MARKET_RUNS), INTERVAL_START, *key)
    return Table(name, description, tuple(column.name for column in keys), (*keys, *values), rules)


def _usd(name: str, description: str) -> Column:
    return number(name, description, "$", minimum=-1e12, maximum=1e12)


_PHASES = {
    "formulation": "building the program",
    "losses": "the relaxed runs that losses are linearised around",
    "relaxation": "the linear relaxation",
    "screening": "finding and adding flow limits",
    "search": "finding a commitment and dispatching it",
    "power_flow": "the AC power flows, and dispatching again until they agree",
    "pricing": "the pricing run and the prices",
}
_SOLVER_COLUMNS = (
    text(
        "stopped_by",
        "What ended the search: its own gap, RUC's share of the day's bid cost, or a limit",
        choices=("gap", "day_gap", "work_limit", "time_limit"),
    ),
    _usd("bound_usd", "The least that the objective could be"),
    _usd("gap_usd", "The objective less the bound"),
    Column("constraints", "integer", "Rows of the last program solved", minimum=0),
    Column("variables", "integer", "Its columns", minimum=0),
    Column("integer_variables", "integer", "Those of them that must be whole", minimum=0),
    Column("nonzeros", "integer", "Entries of its matrix", minimum=0),
    Column("rounds", "integer", "Solves after which flow limits were added", minimum=0),
    *(number(f"{phase}_seconds", f"Time on the clock for {words}", "s") for phase, words in _PHASES.items()),
    number("total_seconds", "All of those. In real time they include the mitigation pass's", "s"),
)

_KINDS: tuple[Table, ...] = (
    result_table(
        "awards",
        "Schedules and awards. Energy is negative for demand. proxy_rcu flags an export that may be curtailed, and is unpaid.",
        (BAA, RESOURCE, _PRODUCT),
        mw("award_mw", "The schedule or award"),
        price(
            "price", "The resource's own price, with terms such as a gas nomogram's that its node lacks", nullable=True
        ),
        flag("marginal", "Whether its bid sets a price, alone or by trading energy against capacity"),
        rules=(Rule("only energy is negative", "award_mw >= 0 or product = 'energy'"),),
    ),
    result_table(
        "prices",
        "Marginal prices, with components that add up to them.",
        (_NODE, _PRODUCT),
        price("price", "The marginal price"),
        text(
            "node_type",
            "What the node is",
            choices=("bus", "lap", "intertie", "hub", "zone", "region", "base_transfer"),
        ),
        BAA.but(nullable=True),
        price("energy_component", "The shadow price of its BAA's balance or requirement"),
        price("loss_component", "Marginal losses"),
        price("congestion_component", "Flow and intertie limits, in every scenario"),
        price("ghg_component", "Greenhouse gas"),
        rules=(
            Rule(
                "the components add up",
                "abs(energy_component + loss_component + congestion_component + ghg_component - price) < 1e-5",
            ),
        ),
    ),
    result_table(
        "congestion_by_baa",
        "Each price's congestion component, split by the BAA whose limits cause it. Zeros are left out.",
        (_NODE, _PRODUCT, BAA),
        price("congestion_component", "That BAA's part"),
    ),
    result_table(
        "commitments",
        "Each resource's state and bid costs. In RUC the output is REN, and costs are those beyond the IFM's.",
        (RESOURCE,),
        flag("online", "Whether it is online"),
        text("configuration", "Which configuration; `pumping` for a pump", nullable=True),
        mw("output_mw", "Its output"),
        number("state_of_charge_mwh", "Storage, at the end of the interval", "MWh", -1e-3, nullable=True),
        number(
            "minutes_on_or_off",
            "How long it has then been so; empty if since before any stored day",
            "min",
            nullable=True,
        ),
        number("minutes_in_configuration", "Likewise for the configuration", "min", nullable=True),
        _usd("start_up_cost_usd", "Start-ups and transitions"),
        _usd("min_load_cost_usd", "Running at minimum load; negative for the value of pumping"),
        _usd("energy_cost_usd", "Energy at its bid; negative for the value of demand"),
        _usd("capacity_cost_usd", "Capacity awards at their bids"),
    ),
    result_table(
        "shadow_prices",
        "Binding constraints. docs/reference/formulation.md explains each name.",
        (text("constraint_name", "The kind of constraint"), _ELEMENT),
        price("shadow_price", "The rise in cost per unit rise in the limit: negative for an upper limit"),
        mw("flow_mw", "The flow, for limits on branches, flowgates, transfers and DC lines", nullable=True),
    ),
    result_table(
        "relaxations",
        "Constraints that were relaxed, at a penalty.",
        (text("constraint_name", "The kind of constraint, and whether it fell short or went over"), _ELEMENT),
        number("relaxed_mw", "By how much; MWh for an energy limit or a target for charge", "MW"),
    ),
    result_table(
        "shift_factors",
        "Flow on each binding limit per MW injected at a node and withdrawn at the distributed load.",
        (_SCENARIO, _ELEMENT, _NODE),
        number("shift_factor", "Those under 0.0001 are left out", minimum=-1e3),
    ),
    result_table(
        "baa_balances",
        "Each BAA's balance: net resource schedules = price-taking demand + losses + net export, less any relaxation.",
        (BAA,),
        mw("scheduled_mw", "Its resources' net schedule, bid-in demand included"),
        mw("price_taking_demand_mw", "Demand that follows the forecast"),
        mw("losses_mw", "Losses not already in the forecast"),
        mw("net_export_mw", "Net transfers to other BAAs"),
    ),
    result_table(
        "transfer_schedules",
        "Transfers between BAAs, and flows on DC lines.",
        (_SCENARIO, text("transfer", "The path or DC line")),
        mw("schedule_mw", "Positive from its from end"),
    ),
    result_table(
        "zone_procurement",
        "Each surplus zone's part of the imbalance reserve or flexible ramp requirement, and how much went unbought.",
        (BAA, text("surplus_zone", "The zone"), _PRODUCT),
        mw("requirement_mw", "The requirement distributed to it", minimum=0),
        mw("surplus_mw", "What was not bought", minimum=-1e-3),
        *(
            mw(name, description, minimum=-1e-3, nullable=True).but(may_be_unstored=True)
            for name, description in (
                ("own_requirement_mw", "Its part of what its BAA would need alone; empty for flexible ramp"),
                ("held_transfer_mw", "What the diversity benefit takes off that, with transfer capacity held for it"),
                ("for_area_mw", "What it adds for an area that needs more than its BAAs together"),
            )
        ),
    ),
    result_table(
        "path_assessments",
        "The competitive path assessment of each binding flow or intertie limit.",
        (_SCENARIO, _ELEMENT.but(description="A flow limit, or an intertie followed by `import` or `export`")),
        flag("competitive", "Whether the residual supply covers the demand"),
        mw("counterflow_demand_mw", "Counterflow in the run"),
        mw("residual_supply_mw", "Counterflow on offer without the pivotal suppliers"),
        text("pivotal_suppliers", "The portfolios that could withhold most"),
        text("intertie", "The intertie; empty for a flow limit", nullable=True).but(may_be_unstored=True),
    ),
    result_table(
        "mitigated_bids",
        "Bids that a mitigation pass lowered.",
        (RESOURCE, _PRODUCT),
        price("bid_price", "The highest price that was bid"),
        price("competitive_price", "Its price without non-competitive congestion"),
        price("mitigated_price", "The ceiling put on its bid: that or its default bid, whichever is more"),
    ),
    result_table(
        "market_runs",
        "One row per run, at its first interval.",
        (),
        Column("intervals", "integer", "Length of the horizon", minimum=1),
        _usd("objective_usd", "Bid costs and scheduling penalties over the horizon, less the value of demand"),
        number("gap", "The most by which that may exceed the least, as a share of the bid cost of supply"),
        flag("timed_out", "Whether the limit on work or on time ended the search short of its gap"),
        *(column.but(nullable=True, may_be_unstored=True) for column in _SOLVER_COLUMNS),
    ),
    result_table(
        "market_audit",
        "An independent check of every run. A day that fails it is not published.",
        (text("check_name", "What was checked"),),
        number("worst_violation", "Beyond any reported relaxation, in MW, MWh, $, $/MWh or a count"),
        flag("passed", "Whether that is within 0.01"),
        _ELEMENT.but(nullable=True, description="Where the worst was, if the check failed"),
        rules=(Rule("every check of the audit passes", "passed"),),
    ),
    result_table(
        "lost_opportunity",
        "Resources that would have earned more at a run's prices with another schedule. One row each, at its first interval.",
        (RESOURCE,),
        _usd("amount_usd", "How much more, over the run's whole horizon and with its commitment"),
        text(
            "cause",
            "Why no prices support the schedule. The audit fails a run with an unexplained loss",
            choices=("relaxation", "negative_price", "ramp_rates", "regulating_range", "unexplained"),
        ),
    ),
    result_table(
        "market_notices",
        "What a run set aside, or had to rest on. Those about the network stand under the IFM and STUC only.",
        (
            text(
                "notice",
                "The kind of notice",
                choices=(
                    "island",
                    "dead_bus",
                    "ac_data_incomplete",
                    "contingency_set_aside",
                    "standing_demand",
                    "start_up_time",
                    "day_ahead_forecast",
                    "advisory_results",
                    "dc_fallback",
                    "ac_not_agreed",
                ),
            ),
            text("element", "The bus, contingency, BAA, resource or scenario"),
        ),
        text("detail", "What was done, in words"),
    ),
)


def _mvar(name: str, description: str) -> Column:
    return number(name, description, "Mvar", minimum=-1e9)


def _count(name: str, description: str) -> Column:
    return Column(name, "integer", description, minimum=0)


_LIMIT_MVA = number("limit_mva", "Its limit in that interval; a flowgate's is in MW", "MVA", nullable=True)
_LOADING = number("loading", "The flow as a share of the limit", nullable=True)
_KINDS += (
    result_table(
        "power_flows",
        "The AC power flow of each published dispatch. A DC market has no rows, and the day ahead only the base scenario.",
        (_SCENARIO,),
        text(
            "status",
            "Whether the flow confirms the dispatch. With none, the market used the base scenario's, or DC",
            choices=("agreed", "not_agreed", "base_flow", "dc"),
        ),
        _count("rounds", "How often the run solved its flows"),
        _count("iterations", "Newton's steps for this flow, in all rounds"),
        number("mismatch_mva", "The greatest error left in its equations", "MVA", nullable=True),
        mw("losses_mw", "The AC network's losses", nullable=True),
        mw("market_losses_mw", "The same by the market's last linearisation; base scenario only", nullable=True),
        number(
            "loss_factor_error",
            "The most by which a marginal loss that was priced differs from this flow's own; base scenario only",
            nullable=True,
        ),
        number("lowest_voltage_pu", "At any live bus", "p.u.", nullable=True),
        number("highest_voltage_pu", "At any bus", "p.u.", nullable=True),
        _LOADING.but(name="highest_loading", description="Of any branch whose limit is enforced, as a share of it"),
        _count("contingencies_solved", "Those that came near a limit, and so had an AC flow of their own"),
        _count("contingencies_failed", "Those whose own flow did not converge"),
    ),
    result_table(
        "bus_voltages",
        "Each live bus in each AC power flow. A large network has only the base scenario's.",
        (_SCENARIO, text("bus", "The bus")),
        number("voltage_pu", "Magnitude", "p.u."),
        number("angle_degrees", "Relative to one bus of its island", "°", minimum=-180, maximum=180),
        mw("scheduled_mw", "Net injection by the market's schedules and demand"),
        mw("injection_mw", "That, with its share of its BAA's slack"),
        _mvar("injection_mvar", "Net reactive injection, without its shunts'"),
        _mvar("load_mvar", "Its reactive load"),
        text(
            "reactive_limit",
            "The end of its reactive range that it is at, and so off its set point",
            nullable=True,
            choices=("lower", "upper"),
        ),
        number(
            "marginal_loss",
            "MW lost per MW injected, as priced; base scenario only. The loss penalty factor is 1 / (1 - this)",
            minimum=-1e9,
            nullable=True,
        ),
    ),
    result_table(
        "branch_flows",
        "Each branch in each AC power flow. A large network has only those that are near their limits.",
        (_SCENARIO, text("branch", "The branch")),
        mw("from_mw", "Into it at its from bus"),
        _mvar("from_mvar", "Into it at its from bus"),
        mw("to_mw", "Into it at its to bus; the two add up to its losses"),
        _mvar("to_mvar", "Into it at its to bus"),
        number("flow_mva", "At the end that has more", "MVA"),
        _LIMIT_MVA.but(description="Its limit in that interval"),
        _LOADING,
        flag("enforced", "Whether the market had to keep that limit in this scenario"),
    ),
    result_table(
        "contingency_flows",
        "The enforced limits that are nearly full after a contingency, by that contingency's own AC power flow.",
        (_SCENARIO, text("contingency", "The contingency"), _ELEMENT.but(description="The branch or flowgate")),
        mw("flow_mw", "Positive from its from bus, at the end with more MVA"),
        _mvar("flow_mvar", "Likewise; zero for a flowgate"),
        _LIMIT_MVA.but(description="Its emergency limit in that interval; a flowgate's is in MW"),
        _LOADING,
    ),
)

DAY_AHEAD = {kind.name: replace(kind, name=f"day_ahead_{kind.name}", part_of=kind.name) for kind in _KINDS}
REAL_TIME = {kind.name: replace(kind, name=f"real_time_{kind.name}", part_of=kind.name, hourly=True) for kind in _KINDS}
