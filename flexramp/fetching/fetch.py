"""Downloading a range of dates. Each reply is ingested as it comes, so a run that stops loses at most one."""

import json
import logging
import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta

import pyarrow.compute as pc

from flexramp.fetching.contents import Contents
from flexramp.fetching.feeds import Chunk, Feed, chunks
from flexramp.fetching.replies import NotUnderstoodError, take, unread_file
from flexramp.fetching.service import TIMED_OUT, TOO_LONG, TOO_OLD, ReportError, Service, ServiceError
from flexramp.readers.hints import NO_HINTS, Hints
from flexramp.readers.published import headings
from flexramp.storage.files import write_atomically
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.published import NODE_ALIASES, PUBLISHED_PRICES
from flexramp.vocabulary import progress, trade_calendar
from flexramp.vocabulary.errors import FlexrampError, InputError
from flexramp.vocabulary.words import counted, some, spans

log = logging.getLogger(__name__)

FINAL_AFTER_DAYS = 3  # Until a trade date is this old, OASIS may still add to it.
_FAILURES_IN_A_ROW = 3  # Then a feed's other dates are not tried.
_UNREAD = "(unread)"  # In place of a node: the dates whose final reply was kept, though it was not understood.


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

    def add(self, feed: Feed, days_by_node: dict[str, list[date]]) -> None:
        for node, days in days_by_node.items():
            self._feeds[f"{feed.name} {node}".strip()] = sorted(self.of(feed, node) | set(map(str, days)))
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
    hints: Hints = NO_HINTS,
) -> Fetched:
    """`nodes` are those whose prices are wanted. `again` asks for finished dates too.

    `hints` map the headings and labels of published requirements, as they do for `ingest`.
    """
    headings.check(hints)
    with home.lock("fetch"):  # Two at once would break OASIS's limit.
        result, finished, requests = Fetched(), _Finished(home, service.address), []
        for feed in feeds:
            days = _published(feed, trade_calendar.days(first, last), result)
            requests += _requests(feed, days, nodes if feed.is_nodal else [""], None if again else finished, result)
        _Downloads(home, service, requests, finished, result, again, hints).run()
    if not result.failures and (unpriced := _without_an_lmp(home, nodes, first, min(last, trade_calendar.today()))):
        result.notices.append(
            f"No LMP has come for {some(unpriced)}. If OASIS has another name for one, add it to node_aliases."
        )
    return result


class _Downloads:
    """The requests that are still to be made, and what each reply or error means for them."""

    def __init__(
        self,
        home: Home,
        service: Service,
        requests: list[Chunk],
        finished: _Finished,
        result: Fetched,
        again: bool,
        hints: Hints,
    ) -> None:
        self._home, self._service, self._finished, self._result, self._again = home, service, finished, result, again
        self._hints, self._pending = hints, deque(requests)
        self._hours_left = Counter((chunk.feed, chunk.days) for chunk in requests if chunk.hour)
        self._failing = Counter[Feed]()  # Failures in a row, for each feed that has been asked for.
        self._said: dict[tuple[Feed, str], str] = {}
        self._has_unread = False

    def run(self) -> None:
        for asked, chunk in enumerate(self._counted_requests(), 1):
            if self._failing[chunk.feed] >= _FAILURES_IN_A_ROW:
                self._note(chunk.feed, "not tried for", chunk.days)
                continue
            progress.log.info("[%d/%d] %s", asked, asked + len(self._pending), chunk)
            try:
                data = self._kept(chunk) or self._service.get(chunk.parameters)
                contents = None if data is None else take(self._home, chunk, data, self._again, self._hints)
            except NotUnderstoodError as error:
                self._after_unread(chunk, error)
            except FlexrampError as error:
                self._after_error(chunk, error)
            else:
                self._after_reply(chunk, contents)
        self._result.notices += self._said.values()
        if self._has_unread:
            self._result.notices.append(
                f"The replies that were not understood are kept in {self._home.unread}. To take them with no new "
                "download, repeat this fetch with --column THEIRS=OURS or --label THEIRS=OURS, or ingest them so."
            )

    def _counted_requests(self) -> Iterator[Chunk]:
        """A reply can add to those that are pending, or take some away."""
        with progress.counting("Fetching", len(self._pending), "requests") as counter:
            while self._pending:
                others = len(self._pending) - 1
                yield self._pending.popleft()
                counter.extend(len(self._pending) - others)
                counter.advance()

    def _kept(self, chunk: Chunk) -> bytes | None:
        """The reply of an earlier fetch that was not understood then, unless OASIS may have added to it since."""
        file = unread_file(self._home, chunk)
        if self._again or not file.exists() or not set(map(str, chunk.days)) <= self._finished.of(chunk.feed, _UNREAD):
            return None
        return file.read_bytes()

    def _say(self, feed: Feed, notice: str) -> None:
        """Once for all the dates of which it is said, whose files' names and lines differ only in their digits."""
        self._said.setdefault((feed, re.sub(r"\d+", "", notice)), f"{feed.name}: {notice}")

    def _after_unread(self, chunk: Chunk, error: NotUnderstoodError) -> None:
        self._failing[chunk.feed], self._has_unread = 0, True
        self._note(chunk.feed, "kept, but did not understand,", chunk.days)
        self._say(chunk.feed, str(error))
        if final := _final(chunk):
            self._finished.add(chunk.feed, {_UNREAD: final})

    def _note(self, feed: Feed, outcome: str, days: Iterable[date]) -> None:
        for day in days:
            self._result.outcomes[feed.name, outcome].append(day)

    def _after_reply(self, chunk: Chunk, contents: Contents | None) -> None:
        """With no `contents`, OASIS has said that it has no data, which answers the whole request."""
        self._failing[chunk.feed] = 0
        final = _final(chunk)
        for notice in contents.notices if contents else ():
            self._say(chunk.feed, notice)
        for day in chunk.days:
            self._note(chunk.feed, _outcome(chunk, contents, day, day in final), [day])
        answered = {
            node: [day for day in final if contents is None or contents.answers(chunk, day, node)]
            for node in chunk.nodes or [""]
        }
        if any(answered.values()):
            self._hours_left[chunk.feed, chunk.days] -= 1
            if self._hours_left[chunk.feed, chunk.days] <= 0:
                self._finished.add(chunk.feed, answered)

    def _after_error(self, chunk: Chunk, error: FlexrampError) -> None:
        feed, code = chunk.feed, error.code if isinstance(error, ReportError) else None
        if code == TOO_OLD:
            log.info("  %s; going on with later dates", error)
            self._skip_what_is_too_old(chunk)
        elif code in {TIMED_OUT, TOO_LONG} and len(chunk.days) > 1:
            log.info("  %s; asking for half at a time", error)
            self._pending.extendleft(reversed(chunk.halves()))
        elif isinstance(error, ServiceError) and error.unknown and feed.optional and feed not in self._failing:
            self._result.notices.append(f"{feed.name}: the service does not offer it ({error})")
            self._pending = deque(other for other in self._pending if other.feed != feed)
        else:
            log.info("  failed: %s", error)
            self._result.failures.append(f"{chunk}: {error}")
            self._failing[feed] += 1
            if isinstance(error, ServiceError) and code is None:
                self._failing.update({other.feed: _FAILURES_IN_A_ROW for other in self._pending})

    def _skip_what_is_too_old(self, refused: Chunk) -> None:
        """Its first date is too old, and so is every earlier one. Its later dates may not be.

        The feed's other requests now go newest first, so that a few more refusals find the oldest date that OASIS has.
        """
        feed, too_old, remaining = refused.feed, refused.days[0], []
        for chunk in (*refused.halves(), *(other for other in self._pending if other.feed == feed)):
            self._note(feed, "too old for the service on", (day for day in chunk.days if day <= too_old))
            if later := tuple(day for day in chunk.days if day > too_old):
                remaining.append(replace(chunk, days=later))
        remaining.sort(key=lambda chunk: chunk.days[0], reverse=True)
        self._pending = deque([*remaining, *(other for other in self._pending if other.feed != feed)])


def _final(chunk: Chunk) -> list[date]:
    return [day for day in chunk.days if (trade_calendar.today() - day).days >= FINAL_AFTER_DAYS]


def _outcome(chunk: Chunk, contents: Contents | None, day: date, is_final: bool) -> str:
    if contents is None:
        return "no data for"
    if not contents.has_any(day):
        return "the reply left out" if is_final else "no data for"
    if is_final and not contents.is_whole(chunk, day):
        return "took only part of"
    return "took" if not chunk.nodes or contents.nodes[day].intersection(chunk.nodes) else "no data for"


def _published(feed: Feed, days: list[date], result: Fetched) -> list[date]:
    latest = trade_calendar.today() + timedelta(feed.days_ahead)
    for day in days:
        if day > feed.until:
            continue  # Its successor has these.
        if day > latest:
            result.outcomes[feed.name, "not yet published for"].append(day)
        elif day < feed.since:
            result.outcomes[feed.name, "did not exist for"].append(day)
    return [day for day in days if feed.since <= day <= min(latest, feed.until)]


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
    if feed.is_group and feed.is_nodal:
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
