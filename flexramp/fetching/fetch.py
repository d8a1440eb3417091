"""Downloading a range of dates. Each reply is ingested as it comes, so a run that stops loses at most one."""

import json
import logging
import shutil
import tempfile
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pyarrow.compute as pc

from flexramp.fetching.feeds import Chunk, Feed, chunks
from flexramp.fetching.service import TIMED_OUT, TOO_LONG, ReportError, Service, ServiceError
from flexramp.ingestion.ingest import ingest, ingest_document, read_files
from flexramp.readers import frames
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.published import NODE_ALIASES, PUBLISHED_PRICES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError, InputError
from flexramp.vocabulary.words import counted, some, spans

log = logging.getLogger(__name__)

FINAL_AFTER_DAYS = 3  # Until a trade date is this old, OASIS may still add to it.
_FAILURES_IN_A_ROW = 3  # Then a feed's other dates are not tried.


class _Finished:
    """The dates of each feed, and of each of its nodes, that one service need not be asked for again."""

    def __init__(self, home: Home, address: str) -> None:
        self._file = home.path / "fetched.json"
        try:
            self._services = json.loads(self._file.read_bytes()) if self._file.exists() else {}
            self._feeds: dict[str, list[str]] = self._services.setdefault(address, {})
        except (ValueError, AttributeError) as error:
            raise InputError(str(self._file), "it is damaged; delete it, and every date is asked for anew") from error

    def of(self, feed: Feed, node: str = "") -> set[str]:
        return set(self._feeds.get(f"{feed.name} {node}".strip(), ()))

    def add(self, chunk: Chunk, days: list[date]) -> None:
        for node in chunk.nodes or [""]:
            self._feeds[f"{chunk.feed.name} {node}".strip()] = sorted(self.of(chunk.feed, node) | set(map(str, days)))
        write_atomically(self._file, json.dumps(self._services))


@dataclass
class Fetched:
    """The dates of each feed, by what became of them."""

    outcomes: dict[tuple[str, str], list[date]] = field(default_factory=lambda: defaultdict(list))
    failures: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def lines(self) -> list[str]:
        """A date takes several requests where there are many nodes, or hours. It has data if any of them gave some."""
        lines = []
        for (feed, outcome), days in sorted(self.outcomes.items()):
            dates = set(days) - set(self.outcomes.get((feed, "took"), []) if outcome == "no data for" else [])
            if dates:
                lines.append(f"{feed}: {outcome} {spans(dates)}")
        return lines + self.notices

    def check(self) -> None:
        if self.failures:
            listed = "".join(f"\n  {failure}" for failure in self.failures)
            raise FlexrampError(f"{counted(len(self.failures), 'download')} failed; fetch again to go on:{listed}")


def fetch(
    home: Home,
    service: Service,
    feeds: Iterable[Feed],
    first: date,
    last: date,
    *,
    nodes: Sequence[str] = (),
    again: bool = False,
) -> Fetched:
    """`nodes` are those whose prices are wanted. `again` asks for finished dates too."""
    with home.lock("fetch"):  # Two at once would break OASIS's limit.
        today, result, finished = trade_calendar.today(), Fetched(), _Finished(home, service.address)
        pending: deque[Chunk] = deque()
        for feed in feeds:
            days = _published(feed, trade_calendar.days(first, last), result)
            pending += _requests(feed, days, nodes if feed.is_nodal else [""], None if again else finished, result)
        hours_left = Counter((chunk.feed, chunk.days) for chunk in pending if chunk.hour)

        asked, failing = 0, Counter[Feed]()  # Failures in a row, for each feed that has been asked for.
        while pending:
            chunk, asked = pending.popleft(), asked + 1
            if failing[chunk.feed] >= _FAILURES_IN_A_ROW:
                result.outcomes[chunk.feed.name, "not tried for"] += chunk.days
                continue
            log.info("[%d/%d] %s", asked, asked + len(pending), chunk)
            try:
                data = service.get(chunk.parameters)
                took = data is not None and _take(home, chunk, data, again)
            except FlexrampError as error:
                if isinstance(error, ReportError) and error.code in {TIMED_OUT, TOO_LONG} and len(chunk.days) > 1:
                    log.info("  %s; asking for half at a time", error)
                    pending.extendleft(reversed(chunk.halves()))
                    continue
                if (
                    isinstance(error, ServiceError)
                    and error.unknown
                    and chunk.feed.optional
                    and chunk.feed not in failing
                ):
                    result.notices.append(f"{chunk.feed.name}: the service does not offer it ({error})")
                    pending = deque(other for other in pending if other.feed != chunk.feed)
                    continue
                log.info("  failed: %s", error)
                result.failures.append(f"{chunk}: {error}")
                failing[chunk.feed] += 1
                if isinstance(error, ServiceError) and not isinstance(error, ReportError):
                    failing.update({other.feed: _FAILURES_IN_A_ROW for other in pending})
            else:
                failing[chunk.feed] = 0
                result.outcomes[chunk.feed.name, "took" if took else "no data for"] += chunk.days
                hours_left[chunk.feed, chunk.days] -= 1
                if hours_left[chunk.feed, chunk.days] <= 0:
                    finished.add(chunk, [day for day in chunk.days if (today - day).days >= FINAL_AFTER_DAYS])
    if not result.failures and (unpriced := _without_an_lmp(home, nodes, first, min(last, today))):
        result.notices.append(
            f"No LMP has come for {some(unpriced)}. If OASIS has another name for one, add it to node_aliases."
        )
    return result


def _published(feed: Feed, days: list[date], result: Fetched) -> list[date]:
    latest = trade_calendar.today() + timedelta(feed.days_ahead)
    for day in days:
        if day > latest:
            result.outcomes[feed.name, "not yet published for"].append(day)
        elif day < feed.since:
            result.outcomes[feed.name, "did not exist for"].append(day)
    return [day for day in days if feed.since <= day <= latest]


def _requests(
    feed: Feed, days: list[date], nodes: Sequence[str], finished: _Finished | None, result: Fetched
) -> list[Chunk]:
    """Nodes that lack the same dates share their requests. A feed that has no nodes has the one node ""."""
    lacking: dict[tuple[date, ...], list[str]] = defaultdict(list)
    for node in nodes:
        done = finished.of(feed, node) if finished else set()
        lacking[tuple(day for day in days if str(day) not in done)] += [node] if node else []
    wanted = {day for dates in lacking for day in dates}
    if had := [day for day in days if day not in wanted]:
        result.outcomes[feed.name, "already fetched"] += had
    if feed.is_group:
        lacking = {tuple(sorted(wanted)): list(nodes)}
    now = datetime.now(UTC)
    requests = [chunk for dates, names in lacking.items() for chunk in chunks(feed, dates, names)]
    return [chunk for chunk in requests if not chunk.hour or chunk.hour < now]


def _without_an_lmp(home: Home, nodes: Sequence[str], first: date, last: date) -> list[str]:
    """The nodes that have none on any of the dates, neither their own nor an alias's."""
    store, days = Store(home), trade_calendar.days(first, last)
    aliases, lacking = store.read(NODE_ALIASES).to_pylist(), set(nodes) if days else set()
    for day in days:
        if lacking:
            priced = set(
                store.read(PUBLISHED_PRICES, day).filter(pc.field("product") == "energy")["node"].unique().to_pylist()
            )
            lacking -= priced | {alias["node"] for alias in aliases if alias["published_node"] in priced}
    return sorted(lacking)


def _take(home: Home, chunk: Chunk, data: bytes, again: bool) -> bool:
    """Ingesting keeps the original. One that is refused is kept too, to be looked at. False if nothing in it is wanted."""
    with tempfile.TemporaryDirectory(dir=home.scratch, prefix="fetch-") as folder:
        file = Path(folder, chunk.file_name)
        file.write_bytes(data)
        try:
            if chunk.feed.is_group:
                return _take_nodes(home, file, chunk.nodes)
            ingest(home, [file], again=again)
        except FlexrampError as error:
            rejected = home.inbox / "rejected"
            rejected.mkdir(parents=True, exist_ok=True)
            shutil.move(file, rejected / file.name)
            raise FlexrampError(str(error).replace(folder, str(rejected))) from error
    return True


def _take_nodes(home: Home, file: Path, nodes: Sequence[str]) -> bool:
    """A group's reply has each of the ISO's thousands of nodes. Only the wanted ones are kept, as the original too."""
    incoming, _ = read_files([file])
    parts = [PUBLISHED_PRICES.conform(rows) for rows in incoming[PUBLISHED_PRICES.name]]
    wanted = [(PUBLISHED_PRICES, kept) for rows in parts if len(kept := rows.filter(pc.field("node").isin(nodes)))]
    if wanted:
        ingest_document(home, replace(frames.pack(wanted), name=file.name))
    return bool(wanted)
