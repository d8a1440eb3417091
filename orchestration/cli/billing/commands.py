"""Their options. Each imports what it needs, so that `flexramp --help` stays quick."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

import typer

from flexramp import FlexrampError
from flexramp.readers.hints import Hints
from flexramp.vocabulary import trade_calendar
from orchestration.cli.options import (
    DATE,
    DatesOption,
    DecimalOption,
    EncodingOption,
    FormatOption,
    HomeOption,
    HoursOption,
    IntervalOption,
    open_home,
)


def export_statement(
    context: typer.Context,
    sc: Annotated[str | None, typer.Option(help="The coordinator. [default: a file for each]")] = None,
    day: Annotated[datetime | None, typer.Option("--date", help="A trade date.", **DATE)] = None,
    month: Annotated[datetime | None, typer.Option(help="Or a month.", formats=["%Y-%m"], metavar="YYYY-MM")] = None,
    version: Annotated[int | None, typer.Option(min=1, help="Each day's version. [default: the latest]")] = None,
    file_format: Annotated[
        Literal["csv", "xlsx"] | None, typer.Option("--format", help="[default: the output's ending, else csv]")
    ] = None,
    output: Annotated[
        Path | None, typer.Option(help="A file or folder. [default: here with --sc, else ./statements]")
    ] = None,
    home: HomeOption = None,
) -> None:
    """Write a coordinator's statement, with previous, current and net amounts."""
    from orchestration.cli.billing.export import export_statements

    if day and not month:
        dates, label = [day.date()], f"{day:%Y-%m-%d}"
    elif month and not day:
        dates, label = trade_calendar.month_of(month.date()), f"{month:%Y-%m}"
    else:
        raise FlexrampError("give either --date or --month")
    export_statements(open_home(context, home), sc, dates, label, version, file_format, output)


def reconcile(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="CSV or xlsx, with a charge code, resource, interval and amount.")],
    tolerance: Annotated[
        str | None, typer.Option(metavar="USD", help="How far a line may differ. [default: less than a cent]")
    ] = None,
    sc: Annotated[str | None, typer.Option(help="Whose lines to compare. [default: the file's coordinators]")] = None,
    every_code: Annotated[
        bool, typer.Option("--every-code", help="Compare codes that only one side has, too.")
    ] = False,
    encoding: EncodingOption = None,
    dates: DatesOption = None,
    decimal: DecimalOption = None,
    hours: HoursOption = None,
    output_format: FormatOption = "table",
    home: HomeOption = None,
) -> None:
    """Compare a statement with ours. Exits with 1 if a line differs by more than the tolerance."""
    from orchestration.cli.billing.reconcile import print_reconciliation

    hints, opened = Hints(encoding, dates, decimal, hours), open_home(context, home)
    if not print_reconciliation(opened, file, tolerance, sc, output_format, every_code=every_code, hints=hints):
        raise typer.Exit(1)


def revenue(
    context: typer.Context,
    day: Annotated[datetime, typer.Option("--date", help="The first trade date.", **DATE)],
    to: Annotated[datetime | None, typer.Option(help="The last. [default: the same]", **DATE)] = None,
    resource: Annotated[str | None, typer.Option(help="Only this resource.")] = None,
    sc: Annotated[str | None, typer.Option(help="Only this coordinator's.")] = None,
    output_format: FormatOption = "table",
    home: HomeOption = None,
) -> None:
    """What each resource earned, by product, with its capture price and $/kW-month."""
    from flexramp.stages.plan import check_range
    from orchestration.cli.billing.revenue import print_revenue

    first, last = day.date(), (to or day).date()
    check_range(first, last)
    print_revenue(open_home(context, home), first, last, resource, sc, output_format)


def explain_charge(
    context: typer.Context,
    code: Annotated[int, typer.Option(min=0, max=2**53, metavar="N", help="The charge code.")],
    interval: IntervalOption,
    resource: Annotated[str | None, typer.Option(help="Needed if several have a line.")] = None,
    sc: Annotated[str | None, typer.Option(help="The coordinator, likewise.")] = None,
    every_row: Annotated[bool, typer.Option("--all", help="Do not shorten long lists.")] = False,
    home: HomeOption = None,
) -> None:
    """A settlement line's formula and working, down to its determinants."""
    from orchestration.cli.billing.explain import print_explanation

    print_explanation(open_home(context, home), code, interval, resource, sc, every_row=every_row)
