"""What a column says of time, by its heading and, where that is a common word, by its cells."""

import re
from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple

from flexramp.readers import zones
from flexramp.readers.sheets import Sheet
from flexramp.readers.sheets.sheet import NOTHING

Role = Literal[
    "start",  # StartTime, interval_start_utc
    "end",
    "moment",  # timestamp, time: it does not say whether the interval starts or ends then.
    "first_day",  # start_date, valid_from
    "last_day",
    "date",  # trade_date, OPR_DT
    "hour_ending",
    "hour_beginning",
    "hour",  # It does not say which of those.
    "interval",  # Its number within the hour.
    "minute",
    "length",  # interval_minutes, duration
    "zone",
    "repeated",  # A flag for the second of the two hours that the clocks repeat.
    "calendar",  # year, month, weekday
    "hours",  # first_hour, time_of_use: a part of each day.
]

# The patterns are for headings without their underscores, since StartTime has none.
_ABOUT = (
    "(?:interval|period|trade|trading|opr|operating|operation|delivery|market|settlement|bid|offer|meter|reading|read"
    "|forecast|data|schedule|flow|service|contingency|contract|usage|actual|target){0,2}"
)
_TIME = "(?:time|datetime|timestamp|datetimestamp|ts|dttm|dtm|at)"
_DAY = "(?:date|dt|day)"
_BEGIN = "(?:start|starts|starting|begin|begins|beginning|from)"
_END = "(?:end|ends|ending|stop|finish|to|until|till|through|thru)"
_VALID = "(?:valid|validity|effective|eff|active|applies)"
_HOUR = "(?:hour|hr)"
_NUMBER = "(?:number|num|no|id|index)?"
_UNIT = "(?:in)?(?:minutes|mins?|m|seconds|secs?|s|hours|hrs?|h)"
_PATTERNS: dict[Role, str] = {
    "hour_ending": f"he|{_HOUR}end(?:ing)?{_NUMBER}|(?:opr|operating|trade|trading){_HOUR}",
    "hour_beginning": f"hb|{_HOUR}{_BEGIN}",
    "hour": f"{_HOUR}(?:ofday)?{_NUMBER}",
    "hours": f"(?:{_BEGIN}|{_END}|first|last)(?:{_HOUR}(?:ending)?|he)|hours|timeofuse|tou|(?:on|off)peak",
    "first_day": f"{_VALID}{_BEGIN}?{_DAY}?|(?:{_BEGIN}|first){_DAY}|{_DAY}(?:{_BEGIN}|{_VALID})",
    "last_day": f"{_VALID}{_END}{_DAY}?|(?:{_END}|last){_DAY}|{_DAY}{_END}|(?:expiry|expires|expiration){_DAY}?",
    "start": f"{_VALID}?{_BEGIN}{_TIME}?|{_TIME}(?:at)?{_BEGIN}(?:of(?:hour|interval))?",
    "end": f"{_VALID}?{_END}{_TIME}?|{_TIME}(?:at)?{_END}(?:of(?:hour|interval))?",
    "date": _DAY,
    "moment": f"{_TIME}|timeofday|{_VALID}{_TIME}",
    "interval": f"(?:interval|period){_NUMBER}",
    "minute": "minute(?:ofhour)?",
    "length": f"(?:interval|period|duration|resolution|granularity|timestep|freq|frequency)(?:length|size)?(?:{_UNIT})?"
    f"|(?:interval|period)length(?:{_UNIT})?|length{_UNIT}|minutes",
    "zone": "(?:timezone|tz|zone)(?:name|id|code)?|(?:utc|gmt|tz|timezone)?offset(?:hours)?",
    "repeated": "(?:is)?(?:dst|repeatedhour)(?:flag)?",
    "calendar": "year|month|yearmonth|quarter|season|week|weekday|dayofweek|days|daytype",
}
_ZONE = "|".join(sorted((*zones.IN_HEADINGS, "local"), key=len, reverse=True))
_HEADINGS = {
    role: re.compile(f"(?P<before>{_ZONE})??{_ABOUT}(?:{pattern})(?:(?:in)?(?P<after>{_ZONE})(?:time)?)?")
    for role, pattern in _PATTERNS.items()
}
_ZONE_ALONE = re.compile(f"(?:(?:interval|hour)?)(?P<zone>{_ZONE})")
# When a row was written or sent does not change what it means.
_RECORD_KEEPING = re.compile(
    "publish|creat|updat|modif|chang|edit|submi|receiv|retriev|download|upload|import|export|extract|insert|loaded"
    "|ingest|generated|issue|posted|revis|fetch|scrape|process|approv|enter|sent|saved|written|note|comment|remark"
)
TIME_OF_DAY = r"(?i)\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]\.?m\.?)?|\d{1,2} ?[ap]\.?m\.?"
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_STAMP = (
    rf"(?i)(?:[a-z]{{3,9}},? )?(?:\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d\d){{1,2}}"
    rf"|\d\d?[ -]{_MONTH}[ -]\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}})(?:[T ,].*)?"
)
_PACKED_DATE = r"(?:19|20)\d\d[01]\d[0-3]\d(?:T.*)?|[3-7]\d{4}(?:[.,]\d+)?"  # Or a spreadsheet's count of days.
_LENGTH_WORDS = {"hourly": 60, "hour": 60, "h": 60, "half hourly": 30, "quarter hourly": 15, "daily": 1440, "day": 1440}
MINUTES_IN = {"s": 1 / 60, "m": 1.0, "t": 1.0, "h": 60.0, "d": 1440.0}  # By a unit's first letter.
_SAMPLE = 200


class Meaning(NamedTuple):
    role: Role
    zone: str | None  # As the heading names it, like the utc of interval_start_utc.


@cache
def meaning(heading: str) -> Meaning | None:
    squashed = heading.replace("_", "")
    for role, pattern in _HEADINGS.items():
        if found := pattern.fullmatch(squashed):
            zone = found["after"] or found["before"]
            return Meaning(role, None if zone == "local" else zone)
    if (found := _ZONE_ALONE.fullmatch(squashed)) and found["zone"] in {"utc", "gmt"}:
        return Meaning("moment", found["zone"])
    if re.search("(?<!_per)_(?:hour|he)$", heading):
        return Meaning("hours", None)
    return None


def role(heading: str) -> Role | None:
    found = meaning(heading)
    return found.role if found else None


def zone(heading: str) -> str | None:
    found = meaning(heading)
    return found.zone if found else None


def having(header: list[str], *wanted: Role) -> list[str]:
    """The headings with these roles, in the order of the roles."""
    return [heading for each in wanted for heading in header if role(heading) == each]


def of_time(header: list[str]) -> list[str]:
    return [heading for heading in header if role(heading)]


def give_an_interval(header: list[str]) -> bool:
    """Whether these columns can say when each row's interval is. A bare from or to is as likely to be a place."""
    bounds = set(having(header, "start", "end")) - {"from", "to"}
    return bool(bounds or (having(header, "date") and having(header, "hour_ending", "hour_beginning", "hour")))


def keeps_records(heading: str) -> bool:
    return bool(_RECORD_KEEPING.search(heading))


def sample(sheet: Sheet, heading: str) -> list[str]:
    """Some of the column's distinct cells that are not empty, as text."""
    distinct = (str(cell).strip() for cell in sheet.cells[heading].unique()[:_SAMPLE])
    return [text for text in distinct if text.lower() not in NOTHING]


def all_are(sheet: Sheet, heading: str, test: Callable[[str], object]) -> bool:
    cells = sample(sheet, heading)
    return bool(cells) and all(map(test, cells))


def holds_times_of_day(sheet: Sheet, heading: str) -> bool:
    return _mostly(sheet, heading, TIME_OF_DAY)


def holds_dates(sheet: Sheet, heading: str) -> bool:
    """With or without a time. A number can be a date only under a heading that speaks of time."""
    speaks = role(heading) not in {None, "interval"} or "date" in heading
    return _mostly(sheet, heading, f"{_STAMP}|{_PACKED_DATE}" if speaks and heading not in {"from", "to"} else _STAMP)


def _mostly(sheet: Sheet, heading: str, pattern: str) -> bool:
    cells = sample(sheet, heading)
    return bool(cells) and 2 * sum(bool(re.fullmatch(pattern, cell)) for cell in cells) >= len(cells)


def is_a_zone(cell: str) -> bool:
    """Beyond doubt: Central and MT may be places, and -8 any number."""
    return bool(zones.named(cell) and re.search("(?i)[/:]|utc|gmt|^.[sdp]t$| time$", cell))


def minutes_in(cell: str) -> float | None:
    """Of a length that has its unit, such as 15 min, PT1H, 00:15:00 or hourly."""
    text = re.sub(r"[ _-]+", " ", cell.strip().lower())
    units = "s|secs?|seconds?|m|t|mins?|minutes?|h|hrs?|hours?|d|days?"
    if found := re.fullmatch(rf"(?:pt?)?([0-9]{{1,5}}(?:\.[0-9]+)?) ?({units})", text):
        return float(found[1]) * MINUTES_IN[found[2][0]]
    if found := re.fullmatch(r"(?:0 days )?(0?[01]):([0-5][0-9])(?::00)?", text):
        return int(found[1]) * 60.0 + int(found[2])
    return _LENGTH_WORDS.get(text)
