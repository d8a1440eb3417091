"""Published prices: OASIS's reports, gridstatus's frames, and our own layout."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from flexramp.readers import layouts, values
from flexramp.readers.layouts import Reading
from flexramp.readers.prices import headings, labels, quotes
from flexramp.readers.sheets import Sheet
from flexramp.tables.marts import MARTS
from flexramp.tables.published import PUBLISHED_PRICES
from flexramp.vocabulary.words import some

# These have the columns of the reports that are read, so only their names tell them apart.
_OTHER_REPORTS = {
    r"PRC_(CAP_|RTM_)?MPM|(DAM|HASP|RTM|RTPD|RTD)_MPM_": "a mitigation pass",
    r"PRC_(CD_)?SPTIE": "scheduling points by tie",
    r"PRC_CD_": "a contingency dispatch",
}
_KEY = ["market_run", "interval_start", "node", "product"]


def columns_used(header: list[str]) -> list[str]:
    """Empty unless the header is one of prices, and is not that of another input with a node and a price."""
    found = headings.of(header)
    layout = layouts.match(header) if found else None
    if not found or (layout and layout.table is not PUBLISHED_PRICES and not layout.lacks(header)):
        return []
    return [*found.used, "node_type"] if "node_type" in header else found.used


def is_uncorrected(file_name: str) -> bool:
    """Whether it is one of our own extracts of the prices as they cleared, which has a corrected twin."""
    return bool(re.match(r"\d{8}_\d{8}_PRC_\w+_ORIGINAL_", file_name))


def read(pieces: Iterable[Sheet], report: str = "") -> Reading:
    """`pieces` are one sheet's rows, in order. A row's price is empty if the sheet has only its components."""
    parts: list[pd.DataFrame] = []
    left_out, has_our_regions = Counter[str](), False
    for sheet in pieces:
        if other := _other_report(report or re.split(r"[/\\]", sheet.name)[-1]):
            return Reading(notices=[f"Skipped {sheet.name}: the prices of {other} are not kept"])
        found = headings.of(list(sheet.cells.columns))
        assert found, "only sheets of prices come here"
        if len(sheet.cells) > 1 and re.fullmatch(values.TOTAL, str(sheet.cells[found.times[0]].iloc[-1])):
            left_out["a row of totals"] += 1
            sheet = replace(sheet, cells=sheet.cells.iloc[:-1])
        if len(sheet.cells):
            parts += quotes.read(sheet, found, left_out)
            has_our_regions |= "node_type" in sheet.cells and (sheet.cells["node_type"] == "region").any()
    notices = [*sheet.notices, *_ignored(sheet)]
    if has_our_regions:
        notices.append(
            f"{sheet.name}: in marts.prices a region's price includes those of the regions around it, but published "
            "prices are added up over a resource's regions. If reserve_regions are nested, give each its own part."
        )
    if listed := [f"{what} ({count:,})" for what, count in left_out.items() if count]:
        notices.append(f"{sheet.name}: left out {some(listed)}")
    if not any(len(part) for part in parts):
        return Reading([(PUBLISHED_PRICES, pd.DataFrame())], notices)
    sheet = replace(sheet, cells=sheet.cells.iloc[:0])
    return Reading([(PUBLISHED_PRICES, layouts.checked(sheet, PUBLISHED_PRICES, _side_by_side(sheet, parts)))], notices)


def _other_report(name: str) -> str | None:
    return next((what for pattern, what in _OTHER_REPORTS.items() if re.search(pattern, name.upper())), None)


def _ignored(sheet: Sheet) -> list[str]:
    """In our own layout, a stranger may be a misspelt component. Other layouts have many."""
    header = list(sheet.cells.columns)
    known = {*columns_used(header), *(column.name for column in MARTS["prices"].columns)}
    strangers = [heading for heading in header if heading not in known]
    if "market_run" not in header or not strangers:
        return []
    return [f"{sheet.name}: not columns of {PUBLISHED_PRICES.name}, so ignored: {', '.join(strangers)}"]


def _side_by_side(sheet: Sheet, parts: list[pd.DataFrame]) -> pd.DataFrame:
    """A row for each price, with its components. It empties `parts`, so that the quotes are not held twice."""
    nodes = pd.Index(sorted({node for part in parts for node in part["node"].cat.categories}), dtype="str")
    for part in parts:
        part["node"] = part["node"].cat.set_categories(nodes)
    given = pd.concat(parts)
    parts.clear()

    numbers, _ = pd.factorize(given["interval_start"])
    for name in ("market_run", "node", "product"):
        numbers *= len(given[name].cat.categories)
        numbers += given[name].cat.codes.to_numpy()
    numbers, distinct = pd.factorize(numbers)
    part_numbers, value = given["part"].cat.codes.to_numpy(), given["value"].to_numpy()
    grid = np.full((len(distinct), len(labels.PARTS)), np.nan)
    grid[numbers, part_numbers] = value
    if (clashes := grid[numbers, part_numbers] != value).any():
        at = clashes.argmax()
        first, second = given[(numbers == numbers[at]) & (part_numbers == part_numbers[at])].drop_duplicates()[:2].iloc
        cause = f"{first['part']} is {second['value']}, but {sheet.unit} {first.name} gives {first['value']}"
        raise sheet.fault(f"{cause} for the same {', '.join(_KEY)}", second.name)

    # Prices are numbered as they first appear, so each new one raises the highest number so far.
    rows = given.loc[np.diff(np.maximum.accumulate(numbers), prepend=-1) > 0, _KEY]
    return rows.assign(**dict(zip(labels.PARTS, grid.T, strict=True)))
