"""What a summary warns of: doubtful inputs, notices, prices beyond their caps, relaxed limits and lost opportunity."""

import textwrap
from datetime import date
from typing import TextIO

from flexramp.plausibility import notes
from flexramp.settings import Settings
from flexramp.storage import catalog
from flexramp.storage.home import Home
from flexramp.storage.store import Store
from flexramp.tables.bids import SERVICES
from orchestration.cli.output import print_notes, print_rows

_MOST_SHOWN = 12
_RUNS = "trade_date between $first and $last and list_contains($runs, market_run)"
_PACIFIC = "strftime(timezone('America/Los_Angeles', {}), '%Y-%m-%d %H:%M')"

_NOTICES = f"select detail from marts.market_notices where {_RUNS} group by detail order by min(notice), detail"
_BEYOND_CAPS = f"""
    with caps as (select unnest($caps, recursive := true)),
    beyond as (
        select *, if(price > highest, highest, lowest) as cap from marts.prices join caps using (product)
        where {_RUNS} and price not between lowest - 0.005 and highest + 0.005
    )
    select market_run, product, cap, count(distinct interval_start) as intervals,
        round(arg_max(price, abs(price - cap)), 2) as furthest_price,
        first(node order by abs(price - cap) desc, interval_start, node) as node,
        {_PACIFIC.format("first(interval_start order by abs(price - cap) desc, interval_start)")} as "at"
    from beyond group by market_run, product, cap order by abs(furthest_price - cap) desc, market_run, product
"""
# Going without a product, and cutting a self-schedule, are the market's own remedies. The rest are physical.
_RELAXED = f"""
    select market_run, constraint_name, element, count(*) as intervals, round(max(relaxed_mw), 2) as most_mw,
        {_PACIFIC.format("first(interval_start order by relaxed_mw desc, interval_start)")} as "at"
    from marts.relaxations
    where {_RUNS} and relaxed_mw >= 0.005
        and not regexp_matches(constraint_name, '^(self_schedule|[if]r[ud]_short)$|_(requirement|held)_short$')
    group by market_run, constraint_name, element order by most_mw desc, market_run, constraint_name, element
"""
_LOST = f"""
    select market_run, resource, cause, count(*) as runs, round(max(amount_usd), 2) as most_usd
    from marts.lost_opportunity where {_RUNS} group by all order by most_usd desc, market_run, resource, cause
"""


def price_caps(settings: Settings) -> dict[str, tuple[float, float]]:
    """The range of each product's bids and penalty prices. Congestion and opportunity costs can carry a price past it."""
    bids, penalties = settings.bids, settings.penalties
    reserve = max(bids.imbalance_reserve_cap, penalties.imbalance_reserve_pricing)
    highest = {
        "iru": max(reserve, settings.reserve.price_cap_up),
        "ird": max(reserve, settings.reserve.price_cap_down),
        "fru": settings.ramp.price_cap_up,
        "frd": settings.ramp.price_cap_down,
        **dict.fromkeys(("rcu", "rcd"), bids.reliability_capacity_cap),
        **dict.fromkeys(SERVICES, max(bids.ancillary_service_cap, penalties.ancillary_service_pricing)),
    }
    return {"energy": (bids.energy_floor, bids.energy_cap)} | {product: (-cap, cap) for product, cap in highest.items()}


def show(home: Home, runs: tuple[str, ...], first: date, last: date) -> None:
    chosen = {"runs": list(runs), "first": first, "last": last}
    caps = [{"product": p, "lowest": low, "highest": high} for p, (low, high) in price_caps(home.settings()).items()]
    with catalog.connect(home) as connection:
        if notices := [detail for (detail,) in connection.execute(_NOTICES, chosen).fetchall()]:
            print()
            for detail in notices[:_MOST_SHOWN]:
                print(textwrap.fill(f"Notice: {detail}.", 110, subsequent_indent="  ", break_on_hyphens=False))
            _say_more(len(notices), "market_notices")
        for title, query, more, mart in (
            ("Prices beyond their caps, in $/MWh", _BEYOND_CAPS, {"caps": caps}, "prices"),
            ("Physical limits that were relaxed", _RELAXED, {}, "relaxations"),
            ("Lost opportunity, where no prices support the schedule", _LOST, {}, "lost_opportunity"),
        ):
            result = connection.execute(query, chosen | more)
            if rows := result.fetchall():
                print(f"\n{title}")
                print_rows([column[0] for column in result.description], rows[:_MOST_SHOWN])
                _say_more(len(rows), mart)


def show_findings(home: Home, stage: str, first: date, last: date, file: TextIO | None = None) -> None:
    if found := notes.after_run(Store(home), stage, first, last):
        print("\nFindings in the inputs", file=file)
        print_notes(found, file)


def _say_more(count: int, mart: str) -> None:
    if count > _MOST_SHOWN:
        print(f"{count - _MOST_SHOWN} more are in marts.{mart}.")
