"""The day-ahead capacity products in public: bids, mitigation passes' prices, procurement and amounts paid."""

from flexramp.tables.columns import mw, price, text
from flexramp.tables.reports.labels import CAPACITY_PRODUCT, NODE, PSEUDONYM, RESERVE_PRODUCT, SURPLUS_ZONE
from flexramp.tables.reports.report import BAA_GRP_ID, DATA_VERSION, START, report
from flexramp.tables.schema import Column
from flexramp.tables.settlement.topic import money

BIDS = report(
    "PUB_CAP_BID",
    "Imbalance reserve and reliability capacity bids",
    "public",
    (START, PSEUDONYM, CAPACITY_PRODUCT),
    mw("bid_mw", "The clean quantity", 0),
    price("bid_price", "The clean price, before mitigation"),
    requirements=("DAME-BRQ-10140",),
    minutes=(60,),
    market="DAM",
)

MITIGATION_PRICES = report(
    "PRC_CAP_MPM",
    "Imbalance reserve and reliability capacity prices in the mitigation passes",
    "public",
    (START, NODE, CAPACITY_PRODUCT),
    price("marginal_clearing_price", "The nodal price in IFM-MPM or RUC-MPM"),
    price("capacity_price", "Its part from the BAA's requirement; empty for RCU and RCD", nullable=True),
    price("congestion_price", "Its part from congestion, likewise", nullable=True),
    price("loss_price", "Its part from losses, likewise", nullable=True),
    requirements=("DAME-BRQ-10160B",),
    minutes=(60,),
    market="DAM",
)

RESERVE_RESULTS = report(
    "PRC_IR_CNSTR",
    "Imbalance reserve constraint results",
    "public",
    (START, BAA_GRP_ID, RESERVE_PRODUCT),
    mw("capacity_mw", "What the IFM bought: the requirement less the surplus", -1e-3),
    price("shadow_price", "Of the BAA's requirement. Its capacity price adds that of DAM_AREA, if that has a row"),
    requirements=("DAME-BRQ-10180",),
    minutes=(60,),
    market="DAM",
)

ZONE_SURPLUS = report(
    "ENE_IR_SURPLUS",
    "Imbalance reserve surplus by zone",
    "public",
    (START, BAA_GRP_ID, SURPLUS_ZONE, RESERVE_PRODUCT),
    text("apnode", "The node that has the zone's price"),
    mw("requirement_mw", "The zone's part of its BAA's requirement", 0),
    mw("surplus_mw", "How much of that the IFM left unbought", -1e-3),
    requirements=("DAME-BRQ-10260A", "DAME-BRQ-11420"),
    minutes=(60,),
    market="DAM",
)

_CODE = (CAPACITY_PRODUCT, Column("charge_code", "integer", "The product's charge code", minimum=0))
_STATEMENT = DATA_VERSION.but(description="As first settled, or the latest version if a day was settled again")
_AMOUNTS = (
    money("payment_usd", "For the awards; negative. Empty in an original that has been corrected", nullable=True),
    money("no_pay_usd", "Taken back for capacity that was unavailable; likewise", nullable=True),
    money("total_usd", "The sum of the statement lines, each rounded to the cent"),
)

DAILY_AMOUNTS = report(
    "STLMT_CAP_DAILY",
    "Daily capacity payments and no-pay by BAA",
    "public",
    (BAA_GRP_ID, *_CODE, _STATEMENT),
    Column("opr_dt", "date", "The trade date"),
    *_AMOUNTS,
    requirements=("DAME-BRQ-10400",),
)

MONTHLY_AMOUNTS = report(
    "STLMT_CAP_MONTHLY",
    "Monthly capacity payments and no-pay by resource, on the month's last day",
    "public",
    (PSEUDONYM, *_CODE, _STATEMENT),
    Column("opr_month", "date", "The month's first day"),
    Column("days_settled", "integer", "How many of the month's days the amounts cover", minimum=1, maximum=31),
    *_AMOUNTS,
    requirements=("DAME-BRQ-10400",),
    monthly=True,
)

REPORTS = (BIDS, MITIGATION_PRICES, RESERVE_RESULTS, ZONE_SURPLUS, DAILY_AMOUNTS, MONTHLY_AMOUNTS)
