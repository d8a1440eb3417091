"""What `flexramp status` reports."""

from typing import Literal, NamedTuple


class Finding(NamedTuple):
    state: Literal["damaged", "failed", "stale", "missing", "seam", "alert"]
    subject: str
    dates: str
    cause: str
    remedy: str
