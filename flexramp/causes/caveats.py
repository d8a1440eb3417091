"""What a reader of a headline figure should be told of what it rests on."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cache
from itertools import product
from typing import Any

from flexramp.storage.base import Readable
from flexramp.tables.findings import HISTORY_FINDINGS, OUTLOOK_FINDINGS, SCHEDULE_FINDINGS
from flexramp.tables.samples import AREA_MEMBERS, RETENTION_WINDOW
from flexramp.vocabulary.terms import MARKETS
from flexramp.vocabulary.words import counted, some

Row = dict[str, Any]
KINDS_OF_REQUIREMENT = (
    "select distinct trade_date, market, baa, basis, model_source, forecast_run, bound_by from marts.requirements"
)


class Caveats:
    """One look at the store, which reads each trade date's findings once."""

    def __init__(self, store: Readable) -> None:
        self._store = store
        self._suspect = cache(self._suspect_for)

    def of_requirement(self, row: Row) -> list[str]:
        """`row` is of marts.requirements."""
        found, size = [], f"{row['requirement_mw']:,.1f}".removesuffix(".0")
        if limit := {"max_threshold": "cap", "min_threshold": "floor"}.get(row["bound_by"]):
            found.append(f"Only the {size} MW {limit}: the model gives {row['unbounded_mw']:z,.1f} MW.")
        if row["model_source"] == "published":
            found.append("Rests on a published model.")
        if row["basis"] == "actual":
            found.append("Rests on hourly actuals.")
        if row["forecast_run"] not in {None, MARKETS[row["market"]].forecast_run}:
            found.append(f"Rests on the {row['forecast_run']} forecast.")
        if count := self._findings_behind(row):
            found.append(f"Rests on suspect inputs: {counted(count, 'finding')}.")
        return found

    def of_requirements(self, rows: Iterable[Row]) -> list[str]:
        """For a headline that sums up many. The rows need only the columns of `KINDS_OF_REQUIREMENT`."""
        found = defaultdict(set)
        for row in rows:
            facts = {
                "are only the cap": row["bound_by"] == "max_threshold",
                "rest on a published model": row["model_source"] == "published",
                "rest on hourly actuals": row["basis"] == "actual",
                "rest on suspect inputs": self._findings_behind(row) > 0,
            }
            for words in (words for words, holds in facts.items() if holds):
                found[words].add(f"{row['baa']} ({row['market']})")
        return [f"Some requirements {words}: {some(sorted(whose))}." for words, whose in sorted(found.items())]

    def of_backtest(self, market: str, baa: str, days: Sequence[date], basis: str) -> list[str]:
        """A back-test keeps the window of its last day alone, so history before that window is not counted."""
        members = self._store.read(AREA_MEMBERS, days[-1]).to_pylist()
        subjects = {baa, *(row["baa"] for row in members if (row["market"], row["area"]) == (market, baa))}
        window = self._store.read(RETENTION_WINDOW, days[-1]).to_pylist()
        dates = sorted({*days, *(row["history_date"] for row in window if row["market"] == market)})
        runs = {MARKETS[market].forecast_run, MARKETS[market].realised_run(basis)}
        count = sum(
            row["action"] == "kept" and row["subject"] in subjects and _run_of(row) in runs
            for row in self._store.read(HISTORY_FINDINGS, *dates).to_pylist()
        )
        where = "in the scored days, or in the history that the last of them learns from"
        return [f"Rests on suspect inputs: {counted(count, 'finding')} {where}."] if count else []

    def of_prices(self, day: date) -> list[str]:
        """A market clears on a forecast as it is, even one that the requirements leave out."""
        count = sum(_run_of(row) != "actual" for row in self._store.read(HISTORY_FINDINGS, day).to_pylist())
        count += sum(row["action"] == "kept" for row in self._store.read(SCHEDULE_FINDINGS, day).to_pylist())
        return [f"The day's forecasts or schedules are suspect: {counted(count, 'finding')}."] if count else []

    def _findings_behind(self, row: Row) -> int:
        """In the day's forecast, or in the history that the model was fitted to."""
        day, market = row["trade_date"], MARKETS[row["market"]]
        own_run, realised = market.forecast_run, market.realised_run(row["basis"])
        history = set() if row["model_source"] == "published" else {own_run, realised}
        return sum(
            _run_of(finding) in ({own_run, row["forecast_run"]} if finding["trade_date"] == day else history)
            for finding in self._suspect(day)[row["market"], row["baa"]]
        )

    def _suspect_for(self, day: date) -> dict[tuple[str, str], list[Row]]:
        """The values that were kept, on the day or in a market's window, by market and BAA or area."""
        store = self._store
        window = {(row["market"], row["history_date"]) for row in store.read(RETENTION_WINDOW, day).to_pylist()}
        areas = {(row["market"], row["baa"]): row["area"] for row in store.read(AREA_MEMBERS, day).to_pylist()}
        findings = store.read(HISTORY_FINDINGS, *sorted({day, *(past for _, past in window)})).to_pylist()
        findings += store.read(OUTLOOK_FINDINGS, day).to_pylist()
        found = defaultdict(list)
        for row, market in product(findings, MARKETS):
            if row["action"] == "kept" and (row["trade_date"] == day or (market, row["trade_date"]) in window):
                found[market, row["subject"]].append(row)
                if area := areas.get((market, row["subject"])):
                    found[market, area].append(row)
        return found


def _run_of(finding: Row) -> str:
    return str(finding["series"]).partition(" ")[0]
