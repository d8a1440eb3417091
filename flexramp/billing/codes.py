"""What a charge code is called, and how long a line's interval is."""

from collections.abc import Collection
from datetime import datetime, timedelta
from itertools import takewhile

from flexramp.tables.settlement import CHARGES
from flexramp.tables.settlement.topic import DAY
from flexramp.vocabulary import trade_calendar


def description(charges: Collection[str]) -> str:
    """Of a code whose lines are of these charges. The words that they start and end with are said once."""
    texts = list(dict.fromkeys(known.description for name, known in CHARGES.items() if name in charges))
    if len(texts) < 2:
        return "".join(texts)
    words = [text.split() for text in texts]
    start = _shared(words)
    end = _shared([each[start:][::-1] for each in words])
    middles = [" ".join(each[start : len(each) - end]) for each in words]
    if not start or not all(middles):
        return "; ".join(texts)
    return " ".join([*words[0][:start], " and ".join(middles), *words[0][len(words[0]) - end :]])


def _shared(phrases: list[list[str]]) -> int:
    return len(list(takewhile(lambda words: len(set(words)) == 1, zip(*phrases, strict=False))))


def interval_end(start: datetime, minutes: int) -> datetime:
    if minutes == DAY:
        return trade_calendar.day_start(start.astimezone(trade_calendar.PACIFIC).date() + timedelta(1))
    return start + timedelta(minutes=minutes)
