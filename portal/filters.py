"""The filters that follow a viewer from page to page and from date to date.

A link that carries them is marked `carried=1`. Where one does not fit, because the other page or date has no such
choice, the request is sent on without it and the page says so. Without the mark, such an address is an error.
"""

import re
from collections.abc import Iterable, Mapping

CARRIED, DROPPED = "carried", "dropped"
# Each parameter, and what a page calls it when it refuses one: "There is no such BAA".
FILTERS = {
    "market": "market",
    "baa": "BAA",
    "run": "market run",
    "product": "product",
    "node": "node",
    "at": "time",
    "hour": "hour",
    "resource": "resource",
    "sc": "coordinator",
    "period": "period",
}
OF_ONE_DATE = ("version", "part", "change")  # These mean something else, or nothing, on another date.


def chosen(parameters: Mapping[str, str]) -> dict[str, str]:
    return {name: parameters[name] for name in FILTERS if parameters.get(name)}


def carrying(parameters: Mapping[str, str]) -> dict[str, str]:
    """The filters among a request's parameters, with the mark if there are any."""
    return found | {CARRIED: "1"} if (found := chosen(parameters)) else {}


def without_refused(parameters: Mapping[str, str], messages: Iterable[str]) -> dict[str, str] | None:
    """The parameters to try next, if the messages refuse a filter that was only carried along."""
    text = "\n".join(messages)
    refused = [
        name for name in chosen(parameters) if re.search(rf"(?m)^{name}:|no such ({name}|{FILTERS[name]})\b", text)
    ]
    if CARRIED not in parameters or not refused:
        return None
    kept = {name: value for name, value in parameters.items() if name not in refused}
    return kept | {DROPPED: " ".join([*parameters.get(DROPPED, "").split(), *refused])}


def dropped(parameters: Mapping[str, str]) -> list[str]:
    """In words."""
    return [FILTERS[name] for name in parameters.get(DROPPED, "").split() if name in FILTERS]
