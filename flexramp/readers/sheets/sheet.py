"""Cells under a header, whatever kind of file they came from."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import pandas as pd

from flexramp.readers.hints import NO_HINTS, Hints
from flexramp.vocabulary.errors import InputError

HEADER_WITHIN_LINES = 20
NOTHING = ("", "na", "n/a", "#n/a", "nan", "nat", "<na>", "null", "none", "-", "\\n")  # What tools write for no value.
IsHeader = Callable[[list[str]], bool]


@dataclass(frozen=True)
class Sheet:
    """`cells` are indexed by the line or row number that a person would see in the file."""

    name: str
    cells: pd.DataFrame
    unit: str = "line"
    separator: str = ","
    hints: Hints = NO_HINTS
    day_zero: str = "1899-12-30"  # From which a spreadsheet counts its dates.
    notices: tuple[str, ...] = ()  # Of how its file was read.
    title: str = ""  # The lines above its header.

    def fault(self, cause: str, row: object = None, column: str | None = None) -> InputError:
        place = [f"{self.unit} {row}"] if row is not None else []
        return InputError(self.name, cause, ", ".join(place + ([f"column {column}"] if column else [])))

    def heading(self, *spellings: str) -> str | None:
        return heading_among(list(self.cells.columns), *spellings)

    def with_cells(self, heading: str, cells: pd.Series) -> "Sheet":
        return replace(self, cells=self.cells.assign(**{heading: cells}))

    def where(self, keep: pd.Series) -> "Sheet":
        return replace(self, cells=self.cells[keep])

    def named(self, names: list[str]) -> "Sheet":
        """With these headings, and without the columns that have none."""
        repeated = sorted({name for name in names if name and names.count(name) > 1})
        if repeated:
            raise self.fault(f"the header has the column {repeated[0]} twice")
        return replace(self, cells=self.cells.set_axis(names, axis="columns").loc[:, [bool(name) for name in names]])

    def tidied(self) -> "Sheet":
        """Trim the cells, and drop empty rows and the repeated headers of files joined end to end."""
        if self.cells.empty:
            return self
        cells = self.cells.apply(lambda column: column.str.strip(" \t\r\n\u00a0\u200b\ufeff"))
        first = cells.iloc[:, 0]
        distinct = first.drop_duplicates()
        possible = distinct[distinct.str.lower().str.contains(str(first.name).partition("_")[0], regex=False)]
        headings = [value for value in possible if column_name(value) == first.name]
        alike = cells[first.isin(headings)].map(
            column_name
        )  # Its first cell alone may be a name, like an sc called SC.
        repeated = alike.index[(alike == alike.columns).all(axis="columns")]
        return replace(self, cells=cells[(cells != "").any(axis="columns") & ~cells.index.isin(repeated)])


def heading_among(header: list[str], *spellings: str) -> str | None:
    """The heading for the first of `spellings` that the header has, with or without its underscores."""
    given = {heading.replace("_", ""): heading for heading in header}
    return next((given[squashed] for name in spellings if (squashed := name.replace("_", "")) in given), None)


def column_name(heading: object) -> str:
    """'Demand (MW)' and 'DEMAND_MW' are both demand_mw."""
    return re.sub(r"[\W_]+", "_", str(heading or "").lower()).strip("_")
