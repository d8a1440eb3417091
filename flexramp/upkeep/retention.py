"""Which trade dates a home still needs."""

from datetime import date, timedelta

from flexramp.plausibility.series import LOOK_BACK_DAYS
from flexramp.settings import Settings
from flexramp.storage import pruned
from flexramp.storage.store import Store
from flexramp.tables.market_results import REAL_TIME
from flexramp.tables.settlement.ledger import BILL_DETERMINANTS, MARKET_DETERMINANTS, SETTLEMENT_LINES
from flexramp.tables.settlement.participant import REPORTED_AWARDS
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.terms import MARKETS

_YEAR = 366  # The symmetric window starts on the same date a year earlier.


def reach(settings: Settings) -> timedelta:
    """How far back any market's window can start, under either sampling scheme."""
    return timedelta(
        max(
            max(market.lag_days + max(product.retention_days, product.days_backward) - 1, _YEAR)
            for market in MARKETS.values()
            for product in [settings.of_product(market.product)]
        )
    )


def unclosed_months(store: Store) -> list[date]:
    """The first days of the months that have something to settle, and a day that is not settled."""

    def dates(keys: list[str]) -> set[date]:
        return set(map(trade_calendar.trade_date_of, keys))

    settled = dates([*store.partitions(SETTLEMENT_LINES), *pruned.digests(store.home, SETTLEMENT_LINES.name)])
    # A home that has never settled owes nothing for its market runs.
    billable = (BILL_DETERMINANTS, REPORTED_AWARDS, SETTLEMENT_LINES, *([REAL_TIME["awards"]] if settled else []))
    keys = [key for table in billable for key in store.partitions(table)]
    keys += [
        key
        for key in store.partitions(MARKET_DETERMINANTS)
        if not (found := store.provenance(MARKET_DETERMINANTS, key)) or found.rows
    ]
    months = {day.replace(day=1) for day in dates(keys)}
    return sorted(month for month in months if not settled.issuperset(trade_calendar.month_of(month)))


def needed(store: Store, today: date) -> list[tuple[date, date, str]]:
    """Ranges of whole months, each with why it stays. A month's days can be built again while its windows stay."""
    back = reach(store.home.settings()) + timedelta(LOOK_BACK_DAYS)  # A window's first day is judged by these.

    def start(month: date) -> date:
        return (month - back).replace(day=1)

    this_month = today.replace(day=1)
    return [
        # The next day's forecasts too, which a month's last day looks ahead to.
        *(
            (start(month), trade_calendar.month_of(month + timedelta(31))[-1], f"{month:%Y-%m} is not closed")
            for month in unclosed_months(store)
            if month < this_month
        ),
        (start(this_month), date.max, "this month's retention windows reach back that far"),
    ]
