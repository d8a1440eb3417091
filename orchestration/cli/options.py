"""The options that several commands take."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from flexramp.readers.hints import DateOrder, DecimalMark, Hours

if TYPE_CHECKING:
    from flexramp.storage.home import Home

HomeOption = Annotated[
    Path | None, typer.Option("--home", help="The data folder. [default: FLEXRAMP_HOME, else ./flexramp-home]")
]
FormatOption = Annotated[Literal["table", "csv", "json"], typer.Option("--format", help="How to print the result.")]
IntervalOption = Annotated[str, typer.Option(help="Its start, like '2026-06-17 18:05'. With no offset it is Pacific.")]
EncodingOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="The code page of text that is not Unicode, like cp1251.")
]
DatesOption = Annotated[DateOrder | None, typer.Option(help="How to read a date like 06/07/2026.")]
DecimalOption = Annotated[DecimalMark | None, typer.Option(help="The decimal mark in a number like 1,234.")]
HoursOption = Annotated[
    Hours | None,
    typer.Option(
        help="Hours ending when the clocks change: as in OASIS (1, 2, 25, 3), or in order from midnight (1 to 25)."
    ),
]
ColumnOption = Annotated[
    list[str] | None,
    typer.Option(metavar="THEIRS=OURS", help="Map a column heading in published requirements to ours."),
]
LabelOption = Annotated[
    list[str] | None,
    typer.Option(metavar="THEIRS=OURS", help="Map a label in the cells of published requirements to ours."),
]
DATE: dict[str, Any] = {"formats": ["%Y-%m-%d"], "metavar": "YYYY-MM-DD"}


def open_home(context: typer.Context, path: Path | None, *, create: bool = False) -> "Home":
    from flexramp.storage.home import Home

    return Home.open(path or context.obj, create=create)
