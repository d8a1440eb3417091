"""Columns of time in a table whose rows have no interval: resources, standing bids, CRRs and the like."""

import re

from flexramp.readers import times, values, zones
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import NOTHING
from flexramp.readers.timing import roles
from flexramp.tables.bids import STANDING_BIDS
from flexramp.tables.schema import Table
from flexramp.vocabulary.trade_calendar import ZONE

# The table's own columns that a heading of each role can stand for.
_OWN = {
    "first_day": ("effective_date", "first_date"),
    "last_day": ("last_date",),
    "date": ("trade_date",),
    "start": ("contingency_start",),
    "end": ("contingency_end",),
    "hour_ending": ("hour_ending",),
}
_TIMED = r"(?:^|_)(?:date|dt|day|hour|hr|he|interval|time|timestamp|datetime|start)(?:_|$)"
_NO_END = r"(?:.*\D)?(?:9999|2999|2099)(?:\D.*)?"  # What databases write for a row that never ends.


def own_name(heading: str, table: Table) -> str | None:
    """valid_from is effective_date, and a CRR's end_date is its last_date."""
    if heading in {"from", "to", "day", "active", "valid", "applies"}:
        return None
    if roles.role(heading) in {"start", "end"} and "contingency" not in heading:
        return None  # Or any file with a BAA, a start and an end would be one of contingencies.
    return next((name for name in _OWN.get(str(roles.role(heading)), ()) if name in table.names), None)


def in_utc(sheet: Sheet, table: Table, headings: dict[str, str]) -> tuple[Sheet, list[str]]:
    """The sheet with the table's instants read in the zone that a column or a heading names, and that column.

    `headings` has the heading that each column had in the file.
    """
    instants = [column.name for column in table.columns if column.kind == "instant" and column.name in sheet.cells]
    zone_columns = [name for name in roles.having(list(sheet.cells), "zone") if name != "zone"][:1] if instants else []
    for name in instants:
        zone = roles.zone(headings[name]) or (times.zone_names(sheet, zone_columns[0]) if zone_columns else ZONE)
        sheet = sheet.with_cells(name, times.instants(sheet, name, zone))
    return sheet, zone_columns


def refuse_times(sheet: Sheet, table: Table, strangers: list[str]) -> None:
    """Raise if a column that the table lacks says when its rows hold."""
    for heading in strangers:
        if table is STANDING_BIDS and _would_make_it_hourly(sheet, heading):
            raise sheet.fault(
                f"it has a column {heading}, but would be bids that stand for all hours; for hourly bids give "
                "interval_start, or trade_date and hour_ending; for standing bids, effective_date or no such column"
            )
        if _says_when(sheet, table, heading):
            text = sheet.cells[heading].astype("str").fillna("").str.strip()
            given = ~text.str.lower().isin(NOTHING) & ~text.str.fullmatch(_NO_END)
            if (own := own_name(heading, table)) and own in sheet.cells:
                given &= text != sheet.cells[own].astype("str")
            values.refuse(sheet, heading, given, f"says when the row holds, {_remedy(table, heading)}")


def _would_make_it_hourly(sheet: Sheet, heading: str) -> bool:
    speaks_of_time = re.search(_TIMED, heading) and roles.role(heading) not in {"first_day", "last_day", "zone"}
    return bool(speaks_of_time and not roles.keeps_records(heading) and roles.sample(sheet, heading))


def _says_when(sheet: Sheet, table: Table, heading: str) -> bool:
    role = roles.role(heading)
    if role in {"hour_ending", "hour_beginning", "hour", "hours", "interval"}:
        return True
    if role == "calendar":  # Beside a date that says it all, such as a holiday's, it adds nothing.
        return not any(c.kind in {"date", "instant"} and not c.nullable and c.default is None for c in table.columns)
    if role == "zone":
        has_hours = any("hour_ending" in name for name in table.names if name in sheet.cells)
        named = [zones.named(name) for name in roles.sample(sheet, heading)]
        return has_hours and heading != "zone" and not all(zone and zones.is_pacific(zone) for zone in named)
    if role is None and roles.keeps_records(heading):
        return False
    is_timed = roles.holds_dates(sheet, heading) or (role is not None and roles.holds_times_of_day(sheet, heading))
    return is_timed or (heading == "day" and "effective_date" in table.names)


def _remedy(table: Table, heading: str) -> str:
    if roles.role(heading) == "last_day" or re.search("retir|terminat|until|end", heading):
        if "retired" in table.names:
            return "but a row holds until the next one; to end it, add one with that effective_date and retired = true"
        if "effective_date" in table.names:
            return "but a row holds until the next one; give what follows it a row with its own effective_date"
    if "effective_date" in table.names:
        return f"which {table.name} takes only as effective_date, the first day of the row; rename or remove the column"
    return f"which {table.name} cannot follow; remove the column if it does not matter"
