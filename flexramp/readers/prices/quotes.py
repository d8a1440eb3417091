"""A sheet of prices as quotes: one row for each number, with the price and the part of it that the number is."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from flexramp.readers import market_runs, times, values
from flexramp.readers.prices import labels
from flexramp.readers.prices.headings import Headings
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import column_name
from flexramp.readers.timing.intervals import Intervals
from flexramp.tables.published import MARKET_RUN_MINUTES, PUBLISHED_PRICES
from flexramp.vocabulary.trade_calendar import ZONE

_COLUMNS = {column.name: column for column in PUBLISHED_PRICES.columns}
_OTHER_MARKETS = r"hasp|stuc|real_time_hourly|(\w+_)?mpm(_\w+)?"
_CATEGORIES = {"market_run": tuple(MARKET_RUN_MINUTES), "product": _COLUMNS["product"].choices, "part": labels.PARTS}


def read(sheet: Sheet, headings: Headings, left_out: Counter[str]) -> Iterator[pd.DataFrame]:
    """The quotes under each heading of prices, indexed as the sheet is. `left_out` counts the others, by what they are.

    A price file repeats a few nodes, times and labels over millions of rows, so each distinct one is read once.
    """
    start = _instants(sheet, headings.times[0]) if headings.has_plain_starts else None
    minutes = pd.Series(np.nan, sheet.cells.index)
    if start is not None:
        values.refuse(sheet, headings.times[0], start.isna(), "is not a time")
        if headings.end:
            minutes = (_instants(sheet, headings.end) - start).dt.total_seconds() / 60
    else:
        minutes = _once_each(sheet, list(headings.times), lambda distinct: _stated_minutes(distinct, headings))
    node = _once_each(sheet, [headings.node], lambda distinct: _nodes(distinct, headings.node))
    labelled = [heading for heading in (headings.market, headings.product, headings.item) if heading]
    kinds, first = _distinct(sheet.with_cells("_minutes", minutes), [*labelled, "_minutes"])
    for heading in headings.prices:
        meant = pd.DataFrame([_meant(first, row, headings, heading) for row in first.cells.index], dtype="str")
        for what, count in zip(meant["left_out"], np.bincount(kinds), strict=True):
            if pd.notna(what):
                left_out[what] += count
        kept = meant["left_out"].isna().to_numpy()[kinds]
        if not kept.any():
            continue
        wanted = sheet if kept.all() else sheet.where(pd.Series(kept, sheet.cells.index))
        quotes = pd.DataFrame(
            {name: pd.Categorical(meant[name], choices).take(kinds[kept]) for name, choices in _CATEGORIES.items()},
            wanted.cells.index,
        )
        lengths = pd.Series(meant["market_run"].map(MARKET_RUN_MINUTES).to_numpy()[kinds[kept]], quotes.index)
        quotes["interval_start"] = _starts(wanted, headings, lengths) if start is None else start[kept]
        quotes["node"] = node[kept]
        quotes["value"] = values.parse(wanted, _COLUMNS["price"].but(nullable=True), heading)
        empty = quotes["value"].isna()
        left_out["empty prices"] += (empty & (quotes["part"] == "price")).sum()
        yield quotes[~empty]


def _stated_minutes(sheet: Sheet, headings: Headings) -> pd.Series:
    """NaN where the starts themselves depend on the length, which is then checked with them."""
    intervals = Intervals(sheet, pd.Series(np.nan, sheet.cells.index), headings.start)
    return intervals.lengths if intervals.is_by_the_hour else intervals.stated_minutes


def _starts(sheet: Sheet, headings: Headings, minutes: pd.Series) -> pd.Series:
    def of_each(distinct: Sheet) -> pd.Series:
        intervals = Intervals(distinct, distinct.cells["_length"], headings.start)
        intervals.refuse_other_lengths()
        return intervals.starts()

    return _once_each(sheet.with_cells("_length", minutes), [*headings.times, "_length"], of_each)


def _meant(sheet: Sheet, row: object, headings: Headings, heading: str) -> dict[str, str | None]:
    """The run, product and part of the number in this row and column, or else why it is left out."""

    def cell(name: str | None) -> str:
        return "" if name is None or pd.isna(found := sheet.cells[name][row]) else str(found).strip()

    def without(what: str) -> dict[str, str | None]:
        return dict.fromkeys(_CATEGORIES) | {"left_out": what}

    market, minutes = cell(headings.market), sheet.cells["_minutes"][row]
    if re.fullmatch(_OTHER_MARKETS, column_name(market)):
        return without(f"prices of {market}")
    label = cell(headings.item) if headings.item else heading
    meaning = labels.meaning(label)
    if meaning is None:
        return without(f"values of the data item {label[:60]!r}")
    product = meaning.product
    if headings.product and (headings.item or product in {None, "energy"}):
        product = labels.product_of(cell(headings.product), headings.product)
        if product is None:
            cause = f"{cell(headings.product)[:60]!r} is not one of {', '.join(_CATEGORIES['product'])}"
            raise sheet.fault(cause, row, headings.product)
    elif product is None and not headings.item and any(_is_of_energy(other) for other in headings.prices):
        product = "energy"  # The components beside an LMP.
    if product is None:
        return without(f"values of {label[:60]!r}, whose product is not named")
    if product == labels.MILEAGE:
        return without(f"prices of {labels.MILEAGE}")

    run = market_runs.run_of(market or ("rtm" if product in {"fru", "frd"} and minutes > 0 else ""), product, minutes)
    if run is None and not headings.market:
        raise sheet.fault("it holds prices but has no column market_run, to say whether they are of ifm, fmm or rtd")
    if run is None:
        raise sheet.fault(f"{market[:60]!r} is not one of {', '.join(MARKET_RUN_MINUTES)}", row, headings.market)
    if (run, product) == ("ruc", "energy"):
        return without("LMPs of RUC")
    if pd.notna(minutes) and minutes != MARKET_RUN_MINUTES[run]:
        cause = f"the interval lasts {minutes:g} minutes, but those of {run} last {MARKET_RUN_MINUTES[run]}"
        raise sheet.fault(cause, row, headings.end)
    return {"market_run": run, "product": product, "part": meaning.part, "left_out": None}


def _is_of_energy(heading: str) -> bool:
    meaning = labels.meaning(heading)
    return meaning is not None and meaning.product == "energy"


def _nodes(sheet: Sheet, heading: str) -> pd.Series:
    return values.without_apostrophe(values.parse(sheet, _COLUMNS["node"], heading)).astype("category")


def _instants(sheet: Sheet, heading: str) -> pd.Series:
    if (plain := values.cast(sheet.cells[heading], pa.timestamp("us", "UTC"))) is not None:
        sheet = sheet.with_cells(heading, plain)
    zone = "UTC" if heading.endswith(("gmt", "utc")) else ZONE
    return _once_each(sheet, [heading], lambda distinct: times.instants(distinct, heading, zone))


def _once_each(sheet: Sheet, columns: list[str], parse: Callable[[Sheet], pd.Series]) -> pd.Series:
    numbers, first = _distinct(sheet, columns)
    return parse(first).take(numbers).set_axis(sheet.cells.index)


def _distinct(sheet: Sheet, columns: list[str]) -> tuple[np.ndarray, Sheet]:
    """Each row's number among the distinct values of `columns`, and the sheet with the first row of each."""
    numbers = np.zeros(len(sheet.cells), np.int64)
    for column in columns:
        codes, distinct = pd.factorize(sheet.cells[column], use_na_sentinel=False)
        numbers, _ = pd.factorize(numbers * len(distinct) + codes)
    return numbers, replace(sheet, cells=sheet.cells[~pd.Series(numbers).duplicated().to_numpy()])
