"""What the page of a what-if scenario holds."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from flexramp.settings import Settings
from flexramp.storage.home import Home
from flexramp.studies import requirement_scores, scenarios
from flexramp.studies.scenarios import Measure, Scenario
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import InputError
from flexramp.vocabulary.words import some, spans
from portal import charts, formats
from portal.marts import Row
from portal.pages.choices import PRODUCTS

TEMPLATE = "studies/what_if.html"
# Each section's measures. The first is charted, and the first that moved has a line among the largest effects.
SECTIONS = {
    "Requirements": ("requirement",),
    "Awards": ("award", "unbought", "relaxation"),
    "Prices": ("mean_price", "weighted_price"),
    "Stranded ramp": ("stranded_ramp",),
    "Cost": ("bid_cost", "bid_cost_part", "demand_value", "commitment_gap"),
    "Bills": ("bill", "charge"),
    "Revenue": ("revenue", "revenue_by_product", "unsettled"),
    "Day-ahead revenue": ("day_ahead_revenue", "day_ahead_revenue_by_product"),
}
_ALWAYS_TOLD = ("relaxation", "demand_value")  # A change in cost misleads without them.
_PLACES = {"MW": 1, "MWh": 1, "%": 3, "lines": 0}  # Money has two.
_CHARTED = 8
_BASE_COLOUR = "#a9b4c0"


@dataclass(frozen=True)
class Compared:
    """One measure's rows."""

    measure: Measure
    rows: list[scenarios.Row]

    @property
    def places(self) -> int:
        return _PLACES.get(self.measure.unit, 2)

    def moved(self, row: scenarios.Row) -> bool:
        """By enough to show."""
        return row.differs if row.difference is None else round(row.difference, self.places) != 0

    @property
    def largest(self) -> list[scenarios.Row]:
        return sorted(filter(self.moved, self.rows), key=lambda row: -abs(row.difference or 0))

    @property
    def columns(self) -> dict[str, str | None]:
        amounts = {name: f"{name.capitalize()} ({self.measure.unit})" for name in ("base", "scenario", "difference")}
        return dict.fromkeys(self.measure.labels) | amounts | {"percent": "Difference (% of the base)"}

    @property
    def table(self) -> list[Row]:
        """The rows that moved come first."""
        return [
            {name: _label(name, value) for name, value in row.labels.items()}
            | {
                "base": self._figure(row.base),
                "scenario": self._figure(row.scenario),
                "difference": self._figure(row.difference, "+" if self.moved(row) else ""),
                "percent": _percent(row) if self.moved(row) else formats.Numeral(formats.cell(None)),
            }
            for row in sorted(self.rows, key=lambda row: not self.moved(row))
        ]

    def _figure(self, value: float | None, sign: str = "") -> formats.Numeral:
        return formats.Numeral(formats.cell(None) if value is None else f"{value:{sign}z,.{self.places}f}")

    def amount(self, value: float | None) -> str:
        unit = self.measure.unit
        if value is None:
            return "none"
        if unit.startswith("$"):
            return f"{'-' if round(value, 2) < 0 else ''}${self._figure(abs(value))}{unit[1:]}"
        return f"{self._figure(value)} {unit}"

    def sentence(self, row: scenarios.Row) -> str:
        verb = "went" if row.difference is None else "rose" if row.difference > 0 else "fell"
        share = "" if row.percent is None else f" ({_percent(row)})"
        return f"{_name(row)} {verb} from {self.amount(row.base)} to {self.amount(row.scenario)}{share}"

    @property
    def figure(self) -> charts.Figure:
        """Base beside scenario and, since a small change is lost there, the difference on a scale of its own."""
        rows, unit = self.largest[:_CHARTED], self.measure.unit
        bars = {"type": "bar", "orientation": "h", "y": list(range(len(rows)))}
        numbers = {"hoverformat": f",.{self.places}f", "separatethousands": True, "exponentformat": "none"}
        return charts.figure(
            [
                bars | {"name": "Base", "x": [row.base for row in rows], "marker": {"color": _BASE_COLOUR}},
                bars | {"name": "Scenario", "x": [row.scenario for row in rows], "marker": {"color": charts.BLUE}},
                bars
                | {"name": "Difference", "x": [row.difference for row in rows], "marker": {"color": charts.ORANGE}}
                | {"xaxis": "x2", "width": 0.5},
            ],
            x=unit,
            y="",
            xaxis={"domain": [0, 0.58]} | numbers,
            xaxis2={"domain": [0.66, 1], "title": {"text": f"Scenario less base ({unit})"}} | numbers,
            yaxis={"tickvals": bars["y"], "ticktext": [f"{_name(row)} " for row in rows], "autorange": "reversed"},
            height=110 + 34 * len(rows),
        )


def _percent(row: scenarios.Row) -> formats.Numeral:
    if row.percent is None:
        return formats.Numeral(formats.cell(None))
    return formats.Numeral(f"{row.percent:+z,.{1 if abs(row.percent) >= 1 else 2}f}%")


def _label(name: str, value: str) -> str:
    """Our own words are spelt out. A user's names stay as they are."""
    if name == "market":
        return value.upper()
    if name == "product":
        return PRODUCTS.get(value, value.replace("_", " ").capitalize())
    return value.replace("_", " ") if name == "item" else value


def _name(row: scenarios.Row) -> str:
    words = {name: _label(name, value) for name, value in row.labels.items()}
    if product := words.get("product"):
        words["product"] = product.lower()
    if direction := words.get("direction"):
        words["direction"] = f"{'imbalance reserve' if row.labels['market'] == 'dam' else 'flexible ramp'} {direction}"
    baa = words.pop("baa", None)
    return " ".join(words.values()) + (f" in {baa}" if baa else "")


def _within_gap(cost: scenarios.Row, gaps: list[scenarios.Row]) -> bool:
    """Whether stopping short of the least cost could alone have made the dearer side dearer."""
    market = {"market": "fmm" if cost.labels["market"] == "rtd" else cost.labels["market"]}
    if cost.base is None or cost.scenario is None:
        return False
    side = "scenario" if cost.scenario > cost.base else "base"
    gap = next((getattr(row, side) for row in gaps if row.labels == market), None) or 0
    return abs(cost.scenario - cost.base) <= abs(getattr(cost, side)) * gap / 100


def _effect(compared: Compared, gaps: list[scenarios.Row], rows: list[scenarios.Row]) -> str:
    moved = compared.largest
    if compared.measure.name == "bid_cost":
        chance = ", which is within the commitment gap and so may be chance"
        return " ".join(
            f"{compared.sentence(row)}{chance if _within_gap(row, gaps) else ''}."
            for row in compared.rows
            if row in moved
        )
    others = f" It is the largest of {len(moved):,} changes." if moved[1:] else ""
    note = (
        f" {compared.measure.note}" if compared.measure.name in ("bill", "stranded_ramp", "day_ahead_revenue") else ""
    )
    judged = _judged(moved[0], rows) if compared.measure.name == "requirement" else ""
    return f"{compared.sentence(moved[0])}.{others}{judged}{note}"


def _own_revenue(scenario: Scenario, measures: dict[str, Compared]) -> list[tuple[str, str]]:
    """Of the resources that the scenario's inputs name, which larger resources' changes would otherwise hide."""
    named, found = {name for given in scenario.inputs for name in given.names}, []
    for name, title in (("revenue", "Revenue"), ("day_ahead_revenue", "Day-ahead revenue")):
        moved = measures[name].largest if name in measures else []
        if own := [row for row in moved if row.labels["resource"] in named][:_CHARTED]:
            found.append(
                (f"{title} of the resources given", " ".join(f"{measures[name].sentence(row)}." for row in own))
            )
    return found


def _meaning(setting: str) -> str | None:
    section, _, key = setting.partition(".")
    field = getattr(getattr(Settings.model_fields.get(section), "annotation", None), "model_fields", {}).get(key)
    return field.description if field else None


def _stages(scenario: Scenario) -> dict[str, str]:
    """The stages that were compared, with their days."""
    days: dict[str, list[date]] = {}
    for day, stages in scenario.stages.items():
        days.setdefault(", ".join(stages), []).append(day)
    return {stages: spans(dates) for stages, dates in days.items()}


def _scorecard(rows: list[scenarios.Row]) -> list[Row]:
    return [
        line
        | {"market": _label("market", line["market"])}
        | {
            column: formats.Numeral(formats.cell(None) if line[column] is None else f"{line[column]:,.{places}f}")
            for column, places in requirement_scores.COLUMNS.values()
        }
        for line in requirement_scores.scorecard(rows)
    ]


def _judged(changed: scenarios.Row, rows: list[scenarios.Row]) -> str:
    """What became of the scores of a requirement that changed."""
    own = {row.measure.name: row for row in rows if row.labels == changed.labels}
    if "coverage" not in own:
        return " It has no score, so it cannot be judged."
    covered, loss = own["coverage"], own["pinball_loss"]
    return (
        f" Its coverage went from {covered.base:.1f}% to {covered.scenario:.1f}%, "
        f"and its pinball loss from {loss.base:,.2f} to {loss.scenario:,.2f} MW."
    )


def is_public(home: Home, name: str) -> bool:
    """Whether there is such a scenario, and it settled no day."""
    try:
        stages = scenarios.describe(home, name).stages if name in scenarios.names(home) else None
    except InputError:
        return False
    return stages is not None and not any("settle" in of_a_day for of_a_day in stages.values())


def described(home: Home, name: str, public: bool) -> Scenario:
    """The `public` are told which inputs were changed, but not whose."""
    scenario = scenarios.describe(home, name)
    if public:
        return replace(scenario, inputs=tuple(replace(given, names=()) for given in scenario.inputs))
    return scenario


def _comparison(home: Home, name: str, public: bool) -> list[scenarios.Row]:
    """The `public` see no figure of a resource or a coordinator."""
    rows = scenarios.comparison(home, name)
    return [row for row in rows if {"sc", "resource"}.isdisjoint(row.measure.labels)] if public else rows


def download(home: Home, name: str, *, public: bool = False) -> list[Row]:
    return scenarios.as_records(_comparison(home, name, public))


def content(home: Home, name: str, *, public: bool = False) -> dict[str, Any]:
    scenario, rows = described(home, name, public), _comparison(home, name, public)
    measures: dict[str, Compared] = {}
    for row in rows:
        measures.setdefault(row.measure.name, Compared(row.measure, [])).rows.append(row)
    sections = {title: [measures[name] for name in names if name in measures] for title, names in SECTIONS.items()}
    # Day-ahead revenue stands in for revenue, so either one alone leaves nothing absent.
    if not sections["Day-ahead revenue"]:
        del sections["Day-ahead revenue"]
    elif not sections["Revenue"]:
        del sections["Revenue"]
    if public:
        del sections["Revenue"]  # It may be there, for those who can see it.
    moved = {title: [each for each in found if each.largest] for title, found in sections.items() if found}
    gaps = measures["commitment_gap"].rows if "commitment_gap" in measures else []
    return {
        "scenario": scenario,
        "period": trade_calendar.describe(trade_calendar.days(scenario.first, scenario.last)),
        "changes": [vars(change) | {"meaning": _meaning(change.setting)} for change in scenario.changes],
        "inputs": [{"table": given.table, "rows": given.rows, "of": some(given.names, 5)} for given in scenario.inputs],
        "cautions": scenarios.cautions(rows),
        "effects": _own_revenue(scenario, measures)
        + [
            (each.measure.title, _effect(each, gaps, rows))
            for found in moved.values()
            for each in found
            if each is found[0] or each.measure.name in _ALWAYS_TOLD
        ],
        "unchanged": [title.lower() for title, found in moved.items() if not found],
        "absent": [title.lower() for title, found in sections.items() if not found],
        "topics": {title: found for title, found in sections.items() if found},
        "scores": {"rows": _scorecard(rows), "title": requirement_scores.TITLE, "note": requirement_scores.NOTE},
        "stages": _stages(scenario),
        "stale": scenarios.base_has_changed(home, scenario),
        "synthetic": home.holds_sample,
    }
