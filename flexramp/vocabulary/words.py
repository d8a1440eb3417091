"""Amounts, times and lists as messages and bills write them."""

import difflib
from collections.abc import Collection, Iterable
from datetime import date, datetime
from decimal import Decimal

from flexramp.vocabulary.trade_calendar import PACIFIC, stretches


def in_cents(amount: Decimal) -> Decimal:
    """With two places, or more if it has a fraction of a cent."""
    return round(amount, 2) if amount == round(amount, 2) else amount.normalize()


def dollars(amount: float, places: int = 2) -> str:
    """Rounded, for a price or an estimate. What rounds to zero has no sign."""
    return f"{'-' if round(amount, places) < 0 else ''}${abs(amount):,.{places}f}"


def usd(amount: Decimal | int) -> str:
    """Exact, for an amount on a bill."""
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


def likely(name: str, known: Collection[str]) -> str | None:
    """The known name that `name` is most likely a slip for. Case and punctuation count for least."""

    def bare(text: str) -> str:
        return "".join(filter(str.isalnum, text.casefold()))

    by_spelling = {bare(each): each for each in sorted(known, reverse=True)}
    close = difflib.get_close_matches(bare(name), by_spelling, n=1)
    return by_spelling[close[0]] if close else None


def did_you_mean(name: str, known: Collection[str]) -> str:
    """The end of a sentence about a name that matches nothing: the likely one, or else all of them if they are few."""
    if (close := likely(name, known)) is not None:
        return f"; did you mean {close!r}?"
    return f"; there {'is' if len(known) == 1 else 'are'} {some(sorted(known))}." if 0 < len(known) <= 5 else ""
