"""Making, refreshing and removing scenarios.

Stored files are only ever replaced by renaming, so a scenario's tables can start as hard links to its base's.
Lineage then rebuilds only what the changed settings and inputs make stale.
"""

import logging
import shutil
from collections.abc import Collection, Iterable
from datetime import date

from flexramp.ingestion.ingest import ingest_document
from flexramp.settings import Settings, changes, toml_value
from flexramp.stages import seams
from flexramp.storage import catalog, journal, pruned
from flexramp.storage.files import link_or_copy, write_atomically
from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.studies import scenarios
from flexramp.studies.other_inputs import OtherInputs
from flexramp.studies.scenarios import Change, Scenario
from flexramp.tables import TABLES
from flexramp.tables.scenarios import SCENARIO_COMPARISON
from flexramp.tables.schema import Table
from flexramp.tables.settlement import SETTLED
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from orchestration import runner

log = logging.getLogger("flexramp")
StageRun = tuple[str, date, date]


def run_scenario(
    home: Home,
    name: str,
    assignments: Iterable[str],
    first: date,
    last: date,
    job: str | None = None,
    inputs: OtherInputs | None = None,
) -> Scenario:
    """Both sides are built aside and renamed into place, so a failure leaves an earlier scenario as it was."""
    target, values = scenarios.home_of(home, name), changes.parse(assignments)
    old, inputs = home.settings(), inputs or OtherInputs()
    new = changes.changed(old, values)
    runner.check_range(first, last)
    made = tuple(
        Change(f"{section}.{key}", *(toml_value(getattr(getattr(side, section), key)) for side in (old, new)))
        for section, key in values
    )
    staged = _aside(home, name, "new")
    with home.lock(f"scenario-{name}"):
        shutil.rmtree(staged.path, ignore_errors=True)
        try:
            base = _linked(home, scenarios.base_of(staged), old)
            runs = [(job, first, last)] if job else runner.stages_before_publishing(base, first, last)
            digest = scenarios.base_digest(base, first, last)
            scenario = Scenario(name, first, last, made, _stages(base, runs), digest, inputs.described())
            if _is_current(target, scenario):
                log.info("Scenario %s is up to date", name)
                return scenario
            _without_seams(base, first, last)
            _run(base, runs, "the base")
            # With no ledger to follow on from, the scenario's bill is a first version.
            _linked(base, staged, new, without=SETTLED)
            if inputs.parts:
                _add(staged, inputs, first, last)
            _run(staged, runs, "the scenario")
            _drop_stale(staged, first, last)
            scenarios.record(staged, scenario)
            _run(staged, [("what-if", first, last)], "the comparison")
            if not len(Store(staged).read(SCENARIO_COMPARISON, *scenario.stages)):
                raise FlexrampError(
                    f"neither side has any result for {trade_calendar.describe(list(scenario.stages))}; "
                    f"`flexramp run requirements --date {first}` says why"
                )
            _discard(home, name, successor=staged)
        finally:
            shutil.rmtree(staged.path, ignore_errors=True)
        for moved in (target, scenarios.base_of(target)):
            catalog.refresh(moved)
    return scenario


def remove_scenario(home: Home, name: str) -> None:
    scenarios.require(home, name)
    with home.lock(f"scenario-{name}"):
        _discard(home, name)


def _aside(home: Home, name: str, suffix: str) -> Home:
    return Home(home.scenarios / f".{name}.{suffix}")


def _discard(home: Home, name: str, successor: Home | None = None) -> None:
    """Renamed first, so that no reader meets half of it."""
    current, old = scenarios.home_of(home, name).path, _aside(home, name, "old").path
    shutil.rmtree(old, ignore_errors=True)
    if current.exists():
        current.rename(old)
    if successor:
        successor.path.rename(current)
    shutil.rmtree(old, ignore_errors=True)


def _linked(source: Home, target: Home, settings: Settings, without: Collection[Table] = ()) -> Home:
    write_atomically(target.settings_file, changes.as_toml(settings))
    theirs, ours = Store(source), Store(Home.open(target.path, create=True))
    with journal.between_batches(source):
        pruned.copy(source, target)
        for table in (table for table in TABLES.values() if table not in (*without, SCENARIO_COMPARISON)):
            for key in theirs.partitions(table):
                ours.path(table, key).parent.mkdir(parents=True, exist_ok=True)
                link_or_copy(theirs.path(table, key), ours.path(table, key))
    return target


def _without_seams(base: Home, first: date, last: date) -> None:
    """The scenario's days are cleared in order. If the base's were not, that would pass for an effect of the change."""
    store, days = Store(base), trade_calendar.days(first, last)
    seams.forget_warm_ups(store, [(market, day) for market in seams.MARKETS for day in market.warmed_up(store, days)])


def _add(home: Home, inputs: OtherInputs, first: date, last: date) -> None:
    report = ingest_document(home, inputs.document())
    for notice in report.notices:
        log.warning("%s", notice)
    for table in dict.fromkeys(table for table, _ in inputs.parts):
        if not (changed := report.changed.get(table.name)):
            log.warning("The rows given for %s are those that the base has, so they change nothing", table.name)
        elif table.partitioned and not any(first <= trade_calendar.trade_date_of(key) <= last for key in changed):
            log.warning("The rows given for %s change no date from %s to %s", table.name, first, last)


def _stages(home: Home, runs: list[StageRun]) -> dict[date, tuple[str, ...]]:
    stages: dict[date, tuple[str, ...]] = {}
    for job, first, last in runs:
        for day in trade_calendar.days(first, last):
            stages[day] = (*stages.get(day, ()), *runner.stages_run_by(home, job, day))
    return stages


def _is_current(target: Home, scenario: Scenario) -> bool:
    try:
        if scenarios.own_description(target) != scenario:
            return False
        store = Store(target)
        lineage = Lineage(store, target.settings())
        return all(
            store.provenance(SCENARIO_COMPARISON, day) and not lineage.is_stale(SCENARIO_COMPARISON, day)
            for day in scenario.stages
        )
    except FlexrampError:  # Running it again is the cure for a damaged one.
        return False


def _run(home: Home, runs: list[StageRun], what: str) -> None:
    log.info("Running %s", what)
    try:
        for run in runs:
            runner.run_job(home, *run)
    except FlexrampError as error:
        cause = str(error).partition(" (`flexramp ui` shows")[0]  # The run's record goes with its folder.
        raise FlexrampError(f"{what} could not be run: {cause}") from error


def _drop_stale(home: Home, first: date, last: date) -> None:
    """The base's results of stages that were not run would pass for the scenario's."""
    store = Store(home)
    lineage = Lineage(store, home.settings())
    stale = [
        store.path(table, key)
        for table in TABLES.values()
        for key in (store.partitions(table) if table.partitioned else ())
        if first <= trade_calendar.trade_date_of(key) <= last and lineage.is_stale(table, key)
    ]
    for path in stale:
        path.unlink()
