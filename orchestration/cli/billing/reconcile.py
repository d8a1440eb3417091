"""`flexramp reconcile`."""

import sys
from decimal import Decimal
from pathlib import Path
from typing import Any

from flexramp.billing.reconcile import read_tolerance, reconcile
from flexramp.billing.reconcile_notes import scope, verdict
from flexramp.readers.documents import load
from flexramp.readers.hints import NO_HINTS, Hints
from flexramp.readers.statements import read_statement
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.vocabulary.trade_calendar import PACIFIC
from flexramp.vocabulary.words import in_cents
from orchestration.cli.billing.staleness import staleness
from orchestration.cli.output import print_notes, print_rows


def print_reconciliation(
    home: Home,
    file: Path,
    tolerance: str | None,
    sc: str | None,
    output_format: str,
    *,
    every_code: bool,
    hints: Hints = NO_HINTS,
) -> bool:
    """Returns whether the two agree. With CSV or JSON, only the differences go to standard output."""
    allowed = None if tolerance is None else read_tolerance(tolerance, "--tolerance")
    lines = read_statement(load(file, hints))
    with catalog.connect(home) as connection:
        found = reconcile(connection, lines, allowed, sc, every_code=every_code)
    notes = None if output_format == "table" else sys.stderr
    print_notes([*scope(found), *staleness(home, found.versions)], notes)
    if len(found.differences) or notes:
        print(file=notes)
        rows = (
            list(map(_shown, row.values()))
            for batch in found.differences.to_batches(10_000)
            for row in batch.to_pylist()
        )
        print_rows(found.differences.column_names, rows, output_format)
    print(file=notes)
    print_notes(verdict(found, allowed), notes)
    return found.agrees


def _shown(value: Any) -> Any:
    if isinstance(value, Decimal):
        return in_cents(value)
    return value.astimezone(PACIFIC) if hasattr(value, "astimezone") else value
