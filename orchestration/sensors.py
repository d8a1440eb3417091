"""Files dropped in the inbox are ingested, and the results that they outdate are run again."""

import hashlib
import json
from collections.abc import Iterator
from datetime import timedelta

import dagster as dg

from assets.resources import HomeResource
from flexramp.ingestion import inbox as home_inbox
from flexramp.storage.code import code_version
from flexramp.storage.lineage import Lineage
from flexramp.storage.spans import Span
from flexramp.storage.store import Store
from flexramp.tables import forecasts
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.vocabulary import trade_calendar


@dg.op
def take_files(context: dg.OpExecutionContext, home: HomeResource) -> None:
    taken, refused = home_inbox.take(home.open())
    for line in taken:
        context.log.info(line)
    if refused:
        raise dg.Failure("\n".join(refused))


@dg.job(description="Ingests the files in the home's inbox. A bad one moves to inbox/rejected, with the reason.")
def ingest_inbox() -> None:
    take_files()


@dg.sensor(job=ingest_inbox, default_status=dg.DefaultSensorStatus.RUNNING, minimum_interval_seconds=30)
def inbox(home: HomeResource) -> dg.RunRequest | dg.SkipReason:
    """Watches the home's inbox."""
    waiting = home_inbox.waiting(home.open())
    if not waiting:
        return dg.SkipReason("The inbox is empty.")
    return dg.RunRequest(run_key=_key([(str(file), stamp) for file, stamp in waiting.items()]))


@dg.sensor(job_name="requirements", default_status=dg.DefaultSensorStatus.RUNNING, minimum_interval_seconds=60)
def stale_requirements(home: HomeResource) -> Iterator[dg.RunRequest]:
    """Runs today's and tomorrow's requirements again when they go stale. Past days wait to be asked."""
    store = Store(home.open())
    lineage = Lineage(store, store.home.settings())
    for day in (trade_calendar.today(), trade_calendar.today() + timedelta(1)):
        if lineage.is_stale(REQUIREMENTS, day):
            spans = [Span(table, trade_calendar.FIRST_TRADE_DATE, day + timedelta(2)) for table in forecasts.INPUTS]
            stored = store.provenance(REQUIREMENTS, day)
            state = [str(day), lineage.recipe(spans, ("ramp", "reserve"), code_version()), stored and stored.recipe]
            yield dg.RunRequest(run_key=_key(state), partition_key=str(day))


def _key(state: object) -> str:
    """Dagster starts one run per key, so a run that fails is not repeated until something changes."""
    return hashlib.sha256(json.dumps(state).encode()).hexdigest()[:32]
