"""Each sufficiency test's rows and columns on the page: its outcome first, and then its terms as they add up."""

from dataclasses import dataclass

from portal.marts import Marts, Row


@dataclass(frozen=True)
class Kind:
    name: str
    mart: str
    columns: dict[str, str | None]  # With their headings, where the name does not give one.
    formula: str

    @property
    def is_hourly(self) -> bool:
        return "direction" not in self.columns

    def rows(self, marts: Marts, minutes_before: int) -> list[Row]:
        order = "interval_start, baa" if self.is_hourly else "interval_start, baa, direction desc"
        query = f"select * exclude (trade_date) from marts.{self.mart} where minutes_before = $before order by {order}"
        rows = marts.rows(query, before=minutes_before)
        for row in (row for row in rows if row["margin_mw"] is None):  # An earlier release stored no margin.
            row["margin_mw"] = row["capability_mw"] - row["need_mw"]
        return rows

    def label(self, row: Row) -> str:
        """Of its line in the grid."""
        return self.name if self.is_hourly else f"{self.name} {row['direction']}"


def state(row: Row) -> str:
    return {True: "passed", False: "failed", None: "undecided"}[row["passed"]]


def for_display(row: Row) -> Row:
    word, tone = {"passed": ("Pass", "good"), "failed": ("Fail", "bad"), "undecided": ("Undecided", "warn")}[state(row)]
    if row["passed"] is False and (row.get("capacity_insufficiency_mw") or 0) > 0 and not row.get("supplied"):
        word = "Fail, on capacity"
    chance = row.get("chance_of_failing")
    return row | {
        "result": word + (", as supplied" if row.get("supplied") else ""),
        "result_tone": tone,
        "chance_percent": None if chance is None else 100 * chance,
    }


def _columns(*names: str, **headings: str) -> dict[str, str | None]:
    return dict.fromkeys(names) | headings


_WHO = ("interval_start", "baa", "direction", "result")
_PLAN = ("demand_mw", "generation_mw", "interchange_mw", "base_transfer_mw", "scheduled_mw", "imbalance_mw")
_OUTCOME = ("margin_mw", "chance_percent", "cure_mw", "cure")
_CHANCE = {"chance_percent": "Chance of failing (%)"}
_RAMP = (
    *("demand_change_mw", "uncertainty_mw", "diversity_benefit_mw", "credit_mw", "transfer_room_mw", "relief_mw"),
    *("need_mw", "resource_ramp_mw", "transfer_change_mw", "capability_mw", "tolerance_mw"),
    "capacity_insufficiency_mw",
)
_RAMP_FORMULA = (
    "Relief is the diversity benefit plus the credit, up to the transfer room. Need is the demand change plus "
    "uncertainty, less relief. Capability is resource ramp plus transfer change. The margin is capability less need. "
    "It fails if that is short by more than the tolerance, or if the capacity test's insufficiency is positive."
)

OF_THE_MARKET = (Kind("Ramp", "sufficiency_tests", _columns(*_WHO, "margin_mw", *_RAMP), _RAMP_FORMULA),)
WITH_NO_MARKET = (
    Kind(
        "Balancing",
        "balancing_tests",
        _columns(
            "interval_start",
            "baa",
            "result",
            *_OUTCOME,
            *_PLAN,
            "imbalance_percent",
            "tolerance_mw",
            "forecast_run",
            **_CHANCE,
        ),
        "Scheduled is generation plus interchange plus base transfers. The imbalance is demand less that, and the "
        "margin is the tolerance less its size.",
    ),
    Kind(
        "Capacity",
        "capacity_tests",
        _columns(*_WHO, *_OUTCOME, *_PLAN, "bid_range_mw", "forecast_run", **_CHANCE),
        "The imbalance is demand less what is scheduled, or the reverse for down. The margin is the bid range less that.",
    ),
    Kind("Ramp", "flexible_ramp_tests", _columns(*_WHO, *_OUTCOME, *_RAMP, "forecast_run", **_CHANCE), _RAMP_FORMULA),
)
