"""Running HiGHS so that Ctrl-C stops it. Python acts on a signal only in the main thread, and not during a solve there."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import Any

_POLL_SECONDS = 0.2  # A signal that another thread receives does not end a wait.


@cache
def _threads(process: int) -> ThreadPoolExecutor:
    """They are kept, since HiGHS sets itself up anew in each. A forked process has none of its parent's."""
    return ThreadPoolExecutor(thread_name_prefix="highs")


def run(highs: Any, meanwhile: Callable[[], None] = lambda: None) -> None:
    """`highs.run()`. If an exception reaches the caller meanwhile, the solve has stopped by the time that it is raised."""
    solving = _threads(os.getpid()).submit(highs.run)
    try:
        while not wait([solving], _POLL_SECONDS).done:
            meanwhile()
    except BaseException:
        # HiGHS looks at its clock as it goes. Its callback for interrupts would call Python at every iteration.
        while not solving.done():
            highs.setOptionValue("time_limit", 0.0)
            wait([solving], _POLL_SECONDS)
        highs.setOptionValue("time_limit", float("inf"))
        raise
    solving.result()
