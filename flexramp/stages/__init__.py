"""The stages, their order and what each needs. The command line, Dagster, the library and the portal all read this."""

from dataclasses import dataclass

from flexramp.tables import bids, findings, master_file, requirements, samples, sufficiency
from flexramp.tables.advisory import ADVISORY
from flexramp.tables.market_results import DAY_AHEAD, REAL_TIME
from flexramp.tables.real_time import METERS, RESULTS, TAG_VALIDATIONS
from flexramp.tables.reports import REPORT_TABLES
from flexramp.tables.schema import Table
from flexramp.tables.seams import DAY_AHEAD_WARM_UPS, REAL_TIME_WARM_UPS, SEAMS, WARM_UP_STATES
from flexramp.tables.settlement import OWN, QUALITY, SETTLED
from flexramp.tables.settlement.ledger import SETTLEMENT_LINES


@dataclass(frozen=True)
class Job:
    """What Dagster runs as one. A job has one kind of partition, so the real-time stage has two."""

    name: str
    description: str
    includes: str | None = None  # An earlier job whose steps it runs first.
    hourly: bool = False
    by_date: bool = False  # No date reads another's results, so a cluster may run them all at once.


@dataclass(frozen=True)
class Stage:
    name: str
    jobs: tuple[Job, ...]
    prepared: tuple[Table, ...]  # Built on the way.
    results: tuple[Table, ...]  # What it ends with. Staleness further up reaches these through their recipes.
    witnesses: tuple[Table, ...]  # The fewest results of which one is stale whenever any is.
    of_chunks: tuple[Table, ...] = ()  # What only a backfill in chunks leaves.
    optional: tuple[Table, ...] = ()  # The advisory runs' results, which are built only where a setting asks.

    @property
    def tables(self) -> tuple[Table, ...]:
        return (*self.prepared, *self.results, *self.optional)


def _declared_in(module: object) -> tuple[Table, ...]:
    return tuple(table for table in vars(module).values() if isinstance(table, Table))


REQUIREMENTS = Stage(
    "requirements",
    (Job("requirements", "Flexible ramp and imbalance reserve requirements, with their demand curves.", by_date=True),),
    (findings.MARKET_NAME_FINDINGS, findings.HISTORY_FINDINGS, findings.OUTLOOK_FINDINGS, *_declared_in(samples)),
    _declared_in(requirements),
    (requirements.REQUIREMENTS,),
)
DAY_AHEAD_MARKET = Stage(
    "day-ahead",
    (Job("day_ahead", "Bid validation and the four passes of the day-ahead market.", includes="requirements"),),
    (
        findings.SCHEDULE_FINDINGS,
        master_file.MASTER_FILE,
        master_file.CERTIFIED_CAPACITIES,
        master_file.IMBALANCE_HUBS,
        bids.CLEAN_BIDS,
        bids.BID_CHANGES,
    ),
    tuple(DAY_AHEAD.values()),
    (DAY_AHEAD["awards"], ADVISORY["awards"]),
    (DAY_AHEAD_WARM_UPS, SEAMS),
    tuple(ADVISORY.values()),
)
REAL_TIME_MARKET = Stage(
    "real-time",
    (
        Job("real_time_day", "All that a trade date's real-time hours need, up to the real-time bids.", "day_ahead"),
        Job("real_time", "Each hour's sufficiency tests, its STUC, FMM and RTD runs, and its meters.", hourly=True),
    ),
    (bids.REAL_TIME_BIDS, bids.PROVISIONAL_BIDS, bids.REAL_TIME_BID_CHANGES, TAG_VALIDATIONS),
    (*REAL_TIME.values(), *RESULTS),
    (REAL_TIME["awards"], METERS),
    (REAL_TIME_WARM_UPS, WARM_UP_STATES),
)
SUFFICIENCY = Stage(
    "sufficiency",
    (
        Job(
            "sufficiency",
            "The balancing, capacity, flexible ramp and feasibility tests, with no market run.",
            by_date=True,
        ),
    ),
    (),
    sufficiency.RESULTS,
    (sufficiency.BALANCING_TESTS,),
)
SETTLEMENT = Stage(
    "settle",
    (
        Job(
            "settle",
            "The charge codes, from the markets, from a participant's awards and meters, or from bill determinants.",
        ),
    ),
    (findings.SETTLEMENT_NAME_FINDINGS, findings.BILL_FINDINGS, *QUALITY, *OWN),
    SETTLED,
    (SETTLEMENT_LINES,),
)
PUBLICATION = Stage(
    "publish",
    (Job("publish", "The reports of every stage that a trade date has inputs for, and their files.", by_date=True),),
    (),
    tuple(REPORT_TABLES),
    tuple(REPORT_TABLES),  # Each report has inputs of its own.
)

# In order. Each needs the one before, except where `plan` finds that a trade date has no market.
# The sufficiency tests stand aside: they need only the requirements, and no stage needs them.
STAGES = {
    stage.name: stage
    for stage in (REQUIREMENTS, DAY_AHEAD_MARKET, SUFFICIENCY, REAL_TIME_MARKET, SETTLEMENT, PUBLICATION)
}
STUDIES = (
    Job(
        "backtest", "Every method's requirements against the realised errors. The scores are those of the run's range."
    ),
    Job("what_if", "In a scenario's home, its results beside the base's. `flexramp what-if` makes such a home."),
    Job(
        "value", "What resources would have earned as price takers: each valuation that `flexramp value` was asked for."
    ),
    Job("compare", "Our figures beside the published ones, from whichever stages are up to date.", "requirements"),
)
SEAM_REPORTS = Job("seam_reports", "At each seam of a backfill in chunks, the warm-up beside the stored day before.")
JOBS = {job.name: job for job in (*(job for stage in STAGES.values() for job in stage.jobs), *STUDIES, SEAM_REPORTS)}


def stage_of(table: Table) -> str:
    """The stage that builds a table; `all` for one that no single stage does."""
    return next((stage.name for stage in STAGES.values() if table in (*stage.tables, *stage.of_chunks)), "all")


def stage_of_job(job: str) -> str | None:
    return next((stage.name for stage in STAGES.values() if JOBS.get(job) in stage.jobs), None)


def up_to(stage: str) -> tuple[str, ...]:
    """A stage and those that it needs, in order."""
    if stage == SUFFICIENCY.name:
        return REQUIREMENTS.name, stage
    names = [name for name in STAGES if name != SUFFICIENCY.name]
    return tuple(names[: names.index(stage) + 1])


def with_included(job: str) -> list[str]:
    """The jobs whose steps a job runs, in order and ending with itself."""
    earlier = JOBS[job].includes if job in JOBS else None
    return [*with_included(earlier), job] if earlier else [job]
