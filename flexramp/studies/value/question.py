"""What a user asks of `flexramp value`, and the request that is stored for it."""

import math
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from numbers import Real
from typing import Any

import pyarrow as pa

from flexramp.stages.plan import check_range
from flexramp.storage.base import Readable, Writable
from flexramp.tables.dated import holds
from flexramp.tables.resources import RESOURCES
from flexramp.tables.valuation import MARKET_RUNS, PRICE_SOURCES, PRODUCTS, STRATEGIES, VALUE_REQUESTS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import likely, some

Names = str | Iterable[str] | None  # One, several, or several in one text like "ifm+rtd".
VALUED_TYPES = ("storage", "thermal", "hydro", "pumped_hydro", "solar", "wind")
_COLUMNS = {column.name: column for column in VALUE_REQUESTS.columns}


@dataclass(frozen=True)
class Question:
    resource: str
    first: date
    last: date
    market_runs: tuple[str, ...]  # Empty for all that have prices.
    strategy: str
    prices: str | None
    products: tuple[str, ...]
    max_daily_cycles: float | None
    discharge_cost: float | None

    @classmethod
    def of(
        cls,
        resource: str,
        first: date,
        last: date,
        market_run: Names = None,
        strategy: str = "perfect",
        prices: str | None = None,
        products: Names = None,
        max_daily_cycles: float | None = None,
        discharge_cost: float | None = None,
    ) -> "Question":
        if not isinstance(resource, str):
            raise FlexrampError("the first argument is the resource's name")
        check_range(first, last)
        capacity = _among("product", products, PRODUCTS) or PRODUCTS
        return cls(
            resource,
            first,
            last,
            _among("market run", market_run, MARKET_RUNS),
            _one_of("strategy", strategy, STRATEGIES),
            None if prices is None else _one_of("source of prices", prices, PRICE_SOURCES),
            tuple(dict.fromkeys(("energy", *capacity))),
            _amount("max_daily_cycles", max_daily_cycles),
            _amount("discharge_cost", discharge_cost),
        )

    @property
    def days(self) -> list[date]:
        return trade_calendar.days(self.first, self.last)

    def registered(self, store: Readable) -> dict[str, Any]:
        """Its last row of the resources on these dates. Raises if there is none, or the question does not suit it."""
        rows = store.read(RESOURCES)
        known = {row["resource"]: row for row in rows.filter(holds(RESOURCES, rows, self.first, self.last)).to_pylist()}
        if self.resource not in known and self.resource in rows["resource"].to_pylist():
            raise FlexrampError(
                f"{self.resource} is not in use on {trade_calendar.describe(self.days)}; "
                "see effective_date and retired in marts.resources"
            )
        if not known:
            raise FlexrampError(f"there are no resources: ingest a resources file with a row for {self.resource}")
        if self.resource not in known:
            close = likely(self.resource, known)
            hint = f"did you mean {close!r}?" if close else f"there are {some(known)}"
            raise FlexrampError(f"there is no resource {self.resource!r}; {hint}")
        kind = known[self.resource]["resource_type"]
        if kind not in VALUED_TYPES:
            raise FlexrampError(f"{self.resource} is of type {kind}; only {', '.join(VALUED_TYPES)} can be valued")
        if kind != "storage" and (self.max_daily_cycles or self.discharge_cost):
            raise FlexrampError(
                f"daily cycles and a discharge cost are for storage, and {self.resource} is {kind}; "
                "give it a variable_cost in resources, or a row of energy_limits"
            )
        return dict(known[self.resource])


@dataclass(frozen=True)
class Request:
    """A question with nothing left open. `notes` say what was passed over."""

    question: Question
    price_source: str
    market_runs: tuple[str, ...]
    notes: tuple[str, ...] = ()

    @property
    def identity(self) -> dict[str, str]:
        """The columns that tell its rows from those of other valuations."""
        question = self.question
        return {"resource": question.resource, "market_runs": "+".join(self.market_runs), "strategy": question.strategy}

    def record(self, store: Writable) -> None:
        """In a home, the caller holds the ingest lock."""
        question, identity = self.question, self.identity
        options = {"price_source": self.price_source, "products": " ".join(question.products)}
        limits = {"max_daily_cycles": question.max_daily_cycles, "discharge_cost": question.discharge_cost}
        with store.batch() as batch:
            for day in question.days:
                stored, own = (
                    store.read(VALUE_REQUESTS, day).to_pylist(),
                    {"trade_date": day, **identity, **options, **limits},
                )
                if own not in stored:
                    rows = [own, *(row for row in stored if not identity.items() <= row.items())]
                    rows.sort(key=lambda row: [row[name] for name in identity])
                    batch.write(VALUE_REQUESTS, day, pa.Table.from_pylist(rows, VALUE_REQUESTS.arrow))


def _one_of(what: str, given: object, choices: Collection[str]) -> str:
    spelt = str(given).strip().lower()
    for choice in choices:
        if choice.replace("-", "_") == spelt.replace("-", "_"):
            return choice
    raise FlexrampError(f"there is no {what} {given!r}; choose from {', '.join(choices)}")


def _among(what: str, given: Names, choices: tuple[str, ...]) -> tuple[str, ...]:
    """In the order of `choices`."""
    texts = [] if given is None else given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    chosen = {_one_of(what, name, choices) for text in texts for name in re.split(r"[+,]", str(text))}
    return tuple(choice for choice in choices if choice in chosen)


def _amount(name: str, given: object) -> float | None:
    most = _COLUMNS[name].maximum or math.inf
    if given is None:
        return None
    if isinstance(given, bool) or not isinstance(given, Real) or not 0 <= float(given) <= most:
        raise FlexrampError(f"{name} is {given!r}, and must be a number from 0 to {most:,.0f}")
    return float(given)
