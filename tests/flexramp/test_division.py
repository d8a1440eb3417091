"""Dividing a range into chunks."""

from datetime import date, timedelta
from itertools import product

import pytest

from flexramp.stages.chunks import Division, divide
from flexramp.stages.plan import JobRun
from flexramp.vocabulary.errors import FlexrampError

FIRST = date(2025, 1, 1)


def divided(job, days, chunks, warm_up_days=1, first=FIRST):
    """Each chunk's own days and warm-up days."""
    found = divide(JobRun(job, first, first + timedelta(days - 1)), Division(chunks, warm_up_days))
    return [((chunk.run.last - chunk.run.first).days + 1, chunk.warm_up_days) for chunk in found]


def test_a_warm_up_counts_towards_a_chunks_share():
    assert divided("day_ahead", 29, 2) == [(15, 0), (14, 1)]
    assert divided("real_time", 30, 3, warm_up_days=3) == [(12, 0), (9, 3), (9, 3)]


def test_a_job_with_no_order_has_no_warm_up():
    assert divided("requirements", 7, 3) == divided("publish", 7, 3) == [(3, 0), (2, 0), (2, 0)]


def test_there_are_no_more_chunks_than_have_work():
    assert divided("requirements", 3, 8) == [(1, 0)] * 3
    assert divided("day_ahead", 3, 8) == [(2, 0), (1, 1)]
    assert divided("day_ahead", 2, 8) == [(2, 0)]  # A second chunk would clear both days too.
    assert divided("day_ahead", 1, 8, warm_up_days=5) == [(1, 0)]


def test_settlement_is_divided_only_between_months():
    assert divided("settle", 31, 4) == [(31, 0)]
    assert divided("settle", 12 + 28 + 5, 4, first=date(2025, 1, 20)) == [(12, 0), (28, 0), (5, 0)]


def test_every_date_has_one_owner_and_the_work_is_even():
    for days, chunks, warm_up_days in product(range(1, 32), range(1, 9), range(1, 4)):
        run = JobRun("day_ahead", FIRST, FIRST + timedelta(days - 1))
        found = divide(run, Division(chunks, warm_up_days))
        assert [day for chunk in found for day in chunk.run.partitions] == run.partitions
        assert all(chunk.run.first - timedelta(chunk.warm_up_days) >= FIRST for chunk in found)
        work = [len(chunk.run.partitions) + chunk.warm_up_days for chunk in found]
        assert len(found) <= chunks and max(work) - min(work) <= 1


@pytest.mark.parametrize("arguments", [(0,), (-2,), (2.5,), ("2",), (True,), (2, 0)])
def test_counts_are_whole_numbers_from_one(arguments):
    with pytest.raises(FlexrampError, match="must be a whole number, 1 or more"):
        Division(*arguments)
