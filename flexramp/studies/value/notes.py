"""What a valuation's figure leaves out and assumes, in words."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from typing import Any

from flexramp.studies.value.question import Request
from flexramp.tables.resources import daily_charge_mwh
from flexramp.vocabulary.words import spans

Row = dict[str, Any]


def _days_by(rows: Iterable[Row], labels: Callable[[Row], Iterable[str]]) -> dict[str, list[date]]:
    found: dict[str, list[date]] = {}
    for row in rows:
        for label in labels(row):
            found.setdefault(label, []).append(row["trade_date"])
    return found


def of_days_left_out(reasons: Mapping[date, str]) -> list[str]:
    days = _days_by(({"trade_date": day} for day in reasons), lambda row: [reasons[row["trade_date"]]])
    return [f"Left out {spans(own)}: {reason}." for reason, own in days.items()]


def of_gaps(valued: list[Row], resource: Row) -> Iterator[str]:
    """What may make the days that were valued too high or too low."""
    priced = _days_by(valued, lambda row: row["priced"].split())
    lacking = _days_by(
        valued,
        lambda row: [*(n for n in priced if n not in row["priced"].split()), *(row["partly_priced"] or "").split()],
    )
    together: dict[str, list[str]] = {}
    for name, days in lacking.items():
        together.setdefault(spans(days), []).append(name.replace(":", " "))
    for period, names in together.items():
        yield f"Prices of {', '.join(names)} are missing in some or all intervals of {period}; none is sold in those."
    for name, days in _days_by(valued, lambda row: (row["relaxed"] or "").split()).items():
        yield f"Its limit {name} could not be kept on {spans(days)}."
    if cut_short := [row for row in valued if row["shortfall_usd"]]:
        yield (
            f"The search reached value.time_limit_seconds on {spans(row['trade_date'] for row in cut_short)}, and "
            f"may have missed up to ${sum(row['shortfall_usd'] for row in cut_short):,.2f}."
        )
    if resource["resource_type"] == "thermal" and resource["variable_cost"] is None:
        yield f"{resource['resource']} has no variable_cost in resources, so its fuel is counted as free."


def assumptions(request: Request, resource: Row, valued: list[Row]) -> list[str]:
    capacity = list(dict.fromkeys(n.partition(":")[2] for row in valued for n in row["priced"].split()))
    capacity.remove("energy")
    lines = [
        _of_strategy(request),
        "It is assumed to be too small to move a price. Fees, bid cost recovery and resource adequacy are not counted.",
        _of_battery(resource, valued[0]) if resource["resource_type"] == "storage" else _of_generator(resource),
    ]
    if len(request.market_runs) > 1:
        lines.append(
            "Its position in each run is a feasible schedule, and the next run settles only the change from it. "
            f"Its physical output is its position in {request.market_runs[-1]}."
        )
    if not capacity:
        asked = request.question.products == ("energy",)
        return [*lines, f"It sells only energy{'' if asked else ': there are no prices of capacity in these runs'}."]
    certified = "" if request.question.strategy == "bids" else " It is taken to be certified for its whole range."
    return [
        *lines,
        f"It may sell {', '.join(capacity)}. Capacity is held through real time and is never called, so it uses no "
        f"energy and earns no mileage.{certified}",
    ]


def _of_strategy(request: Request) -> str:
    runs = request.market_runs
    if request.question.strategy == "perfect":
        spreads = ", those of later runs included, and trades on the spreads between them" if len(runs) > 1 else ""
        return f"It knows all of each day's prices in advance{spreads}. This is a ceiling, which no trader reaches."
    if request.question.strategy == "previous-day":
        return "In each run it self-schedules what would have been best at that run's prices of the day before."
    clears = {"ifm": "The IFM clears the whole day at once."} if "ifm" in runs else {}
    if runs != ("ifm",):
        clears["real time"] = "Real time clears one interval at a time, and knows no later price."
    return " ".join(["Its own bids clear against the prices.", *clears.values()])


def _of_battery(resource: Row, day: Row) -> str:
    initial = daily_charge_mwh(resource)
    cycles, wear = day["max_daily_cycles"], day["discharge_cost"] + (resource["variable_cost"] or 0.0)
    limit = f"It cycles at most {cycles:g} times a day" if cycles else "Its cycles are not limited"
    cost = f"each MWh discharged costs ${wear:,.2f}" if wear else "wear costs nothing"
    return (
        f"Each day starts and ends at {initial:,g} MWh. It stores {100 * resource['efficiency']:g}% of what it draws, "
        f"and never charges and discharges at once. {limit}, and {cost}."
    )


def _of_generator(resource: Row) -> str:
    words = (
        f"Energy costs ${resource['variable_cost'] or 0:,.2f}/MWh, beside any registered costs of minimum load and starts. "
        "Each day stands alone: one that begins online pays for a start unless it also ends online."
    )
    if resource["resource_type"] in {"hydro", "pumped_hydro"}:
        words += " Only energy_limits limits its water."
    return words
