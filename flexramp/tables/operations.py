"""What operators change by hand, and the log of it."""

from flexramp.tables.columns import INTERVAL_START, TRADE_DATE, mw, on_the_grid, text
from flexramp.tables.schema import Column, Rule, Table

# Each type of override, and what its element must be.
OVERRIDE_TYPES = {
    "interchange_schedule": "an import or export",
    "transfer_schedule": "a base transfer",
    "transfer_limit": "a transfer",
    "transfer_reverse_limit": "a transfer",
    "intertie_import_limit": "an intertie",
    "intertie_export_limit": "an intertie",
    "pseudo_tie_lower_limit": "a pseudo-tie share transfer",
    "pseudo_tie_upper_limit": "a pseudo-tie share transfer",
    "flowgate_limit": "a flowgate or a branch with a limit",
    "ver_forecast": "a solar or wind resource",
}
SIGNED_TYPES = ("interchange_schedule", "transfer_schedule", "pseudo_tie_lower_limit", "pseudo_tie_upper_limit")

_KEY = ("override_type", "element", "interval_start")

OVERRIDES = Table(
    "overrides",
    "Values that replace submitted ones in the real-time runs and the sufficiency test, by 15-minute interval.",
    _KEY,
    (
        TRADE_DATE,
        INTERVAL_START,
        text("override_type", "What is replaced", choices=tuple(OVERRIDE_TYPES)),
        text("element", "The resource, transfer, intertie, flowgate or branch"),
        mw("override_mw", "The value to use; empty withdraws the override", nullable=True),
        Column(
            "known_from",
            "instant",
            "Runs that started before this do not see it; empty for all",
            nullable=True,
            may_be_unstored=True,
        ),
    ),
    rules=(
        on_the_grid(15),
        Rule(
            "only a schedule or a pseudo-tie's limit is negative",
            f"override_mw >= 0 or override_type in {SIGNED_TYPES}",
        ),
    ),
    replaced_by=_KEY,
)

CHANGE_LOG = Table(
    "change_log",
    "Each changed value of overrides, constraint_switches and true_up_elections, and each file that was withdrawn.",
    ("change", "entry"),
    (
        Column("change", "integer", "From 1, in order; the entries of one change were saved together", minimum=1),
        Column("entry", "integer", "From 1 within the change", minimum=1),
        Column("changed_at", "instant", "When"),
        text("changed_by", "The account, or the command, like 'flexramp ingest'"),
        text(
            "input", "The table, or files", choices=("overrides", "constraint_switches", "true_up_elections", "files")
        ),
        text("element", "The overridden element, the constraint or group, the resource, or the file"),
        text("setting", "The override_type, the scenario, the side that elected, or the file's ID"),
        text("lse", "For an election, the load-serving entity", nullable=True),
        INTERVAL_START.but(
            description="The start of an override's 15 minutes, or of a dated switch",
            nullable=True,
        ),
        text("old_value", "What the table held; empty for nothing", nullable=True),
        text("new_value", "What it holds since; empty for nothing", nullable=True),
        mw("submitted_mw", "For an override made by hand, the submitted value at the time", nullable=True),
    ),
)
