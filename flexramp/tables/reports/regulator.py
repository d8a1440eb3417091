"""The extracts for FERC. The rest of what DAME-BRQ-11420 lists is public, in the reports that name it."""

from flexramp.tables.columns import BAA, RESOURCE, flag, mw, number, price, text
from flexramp.tables.reports import coordinators
from flexramp.tables.reports.labels import CAPACITY_PRODUCT, NODE, RESERVE_PRODUCT
from flexramp.tables.reports.report import DATA_VERSION, OPR_DT, READER, START, TIMES, Report, report
from flexramp.tables.schema import Column
from flexramp.tables.settlement.topic import money

_MARKET_DATA = ("DAME-BRQ-11420",)
_SC = READER.but(description="The scheduling coordinator")
_DAY = OPR_DT.but(description="The trade date")


def _for_everyone(own: Report, title: str, minutes: int, *changed: Column) -> Report:
    """A coordinator's report with every coordinator's rows, each once."""
    columns = {column.name: column for column in (*own.table.columns[1:], _SC, *changed)}
    key = tuple(columns[name] for name in own.table.key[1:])
    values = (column for column in columns.values() if column not in (*key, *TIMES))
    query = own.query.replace("CMRI", "FERC")
    return report(query, title, "regulator", key, *values, requirements=_MARKET_DATA, minutes=(minutes,))


DEPLOYMENT = report(
    "FERC_DEPLOYMENT",
    "Deployment factors and activation flags",
    "regulator",
    (
        text("item", "What the value is", choices=("DEPLOYMENT_FACTOR", "ACTIVATION_FLAG")),
        RESERVE_PRODUCT,
        text("constraint_id", "The branch or flowgate; empty text for a factor"),
    ),
    _DAY,
    number("value", "The factor; or 1 if the limit is enforced in the product's scenario, else 0", maximum=1),
    requirements=_MARKET_DATA,
)

RESOURCES = report(
    "FERC_RESOURCES",
    "Eligibility, default availability bids and resource adequacy capacity",
    "regulator",
    (_SC, RESOURCE, CAPACITY_PRODUCT),
    _DAY,
    BAA,
    flag("eligible", "Whether it may bid the product"),
    mw("default_bid_mw", "The default bid's one segment", 0, nullable=True),
    price("default_bid_price", "Its price", nullable=True),
    flag("ra_resource", "Whether it has resource adequacy capacity that day"),
    mw("generic_ra_mw", "The resource's generic capacity that day, on each of its rows", 0),
    mw("flex_ra_mw", "Its flexible capacity, likewise", 0),
    requirements=_MARKET_DATA,
)

SHOWINGS = report(
    "FERC_RA_SHOWINGS",
    "The month's resource adequacy showings, with the day's true-up flags",
    "regulator",
    (RESOURCE, text("lse", "Load-serving entity")),
    _DAY,
    mw("generic_mw", "Generic capacity that this LSE showed", 0),
    mw("flex_mw", "Flexible capacity that it showed", 0),
    mw("resource_generic_mw", "Generic capacity that all LSEs showed of the resource", 0),
    mw("resource_flex_mw", "Flexible capacity, likewise", 0),
    flag("opted_in", "Whether the pair is opted in to the true-up"),
    requirements=_MARKET_DATA,
)

BIDS = _for_everyone(coordinators.BIDS, "All clean and final capacity bids", 60)
AWARDS = _for_everyone(
    coordinators.AWARDS,
    "All day-ahead capacity awards, with their prices",
    60,
    text("mkt_type", "The run", choices=("IFM", "RUC")),
    CAPACITY_PRODUCT,
    price("capacity_price", "Its part from the BAA's requirement, or for RCU and RCD its balance"),
    price("congestion_price", "Its part from congestion at the node"),
    price("loss_price", "Its part from losses"),
    price("resource_price", "Its part that the node's price lacks, such as a gas nomogram's"),
)
OVERLAPS = _for_everyone(coordinators.OVERLAPS, "All awards that overlap resource adequacy capacity", 15)
MOVEMENT = _for_everyone(coordinators.MOVEMENT, "All forecasted movement of day-ahead, base and virtual schedules", 60)

PRICES = report(
    "FERC_CAP_PRICES",
    "Nodal capacity prices, with congestion by BAA",
    "regulator",
    (
        START,
        NODE,
        CAPACITY_PRODUCT,
        text("component", "The others add up to TOTAL", choices=("TOTAL", "CAPACITY", "LOSS", "CONGESTION")),
        BAA.but(description="The BAA whose limits cause the congestion, if it is not zero; otherwise empty text"),
        DATA_VERSION,
    ),
    price("price", "The component's value"),
    requirements=_MARKET_DATA,
    minutes=(60,),
)

SETTLEMENT = report(
    "FERC_SETTLEMENT",
    "Statement lines that imbalance reserve and reliability capacity bear on",
    "regulator",
    (
        text(
            "category",
            "What the line is for",
            choices=("PAYMENT", "COST_ALLOCATION", "BCR", "GMC", "RAMP_DEVIATION", "RA_TRUE_UP"),
        ),
        Column("charge_code", "integer", "Its charge code", minimum=0),
        text("charge", "The kind of line"),
        text("product", "What the money is for"),
        text("pool", "The pool that it belongs to"),
        _SC,
        BAA.but(description="Empty text if it has none"),
        RESOURCE.but(description="Empty text for a line of the coordinator itself"),
        START.but(description="Start of the line's interval, whose length is its charge's"),
    ),
    Column("version", "integer", "The day's latest version", minimum=1),
    money("amount_usd", "Negative for a payment"),
    money("no_pay_usd", "The no-pay charge within a PAYMENT's amount", nullable=True),
    requirements=("DAME-BRQ-11440",),
)

REPORTS = (DEPLOYMENT, RESOURCES, SHOWINGS, BIDS, AWARDS, OVERLAPS, MOVEMENT, PRICES, SETTLEMENT)
