"""When each row's interval starts, and how long the file says that it lasts."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from flexramp.readers import times, values, zones
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import NOTHING
from flexramp.readers.timing import hours, roles
from flexramp.readers.timing.roles import Role
from flexramp.tables.schema import Column
from flexramp.vocabulary.trade_calendar import ZONE

_DAY = 24 * 60
# Not after a time, as in "Exported at 10:00 UTC".
_TITLE_ZONE = r"(?i)(?<!\d )(?<![ap]m )\b(utc|gmt|[ecm][sd]t(?!\.)|(?:eastern|central|mountain)(?= (?:\w+ )?time))\b"
_NUMBER = Column("number", "float", "", nullable=True, minimum=0, maximum=1e7)


@dataclass(frozen=True)
class Intervals:
    """A sheet's columns of time. `fixed` is each row's length in minutes, or NaN where its table does not fix one.

    `start` names the column of starts, if its heading alone would not say so.
    """

    sheet: Sheet
    fixed: pd.Series
    start: str | None = None

    def starts(self) -> pd.Series:
        """UTC instants, with which every other column of time agrees."""
        starts, used = self._given_starts or self._starts_before_the_ends()
        self._refuse_a_zone_in_the_title(used)
        for heading, role in self._roles.items():
            differs = None if heading in used else self._disagreement(heading, role, starts)
            if differs is not None and differs.any():
                when = starts[differs.idxmax()].tz_convert(ZONE)
                cause = f"does not agree with {' and '.join(used)}, by which the row starts at {when:%F %H:%M %Z}"
                values.refuse(self.sheet, heading, differs, f"{cause}; correct one, or remove the column")
        return starts

    @cached_property
    def stated_minutes(self) -> pd.Series:
        """From a column of ends or of lengths. NaN where the row has neither."""
        minutes = self.lengths
        if self.ends is None or self._given_starts is None:
            return minutes
        heading, between = self._first("end"), (self.ends - self._given_starts[0]).dt.total_seconds() / 60
        values.refuse(self.sheet, str(heading), between <= 0, "is not after the row's start")
        values.refuse(self.sheet, str(heading), (between - minutes).abs() > 0, "does not agree with the row's length")
        return between.fillna(minutes)

    def refuse_other_lengths(self) -> None:
        stated = self.stated_minutes
        whole_day = (self.fixed == _DAY) & stated.isin((_DAY - 60, _DAY + 60))
        if (wrong := ((stated - self.fixed).abs() > 0) & ~whole_day).any():
            row = wrong.idxmax()
            self.refuse_length(wrong, f"but this row's interval lasts {self.fixed[row]:g}")

    def refuse_length(self, wrong: pd.Series, cause: str) -> None:
        if wrong.any():
            heading, minutes = self._first("end", "length"), self.stated_minutes[wrong.idxmax()]
            values.refuse(self.sheet, str(heading), wrong, f"gives a length of {minutes:g} minutes, {cause}")

    @cached_property
    def ends(self) -> pd.Series | None:
        """UTC instants. An end at 10:59 or 10:59:59 is the last moment of an interval that ends at 11:00."""
        if not (heading := self._first("end")):
            return None
        given = self._given_starts
        if self._is_time_of_day(heading):
            ends = self._ends_on_their_days(heading)
        else:
            if given and not (self._hour or self._writes_a_time(heading) or self._writes_a_time(given[1][-1])):
                cause = "could be the last day or the day after it; give the start and the end a time of day"
                values.refuse(self.sheet, heading, self._is_filled(heading) & (self.fixed != _DAY), cause)
            ends = times.instants(self.sheet, heading, self._zone_of(heading), ending=True)
        rounded = ends.dt.ceil("5min")
        return rounded.where(rounded - ends <= pd.Timedelta(minutes=1), ends)

    @property
    def unread(self) -> list[str]:
        """Columns whose headings could speak of time, but which say nothing that a whole start does not."""
        header = roles.of_time(list(self.sheet.cells))
        unread = [name for name in header if self._roles.get(name, "calendar") == "calendar"]
        return [name for name in unread if roles.sample(self.sheet, name)]

    @property
    def has_only_ends(self) -> bool:
        return self._given_starts is None

    @property
    def states_lengths(self) -> bool:
        return self._first("length") is not None

    @property
    def numbered_by(self) -> str | None:
        """The column that numbers the intervals within an hour."""
        return self._first("interval")

    @property
    def is_by_the_hour(self) -> bool:
        return self._hour is not None

    def skipped(self) -> pd.Series:
        """Which rows are at a time that the clocks skip, as in a sheet that gives every day 24 hours."""
        nowhere = pd.Series(False, self.sheet.cells.index)
        if self._hour and self._day and roles.role(self._hour) != "hour_beginning":
            return hours.skipped(self.sheet, self._days(self._day), self._hour)
        if self._hour or not self._start or self._zones is not None or roles.zone(self._start):
            return nowhere
        sheet, used = self._with_whole_starts()
        return times.skipped(sheet, used[-1])

    def _refuse_a_zone_in_the_title(self, used: list[str]) -> None:
        """A title that says "times in UTC" may or may not be about these columns."""
        found = re.search(_TITLE_ZONE, self.sheet.title)
        if not (found and used) or self._zones is not None or any(map(roles.zone, used)):
            return
        if not roles.all_are(self.sheet, used[-1], re.compile(r":.*(?:[+-]\d\d(?::?\d\d)?|Z|UTC|GMT|P[SD]T)$").search):
            cause = f"its title speaks of {found[1].upper()}, but these times have no zone; add a column timezone"
            raise self.sheet.fault(cause, column=used[-1])

    @cached_property
    def _roles(self) -> dict[str, Role]:
        """Of the columns that are not empty, and whose cells bear their headings out."""
        header = sorted(self.sheet.cells.columns, key=lambda name: (name != "interval_start", not roles.zone(name)))
        found = {heading: self._role(heading) for heading in header if roles.role(heading) and heading != self.start}
        stated: dict[str, Role] = {self.start: "start"} if self.start else {}
        return stated | {heading: role for heading, role in found.items() if role}

    def _role(self, heading: str) -> Role | None:
        if heading == "interval_start":
            return "start"
        role, cells = roles.role(heading), roles.sample(self.sheet, heading)
        if not cells:
            return role if role in {"hour_ending", "date"} else None
        is_a_time = roles.holds_dates(self.sheet, heading) or self._is_time_of_day(heading)
        if role == "interval":
            is_a_length = all(map(roles.minutes_in, cells)) or set(cells) in ({"15"}, {"30"}, {"60"})
            is_five = set(cells) == {"5"} and not roles.having(list(self.sheet.cells), "hour_ending", "hour")
            return "moment" if is_a_time else "length" if is_a_length or is_five else role
        if heading in {"from", "to", "day"}:
            return role if is_a_time else None
        if heading in {"zone", "zone_name", "zone_id", "zone_code"}:
            return role if all(map(roles.is_a_zone, cells)) else None
        if heading == "offset":
            return role if all(map(zones.named, cells)) and set(cells) != {"0"} else None
        if heading in {"frequency", "freq"}:  # Or else in hertz.
            return role if all(map(roles.minutes_in, cells)) else None
        return role

    def _first(self, *wanted: Role) -> str | None:
        return next((heading for each in wanted for heading, role in self._roles.items() if role == each), None)

    def _is_time_of_day(self, heading: str) -> bool:
        return heading in self._times_of_day

    @cached_property
    def _times_of_day(self) -> set[str]:
        header = (heading for heading in self.sheet.cells.columns if roles.role(heading) or heading == self.start)
        return {heading for heading in header if roles.holds_times_of_day(self.sheet, heading)}

    def _writes_a_time(self, heading: str) -> bool:
        is_typed = pd.api.types.is_datetime64_any_dtype(self.sheet.cells[heading])
        return is_typed or any(re.search(r":|\.\d{3}", cell) for cell in roles.sample(self.sheet, heading))

    def _is_filled(self, heading: str) -> pd.Series:
        return ~self.sheet.cells[heading].astype("str").fillna("").str.strip().str.lower().isin(NOTHING)

    @cached_property
    def _zones(self) -> pd.Series | None:
        """The name of each row's zone, if a column gives it."""
        heading = self._first("zone")
        return times.zone_names(self.sheet, heading) if heading else None

    def _zone_of(self, *headings: str) -> str | pd.Series:
        in_a_heading = next((zone for heading in headings if (zone := roles.zone(heading))), None)
        return in_a_heading or (ZONE if self._zones is None else self._zones)

    @cached_property
    def _start(self) -> str | None:
        """The column of starts. Where it has only dates, another may have their times of day."""
        headings = [heading for heading, role in self._roles.items() if role == "start"]
        return next((heading for heading in headings if not self._is_time_of_day(heading)), self._first("start"))

    @cached_property
    def _start_is_a_date(self) -> bool:
        heading = self._start
        others = {role for other, role in self._roles.items() if other != heading}
        if not others & {"start", "end", "moment", "hour_ending", "hour_beginning", "hour"}:
            return False  # Nothing could give it a time of day.
        if not heading or self._is_time_of_day(heading) or not times.are_bare_midnights(self.sheet, heading):
            return False
        in_another_zone = roles.zone(heading) or self._zones is not None
        return not (in_another_zone and self._writes_a_time(heading))

    @cached_property
    def _day(self) -> str | None:
        """The column of dates, for a time of day or an hour in another."""
        if self._start and not self._is_time_of_day(self._start):
            return self._start if self._start_is_a_date else None
        dated = [heading for heading, role in self._roles.items() if role in {"date", "first_day"}]
        return min(dated, key=lambda heading: not re.search("trad|opr|operating", heading), default=None)

    @cached_property
    def _time_of_day(self) -> str | None:
        wanted = ("start", "moment") if self._start else ("start",)
        headings = (heading for each in wanted for heading, role in self._roles.items() if role == each)
        return next((heading for heading in headings if self._is_time_of_day(heading)), None) if self._day else None

    @cached_property
    def _hour(self) -> str | None:
        """The column of hours, unless the starts have a time of their own."""
        return self._first("hour_ending", "hour_beginning", "hour") if self._day and not self._time_of_day else None

    def _days(self, heading: str) -> pd.Series:
        return values.parse(self.sheet, Column(heading, "date", ""))

    def _joined(self, days: pd.Series, heading: str) -> Sheet:
        """The sheet with a date before each of the column's times of day."""
        text = days.dt.strftime("%Y-%m-%d ") + self.sheet.cells[heading].astype("str")
        return self.sheet.with_cells(heading, text.where(self._is_filled(heading), ""))

    def _with_whole_starts(self) -> tuple[Sheet, list[str]]:
        """The columns that give the starts, and the sheet with both a date and a time in the last of them."""
        if self._day and self._time_of_day:
            return self._joined(self._days(self._day), self._time_of_day), [self._day, self._time_of_day]
        return self.sheet, [str(self._start)]

    @cached_property
    def _given_starts(self) -> tuple[pd.Series, list[str]] | None:
        """The starts and the columns that gave them. None if the sheet has only ends."""
        if self._day and self._hour:
            minutes, zone = self.fixed.fillna(self.lengths), self._zone_of(self._hour, self._day)
            counted = minutes.mask(self.lengths > minutes, self.lengths)
            found = hours.starts(self.sheet, self._days(self._day), self._hour, self.numbered_by, counted, zone)
            return found, [heading for heading in (self._day, self.numbered_by, self._hour) if heading]
        if not self._start:
            return None
        sheet, used = self._with_whole_starts()
        found = times.instants(sheet, used[-1], self._zone_of(*used))
        if found.isna().any():
            raise sheet.fault("a value is needed", found.isna().idxmax(), used[-1])
        return found, used

    def _starts_before_the_ends(self) -> tuple[pd.Series, list[str]]:
        if (heading := self._first("end")) is None or self.ends is None:
            if self.sheet.cells.empty:
                return pd.Series(pd.NaT, self.sheet.cells.index, "datetime64[us, UTC]"), []
            raise self.sheet.fault("none of its columns gives a time; it needs interval_start")
        if self.ends.isna().any():
            raise self.sheet.fault("a value is needed", self.ends.isna().idxmax(), heading)
        minutes = self.lengths.fillna(self.fixed)
        cause = "ends an interval of unknown length; add a column interval_start or interval_minutes"
        values.refuse(self.sheet, heading, minutes.isna() | (minutes > 60), cause)
        day = [self._day] if self._day and self._is_time_of_day(heading) else []
        return (self.ends - pd.to_timedelta(minutes, "min")).dt.as_unit("us"), [*day, heading]

    def _ends_on_their_days(self, heading: str) -> pd.Series:
        given, zone = self._given_starts, self._zone_of(heading, self._start or "")
        if self._start_is_a_date and not (self._time_of_day or self._hour):
            cause = f"is a time of day, but {self._start} has none; write each start in full"
            values.refuse(self.sheet, heading, self._is_filled(heading), cause)
        if last_day := self._first("last_day"):
            days = self._days(last_day)
        elif given:
            began = times.clocks(given[0], zone)
            same_day = times.clock_times(self._joined(began.dt.normalize(), heading), heading)
            days = began.dt.normalize() + pd.to_timedelta((same_day < began).astype(int), "D")
        elif self._day:
            days = self._days(self._day)
            midnight = times.clock_times(self._joined(days, heading), heading) == days
            cause = "could end its date or the one before; write each end in full, or midnight as 24:00"
            values.refuse(self.sheet, heading, midnight, cause)
        else:
            raise self.sheet.fault("it has times of day, but no column of dates", column=heading)
        return times.instants(self._joined(days, heading), heading, zone, ending=True)

    @cached_property
    def lengths(self) -> pd.Series:
        """In minutes, from a column of lengths."""
        if not (heading := self._first("length")):
            return pd.Series(np.nan, self.sheet.cells.index)
        text = self.sheet.cells[heading].astype("str").fillna("")
        with_units = text.map({cell: roles.minutes_in(cell) for cell in text.unique()}).astype("float64")
        bare = values.parse(self.sheet.with_cells(heading, text.mask(with_units.notna(), "")), _NUMBER, heading)
        if unit := re.search(r"(minutes|mins?|seconds|secs?|hours|hrs?|(?<=_)[msh])$", heading):
            bare = (bare * roles.MINUTES_IN[unit[1][0]]).round(1)
        else:
            unclear = bare.notna() & ~bare.isin((5, 10, 15, 30, 60, 300, 900, 1800, 3600))
            values.refuse(self.sheet, heading, unclear, "has no unit; give the length as interval_minutes")
            bare = bare.mask(bare >= 300, bare / 60)
        minutes = with_units.fillna(bare)
        values.refuse(self.sheet, heading, minutes == 0, "is not the length of an interval")
        return minutes

    def _disagreement(self, heading: str, role: Role, starts: pd.Series) -> pd.Series | None:
        """Where a column that was not used says otherwise. It may keep Pacific time, or the clock of the starts."""
        if role in {"zone", "length", "calendar"} or heading == self._first("end"):
            return None
        own = roles.zone(heading)
        clocks = [own] if own else [ZONE, *self._other_clocks()]
        return min(
            (self._differs(heading, role, starts, zone) & self._is_filled(heading) for zone in clocks),
            key=pd.Series.sum,
        )

    def _other_clocks(self) -> list[str | pd.Series]:
        heading = self._start or self._first("end")
        zone = self._zone_of(*[name for name in (heading, self._hour) if name])
        if isinstance(zone, pd.Series) or zone != ZONE:
            return [zone]
        return (
            ["utc"]
            if heading and roles.all_are(self.sheet, heading, re.compile(r"(?:Z|[+-]00(?::?00)?)$").search)
            else []
        )

    def _differs(self, heading: str, role: Role, starts: pd.Series, zone: str | pd.Series) -> pd.Series:
        minutes = self.stated_minutes.fillna(self.fixed)
        began, ends = times.clocks(starts, zone), starts + pd.to_timedelta(minutes, "min")
        if role == "hours":
            raise self.sheet.fault("a row is for one interval, so this cannot be followed; remove it", column=heading)
        if role == "repeated":
            flagged = self.sheet.cells[heading].astype("str").str.lower().isin(("y", "yes", "true", "1"))
            is_first = times.clocks(starts + pd.Timedelta(hours=1), zone) == began
            return is_first & flagged & (self._hour is not None)
        if role in {"hour_ending", "hour_beginning", "hour"} and not roles.holds_dates(self.sheet, heading):
            return hours.disagree(self.sheet, heading, starts, began, daily=minutes >= _DAY - 60)
        if role in {"interval", "minute"}:
            number = values.parse(self.sheet, _NUMBER, heading)
            if role == "minute":
                return (number != began.dt.minute) & (number != (began.dt.minute + minutes))
            return _is_another_interval(number, began, minutes)
        ended = times.clocks(ends.dt.as_unit("us"), zone)
        if self._is_time_of_day(heading):
            said = times.clock_times(self._joined(began.dt.normalize(), heading), heading)
            is_start, is_end = said == began, (said - ended) % pd.Timedelta(days=1) == pd.Timedelta(0)
        else:
            said = times.clock_times(self.sheet, heading, zone)
            is_start, is_end = said == began, said == ended
            if role in {"date", "first_day", "last_day", "moment"}:
                is_start |= said == began.dt.normalize()
                is_end |= (said == ended.dt.normalize()) & (role == "last_day")
        if role in {"end", "hour_ending"}:
            return ~is_end & ended.notna()
        return ~is_start if role in {"start", "first_day", "hour_beginning"} else ~(is_start | is_end)


def _is_another_interval(number: pd.Series, began: pd.Series, minutes: pd.Series) -> pd.Series:
    """Intervals are numbered from 1, within their hour or their day. An hour's is also 0."""
    agrees = (number == 0) & (began.dt.minute == 0)
    for length in (minutes.fillna(5), minutes.fillna(15), minutes.fillna(60)):
        agrees |= number == began.dt.minute // length + 1
        agrees |= number == (began.dt.hour * 60 + began.dt.minute) // length + 1
    return ~agrees
