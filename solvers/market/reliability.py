"""RUC's case, made from the IFM's case and solution."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.market.area import held_benefit
from solvers.market.case import OFF, Case, Mode, Offer, Penalty, Proxy, Unit
from solvers.market.horizon import at, unit_at
from solvers.market.solution import Dispatch

_NOT_PHYSICAL = ("load", "virtual_supply", "virtual_demand")
_PROXY_SPREAD = 50.0  # Proxy bids lie within this above the RCU cap.


@dataclass(frozen=True)
class Outlook:
    """RUC's horizon. Hours after the trade date borrow the bids of its hour `like`, and have no IFM schedule."""

    like: Ints
    day: Ints
    demand_mw: Floats  # The forecast, by bus.
    ver_mw: dict[str, Floats]
    balanced: Bools  # The BAAs that RUC balances. The others keep their IFM schedules.


def reliability_case(
    ifm: Case,
    cleared: Dispatch,
    outlook: Outlook,
    balance: Penalty,
    energy_bid_range: tuple[float, float],
    transmission: Penalty | None = None,
) -> Case:
    """DAME-BRQ-05001 to 05100. The forecast takes the place of bid-in load and virtual bids.

    With no `transmission` penalty, the IFM's stays.
    """
    units = []
    for row, unit in enumerate(ifm.units):
        balanced = bool(outlook.balanced[ifm.unit_baa[row]])
        if not (balanced and unit.kind in _NOT_PHYSICAL):
            units.append(_held(unit, row, cleared, outlook, balanced, balance.pricing, energy_bid_range))
    own_demand = ifm.demand_mw[:, outlook.like]
    includes = np.broadcast_to(ifm.demand_includes_losses, (len(outlook.balanced), ifm.intervals))[:, outlook.like]
    return replace(
        ifm,
        rules=replace(ifm.rules, balance=balance, transmission=transmission or ifm.rules.transmission),
        units=tuple(units),
        demand_mw=np.where(outlook.balanced[ifm.system.bus_baa, np.newaxis], outlook.demand_mw, own_demand),
        demand_includes_losses=includes | outlook.balanced[:, np.newaxis],
        transfers=tuple(
            replace(x, lower_mw=at(x.lower_mw, outlook.like), upper_mw=at(x.upper_mw, outlook.like))
            for x in ifm.transfers
        ),
        regions=(),
        uncertainty={},
        day=outlook.day,
        benefit_mw={
            direction: held_benefit(ifm, cleared, direction)[:, outlook.like] * (outlook.day == 0)
            for direction in ifm.benefit_mw
        },
    )


def _held(
    unit: Unit,
    row: int,
    cleared: Dispatch,
    outlook: Outlook,
    balanced: bool,
    cap: Floats | float,
    bid_range: tuple[float, float],
) -> Unit:
    unit, later = unit_at(unit, outlook.like), outlook.day > 0
    scheduled = ~later | (not balanced)
    schedule, mode = (
        cleared.energy_mw[row, outlook.like] * scheduled,
        np.where(scheduled, cleared.mode[row, outlook.like], OFF),
    )
    offers = {
        product: Offer(
            held := np.maximum(mw[row, outlook.like], 0.0) * ~later, 0.0, unit.offers[product].offline_mw, held
        )
        for product, mw in cleared.awards.items()
        if mw[row].max() > 0
    } | {product: offer for product, offer in unit.offers.items() if product in {"rcu", "rcd"}}

    # A configuration costs only what it adds to the IFM's, so a lower one is free (DAME-BRQ-05060).
    paid = sum(np.where(mode == n, m.min_load_cost, 0.0) for n, m in enumerate(unit.modes))
    modes = [
        replace(m, min_load_cost=np.where(mode == OFF, m.min_load_cost, np.maximum(m.min_load_cost - paid, 0.0)))
        for m in unit.modes
    ]
    if unit.name in outlook.ver_mw:  # DAME-BRQ-04030, 05005: up to the forecast, with or without an energy bid.
        forecast = outlook.ver_mw[unit.name]
        floor = np.minimum(np.broadcast_to(modes[0].breaks[..., 0], later.shape), schedule)
        lower = np.minimum(modes[0].lower_mw, schedule)
        modes = [
            replace(
                modes[0],
                lower_mw=lower,
                upper_mw=np.maximum(forecast, schedule),
                breaks=np.column_stack([floor, forecast]),
                prices=np.zeros(1),
            )
        ]
        offers |= {p: replace(offers[p], mw=np.minimum(offers[p].mw, forecast)) for p in {"rcu", "rcd"} & set(offers)}
    if unit.kind == "export" and balanced and not unit.firm:  # A proxy award may reach into the self-schedule.
        modes = [replace(modes[0], breaks=modes[0].breaks[..., :1] * np.array([1.0, 0.0]), prices=np.zeros(1))]
    if later.any() and balanced:
        modes, offers = _after_the_trade_date(unit, modes, offers, later)
    return replace(
        unit,
        modes=tuple(modes),
        offers=offers,
        must_run=(mode != OFF) | unit.must_run,  # DAME-BRQ-05050: RUC shuts nothing down.
        schedule_mw=schedule,
        storage=unit.storage and replace(unit.storage, targets=None),  # The IFM's schedule has settled its charge.
        proxy=_proxy(unit, schedule, offers.get("rcu"), cap, bid_range) if unit.kind == "export" and balanced else None,
        energy_limits=(-np.inf, unit.energy_limits[1]) if later.any() else unit.energy_limits,
    )


def _after_the_trade_date(
    unit: Unit, modes: list[Mode], offers: dict[str, Offer], later: Bools
) -> tuple[list[Mode], dict[str, Offer]]:
    """With no schedule to start from, all of a supplier's output counts as RCU, and demand is left out."""
    most = np.max(np.broadcast_arrays(*(mode.upper_mw for mode in modes), later)[:-1], axis=0).clip(min=0.0)
    rcu = offers.get("rcu", Offer(0.0))
    offers = offers | {"rcu": replace(rcu, mw=np.where(later, most * (unit.storage is None), rcu.mw))}
    opened = []
    for mode in modes:
        ends = np.broadcast_to(mode.breaks[..., [0, -1]], (later.size, 2))
        from_zero = np.column_stack([np.minimum(ends[:, 0], 0.0), np.maximum(ends[:, 1], 0.0)])
        upper = np.where(later & (not unit.committable), np.maximum(mode.upper_mw, 0.0), mode.upper_mw)
        opened.append(
            replace(mode, upper_mw=upper, breaks=np.where(later[:, np.newaxis], from_zero, ends), prices=np.zeros(1))
        )
    return opened, offers


def _proxy(
    unit: Unit, schedule: Floats, rcu: Offer | None, cap: Floats | float, bid_range: tuple[float, float]
) -> Proxy:
    """DAME-BRQ-05002: economic exports give way in the order of their highest bids, then LPT ones, and PT ones never."""
    mode = unit.modes[0]
    firm = np.minimum(-mode.breaks[..., -1], -schedule) * unit.firm
    highest = np.where(np.diff(mode.breaks) > 0, mode.prices, bid_range[0]).max(axis=-1, initial=bid_range[0])
    rank = np.where((mode.breaks[..., -1] < 0) & (not unit.firm), 1.0, 0.9 * np.interp(highest, bid_range, [0.01, 1.0]))
    return Proxy(np.maximum(-schedule - firm - (rcu.mw if rcu else 0.0), 0.0), Penalty(cap + _PROXY_SPREAD * rank, cap))
