"""The choices that several pages offer, and how each is read from an address."""

from collections.abc import Collection, Sequence
from datetime import UTC, date, datetime, time, timedelta
from typing import Annotated, Literal

from fastapi import HTTPException, Query

from flexramp.vocabulary import terms
from flexramp.vocabulary.trade_calendar import PACIFIC
from portal.page import PageRequest

MarketName = Literal["dam", "fmm", "rtd"]
MarketRun = Literal["rtd", "fmm", "hasp", "ifm", "ruc", "ifm_mpm", "ruc_mpm"]
Clock = Annotated[str | None, Query(max_length=9)]

MARKETS = {"fmm": "Flexible ramp, 15 minutes", "rtd": "Flexible ramp, 5 minutes", "dam": "Imbalance reserve, hourly"}
BINDING_RUNS = {
    "rtd": "RTD, 5 minutes",
    "fmm": "FMM, 15 minutes",
    "hasp": "HASP, hour-ahead",
    "ifm": "IFM, day-ahead",
    "ruc": "RUC, day-ahead",
}
# STUC is advisory, and OASIS has none of its results.
RUNS = BINDING_RUNS | {"ifm_mpm": "IFM, before mitigation", "ruc_mpm": "RUC, before mitigation"}
PRODUCTS = {
    "energy": "Energy",
    "fru": "Flexible ramp up",
    "frd": "Flexible ramp down",
    "iru": "Imbalance reserve up",
    "ird": "Imbalance reserve down",
    "rcu": "Reliability capacity up",
    "rcd": "Reliability capacity down",
    "reg_up": "Regulation up",
    "reg_down": "Regulation down",
    "spin": "Spinning reserve",
    "non_spin": "Non-spinning reserve",
    "ghg": "Greenhouse gas",
}


def minutes(market: str) -> int:
    """The length of an interval of a market or a market run."""
    return {"rtd": 5, "fmm": 15, "hasp": 15}.get(market, 60)


class Choices:
    """One filter's options depend on another's. A real name that no longer fits gives way, with a notice."""

    def __init__(self, page: PageRequest) -> None:
        self.page = page
        self.options: dict[str, dict[str, str]] = {}
        self.chosen: dict[str, str] = {}
        self.notices: list[str] = []

    def pick(
        self,
        name: str,
        asked: str | None,
        offered: dict[str, str],
        known: Collection[str] = (),
        empty: Collection[str] = (),
    ) -> str:
        """Empty text if nothing is on offer. The options in `empty` have no data: they are marked, and come last."""
        offered = {value: label for value, label in offered.items() if value not in empty} | {
            value: f"{label} (no results)" for value, label in offered.items() if value in empty
        }
        if asked and offered and asked not in offered and asked in known:
            instead = next(iter(offered.values()))
            self.notices.append(f"{(PRODUCTS | RUNS | MARKETS).get(asked, asked)} has no data here. Showing {instead}.")
            asked = None
        self.options[name] = offered
        self.chosen[name] = self.page.choose("BAA" if name == "baa" else name, asked, list(offered)) or ""
        return self.chosen[name]

    def label(self, name: str) -> str:
        return self.options[name][self.chosen[name]]

    def model(self, mart: str, market: str | None, baa: str | None) -> tuple[str, str]:
        """A market and one of its BAAs. Either area stands for the market's own, which is offered first.

        `requirement_status` also lists those that could not be sized. They are on offer, so that the page can say why.
        """
        found = sized = self._models(mart)
        if mart == "requirement_status":
            sized = self._models("requirements")
        markets = among(MARKETS, [name for name, _ in found])
        market = market or next((name for name in markets if (name, baa) in sized), None)
        market = self.pick("market", market, markets, MARKETS, set(markets) - {name for name, _ in sized})
        baas = sorted((name for of, name in found if of == market), key=lambda name: (name not in terms.AREAS, name))
        if market and baa in terms.AREAS:
            baa = terms.MARKETS[market].area
        known = {*terms.AREAS, *(name for _, name in found)}
        empty = [name for name in baas if (market, name) not in sized]
        return market, self.pick("baa", baa, {name: name for name in baas}, known, empty)

    def _models(self, mart: str) -> set[tuple[str, str]]:
        return {
            (row["market"], row["baa"])
            for row in self.page.marts.rows(f"select distinct market, baa from marts.{mart}")
        }

    def traded(self, rows: str, run: str | None, product: str | None, runs: dict[str, str] = RUNS) -> tuple[str, str]:
        """A market run and one of its products, among `rows`: what follows FROM."""
        found = self.page.marts.rows(f"select distinct market_run, product from {rows}")
        run = self.pick("run", run, among(runs, [row["market_run"] for row in found]), runs)
        products = among(PRODUCTS, [row["product"] for row in found if row["market_run"] == run])
        return run, self.pick("product", product, products, PRODUCTS)

    def interval(self, asked: str | None, starts: Sequence[datetime], length: int, default: datetime) -> datetime:
        """The interval that holds a clock time, so that an address suits any market and any date."""
        chosen = default
        if asked:
            wanted = instant(self.page.day, asked)
            chosen = min(starts, key=lambda start: abs(start + timedelta(minutes=length / 2, seconds=-1) - wanted))
            if not chosen <= wanted < chosen + timedelta(minutes=length):
                self.notices.append(f"{asked} has no data here. Showing {clock(chosen)}, the nearest that has.")
        self.options["at"] = {name: name for name in map(clock, starts)}
        self.chosen["at"] = clock(chosen)
        return chosen


def among(labels: dict[str, str], present: Collection[str]) -> dict[str, str]:
    return {name: label for name, label in labels.items() if name in present}


def clock(start: datetime) -> str:
    """Pacific time, with PDT or PST in the hour that comes twice."""
    local = start.astimezone(PACIFIC)
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return f"{local:%H:%M %Z}" if repeated else f"{local:%H:%M}"


def instant(day: date, text: str) -> datetime:
    """What `clock` wrote. A repeated time with no zone is the first."""
    reading, _, zone = text.partition(" ")
    try:
        wall = time.fromisoformat(reading)
    except ValueError:
        wall = None
    if wall is None or reading != f"{wall:%H:%M}" or zone not in ("", "PDT", "PST"):
        raise HTTPException(422, "at: give a Pacific time such as 18:05, or 01:30 PST in the repeated autumn hour.")
    found = datetime.combine(day, wall, PACIFIC).replace(fold=int(zone == "PST")).astimezone(UTC)
    if found.astimezone(PACIFIC).time() != wall:
        raise HTTPException(422, f"at: the clocks go forward on {day}, so it has no {reading}.")
    return found
