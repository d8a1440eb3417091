"""What `flexramp status` gathers and prints."""

import textwrap
from collections import Counter
from datetime import date

from flexramp.storage.home import Home
from flexramp.storage.pruned import pruned_dates
from flexramp.upkeep import alerts
from flexramp.upkeep.findings import Finding
from flexramp.upkeep.gaps import input_gaps
from flexramp.upkeep.seams import open_seams
from flexramp.upkeep.stages import unfinished
from flexramp.upkeep.verification import TolerantStore, verify, verify_dates
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import counted
from orchestration.cli.output import print_rows
from orchestration.upkeep.runs import failed_runs

_DATES_SHOWN = 200  # Characters. CSV and JSON have them all.


def examine(home: Home, asked: list[date] | None = None) -> tuple[int, list[Finding]]:
    """How many files were verified, and what is wrong, the worst first."""
    store, pruned = TolerantStore(home), pruned_dates(home)
    checked, found = verify(store, lambda day: True) if asked is None else verify_dates(store, asked)
    try:
        found += failed_runs(home, asked)
    except Exception as error:  # Whatever the storage is, its faults must not hide the rest.
        cause = f"its runs cannot be read: {str(error).strip().splitlines()[0] if str(error).strip() else repr(error)}"
        found.append(Finding("failed", "Dagster's storage", "", cause, f"check {home.dagster / 'dagster.yaml'}"))
    found += [*unfinished(store, asked, pruned), *input_gaps(store, asked, pruned), *open_seams(store, asked)]
    return checked, [*found, *alerts.recent(home)]


def print_status(home: Home, asked: list[date] | None, output_format: str) -> None:
    checked, findings = examine(home, asked)
    counts = Counter(finding.state for finding in findings)
    if output_format == "table":
        for finding in findings:
            dates = textwrap.shorten(finding.dates, _DATES_SHOWN, placeholder=" ...")
            heading = f"{finding.subject}, {dates}" if dates else finding.subject
            lines = [f"{finding.state:<8} {heading}", *finding.cause.splitlines()]
            lines += [f"Remedy: {finding.remedy}"] if finding.remedy else []
            print("\n         ".join(line if line.isprintable() else repr(line) for line in lines))
        summary = ", ".join(f"{state}: {count}" for state, count in counts.items())
        print(f"Verified {counted(checked, 'file')}. {summary.capitalize() or 'Nothing is missing, stale or failed'}.")
    else:
        print_rows(Finding._fields, findings, output_format)
    nouns = {"damaged": "damaged file", "failed": "failed run"}
    if faults := [counted(count, nouns[state]) for state, count in counts.items() if state in nouns]:
        raise FlexrampError(f"the home has {' and '.join(faults)}")
