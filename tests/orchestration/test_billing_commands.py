import json
import shutil

import pytest
from typer.testing import CliRunner

from flexramp import FlexrampError
from flexramp.billing.statement_files import WRITERS
from flexramp.storage import catalog
from flexramp.storage.home import Home
from orchestration.cli import app, summaries
from tests.support import put
from tests.support.billing import FIRST, SECOND, TEN


@pytest.fixture
def run(billed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line, home=billed: CliRunner().invoke(
        app, [*line.split(), "--home", str(home.path)], catch_exceptions=False
    )


def words(text):
    return " ".join(text.split())


def test_the_summary_has_totals_versions_and_what_was_not_settled(billed, capsys):
    summaries.OF_STAGE["settle"](billed, FIRST, SECOND)
    printed = words(capsys.readouterr().out)
    for expected in (
        "7081 Flexible ramp down uncertainty 5 -28.00 0.00 -28.00",
        "2026-11-01: version 3, which changed 3 lines",
        "Pools that add to $0.00: 2 of 2.",
        "Unallocated, since there is nobody to charge: $4.00 of frd in B on 2026-11-02",
        "2026-11-01 are not the whole market's, so allocations were skipped and the balance was not checked",
        "(7070) was not settled for DRIFTER, which",
    ):
        assert expected in printed
    assert "closed" not in printed
    assert "simulated" not in printed


def test_the_summary_notes_a_closed_month_and_simulated_meters(billed, capsys, monkeypatch):
    connection = catalog.connect(billed)
    connection.execute("""
        create table versions as from marts.settlement_versions union all select date '2026-11-30', 2, 0, 0, true, true;
        create or replace view marts.settlement_versions as from versions;
        create or replace view marts.settled_energy as
        select date '2026-11-02' as trade_date, 'OWNER' as sc, unnest(['A', 'B']) as resource,
            unnest(['simulated', 'supplied']) as source""")
    monkeypatch.setattr(catalog, "connect", lambda home: connection)
    summaries.OF_STAGE["settle"](billed, SECOND, SECOND)
    printed = capsys.readouterr().out
    assert "November 2026 is closed: version 2 of 2026-11-30" in printed
    assert "Meters are simulated for 1 of 2 resources" in printed


def test_everyone_gets_a_file_inside_the_folder(run, tmp_path):
    assert "left out: 2026-11-03 to 2026-11-30" in run("export statement --month 2026-11 --output a/b").stdout
    assert [file.parent for file in tmp_path.rglob("*") if file.is_file()] == [tmp_path / "a/b"] * 6


def test_a_failed_export_leaves_the_old_file(run, tmp_path, monkeypatch):
    def fail(statement, file):
        file.write(b"half")
        raise OSError("the disk is full")

    (tmp_path / "old.xlsx").write_text("old")
    monkeypatch.setitem(WRITERS, "xlsx", fail)
    with pytest.raises(OSError, match="full"):
        run("export statement --sc ALPHA --date 2026-11-01 --output old.xlsx")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_planted_cent_fails_the_command(run, tmp_path):
    run("export statement --sc ALPHA --date 2026-11-01")
    file = tmp_path / "statement_ALPHA_2026-11-01.csv"
    assert run(f"reconcile {file.name}").exit_code == 0
    file.write_text(file.read_text().replace("-16.00", "-16.01"))
    result = run(f"reconcile {file.name} --format json")
    [found] = json.loads(result.stdout)
    assert (result.exit_code, found["interval_start"], found["difference_usd"]) == (
        1,
        "2026-11-01T01:00:00-07:00",
        -0.01,
    )
    assert "Coordinators: ALPHA" in result.stderr
    assert run(f"reconcile {file.name} --tolerance 0.01").exit_code == 0


def test_a_charge_is_explained(run):
    printed = words(run("explain charge --code 7070 --interval 2026-11-01T10:00").stdout)
    assert printed.startswith("7070 for MOVER of ALPHA at 2026-11-01 10:00 PST (version 3) is -$3.00, a payment.")
    assert printed.count("rtd_increment_mw 12 MW RTD movement less FMM movement") == 1
    assert "BA5mResourceRTDFlexRampDownBAAPrice 10:00 PST 2 $/MWh supplied" in printed


def test_new_determinants_make_a_settled_day_stale(run, billed, tmp_path):
    home = Home.open(shutil.copytree(billed.path, tmp_path / "home"))
    assert summaries.after_ingest(home) == []
    put(home, "new.csv", f"name,resource,interval_start,value\nBA5mResourceRTDFlexRampUpBAAPrice,UNIT1,{TEN},50")
    assert summaries.after_ingest(home) == ["Now stale: 2026-11-01. Run `flexramp run all --date 2026-11-01`."]
    assert "Stale" in run("export statement --date 2026-11-01", home).stdout


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("export statement", "either --date or --month"),
        ("export statement --date 2026-11-01 --sc alpha", "these have: ../=X, ALPHA"),
        ("export statement --date 2026-11-01 --output all.csv", "must be a folder"),
        ("export statement --date 2026-11-01 --sc ALPHA --output a.csv --format xlsx", "does not fit"),
        ("reconcile a.csv --tolerance nan", "is not an amount"),
        ("reconcile a.csv", "cannot be read"),
    ],
)
def test_mistakes_are_named(run, tmp_path, line, message):
    with pytest.raises(FlexrampError, match=message):
        run(line)
    assert list(tmp_path.iterdir()) == []
