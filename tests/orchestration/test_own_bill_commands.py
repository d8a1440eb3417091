"""`revenue`, `reconcile` and `explain charge` on a participant's own bill."""

import json
from datetime import date

import pandas as pd
import pytest
from typer.testing import CliRunner

import flexramp
from assets.settlement.charges import SETTLEMENT
from assets.settlement.participant import PARTICIPANT
from flexramp import FlexrampError
from flexramp.storage.home import Home
from orchestration.cli import app, publication
from tests.support import put, run_steps
from tests.support.participant import DAY, awards, idle, meters, prices
from tests.support.portal import client


@pytest.fixture(scope="module")
def mine(tmp_path_factory):
    """A 100 MW plant runs one hour of 2026-06-17, and has only a day-ahead award, of 10 MW, on the next day."""
    home = Home.open(tmp_path_factory.mktemp("mine") / "home", create=True)
    tomorrow = {"interval_start": "2026-06-18 10:00", "market_run": "ifm", "product": "energy"}
    files = {
        "resources": "resource,resource_type,sc,node,pmax_mw\nG,thermal,MINE,N,100",
        "awards": pd.concat([awards("G", ifm=60, fmm=61, rtd=61), awards("G", "spin", ifm=10)]),
        "meters": pd.concat([meters("G", 60), idle("G")]),
        "prices": pd.concat([prices("N", ifm=30, fmm=40.1, rtd=48), prices("N", "spin", ifm=2)]),
        "later_awards": pd.DataFrame([tomorrow | {"resource": "G", "award_mw": 10}]),
        "later_prices": pd.DataFrame([tomorrow | {"node": "N", "price": 18}]),
        "determinants": f"name,resource,interval_start,value\nRT_LMP,G,{DAY} 10:05,60",
        "aliases": "their_name,our_name\nRT_LMP,BA5mResRTDEnergyPrice",
    }
    for name, content in files.items():
        put(home, f"{name}.csv", content)
    run_steps(home, (PARTICIPANT, SETTLEMENT), DAY, "2026-06-18")
    return home


def run(home, *words):
    return CliRunner().invoke(app, [*map(str, words), "--home", str(home.path)], catch_exceptions=False)


def test_revenue_adds_the_settled_days_and_names_the_others(mine):
    energy = 60 * 30 + 40.1 - (11 * 48 + 60) / 12
    [one_day, _] = json.loads(run(mine, "revenue", "--date", DAY, "--format", "json").stdout)
    assert one_day == {
        "sc": "MINE",
        "resource": "G",
        "product": "energy",
        "revenue_usd": round(energy, 2),
        "quantity_mwh": 60,
        "capture_price": round(energy / 60, 2),
        "usd_per_kw_month": round(energy * 30 / 100_000, 3),
        "complete": True,
    }
    printed = " ".join(run(mine, "revenue", "--date", DAY, "--to", "2026-06-19", "--resource", "G").stdout.split())
    total = energy + 180 + 20
    assert f"MINE G total {total:.2f} {total * 15 / 100_000:.3f} False" in printed
    assert "Left out, as not settled: 2026-06-19" in printed and "Not settled: 6460" in printed
    assert flexramp.open(mine.path).revenue(DAY, "2026-06-18")["revenue_usd"].sum() == pytest.approx(total)
    with pytest.raises(FlexrampError, match="no revenue for H on 2026-06-17; there is for G"):
        run(mine, "revenue", "--date", DAY, "--resource", "H")
    with pytest.raises(FlexrampError, match="2026-06-20 is not settled"):
        run(mine, "revenue", "--date", "2026-06-20")


def test_a_statement_says_what_it_leaves_out(mine, tmp_path):
    lacking = "Not settled: 6630 (IFM bid cost recovery) for G"
    printed = run(mine, "export", "statement", "--sc", "MINE", "--date", DAY, "--output", tmp_path / "bill.xlsx").stdout
    assert lacking in printed
    assert pd.read_excel(tmp_path / "bill.xlsx").iloc[:, 0].str.startswith(lacking, na=False).any()
    assert lacking in client(mine, "coordinator", "MINE").get(f"/statements?date={DAY}").text


def test_a_bill_with_nothing_to_publish_is_no_failure(mine, capsys):
    settled, other = date.fromisoformat(DAY), date(2026, 6, 20)
    publication.summary(mine, settled, settled)
    assert f"There was nothing to publish for {DAY}." in capsys.readouterr().out
    with pytest.raises(FlexrampError, match="nothing to publish for 2026-06-20"):
        publication.summary(mine, other, other)


def test_a_line_is_explained_down_to_the_inputs_or_to_the_one_that_it_lacks(mine):
    asked = ("explain", "charge", "--resource", "G", "--code")
    printed = " ".join(run(mine, *asked, 6475, "--interval", f"{DAY} 10:05").stdout.split())
    assert "is $5.00, a charge" in printed and "5 MWh meter_readings" in printed
    assert "60 $/MWh supplied as RT_LMP, in place of 48 from published_prices (rtd energy) at N" in printed
    with pytest.raises(FlexrampError, match=r"not settled: it lacks reported_awards \(fmm energy\)"):
        run(mine, *asked, 6460, "--interval", "2026-06-18 10:00")


def test_a_statement_by_five_minutes_is_added_up_and_a_line_that_we_lack_says_why(mine, tmp_path):
    lines = [f"6460,G,{DAY} 10:{minute:02},-3.34" for minute in range(0, 60, 5)]  # Ours are $10.025 a quarter hour.
    header, file = "charge_code,resource,interval_start,amount_usd", tmp_path / "statement.csv"
    file.write_text("\n".join([header, *lines]))
    assert run(mine, "reconcile", file).exit_code == 0
    file.write_text("\n".join([header, *lines[1:], f"6460,G,{DAY} 10:00,-3.38", "6460,G,2026-06-18 10:00,7"]))
    found = json.loads(run(mine, "reconcile", file, "--format", "json").stdout)
    assert [(row["status"], row["detail"]) for row in found] == [
        ("extra", "not settled: it lacks reported_awards (fmm energy)"),
        ("differs", "ours is 0.25 MWh at $40.1; the file's needs 0.2509 MWh, or $40.24"),
    ]
