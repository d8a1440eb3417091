"""Scheduling coordinators, and the rates of the fees that they pay."""

from flexramp.tables.columns import EFFECTIVE_DATE, flag, number, text
from flexramp.tables.dated import dated
from flexramp.tables.schema import Table

SC = text("sc", "Scheduling coordinator")

COORDINATORS = dated(
    Table(
        "coordinators",
        "Scheduling coordinators. One with no row is a net seller and a portfolio of its own.",
        ("sc",),
        (
            SC,
            text("portfolio", "Affiliates share one; empty for the coordinator's name", nullable=True),
            flag("net_buyer", "A net buyer is never a pivotal supplier"),
            flag("metered_subsystem", "Whether it is a metered subsystem", default=False),
            flag("ruc_opt_in", "A metered subsystem's own election, which DAME-BRQ-01130 overrides", default=True),
        ),
        replaced_by=("sc",),
    )
)

GMC_RATES = Table(
    "gmc_rates",
    "Grid management charge rates. A row holds until the rate's next one; a rate with none is zero.",
    ("rate", "effective_date"),
    (
        EFFECTIVE_DATE,
        text(
            "rate",
            "Which charge",
            choices=(
                "market_services",
                "system_operations",
                "real_time_dispatch",
                "baa_services",
                "eim_system_operations",
                "bid_segment",
            ),
        ),
        number("usd_per_mwh", "The rate; for bid_segment, in $ a segment", "$/MWh"),
    ),
)
