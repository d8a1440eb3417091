"""A reconciliation in words, for the command and the portal."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from flexramp.billing.reconcile import Reconciliation
from flexramp.vocabulary.words import counted, some, spans, usd

_STATUSES = {"differs": "with another amount", "missing": "missing from the file", "extra": "extra in the file"}


def scope(found: Reconciliation) -> Iterator[str]:
    """What was compared."""
    versions = "; ".join(
        f"{spans(day for day, its in found.versions.items() if its == version)} (our version {version})"
        for version in sorted(set(found.versions.values()))
    )
    yield f"Trade dates: {versions}"
    yield f"Coordinators: {some((sc or '(unnamed)' for sc in found.coordinators), 20)}"
    yield f"Codes compared: {some(found.codes, 100) or 'none'}"
    if found.of_others:
        yield f"Left out: {counted(found.of_others, 'line')} of other coordinators"


def verdict(found: Reconciliation, allowed: Decimal | None) -> Iterator[str]:
    """What was not compared, and then how the rest came out."""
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
