"""What the operations pages have in common: the BAA filter, sending a form, and saying what came of it."""

from collections.abc import Callable
from typing import Any

from fastapi import HTTPException, Response
from fastapi.responses import RedirectResponse

from flexramp.operations import elections, periods, staleness
from flexramp.operations.elements import Frames
from flexramp.storage.store import Store
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError, InputError
from portal.freshness import advice
from portal.marts import Row
from portal.operations.log import visible_entries
from portal.page import PageRequest

# For `page.here`: an address without what a form, or the outcome of one, has put into it.
NO_FORM = dict.fromkeys(("element", "start", "end", "mw", "change", "unsent"))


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
    return RedirectResponse(page.here(**NO_FORM | {"change": number or 0}), 303)


def outcome(page: PageRequest) -> dict[str, Any] | None:
    """The change that the address names, with the stages that are stale now. Change 0 is one that changed nothing."""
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
    left = staleness.aftermath(page.warehouse.watch, entries[0]["input"], days)
    return {
        "entries": entries,
        "stated": _stated(page, entries),
        "stale": advice(page.warehouse.watch, left.behind) if left.behind else None,
        "unchecked": left.unchecked,
    }


def _stated(page: PageRequest, entries: list[Row]) -> list[str]:
    """What an override or an election comes to."""
    if entries[0]["input"] == "overrides":
        return periods.stated(periods.Quarter.of_entry(entry) for entry in entries if entry["input"] == "overrides")
    sides = {(x["element"], x["lse"], x["setting"]) for x in entries if x["input"] == "true_up_elections"}
    return elections.stated(Store(page.home), sides, trade_calendar.today(), page.home.settings()) if sides else []
