"""What each resource pays or is paid for energy and greenhouse gas attribution."""

from dataclasses import replace

from flexramp.tables.columns import BAA, INTERVAL_START, RESOURCE, TRADE_DATE, keyed, text
from flexramp.tables.settlement.topic import DAY, SC, Charge, Determinant, Topic, exact

ENERGY_SETTLEMENT = keyed(
    "energy_settlement",
    "The working of energy and greenhouse gas lines. Supply is positive and demand negative.",
    (TRADE_DATE, text("charge", "The kind of line"), RESOURCE, INTERVAL_START),
    SC,
    BAA,
    exact("from_mw", "What was settled before this; empty if the quantity was supplied or shared", "MW", nullable=True),
    exact("to_mw", "What this settles it to", "MW", nullable=True),
    exact("quantity_mwh", "to_mw less from_mw, over the interval", "MWh"),
    exact("price", "The price that it is settled at", "$/MWh"),
    exact("exact_usd", "-quantity_mwh * price", "$"),
)


DETERMINANTS = (
    Determinant("day_ahead_energy", "BAHourlyResDAEnergyQty", 60, "MW", "IFM schedule; negative for demand"),
    Determinant("day_ahead_energy_price", "BAHourlyResDAEnergyPrice", 60, "$/MWh", "IFM price of energy"),
    Determinant("fmm_energy", "BA15mResFMMEnergyQty", 15, "MW", "The whole FMM schedule, not its increment"),
    Determinant("fmm_energy_price", "BA15mResFMMEnergyPrice", 15, "$/MWh", "FMM price of energy"),
    Determinant("rtd_energy", "BA5mResRTDEnergyQty", 5, "MW", "The whole RTD dispatch, not its increment"),
    Determinant("rtd_energy_price", "BA5mResRTDEnergyPrice", 5, "$/MWh", "RTD price of energy"),
    Determinant("fmm_instructed", "BA15mResFMMInstructedEnergyQty", 15, "MWh", "In place of FMM less the schedule"),
    Determinant("rtd_instructed", "BA5mResRTDInstructedEnergyQty", 5, "MWh", "In place of RTD less the FMM"),
    Determinant("load_price", "BAHourlyResRTLoadPrice", 60, "$/MWh", "In place of a load's weighted real-time price"),
    Determinant("fmm_demand", "BAA15mFMMDemandQty", 15, "MW", "The demand that the FMM served", of="baa"),
    Determinant("rtd_demand", "BAA5mRTDDemandQty", 5, "MW", "The demand that RTD served", of="baa"),
    Determinant(
        "fmm_attribution", "BA15mResFMMGHGQty", 15, "MW", "Energy that the FMM attributed to the regulated area"
    ),
    Determinant("fmm_attribution_price", "BA15mResFMMGHGPrice", 15, "$/MWh", "FMM price of greenhouse gas"),
    Determinant("rtd_attribution", "BA5mResRTDGHGQty", 5, "MW", "The whole of RTD's attribution, not its increment"),
    Determinant("rtd_attribution_price", "BA5mResRTDGHGPrice", 5, "$/MWh", "RTD price of greenhouse gas"),
    Determinant("max_output", "BADailyResMaxOutputQty", DAY, "MW", "Pmax; for demand, minus its least consumption"),
    Determinant("min_output", "BADailyResMinOutputQty", DAY, "MW", "Pmin; negative for what can consume"),
)


def _charge(name: str, code: int, minutes: int, description: str, quantity: str, *terms: str) -> Charge:
    formula = f"exact_usd = -quantity_mwh * price. {quantity}"
    return Charge(name, code, "energy", minutes, description, formula, terms, ENERGY_SETTLEMENT)


def with_eim_twin(charge: Charge) -> tuple[Charge, Charge]:
    """A BAA that takes part in real time alone has the same charge, under a code ten times as large."""
    description = f"{charge.description}, in EIM-only BAAs"
    return charge, replace(charge, name=f"eim_{charge.name}", code=10 * charge.code, description=description)


_DAY_AHEAD = ("day_ahead_energy", "day_ahead_energy_price")
_SCHEDULE = ("day_ahead_energy", "schedule")
_REAL_TIME = (
    _charge(
        "fmm_energy",
        6460,
        15,
        "FMM instructed energy",
        "The quantity is the FMM's schedule less the day-ahead or base one.",
        *(*_SCHEDULE, "fmm_energy", "fmm_instructed", "fmm_energy_price"),
    ),
    _charge(
        "rtd_energy",
        6470,
        5,
        "RTD instructed energy",
        "The quantity is RTD's dispatch less the FMM's schedule.",
        *("fmm_energy", "rtd_energy", "rtd_instructed", "rtd_energy_price"),
    ),
    _charge(
        "uninstructed_energy",
        6475,
        5,
        "Uninstructed energy",
        "The quantity is the meter less RTD's dispatch, at RTD's price. A load's is the meter less its schedule, at "
        "the hour's FMM and RTD prices weighted by the change in demand that each run served.",
        *(*_SCHEDULE, "rtd_energy", "metered_energy", "uninstructed_energy", "operational_adjustment"),
        *("rtd_energy_price", "fmm_energy_price", "load_price"),
    ),
    _charge(
        "unaccounted_energy",
        6474,
        60,
        "Unaccounted-for energy",
        "The BAA's meters, less its net transfers and losses, are shared by its loads' metered demand and charged at "
        "each one's weighted real-time price.",
        *("metered_energy", "rtd_transfer", "rtd_losses", "load_price"),
    ),
)
CHARGES = (
    _charge("day_ahead_energy", 6011, 60, "Day-ahead energy", "The quantity is the IFM's schedule.", *_DAY_AHEAD),
    _charge("virtual_energy", 6013, 60, "Virtual awards", "The quantity is the IFM's award.", *_DAY_AHEAD),
    _charge(
        "virtual_reversal",
        6473,
        60,
        "Virtual awards, reversal",
        "The award is reversed at the mean of the hour's four FMM prices.",
        *("day_ahead_energy", "fmm_energy_price"),
    ),
    *(twin for charge in _REAL_TIME for twin in with_eim_twin(charge)),
    _charge(
        "fmm_attribution",
        491,
        5,
        "Greenhouse gas, FMM",
        "The quantity is what the FMM attributed to the regulated area.",
        *("fmm_attribution", "fmm_attribution_price"),
    ),
    _charge(
        "rtd_attribution",
        491,
        5,
        "Greenhouse gas, RTD",
        "The quantity is RTD's attribution less the FMM's.",
        *("fmm_attribution", "rtd_attribution", "rtd_attribution_price"),
    ),
)

TOPIC = Topic(DETERMINANTS, CHARGES, settled=(ENERGY_SETTLEMENT,))
