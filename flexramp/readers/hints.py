"""What a user says about their files, to settle what the files themselves leave open."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from flexramp.vocabulary.errors import FlexrampError

DateOrder = Literal["month-first", "day-first"]
DecimalMark = Literal["point", "comma"]
Hours = Literal["clock", "elapsed"]
Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Hints:
    encoding: str | None = None  # Of text that is not Unicode.
    dates: DateOrder | None = None
    decimal: DecimalMark | None = None
    hours: Hours | None = None  # How hours are numbered on the days that the clocks change.
    effective_date: str | None = None  # As YYYY-MM-DD, for standing rows that give none.
    # For published requirements: their headings and labels, each with ours, and the report that the files are.
    columns: Pairs = ()
    labels: Pairs = ()
    report: str | None = None

    def __post_init__(self) -> None:
        for name in ("columns", "labels"):  # A receipt has them as lists.
            object.__setattr__(self, name, tuple(map(tuple, getattr(self, name))))
        try:
            "a".encode(self.encoding or "ascii")
        except (LookupError, ValueError) as error:
            raise FlexrampError(f"--encoding {self.encoding!r} is not an encoding, like cp1252 or shift_jis") from error


NO_HINTS = Hints()


def pairs(given: Mapping[str, str] | Iterable[str] | None) -> Pairs:
    """From a dictionary, or from texts like THEIRS=OURS."""
    items = given.items() if isinstance(given, Mapping) else (text.rpartition("=")[::2] for text in given or ())
    found: dict[str, str] = {}
    for theirs, ours in ((str(theirs).strip(), str(ours).strip()) for theirs, ours in items):
        if not (theirs and ours):
            raise FlexrampError(f"{theirs or ours!r} is not a mapping; write it as THEIRS=OURS, like COEF_2=a")
        if found.setdefault(theirs, ours) != ours:
            raise FlexrampError(f"{theirs} is mapped to both {found[theirs]} and {ours}")
    return tuple(sorted(found.items()))
