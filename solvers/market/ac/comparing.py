"""Whether new corrections change anything that matters to a dispatch which was made with the old ones."""

from collections import defaultdict

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.market.corrections import Correction, Corrections, active_limit
from solvers.market.scenarios import ScenarioFlows

NEGLIGIBLE_MW = 1e-5
_AT_LIMIT_MW = 1e-3


def limits_agree(flows: ScenarioFlows, old: Corrections, new: Corrections, enforced: Bools, tolerance: float) -> Bools:
    """By interval: whether the dispatch made with `old` still stands with `new`, to within `tolerance` of each rating.

    A flow that was below its limit must not now exceed it. One that was at or over it must be as far over as it was.
    """
    full = defaultdict(set)
    for corrections in (old, new):
        for loaded in flows.overloads(corrections, enforced, -_AT_LIMIT_MW):
            full[loaded.contingency].add(loaded.element)
    agree = np.ones(flows.injections_mw.shape[1], bool)
    for contingency, members in full.items():
        elements = np.array(sorted(members))
        was, now = (_excess(flows, corrections, contingency, elements) for corrections in (old, new))
        misfit = np.where(was > -_AT_LIMIT_MW, np.abs(now - was), now)
        agree &= (misfit <= tolerance * flows.limits.ratings[contingency >= 0][elements] + NEGLIGIBLE_MW).all(axis=0)
    return agree


def tighter(flows: ScenarioFlows, old: Corrections, new: Corrections) -> Corrections:
    """For each limit and interval, whichever correction leaves less room. That stops the rounds oscillating between two."""
    kept = {}
    for contingency in (-1, *sorted(new.after.keys() | old.after.keys())):
        before, now = (flows.limits.correction(corrections, contingency) for corrections in (old, new))
        stays = _excess(flows, old, contingency) > _excess(flows, new, contingency)
        kept[contingency] = Correction(
            np.where(stays, before.offset_mw, now.offset_mw), np.where(stays, before.reactive_mvar, now.reactive_mvar)
        )
    return Corrections(kept.pop(-1), new.branch_offset_mw, kept)


def _excess(
    flows: ScenarioFlows, corrections: Corrections, contingency: int, elements: Ints | slice = slice(None)
) -> Floats:
    """MW past the limit, and any Mvar that are past it by themselves."""
    own, rating = flows.limits.correction(corrections, contingency, elements), flows.limits.ratings[contingency >= 0]
    active = np.abs(flows.monitored(contingency, elements) + own.offset_mw)
    reactive = np.maximum(np.abs(own.reactive_mvar) - rating[elements], 0.0)
    return np.asarray(active - active_limit(rating[elements], own.reactive_mvar) + reactive)
