"""Which prices serve, what is left out, and what a home keeps."""

import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from typer.testing import CliRunner

import flexramp
from assets.steps import Workspace, refresh
from assets.value.asking import request_for
from assets.value.days import VALUATION
from flexramp.storage.store import Store
from flexramp.studies.value.question import Question
from flexramp.studies.value.valuation import Valuation
from flexramp.tables.valuation import VALUE_DAYS
from orchestration.cli import app
from orchestration.cli.studies.value import print_valuation
from solvers.frames.value.days import Valuer
from tests.support import rows
from tests.support.price_takers import BATTERY, by_hour, prices, tables, value

DAYS = ["2026-06-15", "2026-06-16", "2026-06-17"]
PRICE = by_hour(20, h3=5, h18=100)  # It earns 10 x (100 - 5) if wear stops it doing more.


def test_days_with_missing_prices_are_named_and_left_out(capsys):
    gap = np.array(PRICE, float)
    gap[7] = np.nan
    given = tables(BATTERY, prices(DAYS[0], "ifm", PRICE), prices(DAYS[1], "ifm", gap))
    found = value(given, DAYS[0], DAYS[2], market_run="ifm", discharge_cost=16)
    print_valuation(found, "json")
    printed = capsys.readouterr()
    summary = json.loads(printed.out)
    assert (summary["profit_usd"], summary["days_valued"]) == (790, 1)
    assert summary["usd_per_kw_month"] == pytest.approx(790 * 30 / 10_000)
    assert summary["left_out"] == [
        {"trade_date": DAYS[1], "reason": "no ifm energy price in 1 interval, the first at 2026-06-16 07:00 PDT"},
        {"trade_date": DAYS[2], "reason": "no ifm energy price"},
    ]
    assert f"Warning: Left out {DAYS[2]}" in printed.err and found.days["profit_usd"].isna().sum() == 2
    print_valuation(found)
    assert "R would have earned $790.00 on 1 of the 3 days" in capsys.readouterr().out


def test_a_run_or_a_product_with_few_prices_is_named():
    some_hours = prices(DAYS[0], "ifm", by_hour(np.nan, h10=7), "spin", "AS_CAISO_EXP")
    given = tables(BATTERY, *(prices(day, "ifm", PRICE) for day in DAYS), prices(DAYS[0], "rtd", 9), some_hours)
    found = value(given, DAYS[0], DAYS[2], discharge_cost=16)
    assert found.profit_usd == 3 * 790 + 10 * 7
    assert "rtd prices on only 1 of the 3 days. So it trades in ifm only" in found.warnings[0]
    assert "ifm spin are missing in some or all intervals of 2026-06-15 to 2026-06-17" in found.warnings[1]


@pytest.mark.parametrize(
    ("change", "options", "error"),
    [
        ({"resource": "RR"}, {}, "no resource 'R'; did you mean 'RR'"),
        ({"resource_type": "load", "pmin_mw": 0}, {}, "R is of type load"),
        ({"resource_type": "hydro", "pmin_mw": 0}, {"max_daily_cycles": 1}, "are for storage"),
        ({}, {"market_run": "dam"}, "no market run 'dam'; choose from ifm, fmm, rtd"),
        ({}, {"strategy": "luck"}, "no strategy 'luck'"),
        ({}, {"discharge_cost": float("nan")}, "discharge_cost is nan"),
        ({}, {"market_run": "ifm+rtd"}, "R has no rtd energy price at N for 2026-06-15"),
        ({"node": "ELSEWHERE"}, {}, "no energy price at ELSEWHERE .* The published ifm prices are at N"),
        ({}, {"strategy": "bids"}, "no valid energy bid"),
    ],
)
def test_a_question_that_has_no_answer_gets_its_cause(change, options, error):
    with pytest.raises(flexramp.FlexrampError, match=error):
        value(tables(BATTERY | change, prices(DAYS[0], "ifm", PRICE)), DAYS[0], **options)


def test_a_home_keeps_each_valuation_searches_only_for_what_changed_and_knows_what_is_stale(home, monkeypatch):
    opened, day, searched = flexramp.open(home.path), date.fromisoformat(DAYS[1]), []
    opened.ingest(tables(BATTERY, *(prices(each, "ifm", PRICE) for each in DAYS)))
    search = Valuer.value
    monkeypatch.setattr(Valuer, "value", lambda *given: searched.append(given[1].request["strategy"]) or search(*given))

    def valued(**options):
        workspace = replace(Workspace.of(home), in_memory=True)
        request = request_for(workspace, Question.of("R", day, day, **options))
        request.record(workspace.store)
        assert not refresh(VALUATION, workspace, [day]).failed
        return Valuation.read(workspace.store, request).profit_usd

    def is_stale():
        return Workspace.of(home).lineage().is_stale(VALUE_DAYS, day)

    assert valued(discharge_cost=20) == 750 and valued(strategy="previous-day", discharge_cost=16) == 790
    assert searched == ["perfect", "previous-day"] and not is_stale()
    home.settings_file.write_text("[value]\ndischarge_cost = 30\n")
    assert is_stale() and valued() == 650
    assert Store(home).frame(VALUE_DAYS, day)["profit_usd"].tolist() == [650, 790]
    opened.ingest({"published_prices": prices(DAYS[2], "ifm", 1)})
    assert not is_stale()
    opened.ingest({"published_prices": prices(DAYS[0], "ifm", 1)})
    searched.clear()
    assert is_stale() and valued() == 650 and searched == ["previous-day"]


@pytest.mark.slow
def test_a_home_and_the_commands_share_their_marts_and_the_report_keeps_a_name_as_text(home, tmp_path):
    name, opened = "<i>O'Neil/../1", flexramp.open(home.path)
    given = prices("2025-11-01", "rtd", PRICE), prices("2025-11-02", "rtd", [20, *PRICE])
    opened.ingest(tables(BATTERY | {"resource": name}, *given))
    assert opened.value(name, "2025-11-02", discharge_cost=16).profit_usd == 790
    stored = "select count(*), round(sum(revenue_usd - cost_usd), 2), min(interval_minutes) from marts.value_schedules"
    assert rows(home, stored) == [(300, 790, 5)]

    options = [
        name,
        "--date",
        "2025-11-02",
        "--discharge-cost",
        "16",
        "--strategy",
        "previous-day",
        "--home",
        str(home.path),
    ]
    assert json.loads(CliRunner().invoke(app, ["value", *options, "--format", "json"]).stdout)["profit_usd"] == 790
    assert CliRunner().invoke(app, ["report", "value", *options, "--output", str(tmp_path)]).exit_code == 0
    (page,) = (file.read_text("utf-8") for file in tmp_path.glob("value_*.html"))
    assert "Perfect foresight earns $790 on the same days" in page and "Chart: State of charge" in page
    assert name not in page and "&lt;i&gt;O&#39;Neil" in page
