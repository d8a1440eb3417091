"""The commands that take files in, list them and take them back."""

import sys
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from flexramp.readers.hints import Hints, pairs
from orchestration.cli.options import (
    DATE,
    ColumnOption,
    DatesOption,
    DecimalOption,
    EncodingOption,
    FormatOption,
    HomeOption,
    HoursOption,
    LabelOption,
    open_home,
)

inputs = typer.Typer(help="List what was ingested, and take it back.", no_args_is_help=True, rich_markup_mode=None)
DryRunOption = Annotated[bool, typer.Option("--dry-run", help="Show what would change, and change nothing.")]


def ingest(
    context: typer.Context,
    paths: Annotated[list[Path], typer.Argument(help="Files, folders or archives.")],
    again: Annotated[
        bool,
        typer.Option(
            "--again", help="Read files again that were ingested before, so that their rows replace newer ones."
        ),
    ] = False,
    encoding: EncodingOption = None,
    dates: DatesOption = None,
    decimal: DecimalOption = None,
    hours: HoursOption = None,
    home: HomeOption = None,
    effective_date: Annotated[
        datetime | None, typer.Option(help="The first trade date of standing rows that have no effective_date.", **DATE)
    ] = None,
    dry_run: DryRunOption = False,
    column: ColumnOption = None,
    label: LabelOption = None,
    report_name: Annotated[
        str | None,
        typer.Option("--report", metavar="NAME", help="Which report of published requirements the files hold."),
    ] = None,
) -> None:
    """Take OASIS downloads and input tables, recognising each by its content."""
    from flexramp.ingestion.ingest import ingest as take
    from flexramp.storage.home import Home
    from orchestration.cli import summaries

    since = str(effective_date.date()) if effective_date else None
    hints = Hints(encoding, dates, decimal, hours, since, pairs(column), pairs(label), report_name)
    opened = Home.to_look_at(home or context.obj) if dry_run else open_home(context, home, create=True)
    opened.settings()  # Staleness is judged against them, so a bad one must fail before anything is taken.
    report = take(opened, paths, again=again, hints=hints, dry_run=dry_run)
    print("\n".join(report.lines() + summaries.after_ingest(opened, report)))


@inputs.command("list")
def list_inputs(context: typer.Context, output_format: FormatOption = "table", home: HomeOption = None) -> None:
    """Each file that was ingested, oldest first. Times are UTC."""
    from flexramp.ingestion.withdrawal import LISTED, listing
    from orchestration.cli.output import print_rows

    print_rows(LISTED, [list(row.values()) for row in listing(open_home(context, home))], output_format)


@inputs.command()
def withdraw(
    context: typer.Context,
    files: Annotated[list[str], typer.Argument(help="Each a file's name, its path, or its ID in `inputs list`.")],
    dry_run: DryRunOption = False,
    output_format: FormatOption = "table",
    home: HomeOption = None,
) -> None:
    """Leave the home as if a file had never come. Its original is kept."""
    from flexramp.ingestion import withdrawal
    from flexramp.ingestion.report import Effect
    from orchestration.cli import summaries
    from orchestration.cli.output import print_notes, print_rows

    opened = open_home(context, home)
    opened.settings()
    report = withdrawal.withdraw(opened, files, dry_run=dry_run)
    if output_format == "table":
        print("\n".join(report.lines() + summaries.staleness_after(opened, report)))
    else:
        print_rows(Effect._fields, report.effects, output_format)
        print_notes(report.notices + summaries.staleness_after(opened, report), sys.stderr)


@inputs.command()
def retire(
    context: typer.Context,
    kind: Annotated[
        str,
        typer.Argument(help="resource, bus, bid, branch, dc_line, flowgate, contingency, intertie, transfer or crr."),
    ],
    name: Annotated[str, typer.Argument(help="Its name; for a standing bid, its resource's.")],
    first: Annotated[datetime, typer.Option("--date", help="The first trade date without it.", **DATE)],
    product: Annotated[str | None, typer.Option(help="For a bid, this product alone.")] = None,
    dry_run: DryRunOption = False,
    home: HomeOption = None,
) -> None:
    """Take something out of use from a date, with the standing rows that name it. Earlier days keep it."""
    from flexramp.ingestion import retirement
    from orchestration.cli import summaries

    opened = open_home(context, home)
    opened.settings()
    report = retirement.retire(opened, kind, name, first.date(), product, dry_run=dry_run)
    print("\n".join(report.lines() + summaries.staleness_after(opened, report)))
