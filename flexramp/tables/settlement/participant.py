"""A participant's own bill: what they hold, the determinants that follow, and what could not be settled."""

from dataclasses import replace
from typing import NamedTuple

from flexramp.tables.bids import SERVICES
from flexramp.tables.columns import INTERVAL_START, RESOURCE, TRADE_DATE, keyed, mw, text
from flexramp.tables.dated import dated
from flexramp.tables.published import MARKET_RUN, STARTS_AN_INTERVAL
from flexramp.tables.schema import Column, Rule, Table
from flexramp.tables.settlement.ledger import BILL_DETERMINANTS
from flexramp.tables.settlement.topic import DAY, SC, Determinant, Topic, exact
from flexramp.vocabulary.terms import DIRECTIONS

_RUNS_OF = {
    "energy": ("ifm", "fmm", "rtd"),
    **dict.fromkeys(SERVICES, ("ifm", "fmm", "rtd")),  # RTD's only repeat the FMM's, and settle nothing.
    **dict.fromkeys(("iru", "ird"), ("ifm",)),
    **dict.fromkeys(("rcu", "rcd"), ("ruc",)),
    **dict.fromkeys(("fru", "frd", "ghg", "movement"), ("fmm", "rtd")),
}


class Result(NamedTuple):
    """One market run's award or price of one product."""

    input_table: str
    market_run: str
    product: str


def _results() -> dict[tuple[str, str], Result]:
    # The award's term, the price's term, their direction, the market run and the product.
    pairs = [
        ("day_ahead_energy", "day_ahead_energy_price", "", "ifm", "energy"),
        *((f"{run}_energy", f"{run}_energy_price", "", run, "energy") for run in ("fmm", "rtd")),
        *((f"{run}_attribution", f"{run}_attribution_price", "", run, "ghg") for run in ("fmm", "rtd")),
        *(("service_award", "service_price", service, "ifm", service) for service in SERVICES),
        *(("fmm_service_award", "fmm_service_price", service, "fmm", service) for service in SERVICES),
    ]
    for direction in DIRECTIONS:
        letter = direction[0]
        pairs += [
            ("reserve_award", "reserve_price", direction, "ifm", f"ir{letter}"),
            ("reliability_award", "reliability_price", direction, "ruc", f"rc{letter}"),
            *((f"{run}_award", f"{run}_price", direction, run, f"fr{letter}") for run in ("fmm", "rtd")),
        ]
    results = {}
    for award, price, direction, run, product in pairs:
        results[award, direction] = Result("reported_awards", run, product)
        results[price, direction] = Result("published_prices", run, product)
    return results


RESULTS = _results()  # By term and direction, the determinants that are simply an award or a price.
_OTHER_INPUTS = {
    "metered_energy": "meter_readings",
    "schedule": "base_schedules",
    "fmm_movement": "reported_awards (fmm movement)",
    "rtd_movement": "reported_awards (rtd movement)",
    "max_output": "resources",
}


def input_of(determinant: Determinant) -> str:
    """What a participant ingests to get a determinant."""
    if result := RESULTS.get((determinant.term, determinant.direction)):
        return f"{result.input_table} ({result.market_run} {result.product})"
    return _OTHER_INPUTS.get(determinant.term, f"bill_determinants ({determinant.name})")


REPORTED_AWARDS = keyed(
    "reported_awards",
    "A participant's own awards, as the ISO gave them. Each is the run's whole award, and not its increment.",
    (
        TRADE_DATE,
        MARKET_RUN,
        INTERVAL_START,
        RESOURCE,
        text("product", "Movement is the change to the run's first advisory interval", choices=tuple(_RUNS_OF)),
    ),
    mw("award_mw", "Negative for charging and pumping. A load's or an export's energy may have either sign"),
    rules=(
        STARTS_AN_INTERVAL,
        Rule("only energy and movement are negative", "award_mw >= 0 or product in ('energy', 'movement')"),
        *(
            Rule(
                f"{product} is awarded in {' or '.join(runs)}",
                f"product <> '{product}' or market_run in ({', '.join(map(repr, runs))})",
            )
            for product, runs in _RUNS_OF.items()
        ),
    ),
)

DETERMINANT_ALIASES = dated(
    Table(
        "determinant_aliases",
        "Your own names for bill determinants.",
        ("their_name",),
        (
            text("their_name", "The name in your files"),
            text("our_name", "The determinant that it stands for"),
            exact(
                "factor", "What your value is multiplied by, such as -1 or 12", "", default=1, minimum=-1e6, maximum=1e6
            ),
        ),
        replaced_by=("their_name",),
    )
)

PARTICIPANT_DETERMINANTS = replace(
    BILL_DETERMINANTS,
    name="participant_determinants",
    description="The bill determinants that follow from reported awards, meter readings and published prices.",
    columns=(*BILL_DETERMINANTS.columns, text("source", "The input that it came from")),
)

SETTLEMENT_GAPS = keyed(
    "settlement_gaps",
    "What was not settled for want of an input, and what rests on an assumption in its place.",
    (
        TRADE_DATE,
        RESOURCE,
        text("charge", "The kind of line"),
        INTERVAL_START,
        text("determinant", "The determinant that is absent"),
    ),
    Column("interval_end", "instant", "End of the line's interval, or of the day for what holds all day"),
    SC,
    Column("charge_code", "integer", "The charge's code on that trade date", minimum=0),
    text("lacks", "The input that would give it"),
    text("assumption", "What the line rests on instead; empty if there is no line", nullable=True),
)

TOPIC = Topic(
    determinants=(
        Determinant("reported", "BADailyResReportedFlag", DAY, "flag", "1 makes an absent price a gap, and no error"),
        Determinant("movement_inferred", "BADailyResMovementInferredFlag", DAY, "flag", "1 if taken from its awards"),
    ),
    inputs=(REPORTED_AWARDS, DETERMINANT_ALIASES),
    settled=(SETTLEMENT_GAPS,),
)
