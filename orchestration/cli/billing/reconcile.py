"""`flexramp reconcile`."""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from flexramp.billing.reconcile import Reconciliation, reconcile
from flexramp.readers.documents import load
from flexramp.readers.hints import NO_HINTS, Hints
from flexramp.readers.statements import read_statement
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.trade_calendar import PACIFIC
from flexramp.vocabulary.words import counted, in_cents, some, spans, usd
from orchestration.cli.billing.staleness import staleness
from orchestration.cli.output import print_notes, print_rows

_STATUSES = {"differs": "with another amount", "missing": "missing from the file", "extra": "extra in the file"}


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
    if tolerance is not None and not re.fullmatch(r"\$?(\d{1,15}(\.\d{0,9})?|\.\d{1,9})", tolerance):
        raise FlexrampError(f"--tolerance {tolerance!r} is not an amount of zero or more, like 0.05")
    allowed = None if tolerance is None else Decimal(tolerance.lstrip("$"))
    lines = read_statement(load(file, hints))
    with catalog.connect(home) as connection:
        found = reconcile(connection, lines, allowed, sc, every_code=every_code)
    notes = None if output_format == "table" else sys.stderr
    print_notes([*_scope(found), *staleness(home, found.versions)], notes)
    if len(found.differences) or notes:
        print(file=notes)
        rows = (
            list(map(_shown, row.values()))
            for batch in found.differences.to_batches(10_000)
            for row in batch.to_pylist()
        )
        print_rows(found.differences.column_names, rows, output_format)
    print(file=notes)
    print_notes(_verdict(found, allowed), notes)
    return found.agrees


def _shown(value: Any) -> Any:
    if isinstance(value, Decimal):
        return in_cents(value)
    return value.astimezone(PACIFIC) if hasattr(value, "astimezone") else value


def _scope(found: Reconciliation) -> Iterator[str]:
    versions = "; ".join(
        f"{spans(day for day, its in found.versions.items() if its == version)} (our version {version})"
        for version in sorted(set(found.versions.values()))
    )
    yield f"Trade dates: {versions}"
    yield f"Coordinators: {some((sc or '(unnamed)' for sc in found.coordinators), 20)}"
    yield f"Codes compared: {some(found.codes, 100) or 'none'}"
    if found.of_others:
        yield f"Left out: {counted(found.of_others, 'line')} of other coordinators"


def _verdict(found: Reconciliation, allowed: Decimal | None) -> Iterator[str]:
    for codes, words in ((found.not_settled, "we did not settle"), (found.not_in_file, "the file has no line of")):
        if codes:
            listed = (f"{code} ({counted(lines, 'line')}, {usd(total)})" for code, lines, total in codes)
            yield f"Not compared, as {words} these codes: {some(listed, 100)}."
    yield from dict.fromkeys(found.gaps)
    if found.tolerated:
        yield f"Within the tolerance: {counted(found.tolerated, 'difference')}, {usd(found.tolerated_usd)} ignoring signs."
    lines = counted(found.compared, "line")
    if not found.compared:
        yield "Nothing could be compared."
    elif found.agrees:
        limit = "a cent or more" if allowed is None else f"more than {usd(allowed)}"
        yield f"No difference of {limit} in {lines}."
    else:
        counts = Counter(found.differences["status"].to_pylist())
        kinds = ", ".join(f"{counts[status]:,} {words}" for status, words in _STATUSES.items() if counts[status])
        yield f"{counted(len(found.differences), 'difference')} in {lines}: {kinds}."
        yield f"The file less ours is {usd(found.net_usd)}, or {usd(found.gross_usd)} ignoring signs."
