"""OASIS's error codes, and which of them explains a request that finds no rows."""

from datetime import date

from flexramp.publication.extracts import REPORTS_STEP
from flexramp.storage.step_locks import is_being_built
from flexramp.storage.store import Store
from flexramp.tables.reports.report import Report
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import DamagedError

NO_DATA, BAD_PARAMETERS, BAD_TIME, TIMED_OUT, TOO_LONG = 1000, 1001, 1002, 1003, 1004
OUT_OF_MEMORY, SYSTEM_FAULT, FILE_UNAVAILABLE = 1008, 1010, 1013
TOO_OLD, BEING_BUILT, UNKNOWN_GROUP, TOO_MANY_NODES, BAD_VERSION = 1014, 1015, 1016, 1017, 1020
_MONTHS_KEPT = 39  # By CAISO.


class RefusalError(Exception):
    def __init__(self, code: int, description: str) -> None:
        super().__init__(description)
        self.code, self.description = code, description


def for_no_rows(store: Store, report: Report, days: list[date]) -> RefusalError:
    """`days` are the trade dates that were read, in order."""
    unpublished = [day for day in days if store.provenance(report.table, day) is None]
    if any(is_being_built(store.home, REPORTS_STEP, day) for day in unpublished):
        return RefusalError(BEING_BUILT, "The report is being built; ask again later")
    if unpublished == days and _has_aged_out(store, report, days):
        return RefusalError(TOO_OLD, "The start date is before the oldest that this service keeps")
    return RefusalError(NO_DATA, "No data returned for the specified selection")


def for_fault(error: Exception) -> RefusalError:
    """The cause may name the server's files, so it is for the log alone."""
    description = "The service could not make this report; its log has the cause"
    if isinstance(error, MemoryError):
        return RefusalError(OUT_OF_MEMORY, description)
    return RefusalError(FILE_UNAVAILABLE if isinstance(error, OSError | DamagedError) else SYSTEM_FAULT, description)


def _has_aged_out(store: Store, report: Report, days: list[date]) -> bool:
    """A client takes this to hold for every earlier date too, so it is never said if an earlier one is kept."""
    if any(key < str(days[0]) for key in store.partitions(report.table)[:1]):
        return False
    today = trade_calendar.today()
    months_old = 12 * (today.year - days[0].year) + today.month - days[0].month
    return months_old > _MONTHS_KEPT or any(str(days[0]) <= key for key in store.pruned(report.table))
