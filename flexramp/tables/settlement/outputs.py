"""The configuration guide's outputs under its own names. A view, since stored rows would be sixteen times as many."""

from flexramp.tables.columns import BAA, INTERVAL_START, RESOURCE, TRADE_DATE, text
from flexramp.tables.schema import Column, Table
from flexramp.tables.settlement.ramp import GUIDE_OUTPUTS

_WORDS = {
    "up": {"U": "U", "Up": "Up", "Positive": "Positive"},
    "down": {"U": "D", "Up": "Down", "Positive": "Negative"},
}
_TOTALS = {
    "total_usd": "BAA5mFlexRamp{Up}UncertaintyAmount",
    "assessment_usd": "BAAConstraint5mFlexRamp{Up}UncertaintyAmount",
}


def _select(mart: str, party: str, column: str, name: str, minutes: int = 5) -> str:
    up, down = (name.format(**words) for words in _WORDS.values())
    return (
        f"select trade_date, case when direction = 'up' then '{up}' else '{down}' end as name, {party}, pool, "
        f"interval_start, {column} as value, {minutes}::bigint as interval_minutes "
        f"from marts.{mart} where epoch_us(interval_start) % {minutes * 60_000_000} = 0"
    )


OUTPUTS_READ = ("ramp_uncertainty", "ramp_uncertainty_totals")
OUTPUTS = Table(
    "settlement_outputs",
    "The outputs of 7071 and 7081 under the configuration guide's names, in the layout of the determinants.",
    ("name", "baa", "resource", "pool", "interval_start"),
    (
        TRADE_DATE,
        text("name", "The output's name in the guide"),
        text("sc", "Scheduling coordinator; empty for a BAA's total", nullable=True),
        BAA,
        RESOURCE.but(nullable=True, description="Resource name; empty for a BAA's total"),
        text("resource_type", "The guide's type of the resource", nullable=True),
        text("pool", "The pass group or BAA whose requirement it met"),
        INTERVAL_START,
        Column("value", "decimal", "The quantity or amount, unrounded"),
        Column("interval_minutes", "integer", "Length of the row's interval", "min"),
    ),
)
SETTLEMENT_OUTPUTS = " union all ".join(
    [
        *(_select("ramp_uncertainty", "sc, baa, resource, resource_type", c, *x) for c, x in GUIDE_OUTPUTS.items()),
        *(_select("ramp_uncertainty_totals", "null, baa, null, null", c, name) for c, name in _TOTALS.items()),
    ]
)
