"""`flexramp fetch`, `status` and `prune`."""

from datetime import date, datetime
from typing import Annotated, Literal

import typer

from flexramp import FlexrampError
from orchestration.cli.options import DATE, ColumnOption, FormatOption, HomeOption, LabelOption, open_home

LastOption = Annotated[datetime | None, typer.Option("--to", help="The last trade date of a range.", **DATE)]


def fetch(
    context: typer.Context,
    first: Annotated[datetime, typer.Option("--date", help="The trade date, or the first of a range.", **DATE)],
    last: LastOption = None,
    reports: Annotated[
        Literal["day-ahead", "real-time", "forecasts", "requirements", "prices", "lmps", "all"],
        typer.Option(help="The hourly reports, the sub-hourly ones, or those of one kind."),
    ] = "all",
    nodes: Annotated[
        list[str] | None, typer.Option("--node", help="A node to get prices for; repeat it. [default: the resources']")
    ] = None,
    again: Annotated[bool, typer.Option("--again", help="Ask for dates that were fetched before, too.")] = False,
    url: Annotated[str | None, typer.Option(help="The service. [default: FLEXRAMP_OASIS_URL, else CAISO's]")] = None,
    pause: Annotated[float, typer.Option(min=0, max=3600, help="Seconds between requests. CAISO asks for 5.")] = 5.0,
    home: HomeOption = None,
    column: ColumnOption = None,
    label: LabelOption = None,
) -> None:
    """Download OASIS's public forecasts, actuals, requirements and prices, and ingest them."""
    from flexramp.fetching.fetch import fetch as download
    from flexramp.fetching.selection import select
    from flexramp.fetching.service import Service
    from flexramp.ingestion.report import IngestReport
    from flexramp.readers.hints import Hints, pairs
    from flexramp.storage.base import WHOLE, Partition
    from flexramp.tables import INGESTED
    from flexramp.tables.forecasts import REPORTED_SERIES
    from flexramp.vocabulary.trade_calendar import days
    from orchestration.cli import summaries
    from orchestration.runner import check_range

    dates, service = (first.date(), (last or first).date()), Service(url, pause)
    check_range(*dates)
    hints = Hints(columns=pairs(column), labels=pairs(label))
    opened = open_home(context, home, create=True)
    opened.settings()  # A bad one must fail before hours of downloads.
    chosen = select(opened, reports, nodes or ())
    fetched = download(opened, service, chosen.feeds, *dates, nodes=chosen.nodes, again=again, hints=hints)
    reached: dict[str, list[Partition]] = {table.name: list(days(*dates)) for table in INGESTED if table.partitioned}
    report = IngestReport(changed={**reached, REPORTED_SERIES.name: [WHOLE]})  # All that the replies can have changed.
    for line in (*fetched.lines(), *chosen.notices, *summaries.after_ingest(opened, report)):
        print(line)
    fetched.check()


def status(
    context: typer.Context,
    first: Annotated[datetime | None, typer.Option("--date", help="[default: every trade date]", **DATE)] = None,
    last: LastOption = None,
    output_format: FormatOption = "table",
    home: HomeOption = None,
) -> None:
    """Show what is missing, stale or failed, and verify the stored files."""
    from flexramp.vocabulary.trade_calendar import days
    from orchestration.runner import check_range

    if last and not first:
        raise FlexrampError("--to needs --date")
    opened, dates = open_home(context, home), first and (first.date(), (last or first).date())
    if dates:
        check_range(*dates)
    from orchestration.cli.status import print_status

    print_status(opened, days(*dates) if dates else None, output_format)


def prune(
    context: typer.Context,
    yes: Annotated[bool, typer.Option("--yes", help="Delete. Without it, only say what would go.")] = False,
    before: Annotated[
        datetime | None, typer.Option(help="Delete nothing from this date's month onward.", **DATE)
    ] = None,
    settlements: Annotated[
        bool, typer.Option("--settlements", help="Also delete the pruned dates' bills and their versions.")
    ] = False,
    originals: Annotated[
        bool, typer.Option("--originals", help="Also delete original files that hold only pruned dates.")
    ] = False,
    forget: Annotated[
        bool,
        typer.Option(
            "--forget",
            help="Delete nothing. Forget what was pruned, so that results are built from the history that is here now.",
        ),
    ] = False,
    home: HomeOption = None,
) -> None:
    """Delete history that has aged out, and what killed runs left behind."""
    from flexramp.storage import pruned
    from flexramp.upkeep.prune import prune as delete_aged

    opened = open_home(context, home)
    if forget:
        if before or settlements or originals:
            raise FlexrampError("--forget deletes no history, and takes no other option than --yes")
        pruned.forget(opened, regardless=yes)
        print(
            "The record of pruning is gone. Results that were built from pruned inputs are stale until those are ingested again."
        )
        return
    limit = before.date() if before else date.max
    print("\n".join(delete_aged(opened, delete=yes, before=limit, settlements=settlements, originals=originals)))
    if not yes:
        print("Nothing was deleted; add --yes for that.")
