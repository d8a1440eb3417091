"""What a user says about their files, to settle what the files themselves leave open."""

from dataclasses import dataclass
from typing import Literal

from flexramp.vocabulary.errors import FlexrampError

DateOrder = Literal["month-first", "day-first"]
DecimalMark = Literal["point", "comma"]
Hours = Literal["clock", "elapsed"]


@dataclass(frozen=True)
class Hints:
    encoding: str | None = None  # Of text that is not Unicode.
    dates: DateOrder | None = None
    decimal: DecimalMark | None = None
    hours: Hours | None = None  # How hours are numbered on the days that the clocks change.
    effective_date: str | None = None  # As YYYY-MM-DD, for standing rows that give none.

    def __post_init__(self) -> None:
        try:
            "a".encode(self.encoding or "ascii")
        except (LookupError, ValueError) as error:
            raise FlexrampError(f"--encoding {self.encoding!r} is not an encoding, like cp1252 or shift_jis") from error


NO_HINTS = Hints()
