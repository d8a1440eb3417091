"""The limits that shaped the capacity products' prices."""

from flexramp.tables.columns import flag, mw, number, price, text
from flexramp.tables.reports.labels import CONSTRAINT, NODE, RESERVE_PRODUCT
from flexramp.tables.reports.report import START, report

_SHADOW_PRICE = price("shadow_price", "The rise in cost per MW rise in the limit: negative for an upper limit")

SHADOW_PRICES = report(
    "PRC_CAP_CNSTR",
    "Shadow prices of limits on imbalance reserve, reliability capacity and flexible ramp",
    "public",
    (
        START,
        text("mkt_type", "The run; RTPD is the FMM", choices=("IFM_MPM", "IFM", "RUC_MPM", "RUC", "RTPD", "RTD")),
        text("product", "Whose deployment it limits; RC is RCU and RCD", choices=("IRU", "IRD", "RC", "FRU", "FRD")),
        text(
            "constraint_type",
            "FLOW is a branch or flowgate. An intertie's limit is on energy, or in RUC on energy and awards. "
            "With _DEPLOYED it is on both, and with _AWARDS on awards alone. "
            "DIVERSITY_BENEFIT is a BAA's need for transfer capacity",
            choices=(
                "FLOW",
                "GAS_BURN",
                "TRANSFER",
                "DIVERSITY_BENEFIT_UP",
                "DIVERSITY_BENEFIT_DOWN",
                *(f"INTERTIE_{way}{part}" for way in ("IMPORT", "EXPORT") for part in ("", "_DEPLOYED", "_AWARDS")),
            ),
        ),
        CONSTRAINT,
    ),
    _SHADOW_PRICE.but(description=f"{_SHADOW_PRICE.description}. A gas limit's is per MMBtu"),
    mw("flow_mw", "The flow or transfer with the product deployed; empty for other limits", nullable=True),
    requirements=(
        *(f"FRPDY-BRQ{number}" for number in (100, 101, 126)),
        *(f"DAME-BRQ-{number}" for number in ("10180A", "10180B", "10200", "10200A", "10200B", "10200C", "11420")),
    ),
    minutes=(5, 15, 60),
)

COMPETITIVE_PATHS = report(
    "PRC_MPM_CNSTR_CMP",
    "Competitive paths of the day-ahead mitigation passes",
    "public",
    (
        START,
        text("mkt_type", "The pass", choices=("IFM_MPM", "RUC_MPM")),
        text("scenario", "The base case, or a deployment scenario", choices=("BASE", "UP", "DOWN")),
        CONSTRAINT,
        text("constraint_type", "A branch or flowgate, or an intertie", choices=("FLOW", "INTERTIE")),
    ),
    flag("competitive", "Whether supply without the pivotal suppliers gives enough counterflow"),
    requirements=("DAME-BRQ-10220", "DAME-BRQ-10220A"),
    minutes=(60,),
)

SHIFT_FACTORS = report(
    "MPP_SHIFT_FACTORS",
    "Shift factors of the limits that bind in the IFM's deployment scenarios",
    "participant",
    (START, RESERVE_PRODUCT, CONSTRAINT, NODE),
    number("shift_factor", "Flow per MW injected there and withdrawn at the distributed load", minimum=-1e3),
    requirements=("DAME-BRQ-10880",),
    minutes=(60,),
    market="DAM",
)

REPORTS = (SHADOW_PRICES, COMPETITIVE_PATHS, SHIFT_FACTORS)
