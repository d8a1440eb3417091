"""A published report's sheet as one row for each figure, with all that its headings and labels say of it."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from flexramp.readers import values
from flexramp.readers.published import words
from flexramp.readers.published.headings import Headings
from flexramp.readers.published.words import ASPECTS, IGNORE, Meaning
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import NOTHING
from flexramp.readers.timing import roles
from flexramp.tables.schema import Column
from flexramp.vocabulary.terms import AREAS
from flexramp.vocabulary.words import counted, some

_NUMBER = Column("value", "float", "", "$ or MW", nullable=True)
_COUNT = Column("count", "integer", "", nullable=True, minimum=0)
_NO_REQUIREMENT = ("rcu", "rcd")  # The day-ahead reports have rows for these, with awards alone.
_PERCENTILE = r"(?i)p? ?(\d*[.,]?\d+(?:e[+-]?\d+)?) ?(%|th)?"
_AREAS = {words.squashed(f"{prefix}{area}"): area for area in AREAS for prefix in ("", "w", "e")}


@dataclass
class Doubts:
    """What was not understood in a sheet, and what was assumed of it."""

    headings: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)

    def not_understood(self) -> list[str]:
        said = []
        if self.headings:
            listed = ", ".join(heading.upper() for heading in dict.fromkeys(self.headings))
            said.append(f"headings not understood, so left out: {listed} (map one with --again --column THEIRS=OURS)")
        if self.labels:
            said.append(
                f"labels not understood, so left out: {some(self.labels, 20)} (map one with --again --label THEIRS=OURS)"
            )
        return said


def where(sheet: Sheet, lines: pd.Index) -> str:
    distinct = lines.unique()
    return (
        f"{sheet.unit} {distinct[0]}"
        if len(distinct) == 1
        else f"{counted(len(distinct), 'row')} from {sheet.unit} {distinct.min()}"
    )


def settle_by_cells(sheet: Sheet, found: Headings) -> None:
    """A column of labels that are all known is one, whatever its heading. An empty column is nothing."""
    for heading in [*found.figures, *found.unknown]:
        cells = [_mapped(sheet, cell) for cell in roles.sample(sheet, heading)]
        if cells and all(words.meaning(cell) or cell == IGNORE for cell in cells):
            found.about[heading] = "label"
            found.figures.pop(heading, None)
    found.unknown = [
        heading for heading in found.unknown if heading not in found.about and roles.sample(sheet, heading)
    ]


def labels(sheet: Sheet, found: Headings, doubts: Doubts) -> pd.DataFrame:
    """What each line's labels say. A line with a label that is not understood is left out."""
    rows = pd.DataFrame(index=sheet.cells.index, columns=list(ASPECTS), dtype="str")
    rows["percentile"], is_kept = np.nan, pd.Series(True, rows.index)
    for heading in [*found.having("label"), *found.having("percentile")]:
        text = _text(sheet, heading)
        if found.about[heading] == "percentile":
            rows["percentile"] = rows["percentile"].fillna(percentiles := _percentiles(sheet, heading, text))
            text = text.mask(percentiles.notna())
        for label, lines in text.groupby(text).groups.items():
            if (said := words.meaning(str(label))) is not None:
                _add(sheet, rows, lines, said, heading)
                continue
            is_kept[lines] = False
            if words.squashed(str(label)) not in (IGNORE, *_NO_REQUIREMENT):
                doubts.labels.append(f"{str(label)[:60]!r} in {heading.upper()} ({where(sheet, lines)})")
    for heading in found.having("passed"):
        passed = values.parse(sheet, Column(heading, "boolean", "", nullable=True))
        rows["status"] = rows["status"].fillna(passed.map({True: "passed", False: "failed"}).astype("str"))
    for role in ("segment", "minutes_before", "days_ahead"):
        rows[role] = rows[role].astype("float64") if role in rows else np.nan
        for heading in found.having(role):
            rows[role] = rows[role].fillna(values.parse(sheet, _COUNT, heading).astype("float64"))
    return rows[is_kept]


def baas(sheet: Sheet, found: Headings) -> pd.Series:
    headings = found.having("baa")
    if not headings:
        raise sheet.fault("it has no column for the BAA, such as BAA_GRP_ID")
    names = [values.without_apostrophe(values.parse(sheet, Column(heading, "text", ""))) for heading in headings]
    if len(headings) > 1 and any((other != names[0]).any() for other in names):
        listed = " and ".join(heading.upper() for heading in headings)
        raise sheet.fault(f"{listed} could each be the BAA; leave one out with --column {headings[0].upper()}=ignore")
    meant = {name: _mapped(sheet, name) for name in names[0].unique()}
    return names[0].map({name: _AREAS.get(words.squashed(own), own) for name, own in meant.items()}).astype("str")


def melted(sheet: Sheet, found: Headings, rows: pd.DataFrame) -> pd.DataFrame:
    """`rows` once for each figure that they have, with its `value` and `heading`, and once for a status."""
    parts = [rows[rows["status"].notna()].assign(figure="status", value=np.nan, heading="status")]
    for heading, said in found.figures.items():
        value = values.parse(sheet.where(sheet.cells.index.isin(rows.index)), _NUMBER, heading)
        own = rows.assign(value=value, heading=heading)[value.notna()]
        _add(sheet, own, own.index, said, heading)
        parts.append(own)
    return pd.concat(parts)


def _add(sheet: Sheet, rows: pd.DataFrame, lines: pd.Index, said: Meaning, heading: str) -> None:
    for aspect, text in said.items():
        value = text if isinstance(rows[aspect].dtype, pd.StringDtype) else float(text)
        earlier = rows.loc[lines, aspect]
        if (differs := earlier.notna() & (earlier != value)).any():
            cause = f"it says that the {aspect} is {text}, but another column says {earlier[differs].iloc[0]}"
            raise sheet.fault(f"{cause}; map one with --column or --label", differs.idxmax(), heading)
        rows.loc[lines, aspect] = value


def _mapped(sheet: Sheet, label: str) -> str:
    return next((ours for theirs, ours in sheet.hints.labels if theirs.casefold() == label.casefold()), label)


def _text(sheet: Sheet, heading: str) -> pd.Series:
    text = sheet.cells[heading].astype("str").str.strip()
    text = text.mask(text.str.lower().isin(NOTHING))
    return text.map({label: _mapped(sheet, label) for label in text.dropna().unique()}).astype("str")


def _percentiles(sheet: Sheet, heading: str, text: pd.Series) -> pd.Series:
    """As fractions. If any is above 1, all are percentages."""
    matches = {label: found for label in text.dropna().unique() if (found := re.fullmatch(_PERCENTILE, label))}
    numbers = {label: float(found[1].replace(",", ".")) for label, found in matches.items()}
    in_percent = any(number > 1 for number in numbers.values())
    shares = {label: number / (100 if in_percent or matches[label][2] else 1) for label, number in numbers.items()}
    fractions = text.map(shares).astype("float64").round(9)
    values.refuse(sheet, heading, fractions > 1, "is not a percentile, like 0.975 or 97.5")
    return fractions
