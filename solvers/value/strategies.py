"""What each strategy knows when it decides. All keep the constraints that `perfect` does, so none can earn more."""

from collections.abc import Sequence

import numpy as np

from solvers.arrays import Bools
from solvers.value.positions import Position, Positions, Prices
from solvers.value.search import Search

_DAY_AHEAD = "ifm"
_GAP_OF_A_GUESS = 0.01


def perfect(search: Search, positions: Positions, prices: Sequence[Prices]) -> None:
    """Every position is chosen knowing all of the day's prices, those of the later runs included."""
    last = positions.each[-1]
    cost = search.usd(last, last.cost)
    for position, own in zip(positions.each, prices, strict=True):
        cost -= search.usd(position, position.revenue(own))
    if positions.are_linked:
        search.decide(cost, {position: _all_day(position) for position in positions.each})
        return
    for position in positions.each:  # Several small searches are far quicker than one of their product.
        own_cost = np.zeros_like(cost)
        own_cost[position.columns] = cost[position.columns]
        search.decide(own_cost, {position: _all_day(position)})
        search.hold(position, _all_day(position))


def planned(search: Search, positions: Positions, expected: Sequence[Prices]) -> None:
    """Each run in turn takes the schedule that would be best at the prices expected of it."""
    for position, own in zip(positions.each, expected, strict=True):
        search.decide(search.usd(position, position.cost - position.revenue(own)), {position: _all_day(position)})
        search.hold(position, _all_day(position))


def as_bid(search: Search, positions: Positions, prices: Sequence[Prices]) -> None:
    """The bids clear. The IFM clears a whole day at once; real time clears each interval, and knows no later price."""
    real_time = []
    for position, own in zip(positions.each, prices, strict=True):
        if position.market.name == _DAY_AHEAD:
            clear_day_ahead(search, position, own)
        else:
            real_time.append((position, own, position.bid_cost - position.revenue(own)))
    case = positions.each[-1].f.case
    for minute in range(0, case.intervals * case.rules.minutes, case.rules.minutes):
        for position, own, cost in real_time:
            interval, into_it = divmod(minute, position.f.case.rules.minutes)
            if into_it:
                continue
            if minute % 60 == 0 and position.f.case.units[0].committable and not position.market.keeps_commitment:
                _commit_for_the_hour(search, position, own, interval)
            now = np.arange(position.f.case.intervals) == interval
            search.decide(search.usd(position, cost[:, now]), {position: now}, commits=False)
            search.hold(position, now)


def clear_day_ahead(search: Search, position: Position, prices: Prices) -> None:
    search.decide(search.usd(position, position.bid_cost - position.revenue(prices)), {position: _all_day(position)})
    search.hold(position, _all_day(position))


def _commit_for_the_hour(search: Search, position: Position, prices: Prices, first: int) -> None:
    """A start pays back only over time, so the prices of the moment are taken to last."""
    since = np.arange(position.f.case.intervals) - first
    lasting = {product: np.full(since.size, series[first]) for product, series in prices.items()}
    search.decide(search.usd(position, position.bid_cost - position.revenue(lasting)), {}, gap=_GAP_OF_A_GUESS)
    search.hold(position, (since >= 0) & (since < 60 // position.f.case.rules.minutes), only_commitment=True)


def _all_day(position: Position) -> Bools:
    return np.ones(position.f.case.intervals, bool)
