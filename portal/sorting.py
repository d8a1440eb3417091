"""The order of a table that a page shows only part of: `sort=award_mw`, or `sort=-award_mw` for the largest first.

The browser sorts a table that it has whole. Either way, empty cells come last and equal rows keep their order.
"""

import re
from dataclasses import dataclass
from decimal import Decimal

import pyarrow as pa

from portal.formats import Numeral
from portal.marts import Row


@dataclass(frozen=True)
class Sort:
    column: str = ""
    descending: bool = False

    @classmethod
    def read(cls, text: str) -> "Sort":
        return cls(text.removeprefix("-"), text.startswith("-"))

    def state(self, column: str) -> str | None:
        """As `aria-sort` has it."""
        return ("descending" if self.descending else "ascending") if column == self.column else None

    def after(self, column: str) -> str | None:
        """What choosing a heading leads to: ascending, then descending, then the page's own order."""
        return {None: column, "ascending": f"-{column}", "descending": None}[self.state(column)]

    def rows(self, rows: list[Row]) -> list[Row]:
        """A table that lacks the column is left as it is."""
        if not rows or self.column not in rows[0]:
            return rows
        return [rows[place] for place in self._order([row[self.column] for row in rows])]

    def table(self, rows: pa.Table) -> pa.Table:
        if not len(rows) or self.column not in rows.column_names:
            return rows
        return rows.take(self._order(rows[self.column].to_pylist()))

    def _order(self, values: list[object]) -> list[int]:
        keys = {value: _key(value) for value in set(values) if value not in (None, "") and value == value}
        filled = [place for place, value in enumerate(values) if value in keys]
        filled.sort(key=lambda place: keys[values[place]], reverse=self.descending)
        return filled + [place for place, value in enumerate(values) if value not in keys]


def _key(value: object) -> tuple[bool, object]:
    """Numbers come before text, and digits in a name count as a number: BUS2 is before BUS10."""
    if isinstance(value, Numeral) and (found := re.search(r"\d[\d,]*\.?\d*", value)):
        size = Decimal(found[0].replace(",", ""))
        return False, -size if value.startswith(("-", "\N{MINUS SIGN}")) else size
    if isinstance(value, str):
        parts = re.split(r"([0-9]{1,18})", value.casefold())
        return True, [int(part) if place % 2 else part for place, part in enumerate(parts)]
    return False, value
