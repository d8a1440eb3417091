"""How each side of a what-if scenario fared against the realised errors, for the requirements that it changed."""

from collections import defaultdict
from typing import TYPE_CHECKING, Any, NamedTuple

from flexramp.tables.scenarios import SCORES, SIDES
from flexramp.vocabulary.words import some

if TYPE_CHECKING:
    from flexramp.studies.scenarios import Row

TITLE = "The requirements against the realised errors"
NOTE = (
    "Both sides are scored on the same intervals, and both pinball losses are at the base's target, so the lower is "
    "the better. A 15- or 60-minute interval gives two samples, its highest error and its lowest."
)
# The column that shows each measure, and its decimal places.
COLUMNS = {
    "scored_samples": ("samples", 0),
    "target_coverage": ("target_percent", 1),
    "coverage": ("coverage_percent", 1),
    "exceedances": ("exceedances", 0),
    "mean_exceedance": ("mean_exceedance_mw", 1),
    "pinball_loss": ("pinball_mw", 2),
}
_UNSCORED = {
    "no_realised_errors": "No realised errors exist for {intervals} of {whose}",
    "not_on_both_sides": "Only one side has both a requirement and errors on its basis in {intervals} of {whose}",
}


class Requirement(NamedTuple):
    market: str
    baa: str
    direction: str


def _by_requirement(rows: "list[Row]", every_row: bool = False) -> "dict[Requirement, list[Row]]":
    found: dict[Requirement, list[Row]] = defaultdict(list)
    for row in rows:
        if row.measure.name in ("requirement", *SCORES):
            found[Requirement(*(row.labels[label] for label in Requirement._fields))].append(row)
    return {key: own for key, own in found.items() if every_row or any(row.differs for row in own)}


def scorecard(rows: "list[Row]", every_row: bool = False) -> list[dict[str, Any]]:
    """A line for each side of each scored requirement that differs, or of all."""
    lines: list[dict[str, Any]] = []
    for key, own in _by_requirement(rows, every_row).items():
        measured = {row.measure.name: row for row in own}
        for side in SIDES if "coverage" in measured else ():
            scores = {column: getattr(measured[name], side) for name, (column, _) in COLUMNS.items()}
            lines.append(key._asdict() | {"side": side} | scores)
    return lines


def cautions(rows: "list[Row]") -> list[str]:
    """A smaller requirement with no score beside it would pass for a better one."""
    changed = _by_requirement(rows)
    if changed and not any(row.measure.name in SCORES for row in rows):
        return ["This scenario was stored without scores for its requirements. Run it again to judge them."]
    lacking: dict[tuple[str, bool], dict[str, None]] = defaultdict(dict)
    for key, own in changed.items():
        is_partly_scored = any(row.measure.name == "coverage" for row in own)
        for row in (row for row in own if row.measure.name == "unscored"):
            lacking[row.labels["item"], is_partly_scored][f"{key.baa} {key.market}"] = None
    return [
        _UNSCORED[cause].format(intervals="some intervals" if partly else "the intervals", whose=some(whose, 6))
        + (", so the scores leave those out." if partly else ", so neither side's requirement can be judged there.")
        for (cause, partly), whose in lacking.items()
    ]
