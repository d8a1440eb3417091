"""What a resource would have earned as a price taker: what was asked for, each day's result, and the schedules."""

from flexramp.tables.bids import SERVICES
from flexramp.tables.columns import INTERVAL_START, RESOURCE, TRADE_DATE, keyed, mw, number, price, text
from flexramp.tables.schema import Column, Rule

MARKET_RUNS = ("ifm", "fmm", "rtd")
STRATEGIES = ("perfect", "bids", "previous-day")
PRICE_SOURCES = ("published", "own")
PRODUCTS = ("energy", *SERVICES, "iru", "ird", "fru", "frd")

_VALUATION = (
    TRADE_DATE,
    RESOURCE,
    text(
        "market_runs",
        "The market runs that it trades in",
        choices=("ifm", "fmm", "rtd", "ifm+fmm", "ifm+rtd", "fmm+rtd", "ifm+fmm+rtd"),
    ),
    text("strategy", "What it knows and how it decides", choices=STRATEGIES),
)
_SOURCE = text("price_source", "The published prices, or those of our own markets", choices=PRICE_SOURCES)
_PRODUCTS = text("products", "The products that it may sell, with spaces between")
_CYCLES = number("max_daily_cycles", "The limit on a battery's cycles; 0 for none", maximum=1e3, nullable=True)
_WEAR = number("discharge_cost", "A battery's wear for each MWh discharged", "$/MWh", maximum=1e6, nullable=True)


def _usd(name: str, description: str, nullable: bool = False) -> Column:
    return number(name, description, "$", minimum=-1e12, maximum=1e12, nullable=nullable)


VALUE_REQUESTS = keyed(
    "value_requests",
    "The valuations that `flexramp value` was asked for. Asking again with other options replaces one.",
    _VALUATION,
    _SOURCE,
    _PRODUCTS,
    *(column.but(description=f"{column.description}. Empty for the setting") for column in (_CYCLES, _WEAR)),
)

VALUE_DAYS = keyed(
    "value_days",
    "Each valuation's result for a trade date. A day that was left out has a reason, and no figures.",
    _VALUATION,
    _SOURCE,
    text("left_out", "Why the day could not be valued", nullable=True),
    _usd("revenue_usd", "From every product and market run, less what charging costs", nullable=True),
    _usd("cost_usd", "Fuel, wear, minimum load and starts", nullable=True),
    _usd("profit_usd", "Revenue less cost", nullable=True),
    number("output_mwh", "Generated or discharged", "MWh", nullable=True),
    number("charged_mwh", "Drawn to charge or pump", "MWh", nullable=True),
    number("cycles", "A battery's discharge over its usable MWh", nullable=True),
    _PRODUCTS,
    _CYCLES.but(nullable=False),
    _WEAR.but(nullable=False),
    text("priced_at", "The nodes whose energy prices it was paid", nullable=True),
    text("priced", "The products with a price, each as market_run:product, with spaces between", nullable=True),
    text("partly_priced", "Those of them that lack a price in some intervals, and are not sold there", nullable=True),
    text("relaxed", "The resource's own limits that could not be kept", nullable=True),
    _usd("shortfall_usd", "The most that a search which reached its time limit may have missed", nullable=True),
    text(
        "inputs_digest", "Of all that decides the result. While it stands, the day is not searched again", nullable=True
    ),
    rules=(
        Rule("a day has a profit or a reason", "(profit_usd is null) <> (left_out is null)"),
        Rule("profit is revenue less cost", "abs(revenue_usd - cost_usd - profit_usd) < 1e-4"),
    ),
)

VALUE_SCHEDULES = keyed(
    "value_schedules",
    "Each valuation's position in each market run. Energy in its last run is what the resource really does.",
    (
        *_VALUATION,
        text("market_run", "The market run", choices=MARKET_RUNS),
        INTERVAL_START,
        text("product", "The product; capacity has a row only where some is held or traded", choices=PRODUCTS),
    ),
    mw("award_mw", "The position after this run; energy is negative when charging"),
    mw("traded_mw", "Its change from the run before, which is what this run pays for"),
    price("price", "This run's price; empty where capacity is only held", nullable=True),
    _usd("revenue_usd", "traded_mw x price x hours"),
    _usd("cost_usd", "Fuel, wear, minimum load and starts; on the last run's energy, and otherwise zero"),
    number("state_of_charge_mwh", "A battery's charge at the interval's end, on energy", "MWh", -1e-3, nullable=True),
    rules=(
        Rule("only energy is negative", "award_mw >= -1e-3 or product = 'energy'"),
        Rule("nothing is traded without a price", "price is not null or abs(traded_mw) < 1e-3"),
    ),
)

RESULTS = (VALUE_DAYS, VALUE_SCHEDULES)
