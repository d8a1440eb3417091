"""The day-ahead market's warm-up. It is a module of its own so that no change to real time's code makes it stale."""

from assets.chunks.warm_up import WarmUp
from assets.day_ahead.market import MARKET
from flexramp.stages.seams import DAY_AHEAD_SEAMS

WARM_UP = WarmUp(DAY_AHEAD_SEAMS, MARKET, {DAY_AHEAD_SEAMS.commitments: DAY_AHEAD_SEAMS.warm_ups}, __name__)
