"""`flexramp fetch` as a Dagster job, with a schedule that is off until it is switched on."""

from datetime import date, timedelta

import dagster as dg

from assets.resources import HomeResource
from flexramp.fetching.fetch import fetch
from flexramp.fetching.selection import select
from flexramp.fetching.service import Service
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from orchestration.runner import check_range

_DAYS_BACK = 14  # Finished dates cost nothing, and an outage of up to this long heals itself.


class Download(dg.Config):
    """Dates are YYYY-MM-DD. With none, it is the last two weeks and the week ahead."""

    first: str = ""
    last: str = ""
    reports: str = "all"
    pause: float = 5.0


@dg.op
def download(context: dg.OpExecutionContext, config: Download, home: HomeResource) -> None:
    today = trade_calendar.today()
    first, last = today - timedelta(_DAYS_BACK), today + timedelta(trade_calendar.DAYS_AHEAD)
    try:
        if config.first:
            first, last = date.fromisoformat(config.first), date.fromisoformat(config.last or config.first)
        check_range(first, last)
        chosen = select(home.open(), config.reports)
        fetched = fetch(home.open(), Service(pause=config.pause), chosen.feeds, first, last, nodes=chosen.nodes)
        for line in (*fetched.lines(), *chosen.notices):
            context.log.info(line)
        fetched.check()
    except (FlexrampError, OSError, ValueError) as error:
        raise dg.Failure(str(error), allow_retries=False) from error


@dg.job(description="Downloads OASIS's public forecasts, actuals and prices, and ingests them.")
def fetch_oasis() -> None:
    download()


oasis_downloads = dg.ScheduleDefinition(
    name="oasis_downloads",
    job=fetch_oasis,
    cron_schedule=["1 0 * * *", "15 5 * * *", "5 9 * * *"],
    execution_timezone=trade_calendar.ZONE,
    description="Fetches what is new, shortly before each run of the requirements.",
)
