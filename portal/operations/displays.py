"""The seven input displays: their columns, and what each one's form overrides."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from flexramp.operations.submitted import Submissions
from portal.marts import Row
from portal.operations import rows


@dataclass(frozen=True)
class Display:
    path: str
    tab: str
    title: str
    lead: str
    element: str  # What the form calls the thing overridden.
    rows: Callable[[Submissions], Iterator[Row]]
    columns: dict[str, str | None]  # Each one's heading, if its name does not give it.
    # The form's fields by label, each with the types of override that it sets: one for each kind of element.
    fields: dict[str, tuple[str, ...]] = field(default_factory=dict)
    nothing: str = ""
    limits: str = "A limit may be lowered to zero, or raised to {ratio:g} times the registered one."


_BAA: dict[str, str | None] = {"baa": "EIM BAA ID"}
_TIMES = dict.fromkeys(("start_time", "end_time"))
_SCHEDULE: dict[str, tuple[str, ...]] = {"Schedule": ("interchange_schedule", "transfer_schedule")}

_SCHEDULE_LIMITS = (
    "A schedule must be within its resource's maximum and its intertie's limit, or within its transfer's limits."
)


def _values(heading: str) -> dict[str, str | None]:
    return _TIMES | {
        "submitted_mw": None,
        "override_mw": None,
        "in_force_mw": f"{heading} (MW)",
        "status": "Data status",
    }


DISPLAYS = (
    Display(
        "/operations/inputs",
        "Interchange",
        "Pre-hour interchange schedules (RTSI)",
        "Imports, exports and base transfers. Imports are positive and exports negative. An override holds the "
        "schedule there, whatever was bid.",
        "Transaction",
        rows.interchange_schedules,
        _BAA | {"intertie": "Intertie ID", "element": "Transaction", "direction": None} | _values("FMM input"),
        _SCHEDULE,
        "No import, export or base transfer is registered. They come from the resources and transfers inputs.",
        _SCHEDULE_LIMITS,
    ),
    Display(
        "/operations/inputs/transfers",
        "Transfers",
        "Transfer limits (ETSR)",
        "How much may be scheduled between two BAAs, each way. Either BAA may override it.",
        "Transfer",
        rows.transfer_limits,
        _BAA | {"element": "ETSR ID", "direction": None} | _values("FMM limit") | {"active": None},
        {"Forward limit": ("transfer_limit",), "Reverse limit": ("transfer_reverse_limit",)},
        "No transfer is registered. They come from the transfers input.",
    ),
    Display(
        "/operations/inputs/interties",
        "Interties",
        "Intertie limits (ITC)",
        "The most that may be scheduled in or out at each intertie, with awards.",
        "Intertie",
        rows.intertie_limits,
        _BAA | {"element": "ITC name", "direction": None} | _values("Constraint limit"),
        {"Import limit": ("intertie_import_limit",), "Export limit": ("intertie_export_limit",)},
        "No intertie is registered. They come from the interties input.",
    ),
    Display(
        "/operations/inputs/pseudo-ties",
        "Pseudo-ties",
        "Pseudo-tie share transfer limits (PTST)",
        "The least and the most that each share transfer carries. One is active while both its BAAs are in the "
        "market and its limits are not both zero.",
        "Share transfer",
        rows.pseudo_tie_limits,
        _BAA
        | {"element": "PTST name", "direction": None}
        | _TIMES
        | dict.fromkeys(
            ("lower_limit_mw", "upper_limit_mw", "override_lower_limit_mw", "override_upper_limit_mw", "active")
        ),
        {"Lower limit": ("pseudo_tie_lower_limit",), "Upper limit": ("pseudo_tie_upper_limit",)},
        "No share transfer is registered. One is a row of the transfers input whose transfer_type is pseudo_tie.",
        "Either way, a limit may reach {ratio:g} times the larger of the two that are registered.",
    ),
    Display(
        "/operations/inputs/flowgates",
        "Flowgates",
        "Flowgate limits",
        "Flowgates, then branches with a limit. A limit holds both ways, and an override moves the emergency "
        "limit by as many MW.",
        "Flowgate or branch",
        rows.flowgate_limits,
        _BAA | {"element": "Flowgate name", "kind": None} | _values("Limit") | {"enforced": None},
        {"Limit": ("flowgate_limit",)},
        "No flow limit is registered. They come from the flowgates and branches inputs.",
    ),
    Display(
        "/operations/inputs/forecasts",
        "Solar and wind",
        "Solar and wind forecasts (VER)",
        "Each resource's latest 15-minute or day-ahead forecast. One with none of its own shares its BAA's.",
        "Resource",
        rows.ver_forecasts,
        _BAA | {"sc": "SCID", "element": "Resource ID"} | _values("Forecast"),
        {"Forecast": ("ver_forecast",)},
        "No solar or wind resource is registered. They come from the resources input.",
        "A forecast must be between zero and the resource's maximum.",
    ),
    Display(
        "/operations/inputs/sufficiency",
        "Test inputs",
        "Sufficiency test inputs (RTSI)",
        "The schedules that each hour's test starts from, at 7.5 minutes before it. To change one, override the "
        "last quarter of the hour before, which for the first hour is on the day before. "
        "A dash is the world outside the market.",
        "Transaction",
        rows.sufficiency_inputs,
        {"trade_date": None}
        | _TIMES
        | dict.fromkeys(f"{side}_{name}" for side in ("export", "import") for name in ("baa", "schedule_mw", "id"))
        | {"submitted_mw": None},
        _SCHEDULE,
        "No import, export or transfer is registered. They come from the resources and transfers inputs.",
        _SCHEDULE_LIMITS,
    ),
)
