"""The real-time market's warm-up. It follows the stored day-ahead results, which every chunk has finished by then."""

from assets.chunks.warm_up import WarmUp
from assets.real_time.market import REAL_TIME_MARKET
from flexramp.stages.seams import REAL_TIME_SEAMS
from flexramp.tables.real_time import REAL_TIME_STATES
from flexramp.tables.seams import WARM_UP_STATES

WARM_UP = WarmUp(REAL_TIME_SEAMS, REAL_TIME_MARKET, {REAL_TIME_STATES: WARM_UP_STATES}, __name__)
