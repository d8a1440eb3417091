"""How a part of settlement is declared: its determinants, its charges and its tables."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal, TypeVar

from flexramp.tables.columns import text
from flexramp.tables.schema import Column, Table
from flexramp.vocabulary.terms import DIRECTIONS

DAY = 1440  # The `minutes` of what has one value a trade date, whatever that day's length.
RESOURCE_TYPES = ("GEN", "ITIE", "ETIE", "LOAD", "VSUP", "VDEM")

SC = text("sc", "Scheduling coordinator")
POOL = text("pool", "Whose cost it is: EIM_AREA for the pass group, or a BAA")


@dataclass(frozen=True)
class Determinant:
    """An input of the charge codes. Files use `name`; SQL uses `term` and `direction`, so up and down share it."""

    term: str
    name: str
    minutes: int
    unit: str  # A `flag` is 0 or 1.
    description: str
    of: Literal["resource", "sc", "baa", "market"] = "resource"
    attribute: str = ""  # What tells several rows of one interval apart, if anything may.
    direction: str = ""
    in_guide: bool = False  # Whether `name` is from CAISO's configuration guide, or mirrors one that is.


@dataclass(frozen=True)
class Charge:
    """A kind of settlement line. `detail` holds its working, and `terms` are the determinants behind it."""

    name: str
    code: int
    product: str
    minutes: int
    description: str
    formula: str
    terms: tuple[str, ...] = ()
    detail: Table | None = None
    direction: str = ""
    # Where the code comes from: a specification, an assumption about CAISO's, or this project.
    source: Literal["specified", "assumed", "own"] = "assumed"
    detail_where: str = ""  # A SQL condition on `detail`, if its key does not say which rows are this charge's.
    pool_column: str = "pool"  # What `detail` calls the line's pool.
    monthly: bool = False  # Whether its working is that of every day of the month.
    first_date: date = date.min
    last_date: date = date.max
    balanced: bool = True  # False for what the operator keeps, which no pool pays out again.


@dataclass(frozen=True)
class Topic:
    determinants: tuple[Determinant, ...] = ()
    charges: tuple[Charge, ...] = ()
    inputs: tuple[Table, ...] = ()  # Ingested.
    quality: tuple[Table, ...] = ()  # Built from market results, on the way to determinants.
    settled: tuple[Table, ...] = ()  # Built from determinants alone.


Directed = TypeVar("Directed", Determinant, Charge)


def up_and_down(template: Directed, **down: Any) -> tuple[Directed, ...]:
    """One for each direction. Text may hold {up}, {Up}, {U} and {u}; `down` has whatever else differs."""
    pair = []
    for direction in DIRECTIONS:
        words = {"up": direction, "Up": direction.title(), "U": direction[0].upper(), "u": direction[0]}
        changes: dict[str, Any] = {k: v.format(**words) for k, v in vars(template).items() if isinstance(v, str)}
        pair.append(replace(template, **changes | {"direction": direction} | (down if direction == "down" else {})))
    return tuple(pair)


def exact(name: str, description: str, unit: str, **options: Any) -> Column:
    """A quantity, price or unrounded amount, to nine decimal places."""
    return Column(name, "decimal", description, unit, **options)


def money(name: str, description: str, **options: Any) -> Column:
    return Column(name, "money", description, "$", **options)
