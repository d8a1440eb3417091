"""Picking intervals out of a unit's series, or a whole case's."""

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from solvers.arrays import Ints
from solvers.market.case import Case, ChargeTargets, Mode, Offer, Uncertainty, Unit

Item = TypeVar("Item", Unit, Mode)


def at(series: Any, intervals: Ints, dimensions: int = 1) -> Any:
    """The series at some of its intervals, if it has a value for each."""
    return series.take(intervals, 0) if isinstance(series, np.ndarray) and series.ndim == dimensions else series


def changed(item: Item, **changes: Any) -> Item:
    """`dataclasses.replace` for a unit or a mode, ten times as fast. Every real-time run makes each unit anew."""
    copy = object.__new__(type(item))
    vars(copy).update(vars(item), **changes)
    return copy


def mode_at(mode: Mode, intervals: Ints) -> Mode:
    return changed(
        mode,
        lower_mw=at(mode.lower_mw, intervals),
        upper_mw=at(mode.upper_mw, intervals),
        breaks=at(mode.breaks, intervals, 2),
        prices=at(mode.prices, intervals, 2),
        min_load_cost=at(mode.min_load_cost, intervals),
        available=at(mode.available, intervals),
        required=at(mode.required, intervals),
    )


def unit_at(unit: Unit, intervals: Ints) -> Unit:
    storage = unit.storage and replace(
        unit.storage,
        attenuation={product: at(factor, intervals) for product, factor in unit.storage.attenuation.items()},
        targets=unit.storage.targets and _targets_at(unit.storage.targets, intervals),
    )
    return changed(
        unit,
        modes=tuple(mode_at(mode, intervals) for mode in unit.modes),
        offers={p: _offer_at(offer, intervals) for p, offer in unit.offers.items()},
        storage=storage,
        must_run=at(unit.must_run, intervals),
        blocks=at(unit.blocks, intervals),
        greenhouse_gas=unit.greenhouse_gas and _offer_at(unit.greenhouse_gas, intervals),
    )


def _targets_at(targets: ChargeTargets, intervals: Ints) -> ChargeTargets:
    asked = {name: (at(least, intervals), at(most, intervals)) for name, (least, most) in targets.asked.items()}
    sought = at(targets.sought[0], intervals), at(targets.sought[1], intervals)
    sustain_hours = {product: at(hours, intervals) for product, hours in targets.sustain_hours.items()}
    return ChargeTargets(asked, sought, targets.penalty, sustain_hours)


def _offer_at(offer: Offer, intervals: Ints) -> Offer:
    return Offer(at(offer.mw, intervals), at(offer.price, intervals), offer.offline_mw, at(offer.held_mw, intervals))


def opening(case: Case, count: int) -> Case:
    """The case's first `count` intervals."""
    first = np.arange(count)

    def cut(by_interval: Any) -> Any:
        return by_interval[:, :count] if np.ndim(by_interval) > 1 else by_interval

    def applied(item: Any, change: Any, *names: str) -> Any:
        return replace(item, **{name: change(getattr(item, name)) for name in names})

    def series(values: Any) -> Any:
        return at(values, first)

    def open_ended(unit: Unit) -> Unit:
        return changed(unit, modes=tuple(changed(mode, final_mw=(-np.inf, np.inf)) for mode in unit.modes))

    def opened(need: Uncertainty) -> Uncertainty:
        if area := need.area:
            area = applied(applied(area, series, "excess_mw"), cut, "zone_shares", "surplus_mw", "surplus_prices")
        return replace(applied(need, cut, "distributed_mw", "surplus_mw", "surplus_prices", "pooled"), area=area)

    return replace(
        applied(case, cut, "demand_mw", "demand_includes_losses", "flow_limit_changes"),
        units=tuple(open_ended(unit_at(unit, first)) for unit in case.units),
        transfers=tuple(applied(path, series, "lower_mw", "upper_mw", "base_mw") for path in case.transfers),
        regions=tuple(
            replace(x, requirements={k: series(mw) for k, mw in x.requirements.items()}) for x in case.regions
        ),
        uncertainty={direction: opened(need) for direction, need in case.uncertainty.items()},
        benefit_mw={direction: cut(mw) for direction, mw in case.benefit_mw.items()},
        net_transfer_limits=case.net_transfer_limits and tuple(map(cut, case.net_transfer_limits)),
        day=series(case.day),
        intertie_limits={name: cut(mw) for name, mw in case.intertie_limits.items()},
    )
