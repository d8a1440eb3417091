"""A home with only forecasts, published on the day that the clocks go back."""

import shutil
from datetime import date

import numpy as np
import pandas as pd
import pytest

from assets.publish.reports import PUBLISH, write_files
from assets.steps import Workspace, refresh
from flexramp.ingestion.ingest import ingest
from flexramp.storage.home import Home
from flexramp.vocabulary import trade_calendar
from flexramp.vocabulary.errors import FlexrampError
from flexramp.vocabulary.terms import RUN_MINUTES
from orchestration.cli import publication
from tests.support import command, frpdy, proves, put, rows
from tests.support.oasis import extract

DAY = date(2025, 11, 2)
ODD = '=Odd, "<b>" & co'
EVERYTHING = "select * replace (epoch(interval_start) as interval_start) from marts.forecasts order by all"
# ZP26 misses the second hour, and the third is supplied for the whole BAA afterwards.
HUBS = "INTERVALSTARTTIME_GMT,TRADING_HUB,RENEWABLE_TYPE,XML_DATA_ITEM,MW\n" + "".join(
    f"2025-11-02T{hour:02}:00:00-00:00,{hub},Wind,RENEW_FCST_DA_MW,{mw}\n"
    for hour in (7, 8, 9)
    for hub, mw in (("NP15", 0.1), ("SP15", 0.2), ("ZP26", 40))
    if (hour, hub) != (8, "ZP26")
)


def forecasts():
    rng = np.random.default_rng(3)
    frames = []
    for baa in ("CISO", "PGE", ODD):
        for run, minutes in RUN_MINUTES.items():
            starts = trade_calendar.intervals(DAY, 60 if (baa, run) == ("PGE", "hasp") else minutes)
            values = rng.uniform(-50, 9000, (3, len(starts)))
            values[rng.random(values.shape) < 0.1 * (baa == ODD)] = np.nan
            series = dict(zip(("demand_mw", "solar_mw", "wind_mw"), values, strict=True))
            frames.append(pd.DataFrame({"interval_start": starts, "baa": baa, "run": run} | series))
    whole = pd.concat(frames, ignore_index=True).dropna(how="all", subset=list(series))
    whole.loc[(whole["baa"] == "CISO") & (whole["run"] == "dam"), "wind_mw"] = np.nan
    return whole


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    home = Home.open(tmp_path_factory.mktemp("forecasts") / "home", create=True)
    put(home, "forecasts.parquet", forecasts())
    put(home, "hubs.csv", HUBS)
    put(home, "whole.csv", "interval_start,baa,run,wind_mw\n2025-11-02T09:00Z,CISO,dam,77\n")
    result = command("run", "publish", "--date", DAY, "--home", home.path)
    assert result.returncode == 0, result.stderr
    assert f"Published in {home.extracts / str(DAY)}" in result.stdout
    return home


@pytest.mark.parametrize("pattern", ["*_SLD_*[0-9].zip", "*_SLD_*.xml.zip"])
def test_ingest_reads_the_forecast_extracts_back_unchanged(published, home, pattern):
    files = sorted((published.extracts / str(DAY) / "public").glob(pattern))
    assert len(files) == 4
    ingest(home, files)
    assert rows(home, EVERYTHING) == rows(published, EVERYTHING)


def test_a_home_with_only_forecasts_publishes_no_market_results(published):
    names = [file.name for file in (published.extracts / str(DAY)).rglob("*.zip")]
    assert "20251102_20251103_SLD_FCST_N_20251102_00_00_00_v1.zip" in names
    assert not [name for name in names if "_PRC_" in name]


def test_the_repeated_hour_is_labelled_25(published):
    load = [row for row in extract(published, DAY, "public/*_SLD_FCST_*1.zip") if row["TAC_AREA_NAME"] == "CA ISO-TAC"]
    hourly = [(row["OPR_HR"], row["OPR_INTERVAL"]) for row in load if row["MARKET_RUN_ID"] == "DAM"]
    assert hourly == [(str(hour), "0") for hour in (1, 2, 25, *range(3, 25))]
    [late] = [row for row in load if row["INTERVALSTARTTIME_GMT"] == "2025-11-02T09:55:00-00:00"]
    assert [late[name] for name in ("OPR_DT", "OPR_HR", "OPR_INTERVAL", "EXECUTION_TYPE", "INTERVALENDTIME_GMT")] == [
        *("2025-11-02", "25", "12", "RTD", "2025-11-02T10:00:00-00:00")
    ]
    in_xml = extract(published, DAY, "public/*_SLD_FCST_*.xml.zip")
    numbers = [
        r["INTERVAL_NUM"] for r in in_xml if (r["RESOURCE_NAME"], r["DATA_ITEM"]) == ("PGE", "SYS_FCST_15MIN_MW")
    ]
    assert numbers == [str(n) for n in range(1, 101)]


def test_ciso_is_shown_by_hub_or_as_a_whole_but_never_both(published):
    wind = {
        (row["OPR_HR"], row["TRADING_HUB"]): float(row["MW"])
        for row in extract(published, DAY, "public/*_SLD_REN_FCST_*1.zip")
        if (row["MARKET_RUN_ID"], row["RENEWABLE_TYPE"]) == ("DAM", "Wind")
        and row["TRADING_HUB"] not in {"PGE", f"'{ODD}"}
    }
    hubs = {(hour, hub): mw for hour in "12" for hub, mw in (("NP15", 0.1), ("SP15", 0.2))}
    assert wind == hubs | {("1", "ZP26"): 40, ("25", "CISO"): 77}


@proves(*frpdy(127, 128, 129, 130))
@pytest.mark.parametrize(
    ("run", "market", "run_type"),
    [("rtd_binding", "RTD", "BINDING"), ("rtd_advisory", "RTD", "ADVISORY"), ("fmm_advisory", "RTPD", "ADVISORY")],
)
def test_the_public_gets_each_baas_binding_and_advisory_forecasts(published, run, market, run_type):
    given = forecasts().query("baa == 'PGE' and run == @run")
    shown = pd.DataFrame(extract(published, DAY, "public/*_SLD_FLEX_RAMP_FCST_*1.zip"))
    shown = shown[(shown["BAA_GRP_ID"] == "PGE") & (shown["MKT_TYPE"] == market) & (shown["RUN_TYPE"] == run_type)]
    assert list(pd.to_datetime(shown["INTERVAL_START_GMT"])) == list(given["interval_start"])
    for series in ("demand_mw", "solar_mw", "wind_mw"):
        assert list(map(float, shown[series.upper()])) == list(given[series])
    if run_type == "ADVISORY":
        load = extract(published, DAY, "public/*_SLD_ADV_FCST_*4.zip")
        values = [float(row["VALUE"]) for row in load if (row["BAA_GRP_ID"], row["MKT_TYPE"]) == ("PGE", market)]
        assert values == list(given["demand_mw"])


def test_a_stale_stage_is_not_published_and_export_says_so(published, tmp_path, capsys):
    home = Home.open(shutil.copytree(published.path, tmp_path / "home"))
    manifest = (home.extracts / str(DAY) / "manifest.json").read_bytes()
    put(home, "later.csv", "interval_start,baa,run,demand_mw\n2025-11-02T20:00Z,PGE,dam,5\n")
    with pytest.raises(FlexrampError, match="for 2025-11-02 is stale"):
        refresh(PUBLISH, Workspace.of(home), [DAY])
    with pytest.raises(FlexrampError, match="for 2025-11-02 is stale"):
        write_files(Workspace.of(home), DAY)
    assert (home.extracts / str(DAY) / "manifest.json").read_bytes() == manifest
    publication.export_report(home, "SLD_FCST", DAY, DAY, None, None, tmp_path, original=False)
    assert "Stale: " in capsys.readouterr().out
