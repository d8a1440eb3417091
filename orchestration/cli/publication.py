"""`flexramp export report`, `flexramp export list`, and what `flexramp run publish` prints."""

import difflib
from collections import Counter
from datetime import date
from pathlib import Path

from flexramp.publication import archives
from flexramp.publication.extracts import list_extracts
from flexramp.publication.rows import by_reader, of_group
from flexramp.storage.files import plain_names, write_atomically
from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables.reports import REPORTS
from flexramp.tables.reports.groups import GROUPS, Group, whole
from flexramp.tables.reports.report import AUDIENCES, Report
from flexramp.tables.settlement.ledger import SETTLEMENT_VERSIONS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import counted, some, spans
from orchestration.cli.output import print_notes, print_rows


def summary(home: Home, first: date, last: date) -> None:
    """What was published. It is a failure if nothing was, unless a user's own bill was settled, which has no reports."""
    days = trade_calendar.days(first, last)
    written = {day: list_extracts(home, day, "operator") for day in days}
    extracts = [extract for of_day in written.values() for extract in of_day]
    if not extracts and not set(map(str, days)).isdisjoint(Store(home).partitions(SETTLEMENT_VERSIONS)):
        print_notes([f"There was nothing to publish for {spans(days)}."])
        return
    if not extracts:
        raise FlexrampError(f"there is nothing to publish for {trade_calendar.describe(days)}; ingest forecasts first")
    files = Counter(extract.audience for extract in extracts)
    reports = Counter(audience for audience, _ in {(extract.audience, extract.report) for extract in extracts})
    print(f"\nPublished in {home.extracts / str(first) if first == last else home.extracts}")
    print_rows(["audience", "reports", "files"], [(a, reports[a], files[a]) for a in AUDIENCES if files[a]])
    if empty := [day for day in days if not written[day]]:
        print_notes([f"There was nothing to publish for {spans(empty)}."])


def catalogue_rows() -> tuple[list[str], list[tuple[str, ...]]]:
    rows = [(r.query, r.audience, "CAISO's" if r.caiso_layout else "ours", r.title) for r in REPORTS.values()]
    return ["report", "audience", "layout", "title"], sorted(rows, key=lambda row: (row[1] != "public", row[1], row[0]))


def export_report(
    home: Home,
    name: str,
    first: date,
    last: date,
    sc: str | None,
    file_format: archives.Format | None,
    output: Path,
    *,
    original: bool,
) -> None:
    group, store = _named(name), Store(home)
    report = group.report
    if last < first:
        raise FlexrampError(f"--to {last} is before --date {first}")
    if sc is not None and report.audience != "coordinator":
        raise FlexrampError(f"{report.query} is a {report.audience} report, the same for everyone; leave out --sc")
    days = [day for key in store.partitions(report.table) if first <= (day := date.fromisoformat(key)) <= last]
    period = str(first) if first == last else f"{first} to {last}"
    if not days:
        raise FlexrampError(f"nothing is published for {period}; run `flexramp run publish --date {first}` first")
    readers = by_reader(report, of_group(group, store.read(report.table, *days)))
    if not readers:
        raise FlexrampError(f"{group.name} has no rows for {period}")
    coordinators = [reader for reader in readers if reader is not None]
    if sc is not None and sc not in readers:
        raise FlexrampError(f"{sc} has no rows in {report.query} for {period}; these have: {some(coordinators, 20)}")
    one_file = not output.is_dir() and (output.exists() or bool(output.suffix))
    if one_file and sc is None and coordinators:
        raise FlexrampError(f"without --sc each coordinator gets a file, so --output must be a folder, not {output}")
    file_format = _format_of(output if one_file else Path(), file_format)

    folders = plain_names(coordinators)
    for reader in readers if sc is None else [sc]:
        member = archives.member(report, readers[reader], file_format, original=original, market=group.market)
        path = output if one_file else output / (folders[reader] if reader is not None else "") / member.name
        write_atomically(path, archives.zipped(member) if path.suffix.lower() == ".zip" else b"".join(member.chunks))
        print(f"{path}: {counted(member.rows, 'row')}")
    print_notes(_notes(home, report, days, trade_calendar.days(first, last)))


def _named(name: str) -> Group:
    known = GROUPS | {query: whole(report) for query, report in REPORTS.items()}
    if name.upper() in known:
        return known[name.upper()]
    close = difflib.get_close_matches(name.upper(), list(known), n=1)
    hint = f"did you mean {close[0]}? " if close else ""
    raise FlexrampError(f"there is no report {name!r}; {hint}`flexramp export list` names them all")


def _format_of(file: Path, chosen: archives.Format | None) -> archives.Format:
    name = file.name.lower().removesuffix(".zip")
    implied = next((known for known in archives.FORMATS if name.endswith(f".{known}")), None)
    if chosen and implied and chosen != implied:
        raise FlexrampError(f"--format {chosen} does not fit the name {file}")
    return chosen or implied or "csv"


def _notes(home: Home, report: Report, published: list[date], asked: list[date]) -> list[str]:
    lineage, notes = Lineage(Store(home), home.settings()), []
    if missing := sorted(set(asked) - set(published)):
        notes.append(f"Not published, so left out: {spans(missing)}.")
    if stale := [day for day in published if lineage.is_stale(report.table, day)]:
        notes.append(
            f"Stale: inputs or settings have changed since {spans(stale)} was published. Run `flexramp run publish` again."
        )
    return notes
