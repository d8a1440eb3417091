"""Each job's steps, and running them without Dagster."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from assets.comparison.figures import BESIDE_PUBLISHED
from assets.day_ahead.advisory import ADVISORY_MARKET
from assets.day_ahead.bids import BIDS
from assets.day_ahead.market import MARKET
from assets.names import MARKET_NAMES, SETTLEMENT_NAMES
from assets.publish.reports import PUBLISH
from assets.real_time.bids import REAL_TIME_BID_VALIDATION
from assets.real_time.market import REAL_TIME_MARKET
from assets.requirements.evaluation import EVALUATION
from assets.requirements.models import MODELS
from assets.requirements.samples import SAMPLES
from assets.resource_findings import BILL_CHECKS, SCHEDULE_CHECKS
from assets.settlement.charges import SETTLEMENT
from assets.settlement.participant import PARTICIPANT
from assets.settlement.quality import MARKET_QUALITY
from assets.steps import Step, Workspace, refresh
from assets.sufficiency.evaluation import SUFFICIENCY
from flexramp import stages
from flexramp.settings import Settings
from flexramp.stages.plan import JobRun, plan
from flexramp.storage.base import Partition
from flexramp.storage.home import Home
from flexramp.storage.memory import MemoryStore
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import trade_date_of

STEPS: dict[str, tuple[Step, ...]] = {
    "requirements": (SAMPLES, MODELS, EVALUATION, MARKET_NAMES),
    "day_ahead": (SCHEDULE_CHECKS, BIDS, MARKET, ADVISORY_MARKET),
    "real_time_day": (REAL_TIME_BID_VALIDATION,),
    "real_time": (REAL_TIME_MARKET,),
    "sufficiency": (SUFFICIENCY,),
    "settle": (SETTLEMENT_NAMES, BILL_CHECKS, MARKET_QUALITY, PARTICIPANT, SETTLEMENT),
    "publish": (PUBLISH,),
}
_STUDIES = {"compare": (BESIDE_PUBLISHED,)}  # Those that need no home.
Task = tuple[Step, list[Partition]]


def tasks(runs: Sequence[JobRun]) -> Iterator[Task]:
    for run in runs:
        for job in stages.with_included(run.job):
            yield from ((step, run.partitions) for step in (STEPS | _STUDIES)[job])


def run_in_memory(store: MemoryStore, settings: Settings, runs: Sequence[JobRun]) -> None:
    with tempfile.TemporaryDirectory(prefix="flexramp-") as scratch:
        workspace = Workspace(Home(Path(scratch)), store, settings, in_memory=True)
        for step, partitions in tasks(runs):
            if (outcome := refresh(step, workspace, partitions)).failed:
                raise FlexrampError(outcome.failure())


def tasks_before(workspace: Workspace, step: Step, partitions: list[Partition]) -> list[Task]:
    """What `flexramp run` does before it reaches these partitions of a step, with the earlier hours of their date."""
    job = next((job for job, steps in STEPS.items() if step.name in {each.name for each in steps}), "")
    if (stage := stages.stage_of_job(job)) is None:
        return []
    runs = plan(workspace.store, stage, trade_date_of(partitions[0]), trade_date_of(partitions[-1]))
    before: list[Task] = []
    for each, keys in tasks(runs):
        if each.name == step.name:
            earlier = keys[: keys.index(partitions[0])]
            return [*before, (each, earlier)] if earlier else before
        before.append((each, keys))
    return before
