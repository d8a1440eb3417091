"""What `flexramp.run` and `flexramp.value` hand back."""

import logging
from datetime import date

from flexramp.library.frames import Frames, as_frame, mart_rows
from flexramp.plausibility import notes
from flexramp.stages import STAGES
from flexramp.storage.base import Readable
from flexramp.storage.spans import Span
from flexramp.studies.value.valuation import Valuation
from flexramp.tables import comparison
from flexramp.tables.findings import HISTORY_FINDINGS, OUTLOOK_FINDINGS
from flexramp.tables.marts import MARTS
from flexramp.tables.requirements import REQUIREMENTS
from flexramp.tables.samples import REQUIREMENT_STATUS
from flexramp.tables.settlement.outputs import OUTPUTS_READ
from flexramp.tables.sufficiency import BALANCING_TESTS, SUFFICIENCY_NOTICES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import some

log = logging.getLogger("flexramp")
_OF_DAYS_READ = (HISTORY_FINDINGS, OUTLOOK_FINDINGS)


def results(store: Readable, first: date, last: date) -> Frames:
    """The marts of every stage that ran, for the trade dates. The findings are those of every day that was read."""
    built = [table for stage in STAGES.values() for table in stage.tables if store.partitions(table)]
    spans = [Span.on(table, first, last) for table in built if table not in _OF_DAYS_READ]
    spans += [Span(table, key) for table in _OF_DAYS_READ for key in store.partitions(table)]
    names = {table.mart for table in built}
    marts = [mart for mart in MARTS.values() if mart.name in names or (not mart.tables and set(OUTPUTS_READ) <= names)]
    return Frames({mart.name: as_frame(mart_rows(store, mart, spans)) for mart in sorted(marts, key=lambda m: m.name)})


def compared(store: Readable, first: date, last: date, cautions: list[str]) -> Frames:
    for caution in cautions:
        log.warning("%s", caution)
    spans = [Span.on(table, first, last) for table in comparison.TABLES]
    return Frames({table.mart: as_frame(mart_rows(store, MARTS[table.mart], spans)) for table in comparison.TABLES})


def warn_of_findings(store: Readable, stage: str, first: date, last: date) -> None:
    """A script prints no summary, and must still hear of doubtful inputs, and of what the sufficiency tests lack."""
    for note in notes.after_run(store, stage, first, last):
        log.warning("%s", note)
    if stage == "sufficiency":
        require_a_test(store, first, last)
        details = store.read(SUFFICIENCY_NOTICES, *trade_calendar.days(first, last))["detail"]
        for detail in details.unique().to_pylist():
            log.warning("%s", detail)


def require_a_test(store: Readable, first: date, last: date) -> None:
    """No failures would pass for an answer."""
    days = trade_calendar.days(first, last)
    if not len(store.read(BALANCING_TESTS, *days)):
        raise FlexrampError(store.read(SUFFICIENCY_NOTICES, *days)["detail"][0].as_py())


def require_a_requirement(store: Readable, first: date, last: date) -> None:
    """An empty table would pass for an answer."""
    days = trade_calendar.days(first, last)
    if not len(store.read(REQUIREMENTS, *days)):
        status = store.read(REQUIREMENT_STATUS, *days).to_pylist()
        reasons = dict.fromkeys(f"{row['market']} {row['baa']}: {row['reason']}" for row in status if row["reason"])
        cause = f": {some(reasons)}" if reasons else "; there are no forecasts"
        raise FlexrampError(f"no BAA has a requirement for {trade_calendar.describe(days)}{cause}")


def with_warnings_logged(valuation: Valuation) -> Valuation:
    """A script that takes only the profit must still hear of the days that were left out."""
    for warning in valuation.warnings:
        log.warning("%s", warning)
    return valuation
