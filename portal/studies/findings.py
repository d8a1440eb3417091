"""What a back-test's figures say, in words. Nothing is called better unless its interval says so."""

from flexramp.vocabulary.terms import METHODS
from portal.marts import Row

TOLERANCE_POINTS = 1.0  # Coverage this close to its target is on it.
# A measure's name, the factor and unit that it is shown in, and the directions that are listed.
_MEASURES = {
    "pinball_share": ("Pinball loss", 100, "%", ("both", "up", "down")),
    "coverage": ("Coverage", 100, " points", ("up", "down")),
    "mean_mw": ("Mean requirement", 1, " MW", ("up", "down")),
}


def overall(differences: list[Row], method: str, reference: str) -> Row:
    """The difference in pinball loss, up and down added, as a share of the reference's."""
    wanted = {"method": method, "reference": reference, "measure": "pinball_share", "direction": "both"}
    return next(row for row in differences if wanted.items() <= row.items())


def methods(scores: list[Row]) -> list[str]:
    """Those that were scored, with this project's newest last. An older back-test lacks the adaptive method."""
    scored = {row["method"] for row in scores}
    return [method for method in METHODS if method in scored]


def of_backtest(totals: list[Row], differences: list[Row]) -> list[str]:
    """The first is the headline."""
    covered = {(row["method"], row["direction"]): f"{row['coverage']:.1%}" for row in totals}
    targets = " and ".join(dict.fromkeys(f"{row['target_coverage']:.1%}" for row in totals))
    ours = methods(totals)[-1]
    return [
        _compared(overall(differences, ours, "mosaic")),
        f"Against a target of {targets}, {ours} covered {covered[ours, 'up']} of errors upward and "
        f"{covered[ours, 'down']} downward; mosaic {covered['mosaic', 'up']} and {covered['mosaic', 'down']}.",
        _compared(overall(differences, "mosaic", "histogram")),
    ]


def _compared(row: Row) -> str:
    method, reference = row["method"], row["reference"]
    if row["difference"] is None:
        return f"The {method} method cannot be compared with {reference}, whose pinball loss was zero."
    loss = f"pinball loss was {_side(row['difference'])}"
    if row["low"] is None:
        return f"The {method} method's {loss} than {reference}'s, which may be chance: it takes four weeks of days to tell."
    found = f"its {loss} (95% interval: {_side(row['low'])} to {_side(row['high'])})"
    if _includes_zero(row):
        return (
            f"The {method} method cannot be told apart from {reference}: {found}, "
            "and that interval allows for no difference at all."
        )
    return f"The {method} method did {'better' if row['high'] < 0 else 'worse'} than {reference}: {found}."


def _side(share: float) -> str:
    return f"{abs(share):.1%} {'higher' if share > 0 else 'lower'}"


def _includes_zero(row: Row) -> bool:
    return bool(row["low"] <= 0 <= row["high"])


def against_target(score: Row) -> Row:
    gap = round(100 * (score["coverage"] - score["target_coverage"]), 9)
    tone = "good" if abs(gap) <= TOLERANCE_POINTS else "bad" if gap < 0 else "warn"
    return {"gap": f"{gap:+z.1f} points", "gap_tone": tone}


def difference_cells(row: Row) -> Row:
    _, factor, unit, _ = _MEASURES[row["measure"]]
    difference, low, high = (
        None if row[end] is None else f"{factor * row[end]:+z,.1f}{unit}" for end in ("difference", "low", "high")
    )
    if low is None:
        return {"difference": difference, "interval": None, "reading": "Needs four weeks" if difference else None}
    if _includes_zero(row):
        reading, tone = "May be chance", None
    elif row["measure"] == "pinball_share":
        reading, tone = ("Better", "good") if row["high"] < 0 else ("Worse", "bad")
    else:
        reading, tone = "Lower" if row["high"] < 0 else "Higher", "plain"
    return {
        "difference": difference,
        "interval": f"{low.removesuffix(unit)} to {high}",
        "reading": reading,
        "reading_tone": tone,
    }


def difference_rows(differences: list[Row]) -> list[Row]:
    return [
        {
            "comparison": f"{method.capitalize()} against {reference}",
            "measure": f"{label}, {'up and down' if direction == 'both' else direction}",
        }
        | difference_cells(row)
        for method, reference in dict.fromkeys((row["method"], row["reference"]) for row in differences)
        for measure, (label, _, _, directions) in _MEASURES.items()
        for direction in directions
        for row in differences
        if (row["method"], row["reference"], row["measure"], row["direction"])
        == (method, reference, measure, direction)
    ]
