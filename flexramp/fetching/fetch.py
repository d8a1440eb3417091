"""Downloading a range of dates. Each reply is ingested as it comes, so a run that stops loses at most one."""

import json
import logging
import shutil
import tempfile
from collections import Counter, defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path

from flexramp.fetching.feeds import Chunk, Feed, chunks
from flexramp.fetching.service import TIMED_OUT, TOO_LONG, ReportError, Service, ServiceError
from flexramp.ingestion.ingest import ingest
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError, InputError
from flexramp.vocabulary.words import counted, spans

log = logging.getLogger(__name__)

FINAL_AFTER_DAYS = 3  # Until a trade date is this old, OASIS may still add to it.
_FAILURES_IN_A_ROW = 3  # Then a feed's other dates are not tried.


class _Finished:
    """The dates of each feed that one service need not be asked for again."""

    def __init__(self, home: Home, address: str) -> None:
        self._file = home.path / "fetched.json"
        try:
            self._services = json.loads(self._file.read_bytes()) if self._file.exists() else {}
            self._feeds: dict[str, list[str]] = self._services.setdefault(address, {})
        except (ValueError, AttributeError) as error:
            raise InputError(str(self._file), "it is damaged; delete it, and every date is asked for anew") from error

    def of(self, feed: Feed) -> set[str]:
        return set(self._feeds.get(feed.name, ()))

    def add(self, feed: Feed, days: Iterable[date]) -> None:
        self._feeds[feed.name] = sorted(self.of(feed) | set(map(str, days)))
        write_atomically(self._file, json.dumps(self._services))


@dataclass
class Fetched:
    """The dates of each feed, by what became of them."""

    outcomes: dict[tuple[str, str], list[date]] = field(default_factory=lambda: defaultdict(list))
    failures: list[str] = field(default_factory=list)

    def lines(self) -> list[str]:
        return [f"{feed}: {outcome} {spans(days)}" for (feed, outcome), days in sorted(self.outcomes.items())]

    def check(self) -> None:
        if self.failures:
            listed = "".join(f"\n  {failure}" for failure in self.failures)
            raise FlexrampError(f"{counted(len(self.failures), 'download')} failed; fetch again to go on:{listed}")


def fetch(
    home: Home, service: Service, feeds: Iterable[Feed], first: date, last: date, *, again: bool = False
) -> Fetched:
    """`again` asks for finished dates too."""
    with home.lock("fetch"):  # Two at once would break OASIS's limit.
        today, result, finished = trade_calendar.today(), Fetched(), _Finished(home, service.address)
        pending: deque[Chunk] = deque()
        for feed in feeds:
            done, wanted = set() if again else finished.of(feed), []
            for day in trade_calendar.days(first, last):
                if day > today + timedelta(feed.days_ahead):
                    result.outcomes[feed.name, "not yet published for"].append(day)
                elif str(day) in done:
                    result.outcomes[feed.name, "already fetched"].append(day)
                else:
                    wanted.append(day)
            pending += chunks(feed, wanted)

        asked, failing = 0, Counter[Feed]()
        while pending:
            chunk, asked = pending.popleft(), asked + 1
            if failing[chunk.feed] >= _FAILURES_IN_A_ROW:
                result.outcomes[chunk.feed.name, "not tried for"] += chunk.days
                continue
            log.info("[%d/%d] %s", asked, asked + len(pending), chunk)
            try:
                if data := service.get(chunk.parameters):
                    _take(home, chunk, data, again)
            except FlexrampError as error:
                if isinstance(error, ReportError) and error.code in {TIMED_OUT, TOO_LONG} and len(chunk.days) > 1:
                    log.info("  %s; asking for half at a time", error)
                    pending.extendleft(reversed(chunk.halves()))
                    continue
                log.info("  failed: %s", error)
                result.failures.append(f"{chunk}: {error}")
                failing[chunk.feed] += 1
                if isinstance(error, ServiceError) and not isinstance(error, ReportError):
                    failing.update({other.feed: _FAILURES_IN_A_ROW for other in pending})
            else:
                failing[chunk.feed] = 0
                result.outcomes[chunk.feed.name, "took" if data else "no data for"] += chunk.days
                finished.add(chunk.feed, (day for day in chunk.days if (today - day).days >= FINAL_AFTER_DAYS))
    return result


def _take(home: Home, chunk: Chunk, data: bytes, again: bool) -> None:
    """Ingesting keeps the original. One that is refused is kept too, to be looked at."""
    with tempfile.TemporaryDirectory(dir=home.scratch, prefix="fetch-") as folder:
        file = Path(folder, chunk.file_name)
        file.write_bytes(data)
        try:
            ingest(home, [file], again=again)
        except FlexrampError as error:
            rejected = home.inbox / "rejected"
            rejected.mkdir(parents=True, exist_ok=True)
            shutil.move(file, rejected / file.name)
            raise FlexrampError(str(error).replace(folder, str(rejected))) from error
