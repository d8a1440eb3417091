"""`flexramp fetch`, `status` and `prune`."""

from datetime import datetime
from typing import Annotated, Literal

import typer

from orchestration.options import DATE, HomeOption, open_home

LastOption = Annotated[datetime | None, typer.Option("--to", help="The last trade date of a range.", **DATE)]


def fetch(
    context: typer.Context,
    first: Annotated[datetime, typer.Option("--date", help="The trade date, or the first of a range.", **DATE)],
    last: LastOption = None,
    reports: Annotated[
        Literal["day-ahead", "real-time", "all"], typer.Option(help="The hourly reports, the sub-hourly ones, or both.")
    ] = "all",
    again: Annotated[bool, typer.Option("--again", help="Ask for dates that were fetched before, too.")] = False,
    url: Annotated[str | None, typer.Option(help="The service. [default: FLEXRAMP_OASIS_URL, else CAISO's]")] = None,
    pause: Annotated[float, typer.Option(min=0, max=3600, help="Seconds between requests. CAISO asks for 5.")] = 5.0,
    home: HomeOption = None,
) -> None:
    """Download OASIS's public forecasts and actuals, and ingest them."""
    from flexramp.fetching.feeds import FEEDS
    from flexramp.fetching.fetch import fetch as download
    from flexramp.fetching.service import Service
    from orchestration import summaries
    from orchestration.runner import check_range

    dates, service = (first.date(), (last or first).date()), Service(url, pause)
    check_range(*dates)
    opened = open_home(context, home, create=True)
    opened.settings()  # A bad one must fail before hours of downloads.
    fetched = download(opened, service, FEEDS[reports], *dates, again=again)
    for line in fetched.lines() + summaries.after_ingest(opened):
        print(line)
    fetched.check()
