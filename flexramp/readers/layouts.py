"""The project's own input layouts, recognised by their headers."""

import difflib
import math
import re
from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from flexramp.readers import determinants, market_runs, values
from flexramp.readers.sheets import Sheet
from flexramp.readers.timing import lengths, meters, roles, standing, timed
from flexramp.tables import bids, forecasts, network, operations, published, real_time, resources, settlement
from flexramp.tables.schema import Column, Table
from flexramp.tables.settlement.adequacy import DAILY_RA_CAPACITIES, RA_SHOWINGS
from flexramp.tables.settlement.energy import INTERTIE_TAGS
from flexramp.tables.settlement.ledger import BILL_DETERMINANTS
from flexramp.tables.settlement.participant import DETERMINANT_ALIASES
from flexramp.vocabulary import trade_calendar


@dataclass
class Reading:
    """What one sheet holds, and what its owner should know about how it was read."""

    rows: list[tuple[Table, pd.DataFrame]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Layout:
    """A file needs every column that has neither a default nor may be empty, and one of `any_of`."""

    table: Table
    any_of: tuple[str, ...] = ()

    @cached_property
    def columns(self) -> list[Column]:
        derived = "trade_date" if "interval_start" in self.table.names else None
        return [column for column in self.table.columns if column.name != derived]

    @cached_property
    def needs(self) -> list[tuple[str, ...]]:
        required = [(c.name,) for c in self.columns if not c.nullable and c.default is None]
        return required + ([self.any_of] if self.any_of else [])

    @cached_property
    def spellings(self) -> dict[str, str]:
        return {name.replace("_", ""): name for name in self.table.names}

    @property
    def is_timed(self) -> bool:
        return "interval_start" in self.table.names

    def understood(self, header: list[str]) -> list[str]:
        """`header` in the table's own names, with its columns of time as the interval_start that they give."""
        header = self.respelt(header)
        if not (self.is_timed and roles.give_an_interval(header)):
            return header
        return [name for name in header if not roles.role(name)] + ["interval_start"]

    def respelt(self, header: list[str]) -> list[str]:
        """DemandMW is demand_mw and valid_from is effective_date, unless the header has those too."""
        own = {squashed: name for squashed, name in self.spellings.items() if name not in header}
        header = [own.pop(name.replace("_", ""), name) for name in header]
        for place, name in enumerate(() if self.is_timed else header):
            if name not in self.table.names and (ours := standing.own_name(name, self.table)) and ours not in header:
                header[place] = ours
        return header

    def lacks(self, header: list[str]) -> list[str]:
        given = set(self.understood(header))
        return [" or ".join(names) for names in self.needs if not set(names) & given]

    def strangers(self, header: list[str]) -> list[str]:
        return [name for name in dict.fromkeys(self.understood(header)) if name and name not in self.table.names]

    def is_close(self, header: list[str]) -> bool:
        """Whether a header that lacks one column has so little else in it that it was surely meant as this layout."""
        others = [name for name in dict.fromkeys(self.respelt(header)) if name and name not in self.table.names]
        gives_the_start = self.is_timed and "interval_start" not in header and roles.give_an_interval(header)
        for_the_start = min(2, len(roles.of_time(others))) if gives_the_start else 0
        is_distinct = len(self.needs) >= 4 or (len(self.needs) == 3 and self.misspelt(header) is not None)
        return is_distinct and len(others) - for_the_start <= 3

    def misspelt(self, header: list[str]) -> str | None:
        """The column that is most like the first one that is missing, as metered_kwh is like metered_mwh."""
        close = (
            difflib.get_close_matches(name, self.strangers(header), 1, 0.75)
            for name in self.lacks(header)[0].split(" or ")
        )
        return next((name for names in close for name in names), None)

    def what_it_lacks(self, header: list[str]) -> str:
        lacking = self.lacks(header)
        cause = f"it looks like {self.table.name} but has no column {', nor '.join(lacking)}"
        if lacking == ["interval_start"]:
            moments = roles.having(header, "moment")
            unclear = (
                f"; if {moments[0]} is when intervals start or end, call it interval_start or interval_end"
                if moments
                else ""
            )
            return f"{cause}, nor trade_date and hour_ending{unclear}"
        if near := self.misspelt(header):
            return f"{cause}; if {near} is meant, rename it{', and convert it from kW or kWh' * bool(re.search('kwh?$', near))}"
        return cause


_ANY_OF = {
    BILL_DETERMINANTS: ("resource", "sc", "baa"),
    INTERTIE_TAGS: tuple(INTERTIE_TAGS.names[3:]),
    RA_SHOWINGS: ("generic_mw", "flex_mw"),
    DAILY_RA_CAPACITIES: ("daily_ra_mw", "daily_flex_ra_mw"),
}
LAYOUTS = (
    Layout(forecasts.FORECASTS, any_of=("demand_mw", "solar_mw", "wind_mw")),
    Layout(forecasts.VER_CAPACITY),
    Layout(forecasts.BAAS, any_of=("eim_join_date", "dam_join_date")),
    Layout(forecasts.HOLIDAYS),
    Layout(forecasts.THRESHOLDS, any_of=("min_mw", "max_mw")),
    *(
        Layout(table)
        for table in (*network.INPUTS, *resources.INPUTS, *real_time.INPUTS, bids.BIDS, bids.STANDING_BIDS)
    ),
    Layout(bids.STANDING_DEMAND),
    *(Layout(table) for table in published.INPUTS),
    Layout(operations.OVERRIDES, any_of=("override_mw",)),
    Layout(bids.RESERVE_REQUIREMENTS),
    Layout(bids.RESOURCE_FORECASTS),
    Layout(bids.STATE_OF_CHARGE_BIDS, any_of=("min_end_of_hour_mwh", "max_end_of_hour_mwh")),
    Layout(bids.ENERGY_LIMITS, any_of=("min_mwh", "max_mwh")),
    *(Layout(table, _ANY_OF.get(table, ())) for table in settlement.INPUTS),
)


def match(header: list[str]) -> Layout | None:
    """The layout that fits best. One that lacks a single column, with little else in the header,
    still matches, so that the mistake is reported and not skipped as someone else's file."""
    fits = []
    squashed = {name.replace("_", "") for name in header}
    for layout in (layout for layout in LAYOUTS if layout.spellings.keys() & squashed):
        lacking, strangers, needs = len(layout.lacks(header)), len(layout.strangers(header)), len(layout.needs)
        # A layout that needs only a column or two would claim many other files, so it must explain the whole header.
        whole = not lacking and (needs > 2 or strangers <= len(set(header)) // 3)
        is_near = lacking == 1 and layout.is_close(header)
        if whole or is_near:
            fits.append((strangers + lacking, lacking, layout))
    return min(fits, key=lambda fit: fit[:2])[2] if fits else None


def near_miss(header: list[str]) -> str | None:
    """For a header that matches no layout: the columns that the nearest ones lack, if it has most of theirs."""
    near: dict[tuple[int, int, bool], list[Layout]] = {}
    for layout in LAYOUTS:
        lacking, strangers = len(layout.lacks(header)), len(layout.strangers(header))
        has = len(layout.needs) - lacking
        is_misspelt = bool(lacking and layout.misspelt(header))
        if lacking and (has > lacking or (has == lacking == 1 and is_misspelt)) and strangers <= 2 * has - 1:
            near.setdefault((lacking + strangers, -has, not is_misspelt), []).append(layout)
    return "; or ".join(layout.what_it_lacks(header) for layout in near[min(near)][:4]) if near else None


def read(sheet: Sheet, layout: Layout) -> Reading:
    written, table = list(sheet.cells.columns), layout.table
    header = layout.respelt(written)
    if layout.lacks(header):
        raise sheet.fault(layout.what_it_lacks(header))
    sheet, ignored, notices = sheet.named(header), layout.strangers(header), []
    if _ends_in_a_total(sheet, layout):
        notices.append(f"{sheet.name}: {sheet.unit} {sheet.cells.index[-1]} is a total, so it is left out")
        sheet = replace(sheet, cells=sheet.cells.iloc[:-1])
    if "market_run" in table.names:
        sheet = sheet.with_cells("market_run", market_runs.respelt(sheet.cells))
    if layout.is_timed:
        when = timed.read(sheet, table, ignored)
        sheet, ignored = when.sheet, ignored + when.ignored
        notices += when.notices
    else:
        sheet, used = standing.in_utc(sheet, table, dict(zip(header, written, strict=True)))
        ignored = [name for name in ignored if name not in used]
        standing.refuse_times(sheet, table, ignored)
    if ignored:
        notices.insert(0, f"{sheet.name}: not columns of {table.name}, so ignored: {', '.join(ignored)}")
    absent = {column.name: column for column in layout.columns if column.name not in sheet.cells}
    rows = pd.DataFrame(
        {c.name: values.left_out(c, sheet) if c.name in absent else values.parse(sheet, c) for c in layout.columns}
    )
    if table is BILL_DETERMINANTS:  # Its own checks quote cells.
        sheet = replace(sheet, cells=sheet.cells.assign(**dict.fromkeys(absent, "")))
    if "baa" in rows:
        baas = pd.Series(rows["baa"].dropna().unique(), dtype="str")
        if alike := sorted(baas[baas.str.lower().duplicated(keep=False)]):
            notices.append(f"{sheet.name}: {', '.join(alike[:10])} differ only in case, and are separate BAAs")
    if table is BILL_DETERMINANTS:
        rows, unused = determinants.completed(sheet, rows)
        notices += unused
    if table is DETERMINANT_ALIASES:
        rows = determinants.with_known_aliases(sheet, rows)
    if table is real_time.METER_READINGS:
        rows, spread = meters.spread(sheet, rows, when.count)
        notices += spread
    elif layout.is_timed:
        rows = lengths.repeated(rows, when.count, when.step)
    return Reading([(table, checked(sheet, table, rows))], notices)


def _ends_in_a_total(sheet: Sheet, layout: Layout) -> bool:
    """Total may be a name, so under a column of names the row must also add up those above it."""
    given = [column for column in layout.columns if column.name in sheet.cells]
    last = sheet.cells.iloc[-1].dropna() if len(sheet.cells) > 1 else pd.Series()
    label = next((str(heading) for heading, cell in last.items() if re.fullmatch(values.TOTAL, str(cell))), None)
    if label is None or label in layout.strangers(list(sheet.cells.columns)):
        return False
    if not any(c.name == label and c.kind == "text" and not c.choices for c in given):
        return True
    free = {"nullable": True, "minimum": None, "maximum": None}
    amounts = (values.parse(sheet, c.but(**free)) for c in given if c.kind in {"float", "decimal", "money"})
    return any(a.iloc[-1] != 0 and math.isclose(a.iloc[-1], a.iloc[:-1].sum(), rel_tol=1e-3) for a in amounts)


def checked(sheet: Sheet, table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """`rows` with their trade date, if they meet the table's rules and agree wherever a key repeats."""
    if table.partitioned and "trade_date" not in rows:
        rows = rows.assign(trade_date=trade_calendar.trade_dates(rows["interval_start"]))
    rows = rows.reindex(columns=table.names)
    if table.rules and len(rows):
        for words, met in table.rules_met(table.conform(rows)).items():
            if not met.all():
                raise sheet.fault(f"it must hold that {words}", rows.index[met.argmin()])
    key = list(table.key)
    repeated = rows[rows.duplicated(key, keep=False)]
    for name in set(table.names) - set(key) if len(repeated) else ():
        given = repeated.dropna(subset=name).drop_duplicates([*key, name])
        clash = given[given.duplicated(key, keep=False)].sort_values(key, kind="stable")
        if len(clash):
            first, second = clash.index[:2]
            raise sheet.fault(
                f"{name} is {clash[name].iloc[1]}, but {sheet.unit} {first} gives {clash[name].iloc[0]} "
                f"for the same {', '.join(key)}",
                second,
            )
    return rows
