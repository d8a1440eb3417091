"""What the energy lines leave over, where it comes from, and who gets it back."""

from flexramp.tables.columns import BAA, INTERVAL_START, TRADE_DATE, keyed
from flexramp.tables.schema import Rule
from flexramp.tables.settlement.energy_charges import with_eim_twin
from flexramp.tables.settlement.ledger import ALLOCATIONS
from flexramp.tables.settlement.topic import DAY, Charge, Determinant, Topic, exact

_TRANSFERS = exact("transfer_value_usd", "Its net exports, at its own energy component", "$")
_TRANSFER_REVENUE = exact("transfer_revenue_usd", "Its share of what transfers earn between their ends", "$")

DAY_AHEAD_OFFSETS = keyed(
    "day_ahead_offsets",
    "What each BAA's day-ahead energy lines collect, and why. What the market collects is positive.",
    (TRADE_DATE, INTERVAL_START, BAA),
    exact("energy_usd", "Its lines of 6011 and 6013", "$"),
    exact("congestion_usd", "Their congestion components, as in congestion_revenue", "$"),
    _TRANSFERS,
    _TRANSFER_REVENUE,
    exact("loss_surplus_usd", "energy_usd - congestion_usd + transfer_value_usd", "$"),
)

REAL_TIME_OFFSETS = keyed(
    "real_time_offsets",
    "What each BAA's real-time energy lines collect, and why. What the market collects is positive.",
    (TRADE_DATE, INTERVAL_START, BAA),
    exact("energy_usd", "Its lines of instructed, uninstructed, unaccounted-for and virtual energy", "$"),
    exact("congestion_usd", "Their congestion components, whoever's limits cause them", "$"),
    exact("loss_usd", "Their loss components", "$"),
    exact("ghg_usd", "Their greenhouse gas components", "$"),
    _TRANSFERS.but(description="Its net exports beyond the day-ahead or base ones, at its own energy component"),
    exact("ghg_surplus_usd", "Its share of all greenhouse gas components less all of 491", "$"),
    exact("energy_surplus_usd", "What is left, for 6477", "$"),
    exact("saved_losses_usd", "The part of that from losses below the day-ahead ones, at its energy component", "$"),
    exact("load_pricing_usd", "The part from pricing load and unaccounted-for energy by the hour", "$"),
    exact("caused_congestion_usd", "The congestion components, in any BAA, that its own limits cause", "$"),
    _TRANSFER_REVENUE,
    exact("unaccounted_mwh", "Its meters, less its net exports and losses", "MWh"),
    rules=(
        Rule(
            "the energy surplus is what the components and transfers leave",
            "energy_surplus_usd = energy_usd - congestion_usd - loss_usd - ghg_usd + transfer_value_usd + ghg_surplus_usd",
        ),
    ),
)


def _of_the_run(run: str, prefix: str, minutes: int) -> tuple[Determinant, ...]:
    name = {"day_ahead": "DA", "fmm": "FMM", "rtd": "RTD"}[run]
    transfer, price, losses = (f"BAA{prefix}{name}{ending}" for ending in ("TransferQty", "MECPrice", "LossQty"))
    return (
        Determinant(f"{run}_transfer", transfer, minutes, "MW", "Its export on a path", of="baa", attribute="The path"),
        Determinant(f"{run}_system_price", price, minutes, "$/MWh", "Its prices' energy component", of="baa"),
        Determinant(f"{run}_losses", losses, minutes, "MW", "Its losses beyond those in its demand", of="baa"),
    )


def _components(run: str, minutes: int) -> tuple[Determinant, ...]:
    name, cause = f"{minutes}mRes{run.upper()}Energy", "The BAA whose limits cause it"
    ghg = f"BAA{minutes}m{run.upper()}MGHGPrice"
    return (
        Determinant(
            f"{run}_congestion", f"BA{name}MCCPrice", minutes, "$/MWh", "Congestion component", attribute=cause
        ),
        Determinant(f"{run}_loss", f"BA{name}MCLPrice", minutes, "$/MWh", "Loss component"),
        Determinant(f"{run}_ghg", ghg, minutes, "$/MWh", "Its prices' greenhouse gas component", of="baa"),
    )


DETERMINANTS = (
    *_of_the_run("day_ahead", "Hourly", 60),
    Determinant(
        "base_transfer",
        "BAAHourlyBaseTransferQty",
        60,
        "MW",
        "Its base export on a path",
        of="baa",
        attribute="The path",
    ),
    *_of_the_run("fmm", "15m", 15),
    *_components("fmm", 15),
    *_of_the_run("rtd", "5m", 5),
    *_components("rtd", 5),
    Determinant(
        "transfer_share",
        "BAADailyTransferCDFactor",
        DAY,
        "share",
        "Its share in a path's revenue. With none, the path's ends have half each",
        of="baa",
        attribute="The path",
    ),
    Determinant("ghg_regulated", "BAADailyGHGRegulatedFlag", DAY, "flag", "1 in the regulated area", of="baa"),
)

_BY_DEMAND = "shared by the BAA's measured demand, or falls on its entity in an hour with none."
_BY_OWNER = "shared by measured demand in the host BAA, and goes to any other BAA's entity."


def _offset(name: str, code: int, description: str, formula: str) -> Charge:
    return Charge(name, code, "energy", 60, description, formula, ("metered_energy",), ALLOCATIONS)


CHARGES = (
    Charge(
        "energy_congestion_transfer",
        90211,
        "energy",
        60,
        "Energy congestion revenue, out of the day-ahead pool",
        "Minus congestion_usd.",
        ("day_ahead_energy", "energy_congestion"),
        DAY_AHEAD_OFFSETS,
        source="own",
    ),
    _offset(
        "day_ahead_transfer_revenue",
        8411,
        "Day-ahead transfer revenue",
        f"Minus transfer_revenue_usd of day_ahead_offsets is {_BY_OWNER}",
    ),
    _offset(
        "day_ahead_loss_surplus",
        6947,
        "Day-ahead loss surplus",
        f"Minus loss_surplus_usd of day_ahead_offsets is {_BY_DEMAND}",
    ),
    *with_eim_twin(
        _offset(
            "real_time_congestion_offset",
            6774,
            "Real-time congestion offset",
            f"Minus caused_congestion_usd and transfer_revenue_usd of real_time_offsets is {_BY_OWNER}",
        )
    ),
    _offset(
        "real_time_loss_offset", 6985, "Real-time loss offset", f"Minus loss_usd of real_time_offsets is {_BY_DEMAND}"
    ),
    *with_eim_twin(
        _offset(
            "real_time_energy_offset",
            6477,
            "Real-time energy offset",
            f"Minus energy_surplus_usd of real_time_offsets is {_BY_DEMAND}",
        )
    ),
)

TOPIC = Topic(DETERMINANTS, CHARGES, settled=(DAY_AHEAD_OFFSETS, REAL_TIME_OFFSETS))
