"""What each step does differently in a chunk."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from assets.chunks import day_ahead, real_time
from assets.chunks.warm_up import days_before
from assets.pipeline import STEPS
from assets.settlement.charges import SETTLEMENT
from assets.steps import Outcome, Step, Workspace, refresh
from flexramp.storage.base import Partition
from flexramp.vocabulary.trade_calendar import trade_date_of

_WARM_UPS = {each.step.name: each for each in (day_ahead.WARM_UP, real_time.WARM_UP)}
_BEFORE_THE_MARKETS = {
    step.name for step in takewhile(lambda step: not step.sequential, (*STEPS["requirements"], *STEPS["day_ahead"]))
}


def refresh_in_chunk(
    step: Step, number: int, warm_up_days: int, workspace: Workspace, keys: Sequence[Partition]
) -> Outcome:
    """`keys` are the partitions that the chunk owns."""
    if warm_up_days and step.name in _WARM_UPS:
        return _WARM_UPS[step.name].refresh_chunk(workspace, keys, warm_up_days)
    if step.name in _BEFORE_THE_MARKETS:
        # The warm-up needs these too. The chunk that owns those dates builds the same rows, but may not have begun.
        keys = [*days_before(trade_date_of(keys[0]), warm_up_days), *keys]
    # Building any other step's partition twice at once does no harm. These read their own earlier results.
    if not (step.sequential or step.name == SETTLEMENT.name):
        workspace = replace(workspace, lock_set=f"-chunk-{number}")
    return refresh(step, workspace, keys)
