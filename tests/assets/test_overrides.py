"""Overrides from the store to the marts. tests/support/operations.py describes the system."""

from datetime import timedelta

import numpy as np
import pyarrow as pa
import pytest

from assets.real_time.day import build_day
from assets.real_time.market import REAL_TIME_MARKET
from assets.steps import Workspace, refresh
from assets.sufficiency.evaluation import SUFFICIENCY
from flexramp.operations import changes
from flexramp.operations.staleness import commands, stale_days
from flexramp.storage.lineage import Lineage
from flexramp.storage.store import Store
from flexramp.tables.market_results import DAY_AHEAD
from flexramp.tables.operations import OVERRIDES
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.terms import Direction
from solvers.real_time.cases import STUC, CaseBuilder
from tests.support import proves, put, rows
from tests.support.days import cold_start
from tests.support.operations import DAY, run_first_hour

pytestmark = pytest.mark.slow


def quarter(number):
    return trade_calendar.day_start(DAY) + timedelta(minutes=15 * number)


def override(home, element, number, **values):
    changes.override(home, "desk", element, values, quarter(number), quarter(number + 1))


def series(home, run, mart, column, where):
    query = f"select {column} from marts.{mart} where market_run = ? and {where} order by interval_start"
    return [round(mw, 3) for (mw,) in rows(home, query, run)]


@proves("2018EIM-BRQ0050", "2018EIM-BRQ0053", "2018EIM-BRQ0054", "2018EIM-BRQ0055")
def test_each_type_of_override_reaches_the_marts(ready_to_dispatch):
    home = ready_to_dispatch
    override(home, "PATH", 0, transfer_limit=60.0)
    override(home, "IMPORT", 0, interchange_schedule=12.0)
    override(home, "SHARE", 1, pseudo_tie_lower_limit=-9.0, pseudo_tie_upper_limit=-4.0)
    override(home, "TIE", 1, intertie_import_limit=18.0)
    override(home, "GATE", 2, flowgate_limit=70.0)
    override(home, "GALE", 2, ver_forecast=7.0)
    override(home, "TAGGED", 3, transfer_schedule=15.0)
    run_first_hour(home)

    # WEST sends 100 + 10 - 5 = 105 when nothing is overridden. DEAR makes 180 less that and the import.
    expected = {
        "DEAR": [180 - 65 - 12, 180 - 91 - 18, 180 - 70 - 30, 180 - 95 - 30],
        "IMPORT": [12, 18, 30, 30],
        "GALE": [30, 30, 7, 30],
        "BREEZE": [10, 10, 10, 10],
    }
    for resource, quarters in expected.items():
        own = f"product = 'energy' and resource = '{resource}'"
        assert series(home, "stuc", "awards", "award_mw", own) == quarters[:1]
        assert series(home, "fmm", "awards", "award_mw", own) == quarters
        assert series(home, "rtd", "awards", "award_mw", own) == [mw for mw in quarters for _ in range(3)]
    assert rows(home, "select bool_and(passed) from marts.market_audit") == [(True,)]


def test_an_override_makes_real_time_stale_and_withdrawing_it_restores_the_result(ready_to_dispatch):
    home, path = ready_to_dispatch, "transfer = 'PATH' and scenario = 'base'"
    override(home, "PATH", 1, transfer_limit=60.0)
    run_first_hour(home)
    assert stale_days(home, "overrides", [DAY]) == {}
    assert series(home, "fmm", "transfer_schedules", "schedule_mw", path) == [100, 60, 100, 100]

    override(home, "PATH", 1, transfer_limit=None)
    assert stale_days(home, "overrides", [DAY]) == {"real-time": [DAY]}
    assert Store(home).provenance(DAY_AHEAD["awards"], DAY)
    assert not Lineage(Store(home), home.settings()).is_stale(DAY_AHEAD["awards"], DAY)
    run_first_hour(home)
    assert series(home, "fmm", "transfer_schedules", "schedule_mw", path) == [100] * 4

    changes.switch(home, "desk", "TIES", {"up": False})
    assert stale_days(home, "constraint_switches") == {"real-time": [DAY]}


def test_the_last_runs_of_a_day_see_the_next_days_overrides(ready_to_dispatch):
    override(ready_to_dispatch, "PATH", 97, transfer_limit=60.0, transfer_reverse_limit=3.0)
    workspace = Workspace.of(ready_to_dispatch)
    day = build_day(
        workspace, workspace.frames(REAL_TIME_MARKET.inputs(workspace, None, trade_calendar.hour_keys(DAY)[23])), DAY
    )
    passed = dict.fromkeys(Direction, np.ones((3, 8), bool))
    case, _ = CaseBuilder(day, STUC, 12 * 23 + 3 * np.arange(8), cold_start(day, 23), passed, None).build()
    [path] = (x for x in case.transfers if x.name == "PATH")
    assert list(path.upper_mw) == [100] * 5 + [60, 100, 100]
    assert list(path.lower_mw) == [-80] * 5 + [-3, -80, -80]


def test_a_run_refuses_an_ingested_override_of_something_unknown(ready_to_dispatch):
    header = "interval_start,override_type,element,override_mw\n"
    put(ready_to_dispatch, "typo.csv", f"{header}{DAY} 00:15,flowgate_limit,GAET,5")
    with pytest.raises(FlexrampError, match=r"flowgate_limit of GAET at 2026-06-01 00:15 PDT: it is not a flowgate"):
        run_first_hour(ready_to_dispatch)


def test_commands_skip_the_days_between_ranges():
    assert commands("settle", [DAY, DAY + timedelta(1), DAY + timedelta(5)]) == [
        "flexramp run settle --date 2026-06-01 --to 2026-06-02",
        "flexramp run settle --date 2026-06-06",
    ]


def test_the_quarter_before_midnight_reaches_the_next_days_first_test(ready_to_dispatch):
    """EAST's tag sends 5 MW to WEST. From 15 MW before the hour, that frees 10 MW upward in every quarter."""
    home = ready_to_dispatch

    def transfer_changes():
        run_first_hour(home)
        assert not refresh(SUFFICIENCY, Workspace.of(home), [DAY]).failed
        first_hour = "baa = 'EAST' and direction = 'up' and interval_start < ?"
        return [
            rows(home, f"select distinct transfer_change_mw from marts.{mart} where {first_hour}", quarter(4))
            for mart in ("sufficiency_tests", "flexible_ramp_tests")
        ]

    assert transfer_changes() == [[(0,)], [(0,)]]
    override(home, "TAGGED", -2, transfer_schedule=15.0)
    assert stale_days(home, "overrides", [DAY - timedelta(1)]) == {}
    override(home, "TAGGED", -1, transfer_schedule=15.0)
    assert stale_days(home, "overrides", [DAY - timedelta(1)]) == {"sufficiency": [DAY], "real-time": [DAY]}
    assert transfer_changes() == [[(10,)], [(10,)]]
    override(home, "TAGGED", -1, transfer_limit=8.0)
    assert transfer_changes() == [[(3,)], [(3,)]]
    assert (
        series(home, "fmm", "transfer_schedules", "schedule_mw", "transfer = 'TAGGED' and scenario = 'base'") == [5] * 4
    )


def test_a_stored_override_beyond_todays_rules_still_applies(ready_to_dispatch):
    home = ready_to_dispatch
    row = {"trade_date": DAY, "interval_start": quarter(0), "override_type": "transfer_limit", "element": "PATH"}
    with Store(home).batch() as batch:
        batch.write(OVERRIDES, DAY, pa.Table.from_pylist([row | {"override_mw": 5000.0}], OVERRIDES.arrow))
    run_first_hour(home)
    # With the path open, WEST supplies all of EAST's 180 MW but the 30 imported.
    assert series(home, "fmm", "awards", "award_mw", "product = 'energy' and resource = 'DEAR'") == [0, 45, 45, 45]
