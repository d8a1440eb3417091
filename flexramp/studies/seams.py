"""How far a backfill in chunks is from the ordered run: at each seam, and in cost once the seams are mended."""

import logging
from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple

import pyarrow.compute as pc

from flexramp import stages
from flexramp.stages import plan
from flexramp.stages.seams import MARKETS, OrderedMarket, forget_warm_ups
from flexramp.storage.base import Readable
from flexramp.storage.home import Home
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables.seams import SEAMS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.words import spans

log = logging.getLogger("flexramp")


class Distance(NamedTuple):
    """A warm-up's final state from that of the stored day before. Empty where `seams` has no rows for it."""

    trade_date: date
    market_run: str
    commitments_differ: int | None = None
    output_differs_mw: float | None = None  # Over all resources, with no sign.
    charge_differs_mwh: float | None = None
    min_times_broken: int | None = None
    ramps_broken: int | None = None
    uncounted_start_up_cost_usd: float | None = None


class CostDifference(NamedTuple):
    """The bid cost of supply over a range."""

    market_run: str
    in_chunks_usd: float
    in_order_usd: float
    difference_usd: float
    difference_percent: float | None


def markets_of(stage: str) -> list[OrderedMarket]:
    return [market for market in MARKETS if market.stage in stages.up_to(stage)]


def distances(store: Readable, stage: str, first: date, last: date) -> list[Distance]:
    days = trade_calendar.days(first, last)
    return [_distance(store, market, day) for market in markets_of(stage) for day in market.seams(store, days)]


def _distance(store: Readable, market: OrderedMarket, day: date) -> Distance:
    rows = store.frame(SEAMS, day)
    rows = rows[rows["market_run"] == market.market_run]
    if rows.empty:
        return Distance(day, market.market_run)
    return Distance(
        day,
        market.market_run,
        int(rows["commitment_differs"].sum()),
        round(float((rows["warm_up_mw"] - rows["stored_mw"]).abs().sum()), 1),
        round(float((rows["warm_up_charge_mwh"] - rows["stored_charge_mwh"]).abs().sum()), 1),
        int((rows[["min_up_short_minutes", "min_down_short_minutes", "start_short_minutes"]] > 0).to_numpy().sum()),
        int((rows["ramp_excess_mw"] > 0).sum()),
        round(float(rows["uncounted_start_up_cost_usd"].sum()), 2),
    )


def warn_of_seams(store: Readable, stage: str, first: date, last: date) -> None:
    """A script prints no summary, and days that do not join up must not pass for an ordered run."""
    for market in markets_of(stage):
        if days := market.seams(store, trade_calendar.days(first, last)):
            words = "%s for %s starts from a warm-up, and not from the stored day before; see the mart `seams`"
            log.warning(words, market.stage, spans(days))


def supply_cost_usd(store: Readable, market: OrderedMarket, first: date, last: date) -> float:
    """As `flexramp run` prints it: the bid cost of starts, minimum load, energy and capacity, without demand's value."""
    total = 0.0
    for key in store.on_dates(market.commitments, trade_calendar.days(first, last)):
        rows = store.read(market.commitments, key)
        rows = rows.filter(pc.equal(rows["market_run"], market.market_run))
        total += sum(rows[f"{kind}_cost_usd"].to_numpy().sum() for kind in ("start_up", "capacity"))
        total += sum(rows[f"{kind}_cost_usd"].to_numpy().clip(0).sum() for kind in ("min_load", "energy"))
    return float(total)


def mend(home: Home, job: str, first: date, last: date, run: Callable[[], object]) -> list[CostDifference]:
    """Have `run`, a plain run of the job, clear the range's seams from the stored days before them.

    Returns each market's cost before and after. A market with stale or missing days is left out, since the seams
    would not be all that the difference came from.
    """
    markets, store, days = markets_of(plan.stage_named(job)), Store(home), trade_calendar.days(first, last)
    plan.check_range(first, last)
    for market in markets:
        if market.is_seam(store, first) and not market.has_ended(store, first - timedelta(1)):
            raise FlexrampError(
                f"the seam of {first} cannot be mended, since {market.stage} has not been run for the day before; "
                "begin the range earlier"
            )
    before = {}
    if any(market.seams(store, days) for market in markets):
        before = _costs_in_chunks(store, markets, first, last)
    else:
        log.info("There is no seam to mend in %s", spans(days))
    forget_warm_ups(store, [(market, day) for market in markets for day in market.warmed_up(store, days)])
    run()
    after = {market: supply_cost_usd(store, market, first, last) for market in before}
    return [_difference(market, before[market], after[market]) for market in before]


def _costs_in_chunks(store: Store, markets: list[OrderedMarket], first: date, last: date) -> dict[OrderedMarket, float]:
    lineage, days, costs = Lineage(store, store.home.settings()), trade_calendar.days(first, last), {}
    for market in (market for market in markets if store.on_dates(market.commitments, days)):
        missing = [day for day in days if not market.has_ended(store, day)]
        if unfinished := {*missing, *lineage.stale_dates(market.commitments, days)}:
            log.warning("%s is stale or missing for %s, so its cost is not compared", market.stage, spans(unfinished))
        else:
            costs[market] = supply_cost_usd(store, market, first, last)
            log.info("%s costs $%s before its seams are mended", market.stage, f"{costs[market]:,.2f}")
    return costs


def _difference(market: OrderedMarket, in_chunks: float, in_order: float) -> CostDifference:
    more = in_chunks - in_order
    percent = round(100 * more / in_order, 4) if in_order else None
    return CostDifference(market.market_run, round(in_chunks, 2), round(in_order, 2), round(more, 2), percent)
