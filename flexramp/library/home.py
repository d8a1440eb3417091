"""A home, as `flexramp.open` gives it."""

import logging
import os
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from html import escape
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd

from flexramp.billing.revenue import dates_with_revenue, revenue
from flexramp.ingestion import retirement, withdrawal
from flexramp.ingestion.ingest import ingest, ingest_document
from flexramp.ingestion.report import IngestReport, WithdrawalReport
from flexramp.library import inputs
from flexramp.library.arguments import DateLike, assignments, date_range
from flexramp.library.frames import as_frame, mart_rows, nearest
from flexramp.library.results import require_a_requirement, warn_of_findings, with_warnings_logged
from flexramp.readers import frames
from flexramp.readers.hints import DateOrder, DecimalMark, Hints, Hours, pairs
from flexramp.settings import Settings
from flexramp.stages import STAGES, staleness
from flexramp.stages.chunks import Division
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.storage.spans import Span
from flexramp.storage.store import Store
from flexramp.studies import backtests, comparison, scenarios, seams
from flexramp.studies.other_inputs import OtherInputs
from flexramp.studies.value.question import Names, Question
from flexramp.studies.value.valuation import Valuation
from flexramp.tables.comparison import COMPARED_FIGURES, COMPARED_INTERVALS
from flexramp.tables.dated import holds
from flexramp.tables.marts import MARTS
from flexramp.tables.scenarios import COMPARED
from flexramp.vocabulary import trade_calendar, words
from flexramp.vocabulary.errors import FlexrampError, StaleWarning

log = logging.getLogger("flexramp")
RunJob = Callable[[Home, str, date, date, Division], str]
Value = Callable[[Home, Question], Valuation]
RunScenario = Callable[[Home, str, list[str], date, date, str | None, OtherInputs], object]


class OpenHome:
    """Everything that it does, the command line and Dagster's UI see too."""

    def __init__(self, home: Home, run_job: RunJob, value: Value, run_scenario: RunScenario) -> None:
        self._home, self._run_job, self._value, self._run_scenario = home, run_job, value, run_scenario

    @property
    def path(self) -> Path:
        return self._home.path

    def __fspath__(self) -> str:
        return str(self.path)

    @property
    def settings(self) -> Settings:
        """As the home's flexramp.toml has them now."""
        return self._home.settings()

    def ingest(
        self,
        *sources: Mapping[str, pd.DataFrame] | str | os.PathLike[str],
        again: bool = False,
        encoding: str | None = None,
        dates: DateOrder | None = None,
        decimal: DecimalMark | None = None,
        hours: Hours | None = None,
        effective_date: DateLike | None = None,
        dry_run: bool = False,
        columns: Mapping[str, str] | None = None,
        labels: Mapping[str, str] | None = None,
        report: str | None = None,
    ) -> IngestReport:
        """Take files and folders, or one dictionary of DataFrames, as `flexramp ingest` does.

        DataFrames always win over what is stored, even if the same ones were given before.
        """
        self._home.settings()
        given = [source for source in sources if not isinstance(source, str | os.PathLike)]
        if not sources or (given and len(sources) > 1):
            raise FlexrampError("give ingest some paths, or one dictionary of DataFrames")
        since = None if effective_date is None else str(date_range(effective_date, None)[0])
        if given and (columns or labels or report):
            raise FlexrampError("columns=, labels= and report= are for files; give a DataFrame the table's own columns")
        if given:
            document = replace(frames.pack(inputs.checked(given[0])), hints=Hints(effective_date=since))
            return ingest_document(self._home, document, dry_run=dry_run)
        paths = [Path(source).expanduser() for source in sources if isinstance(source, str | os.PathLike)]
        hints = Hints(encoding, dates, decimal, hours, since, pairs(columns), pairs(labels), report)
        return ingest(self._home, paths, again=again, hints=hints, dry_run=dry_run)

    def inputs(self) -> pd.DataFrame:
        """A row for each file that was ingested, as `flexramp inputs list` prints."""
        return pd.DataFrame(withdrawal.listing(self._home), columns=withdrawal.LISTED)

    def withdraw(self, *files: str | os.PathLike[str], dry_run: bool = False) -> WithdrawalReport:
        """Leave the home as if some files had never come. Each is a name, a path, or an ID from `inputs`."""
        return withdrawal.withdraw(self._home, files, dry_run=dry_run)

    def retire(
        self, kind: str, name: str, date: DateLike, *, product: str | None = None, dry_run: bool = False
    ) -> IngestReport:
        """Take a resource, a bus, a standing bid or the like out of use from a date, as `flexramp inputs retire` does."""
        return retirement.retire(self._home, kind, name, date_range(date, None)[0], product, dry_run=dry_run)

    def run(
        self, job: str, date: DateLike, to: DateLike | None = None, *, chunks: int = 1, warm_up_days: int = 1
    ) -> None:
        """Run a stage through Dagster, with whatever is missing or stale upstream.

        With `chunks`, the range is divided and its parts run side by side, each after a warm-up of `warm_up_days`.
        """
        first, last = date_range(date, to)
        stage = self._run_job(self._home, job, first, last, Division(chunks, warm_up_days))
        warn_of_findings(Store(self._home), stage, first, last)
        if stage in STAGES:
            seams.warn_of_seams(Store(self._home), stage, first, last)
        if stage == "requirements":
            require_a_requirement(Store(self._home), first, last)

    def mend_seams(self, job: str, date: DateLike, to: DateLike | None = None) -> pd.DataFrame:
        """As `flexramp run --mend-seams`. Returns each market's cost in chunks and in order."""
        costs = seams.mend(self._home, job, *date_range(date, to), lambda: self.run(job, date, to))
        return pd.DataFrame(costs, columns=seams.CostDifference._fields)

    def value(
        self,
        resource: str,
        date: DateLike,
        to: DateLike | None = None,
        *,
        market_run: Names = None,
        strategy: str = "perfect",
        prices: str | None = None,
        products: Names = None,
        max_daily_cycles: float | None = None,
        discharge_cost: float | None = None,
    ) -> Valuation:
        """What a battery or generator would have earned, as `flexramp value` works it out and stores it."""
        options = market_run, strategy, prices, products, max_daily_cycles, discharge_cost
        first, last = date_range(date, to)
        return with_warnings_logged(self._value(self._home, Question.of(resource, first, last, *options)))

    def what_if(
        self,
        name: str,
        date: DateLike,
        to: DateLike | None = None,
        *,
        settings: Mapping[str, Any] | None = None,
        tables: Mapping[str, pd.DataFrame] | None = None,
        job: str | None = None,
    ) -> pd.DataFrame:
        """As `flexramp what-if`: a scenario with changed settings or other input tables, beside the base."""
        if not (settings or tables):
            raise FlexrampError("say what is to differ from the base, with settings= or tables=")
        if job is not None and job not in COMPARED:
            raise FlexrampError(f"a scenario has no job {job!r}; choose from {', '.join(COMPARED)}")
        given = OtherInputs(inputs.checked(tables or {}))
        self._run_scenario(self._home, name, assignments(settings or {}), *date_range(date, to), job, given)
        rows = scenarios.comparison(self._home, name)
        for caution in scenarios.cautions(rows):
            log.warning("%s", caution)
        return pd.DataFrame(scenarios.as_records(rows))

    def backtests(self) -> pd.DataFrame:
        """A row for each stored back-test, as `flexramp backtests list` prints."""
        found = pd.DataFrame(backtests.listing(self._home), columns=backtests.LISTED)
        return found.astype(dict.fromkeys(("first", "last"), "datetime64[us]"))

    def compare(
        self, date: DateLike, to: DateLike | None = None, *, figures: bool = False, markets: bool = True
    ) -> pd.DataFrame:
        """As `flexramp compare`: ours beside the published figures, a row for each interval or with `figures` each figure."""
        store, (first, last) = Store(self._home), date_range(date, to)

        def run(job: str, start: DateLike, end: DateLike) -> None:
            self._run_job(self._home, job, *date_range(start, end), Division(1, 1))

        for note in comparison.compare(store, self.settings, first, last, run, markets=markets):
            log.warning("%s", note)
        table = COMPARED_FIGURES if figures else COMPARED_INTERVALS
        return as_frame(mart_rows(store, MARTS[table.mart], [Span.on(table, first, last)]))

    def table(self, mart: str, date: DateLike | None = None, to: DateLike | None = None) -> pd.DataFrame:
        """A mart's rows for some trade dates, or all. Warns if any of them are stale."""
        name = mart.removeprefix("marts.")
        if name not in MARTS:
            raise FlexrampError(f"there is no mart {mart!r}{nearest(name, list(MARTS))}")
        if date is None and to is not None:
            raise FlexrampError("to= needs a first date")
        ends = None if date is None else date_range(date, to)
        self._warn(staleness.notes(self._home, [name], ends and trade_calendar.days(*ends)))
        spans = ends and [Span.on(table, *ends) for table in staleness.tables_behind(name)]
        rows, shape = mart_rows(Store(self._home), MARTS[name], spans), MARTS[name].shape
        return as_frame(rows.filter(holds(shape, rows, *ends, latest=False)) if ends and shape.versions_of else rows)

    def revenue(
        self, date: DateLike, to: DateLike | None = None, resource: str | None = None, sc: str | None = None
    ) -> pd.DataFrame:
        """What `flexramp revenue` prints: each resource's earnings by product, over the trade dates."""
        asked = trade_calendar.days(*date_range(date, to))
        with catalog.connect(self._home) as connection:
            dates = dates_with_revenue(connection, asked)
            rows = revenue(connection, dates, resource, sc)
        if left_out := [day for day in asked if day not in dates]:
            log.warning("left out of the revenue, as not settled: %s", words.spans(left_out))
        self._warn(staleness.notes(self._home, ["revenue"], dates))
        return as_frame(rows)

    def query(self, sql: str) -> pd.DataFrame:
        """Read the marts with SQL. Times are UTC."""
        with catalog.connect(self._home, sql) as connection:
            try:
                if (result := connection.sql(sql)) is None:
                    raise FlexrampError("the SQL is not a query, so it returns no rows")
                rows = result.to_arrow_table()
            except duckdb.Error as error:
                raise FlexrampError(str(error)) from error
        self._warn(staleness.notes_on_query(self._home, sql))
        return as_frame(rows)

    def stale(self, date: DateLike | None = None, to: DateLike | None = None) -> pd.DataFrame:
        """A row for each stage and trade date whose results no longer follow from the home's inputs and settings."""
        days = None if date is None else trade_calendar.days(*date_range(date, to))
        found = pd.DataFrame(staleness.stale_stages(self._home, days), columns=["stage", "trade_date", "cause"])
        return found.astype({"trade_date": "datetime64[us]"})

    @staticmethod
    def _warn(notes: list[str]) -> None:
        for note in notes:
            warnings.warn(note, StaleWarning, stacklevel=3)

    def _dates_run(self) -> dict[str, str]:
        store = Store(self._home)
        keys = {name: store.partitions(stage.witnesses[0]) for name, stage in STAGES.items()}
        return {name: words.spans(map(trade_calendar.trade_date_of, held)) or "not run" for name, held in keys.items()}

    def __repr__(self) -> str:
        return "\n".join([f"flexramp home {self.path}", *(f"  {s:<12}  {d}" for s, d in self._dates_run().items())])

    def _repr_html_(self) -> str:
        rows = "".join(f"<tr><th>{stage}</th><td>{dates}</td></tr>" for stage, dates in self._dates_run().items())
        return f"<p>flexramp home <code>{escape(str(self.path))}</code></p><table>{rows}</table>"
