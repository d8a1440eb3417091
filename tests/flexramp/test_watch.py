"""The watch's verdicts follow the store, and the advised runs cover every stale stage."""

import os
import random
from datetime import date, timedelta

import pytest

from flexramp.stages import STAGES, mending, watch
from flexramp.storage.lineage import Lineage, Span
from flexramp.storage.store import Store
from flexramp.tables import TABLES
from flexramp.vocabulary import trade_calendar
from portal import freshness
from tests.support.forecasts import history

FORECASTS, REQUIREMENTS, LINES = (TABLES[name] for name in ("forecasts", "requirements", "settlement_lines"))
DAYS = trade_calendar.days(date(2025, 6, 1), date(2025, 6, 4))


def write(home, table, key, rows=None, reads=(), settings=()):
    store = Store(home)
    recipe = Lineage(store, home.settings()).recipe(reads, settings, "")
    with store.batch() as batch:
        batch.write(table, key, table.empty if rows is None else rows, recipe)


def forecast(home, day, mw):
    rows = history("A", str(day), str(day), ["dam"]).assign(trade_date=day, demand_mw=float(mw))
    write(home, FORECASTS, day, rows)


def size(home, day):
    write(home, REQUIREMENTS, day, reads=[Span(FORECASTS, day - timedelta(1), day)], settings=["network.host_baa"])


def settle(home, day):
    write(home, LINES, day, reads=[Span(REQUIREMENTS, day)])


def test_a_change_is_seen_at_once_and_so_is_its_undoing(home):
    first, second = DAYS[:2]
    forecast(home, second, 100)
    size(home, second)
    settle(home, second)
    watching, both = watch.Watch(home), {"requirements": {second}, "settle": {second}}
    assert watching.stale_stages(DAYS) == {}
    forecast(home, first, 100)  # A file that was not there when it last looked.
    assert watching.stale_stages(DAYS) == both
    Store(home).path(FORECASTS, first).unlink()
    assert watching.stale_stages(DAYS) == {}
    home.settings_file.write_text('[network]\nhost_baa = "B"\n')
    assert watching.stale_stages(DAYS) == both


def test_a_change_is_seen_when_the_folders_had_long_been_still(home, monkeypatch):
    """Even if the folder's modification time is then put back, as a restore does."""
    forecast(home, DAYS[0], 100)
    size(home, DAYS[0])
    monkeypatch.setattr(watch, "SETTLED_NANOSECONDS", -(10**9))
    watching, folder = watch.Watch(home), home.tables / FORECASTS.name
    assert watching.stale_stages(DAYS) == {}
    with monkeypatch.context() as still:
        still.setattr(Store, "provenance", lambda *_: pytest.fail("nothing has changed, so no file need be opened"))
        assert watching.stale_stages(DAYS) == {}
    before = folder.stat()
    forecast(home, DAYS[0], 101)
    while folder.stat().st_ctime_ns == before.st_ctime_ns:
        folder.touch()
    os.utime(folder, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert watching.stale_stages(DAYS) == {"requirements": {DAYS[0]}}


def test_it_always_agrees_with_a_fresh_look(home):
    draw, watching, sizes = random.Random(0), watch.Watch(home), set()
    for _ in range(40):
        day = draw.choice(DAYS)
        draw.choice([size, settle, lambda home, day: forecast(home, day, draw.randrange(2))])(home, day)
        fresh, tables = Lineage(Store(home), home.settings()), (REQUIREMENTS, LINES)
        expected = {(table, day) for table in tables for day in DAYS if fresh.is_stale(table, day)}
        assert set(watching.stale(tables, DAYS)) == expected
        sizes.add(len(expected))
    assert len(sizes) > 2


def test_an_allowance_names_the_dates_that_it_left_out_and_later_looks_go_further(home):
    """Tracing a date's requirement looks at that partition and at its forecast: two in all."""
    for day in DAYS:
        forecast(home, day, 100)
        write(home, REQUIREMENTS, day, reads=[Span(FORECASTS, day)])
    forecast(home, DAYS[-1], 101)
    watching, found = watch.Watch(home), []
    for _ in range(3):
        allowance = watch.Allowance(3)
        found.append((list(watching.stale([REQUIREMENTS], DAYS, allowance)), allowance.unchecked))
    assert found == [([], set(DAYS[1:])), ([], set(DAYS[3:])), ([(REQUIREMENTS, DAYS[-1])], set())]


def test_a_download_waits_for_the_dates_that_a_page_would_not(home, monkeypatch):
    for day in DAYS:
        size(home, day)
    forecast(home, DAYS[-1], 100)
    monkeypatch.setattr(freshness, "PARTITIONS_WAITED_FOR", 0)
    page = freshness.Freshness(watch.Watch(home), waits=False)
    page.judge([REQUIREMENTS], DAYS)
    assert (page.stale, page.unchecked) == ({}, "2025-06-01 to 2025-06-04")
    page.wait()
    assert (list(page.stale), page.unchecked) == ([(REQUIREMENTS, DAYS[-1])], "")


def test_recipes_that_differ_only_in_a_spans_end_are_judged_apart(home):
    """Both were built from the same rows, since the second day had no forecast yet."""
    forecast(home, DAYS[0], 100)
    write(home, REQUIREMENTS, DAYS[0], reads=[Span(FORECASTS, DAYS[0])])
    write(home, REQUIREMENTS, DAYS[1], reads=[Span(FORECASTS, DAYS[0], DAYS[1])])
    forecast(home, DAYS[1], 100)
    assert Lineage(Store(home), home.settings()).stale_dates(REQUIREMENTS) == [DAYS[1]]
    assert list(watch.Watch(home).stale([REQUIREMENTS], DAYS)) == [(REQUIREMENTS, DAYS[1])]


def run_up_to(home, day, *stages):
    for table in (STAGES[stage].witnesses[0] for stage in stages):
        write(home, table, trade_calendar.hour_keys(day)[0] if table.hourly else day)


def test_the_days_that_start_from_a_stale_market_are_run_as_far_as_they_were(home):
    for day in DAYS[:2]:
        run_up_to(home, day, "real-time", "publish")
    run_up_to(home, DAYS[2], "real-time")
    run_up_to(home, DAYS[3], "requirements")
    assert mending.runs(Store(home), {"real-time": DAYS[:1], "publish": DAYS[:1]}) == [
        "flexramp run all --date 2025-06-01 --to 2025-06-02",
        "flexramp run real-time --date 2025-06-03",
    ]
    assert mending.runs(Store(home), {"publish": DAYS[:1]}) == ["flexramp run all --date 2025-06-01"]


@pytest.mark.parametrize(
    ("stale", "jobs"),
    [
        ("requirements day-ahead real-time", "real-time"),
        ("requirements sufficiency", "sufficiency"),
        ("sufficiency real-time", "sufficiency real-time"),  # Neither runs the other.
        ("requirements settle", "requirements settle"),  # A date with no market settles from determinants alone.
        ("requirements sufficiency publish", "all"),
    ],
)
def test_the_fewest_jobs_cover_every_stale_stage(home, stale, jobs):
    assert list(mending.jobs(Store(home), dict.fromkeys(stale.split(), DAYS[:1]))) == jobs.split()
