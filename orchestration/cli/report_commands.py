"""The options of the commands for reports. Each imports what it needs, so that `flexramp --help` stays quick."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

import typer

from orchestration.cli.options import DATE, FormatOption, HomeOption, open_home


def export_report(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help="As `flexramp export list` names it.")],
    first: Annotated[datetime, typer.Option("--date", help="The trade date, or the first of a range.", **DATE)],
    last: Annotated[datetime | None, typer.Option("--to", help="The last trade date of a range.", **DATE)] = None,
    sc: Annotated[
        str | None, typer.Option(help="The scheduling coordinator whose rows to write. [default: a file for each]")
    ] = None,
    original: Annotated[bool, typer.Option("--original", help="The data from before any correction.")] = False,
    file_format: Annotated[
        Literal["csv", "xml"] | None, typer.Option("--format", help="[default: the output's ending, else csv]")
    ] = None,
    output: Annotated[Path, typer.Option(help="A folder or a file, which is zipped if it ends in .zip.")] = Path(),
    home: HomeOption = None,
) -> None:
    """Write a published report in OASIS's conventions."""
    from orchestration.cli import publication

    dates = first.date(), (last or first).date()
    publication.export_report(open_home(context, home), name, *dates, sc, file_format, output, original=original)


def list_reports(output_format: FormatOption = "table", home: HomeOption = None) -> None:
    """The reports that can be published, and who may read each."""
    from orchestration.cli.output import print_rows
    from orchestration.cli.publication import catalogue_rows

    print_rows(*catalogue_rows(), output_format)
