"""`flexramp fetch` as a Dagster job, with a schedule that is off until it is switched on."""

from datetime import date, time, timedelta

import dagster as dg

from assets.resources import HomeResource
from flexramp.fetching.fetch import fetch
from flexramp.fetching.selection import select
from flexramp.fetching.service import Service
from flexramp.storage.store import Store
from flexramp.upkeep.gaps import awaited_forecasts, in_words
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from orchestration.runner import check_range

_DAYS_BACK = 14  # Finished dates cost nothing, and an outage of up to this long heals itself.
_WHOLE_FETCHES = (time(0, 1), time(5, 15), time(8, 30))  # The last is over before the forecast is due.
_FORECAST_DUE = time(9, 10)  # When OASIS publishes tomorrow's load forecast, unless it is late.
_MINUTES_BETWEEN_TRIES = 5
AWAITED_TAG = "flexramp/awaited_forecast"  # The trade date whose forecast a run asks for.
_UNDER_WAY = [dg.DagsterRunStatus.QUEUED, dg.DagsterRunStatus.STARTING, dg.DagsterRunStatus.STARTED]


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


@dg.job(description="Downloads OASIS's public forecasts, actuals, requirements and prices, and ingests them.")
def fetch_oasis() -> None:
    download()


@dg.schedule(
    job=fetch_oasis,
    cron_schedule=[
        *(f"{start.minute} {start.hour} * * *" for start in _WHOLE_FETCHES),
        f"{_FORECAST_DUE.minute}-59/{_MINUTES_BETWEEN_TRIES} {_FORECAST_DUE.hour} * * *",
        f"*/{_MINUTES_BETWEEN_TRIES} {_FORECAST_DUE.hour + 1}-23 * * *",
    ],
    execution_timezone=trade_calendar.ZONE,
)
def oasis_downloads(context: dg.ScheduleEvaluationContext, home: HomeResource) -> dg.RunRequest | dg.SkipReason:
    """Fetches what is new three times a day, and from 09:10 asks for tomorrow's forecast until it is there."""
    now = context.scheduled_execution_time.astimezone(trade_calendar.PACIFIC)
    if now.time() < _FORECAST_DUE:
        return dg.RunRequest()
    tomorrow = now.date() + timedelta(1)
    if not (awaited := awaited_forecasts(Store(home.open()), tomorrow)):
        return dg.SkipReason(f"The day-ahead forecasts for {tomorrow} are in.")
    # Each try is a short run of its own. One that waited would keep a place in the queue.
    if context.instance.get_runs(dg.RunsFilter(job_name=fetch_oasis.name, statuses=_UNDER_WAY), limit=1):
        return dg.SkipReason(f"{in_words(awaited)} has not come for {tomorrow}, but another fetch is under way.")
    last = now.date() + timedelta(trade_calendar.DAYS_AHEAD)
    config = Download(first=str(tomorrow), last=str(last), reports="forecasts")
    return dg.RunRequest(run_config=dg.RunConfig(ops={download.name: config}), tags={AWAITED_TAG: str(tomorrow)})
