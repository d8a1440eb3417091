"""What a reader of a headline figure should be told of what it rests on."""

from collections import defaultdict
from datetime import date
from functools import cache
from itertools import product
from typing import Any

from flexramp.storage.base import Readable
from flexramp.tables.findings import HISTORY_FINDINGS, OUTLOOK_FINDINGS, SCHEDULE_FINDINGS
from flexramp.tables.samples import AREA_MEMBERS, RETENTION_WINDOW
from flexramp.vocabulary.terms import MARKETS
from flexramp.vocabulary.words import counted

Row = dict[str, Any]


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
