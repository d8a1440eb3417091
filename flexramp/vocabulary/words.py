"""Amounts, times and lists as messages and bills write them."""

from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal

from flexramp.vocabulary.trade_calendar import PACIFIC, stretches


def in_cents(amount: Decimal) -> Decimal:
    """With two places, or more if it has a fraction of a cent."""
    return round(amount, 2) if amount == round(amount, 2) else amount.normalize()


def usd(amount: Decimal | int) -> str:
    return f"{'-' if amount < 0 else ''}${in_cents(abs(Decimal(amount))):,f}"


def pacific(instant: datetime) -> str:
    return f"{instant.astimezone(PACIFIC):%Y-%m-%d %H:%M %Z}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some(items: Iterable[object], most: int = 10) -> str:
    names = [str(item) for item in items]
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def spans(dates: Iterable[date]) -> str:
    """Every date, with consecutive ones as a range."""
    return ", ".join(str(first) if first == last else f"{first} to {last}" for first, last in stretches(dates))
