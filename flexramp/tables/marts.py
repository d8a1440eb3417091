"""The marts: each shows one table, or several stages' tables of one kind, with the length of rows that differ in it."""

from dataclasses import dataclass

from flexramp.tables import TABLES, sql
from flexramp.tables.published import MARKET_RUN_MINUTES
from flexramp.tables.schema import Column, Table
from flexramp.tables.settlement import CHARGES, DETERMINANTS
from flexramp.tables.settlement.outputs import OUTPUTS, SETTLEMENT_OUTPUTS
from flexramp.vocabulary.terms import MARKETS, RUN_MINUTES

MINUTES = Column(
    "interval_minutes",
    "integer",
    "Length of the row's interval; 1440 stands for a whole trade date or month",
    "min",
    nullable=True,
)
# By the column that decides a row's length, the minutes of each of its values.
_LENGTHS = {
    "market_run": MARKET_RUN_MINUTES | {"ifm_mpm": 60, "ruc_mpm": 60, "2da": 60, "3da": 60, "hasp": 15, "stuc": 15},
    "market": {name: RUN_MINUTES[market.forecast_run] for name, market in MARKETS.items()},
    "run": RUN_MINUTES,
    "charge": {name: charge.minutes for name, charge in CHARGES.items()},
    "name": {name: determinant.minutes for name, determinant in DETERMINANTS.items()},
}
# Whatever market or charge a row is of, these are by the hour, or say where they end.
_OF_OWN_LENGTH = ("pass_group_models", "solver_starts", "fees", "settlement_gaps")


@dataclass(frozen=True, eq=False)
class Mart:
    name: str
    tables: tuple[Table, ...]  # Empty for one that is a query on other marts.
    shape: Table

    @property
    def length_decided_by(self) -> str | None:
        if not self.tables or "interval_start" not in self.shape.names or self.name in _OF_OWN_LENGTH:
            return None
        columns = {column.name: column for column in self.shape.columns}
        fitting = (n for n, minutes in _LENGTHS.items() if n in columns and set(columns[n].choices) <= set(minutes))
        return next(fitting, None) if not self.name.startswith("report_") else None

    @property
    def lengths(self) -> dict[str, int]:
        return _LENGTHS.get(self.length_decided_by or "", {})

    @property
    def columns(self) -> tuple[Column, ...]:
        return (*self.shape.columns, MINUTES) if self.length_decided_by else self.shape.columns

    def query(self, selects: list[str]) -> str:
        """From a query for each of its tables. Only SQL that DuckDB 1.1 understands may go into a view."""
        if not self.tables:
            return SETTLEMENT_OUTPUTS
        rows = " union all ".join(selects)
        if not self.length_decided_by:
            return rows
        cases = " ".join(f"when {sql.literal(value)} then {minutes}" for value, minutes in self.lengths.items())
        return f'select *, (case "{self.length_decided_by}" {cases} end)::bigint as {MINUTES.name} from ({rows})'


def _marts() -> dict[str, Mart]:
    parts: dict[str, list[Table]] = {}
    for table in TABLES.values():
        parts.setdefault(table.mart, []).append(table)
    stored = {name: Mart(name, tuple(tables), tables[0]) for name, tables in parts.items()}
    return stored | {OUTPUTS.name: Mart(OUTPUTS.name, (), OUTPUTS)}


MARTS = _marts()
