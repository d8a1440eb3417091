"""OASIS data through other tools, EIA-930, and formats that are named but not read. The files are synthetic."""

import io
import re

import pandas as pd
import pytest

from flexramp.readers import formats, frames
from flexramp.tables.forecasts import FORECASTS
from flexramp.vocabulary.errors import InputError
from tests.support import foreign_files as files
from tests.support.reading import readings

NOON = "2026-06-17 12:00:00-07:00"


def found(content):
    """Each value as its BAA or hub, run, UTC start, series and MW."""
    return sorted(
        (row.get("baa") or row["hub"], row["run"], f"{row['interval_start']:%m-%d %H:%M}", name[:-3], mw)
        for reading in readings(content)
        for table, rows in reading.rows
        for row in table.conform(rows).to_pylist()
        for name, mw in row.items()
        if name.endswith("_mw") and mw is not None
    )


def test_gridstatuss_load_forecast_keeps_both_repeated_hours_and_only_whole_baas():
    assert found(files.GRIDSTATUS_LOAD) == [
        ("CISO", "dam", "11-01 08:00", "demand", 20100.5),
        ("CISO", "dam", "11-01 09:00", "demand", 19800),
    ]
    frame = pd.read_csv(io.StringIO(files.GRIDSTATUS_LOAD))
    assert frames.read("frame", frame, FORECASTS).rows[0][1]["demand_mw"].tolist() == [20100.5, 19800]


@pytest.mark.parametrize(
    ("end", "published", "run"),
    [("13:00", "15 09:10", "2da"), ("13:00", "10 09:10", "7da"), ("13:00", "17 10:30", "hasp"),
     ("12:15", "17 11:37", "fmm_binding"), ("12:05", "17 11:57", "rtd_binding")],
)  # fmt: skip
def test_the_length_and_the_publish_time_give_the_run(end, published, run):
    header = "interval_start,interval_end,publish_time,location,wind"
    assert found(f"{header}\n{NOON},2026-06-17 {end},2026-06-{published},PACE,7") == [
        ("PACE", run, "06-17 19:00", "wind", 7)
    ]


def test_gridstatuss_sum_of_the_hubs_is_not_a_baa():
    assert [(hub, series, mw) for hub, _, _, series, mw in found(files.GRIDSTATUS_RENEWABLES)] == [
        ("NP15", "solar", 10), ("NP15", "wind", 1), ("SP15", "solar", 20), ("SP15", "wind", 2),
    ]  # fmt: skip


def test_five_minute_actual_load_is_averaged_over_whole_hours():
    starts = pd.date_range(NOON, periods=13, freq="5min")
    load = pd.DataFrame({"Time": starts, "Interval Start": starts, "Interval End": starts.shift(), "Load": range(13)})
    assert found(load.to_csv()) == [("CISO", "actual", "06-17 19:00", "demand", 5.5)]
    assert "left out 1 hour with intervals missing" in readings(load.to_csv())[0].notices[-1]
    with pytest.raises(InputError, match="no Pacific offset to show whose load this is"):
        readings(load.to_csv().replace("-07:00", "-05:00"))


def test_a_trimmed_report_is_read_by_its_hours_ending_and_says_which_hubs_it_lacks():
    assert found(files.OASIS_TRIMMED)[0] == ("SP15", "dam", "03-16 07:00", "wind", 140.25)
    assert "it has no NP15 or ZP26" in readings(files.OASIS_TRIMMED)[0].notices[0]
    recased = "mw;tacAreaName;oprInterval;oprHr;oprDt;marketRunId;executionType\n9;AVA;2;13;2026-06-17;RTM;RTPD"
    assert found(recased) == [("AVA", "fmm_binding", "06-17 19:15", "demand", 9)]


@pytest.mark.slow
def test_a_real_report_gives_the_same_rows_without_its_gmt_times_and_data_items(reference_data):
    (file,) = (reference_data / "caiso-day-ahead/oasis").glob("20221101_*_SLD_REN_FCST_DAM_*")
    report = pd.read_csv(file)
    trimmed = report[["MW", "RENEWABLE_TYPE", "TRADING_HUB", "OPR_HR", "OPR_DT", "MARKET_RUN_ID"]]
    assert found(trimmed.to_csv()) == found(file.read_bytes())


@pytest.mark.parametrize("content", [files.EIA_BALANCE, files.EIA_API, files.EIA_REPLY], ids=["balance", "api", "json"])
def test_eias_hours_are_stamped_with_their_end_in_utc(content):
    assert [row for row in found(content) if row[2] != "07-01 06:00"] == [
        ("EAST", "actual", "07-01 05:00", "demand", 2600),
        ("EAST", "dam", "07-01 05:00", "demand", 2500),
    ]


def test_eias_estimates_and_unforecast_solar_are_left_out():
    assert [row[1:4] for row in found(files.EIA_BALANCE) if row[2] == "07-01 06:00"] == [
        ("dam", "07-01 06:00", "demand")
    ]
    assert "only demand is taken" in readings(files.EIA_BALANCE)[0].notices[0]


def test_eias_solar_with_and_without_batteries_is_added():
    lines = "".join(
        f"2026-07-01T20,EAST,{fuel},{mw}\n" for fuel, mw in (("SUN", 70), ("SNB", 5), ("COL", 9), ("SUN", 70))
    )
    assert found("period,respondent,fueltype,value\n" + lines) == [("EAST", "actual", "07-01 19:00", "solar", 75)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("interval_start,resource,metered_kwh\n2026-06-17 10:00,G,1", "no column metered_mwh; if metered_kwh is meant"),
        (files.OASIS_TRIMMED.replace("MARKET_RUN_ID", "X"), "no column MARKET_RUN_ID"),
        (files.OASIS_TRIMMED.replace("RENEWABLE_TYPE", "X"), "no column RENEWABLE_TYPE"),
        (files.OASIS_TRIMMED.replace("OPR_HR", "X"), "nor OPR_DT and OPR_HR"),
        (files.GRIDSTATUS_LOAD.replace("Publish Time", "X"), "no column MARKET_RUN_ID"),
        (files.EIA_BALANCE.replace("UTC Time at", "X"), "no column UTC Time at End of Hour"),
        (files.EIA_API.replace("T06", ""), "frequency=hourly"),
    ],
    ids=range(7),
)
def test_a_near_miss_names_its_column(content, message):
    with pytest.raises(InputError, match=message):
        readings(content)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("0,   100.00, 33, 0, 1, 60.00 / two buses\n\n\n1,'A', 230.0,3\n", "PSS/E raw file; .*psse2mpc"),
        ("title\n!\ncomments\n!\nsolution parameters\nsbase 100\n!\nbus data  [  2]\n", "PSLF"),
        ("DATA (Bus, [BusNum,BusName])\n{\n1 A\n}\n", "PowerWorld"),
        ('<?xml version="1.0"?>\n<rdf:RDF xmlns:cim="http://iec.ch/TC57/CIM100#">', "CIM"),
        ('{"_module": "pandapower.auxiliary", "_class": "pandapowerNet"}', "pandapower network; .*to_mpc"),
        ("name,bus0,bus1,x\nL,A,B,0.1\n", "PyPSA"),
        ("MATLAB 5.0 MAT-file, Platform: x\0\0\0", r"\.mat file; .*savecase"),
        ("Demand 07/04/2026,00:00,00:05,00:10\nDay ahead forecast,1,2,3\n", "Today's Outlook.*SLD_FCST"),
        ("GEN UID,Bus ID,PMax MW\nG,1,5\n", "RTS-GMLC's format; give the whole folder"),
        ("interval_start,resource,energy\n2026-06-17 10:00,G,1\n", "meter_readings but has no column metered_mwh"),
        ("buss,baa\nB,A\n", "buses but has no column bus; if buss is meant"),
    ],
    ids=lambda value: value[:8],
)
def test_a_file_that_is_not_read_is_named_with_the_way_in(content, words):
    assert readings(content) == []
    assert re.search(words, formats.why_unread(content.encode()))


def test_another_file_is_not_given_a_name():
    assert formats.why_unread(b"name,colour\nA,red\n") is None
