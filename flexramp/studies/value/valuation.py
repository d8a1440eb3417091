"""A valuation's stored rows, with their totals."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from html import escape
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from flexramp.storage.base import Readable
from flexramp.studies.value import notes
from flexramp.studies.value.question import Request
from flexramp.tables.schema import Table
from flexramp.tables.valuation import MARKET_RUNS, PRODUCTS, VALUE_DAYS, VALUE_SCHEDULES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import dollars

Row = dict[str, Any]
DAILY = ("revenue_usd", "cost_usd", "profit_usd", "output_mwh", "charged_mwh", "cycles")


@dataclass(frozen=True, repr=False)
class Valuation:
    """Totals are over the days that were valued, and are rounded to cents only once they are added."""

    request: Request
    resource: Row
    day_rows: pa.Table
    schedule_rows: pa.Table

    @classmethod
    def read(cls, store: Readable, request: Request) -> "Valuation":
        """Raises if no day could be valued, since $0 would pass for an answer."""

        def own(table: Table) -> pa.Table:
            rows = store.read(table, *request.question.days)
            for name, value in request.identity.items():
                rows = rows.filter(pc.equal(rows[name], value))
            return rows

        found = cls(request, request.question.registered(store), own(VALUE_DAYS), own(VALUE_SCHEDULES))
        if not found.valued:
            reasons = " ".join(notes.of_days_left_out(found.left_out))
            raise FlexrampError(f"{request.question.resource} could not be valued on any day. {reasons}")
        return found

    @property
    def days(self) -> pd.DataFrame:
        """Its rows of marts.value_days, with those that were left out."""
        return _frame(self.day_rows)

    @property
    def schedule(self) -> pd.DataFrame:
        """Its rows of marts.value_schedules."""
        return _frame(self.schedule_rows)

    @cached_property
    def valued(self) -> list[Row]:
        return [row for row in self.day_rows.to_pylist() if row["left_out"] is None]

    @cached_property
    def left_out(self) -> dict[date, str]:
        """Each such day's reason."""
        return {row["trade_date"]: row["left_out"] for row in self.day_rows.to_pylist() if row["left_out"] is not None}

    @property
    def profit_usd(self) -> float:
        return round(sum(row["profit_usd"] for row in self.valued), 2) + 0.0

    @property
    def usd_per_kw_month(self) -> float | None:
        """Each day that was valued counts as its share of its month."""
        months = sum(1 / monthrange(day.year, day.month)[1] for day in (row["trade_date"] for row in self.valued))
        kw = 1000 * self.resource["pmax_mw"]
        return round(self.profit_usd / kw / months, 4) if kw else None

    @cached_property
    def by_product(self) -> list[Row]:
        """What each market run paid for each product."""
        sums = [("revenue_usd", "sum")]
        rows = self.schedule_rows.group_by(["market_run", "product"], use_threads=False).aggregate(sums).to_pylist()
        rows.sort(key=lambda row: (MARKET_RUNS.index(row["market_run"]), PRODUCTS.index(row["product"])))
        return [
            {
                "market_run": row["market_run"],
                "product": row["product"],
                "revenue_usd": round(row["revenue_usd_sum"], 2) + 0.0,
            }
            for row in rows
            if row["product"] == "energy" or row["revenue_usd_sum"]
        ]

    @cached_property
    def by_month(self) -> list[Row]:
        months: dict[str, list[Row]] = {}
        for row in self.valued:
            months.setdefault(f"{row['trade_date']:%Y-%m}", []).append(row)
        return [{"month": month, "days": len(rows), **totals(rows)} for month, rows in months.items()]

    @property
    def warnings(self) -> list[str]:
        """What was left out or passed over."""
        return [*self.request.notes, *notes.of_days_left_out(self.left_out), *notes.of_gaps(self.valued, self.resource)]

    @property
    def assumptions(self) -> list[str]:
        return notes.assumptions(self.request, self.resource, self.valued)

    @property
    def headline(self) -> str:
        question, count = self.request.question, len(self.valued)
        period = trade_calendar.describe(question.days)
        if self.left_out:
            period = f"{count:,} of the {period}"
        return f"{question.resource} would have earned {dollars(self.profit_usd)} on {period}"

    @property
    def basis(self) -> str:
        """The strategy, markets and prices, in a line."""
        runs, nodes = self.request.market_runs, sorted({n for row in self.valued for n in row["priced_at"].split(", ")})
        markets = f"{runs[0]} alone" if len(runs) == 1 else ", then ".join(runs)
        prices = "the published prices" if self.request.price_source == "published" else "our own markets' prices"
        return f"Strategy {self.request.question.strategy}; {markets}; {prices} at {', '.join(nodes)}"

    def summary(self) -> Row:
        """What `flexramp value --format json` prints."""
        question = self.request.question
        return {
            **self.request.identity,
            "price_source": self.request.price_source,
            "first_date": str(question.first),
            "last_date": str(question.last),
            "days_valued": len(self.valued),
            **totals(self.valued),
            "usd_per_kw_month": self.usd_per_kw_month,
            "by_product": self.by_product,
            "days": [{"trade_date": str(row["trade_date"]), **totals([row])} for row in self.valued],
            "left_out": [{"trade_date": str(day), "reason": reason} for day, reason in self.left_out.items()],
            "warnings": self.warnings,
            "assumptions": self.assumptions,
        }

    def __getitem__(self, name: str) -> Any:
        """A mart's rows, as in what `flexramp.run` returns, or a figure of the summary."""
        marts = {VALUE_DAYS.name: self.day_rows, VALUE_SCHEDULES.name: self.schedule_rows}
        return _frame(marts[name]) if name in marts else self.summary()[name]

    def __repr__(self) -> str:
        return "\n".join([self.headline, self.basis, *self.warnings])

    def _repr_html_(self) -> str:
        lines = "".join(f"<li>{escape(line)}</li>" for line in (*self.warnings, *self.assumptions))
        return f"<p><b>{escape(self.headline)}</b><br>{escape(self.basis)}</p><ul>{lines}</ul>"


def totals(days: list[Row]) -> Row:
    """Dollars to the cent, and the rest to three places."""
    return {
        name: None if days[0][name] is None else round(sum(day[name] for day in days), 2 if "usd" in name else 3) + 0.0
        for name in DAILY
    }


def _frame(rows: pa.Table) -> pd.DataFrame:
    """Like the library's other frames, its dates are midnights with no zone."""
    frame: pd.DataFrame = rows.to_pandas(date_as_object=False).astype({"trade_date": "datetime64[us]"})
    return frame.copy()
