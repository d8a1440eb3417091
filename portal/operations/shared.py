"""What the operations pages have in common: the BAA filter, sending a form, and saying what came of it."""

from collections.abc import Callable
from typing import Any

from fastapi import HTTPException, Response
from fastapi.responses import RedirectResponse

from flexramp.operations import staleness
from flexramp.operations.elements import Frames
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError, InputError
from portal.operations.log import visible_entries
from portal.page import PageRequest


def baa_filter(page: PageRequest, frames: Frames) -> tuple[list[str], str | None]:
    """The BAAs on offer, and the chosen one: None for all, which a BAA's own account never gets."""
    offered = [page.viewer.baa] if page.viewer.baa else sorted(set(frames["buses"]["baa"]))
    asked = page.request.query_params.get("baa") or page.viewer.baa
    if asked and asked not in offered:
        raise HTTPException(404, "There is no such BAA among those that you can see.")
    return offered, asked


def submit(page: PageRequest, save: Callable[[], int | None], refused: Callable[[str], Response]) -> Response:
    """Make a change and go back to the page, or show the form again with the reason why not."""
    try:
        number = save()
    except InputError:
        raise
    except FlexrampError as error:
        return refused(str(error))
    return RedirectResponse(page.here(change=number or 0, element=None, start=None, end=None), 303)


def outcome(page: PageRequest) -> dict[str, Any] | None:
    """The change that the address names, with the days that are stale now. Change 0 is one that changed nothing."""
    asked = page.request.query_params.get("change", "")
    if not (asked.isascii() and asked.isdecimal() and len(asked) < 10):
        return None
    if not (entries := visible_entries(page, int(asked))):
        return None if int(asked) else {"entries": []}
    days = {
        entry["interval_start"].astimezone(trade_calendar.PACIFIC).date()
        for entry in entries
        if entry["interval_start"]
    }
    stale = staleness.stale_days(page.home, entries[0]["input"], days)
    return {
        "entries": entries,
        "stale": trade_calendar.describe(sorted(day for dates in stale.values() for day in dates)) if stale else None,
        "commands": [line for job, dates in stale.items() for line in staleness.commands(job, dates)],
    }
