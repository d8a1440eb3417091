"""Published requirements, in our extracts' layouts, in what is known of CAISO's, and in spellings that they might have."""

import io
import zipfile

import pandas as pd
import pytest

import flexramp
from flexramp import FlexrampError, InputError

GMT = "INTERVAL_START_GMT,INTERVAL_END_GMT"
AT = "2026-06-17T19:00:00-00:00"
FIVE, QUARTER, HOUR = (f"{AT},2026-06-17T{end}:00-00:00" for end in ("19:05", "19:15", "20:00"))
NOON = pd.Timestamp("2026-06-17 19:00", tz="UTC")
POLYNOMIALS = "RTD_FLEX_RAMP_REQ_INP_POLYNOMIALS_GRP.csv"
HISTOGRAMS = "RTPD_FLEX_RAMP_REQ_INP_HSG_GRP.csv"
THRESHOLDS = "RTD_FLEX_RAMP_REQ_THRESH_GRP.csv"
OWN_FORECAST = "interval_start,baa,run,demand_mw\n2026-06-17 12:00,PACE,rtd_advisory,100"
THEIR_FORECAST = (
    f"{GMT},MKT_TYPE,RUN_TYPE,BAA_GRP_ID,DEMAND_MW,SOLAR_MW,WIND_MW\n"
    f"{FIVE},RTD,ADVISORY,PACE,110,20,\n{FIVE},RTD,ADVISORY,EIM_AREA,900,80,5"
)


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text + "\n")
        return tmp_path / name

    return write


@pytest.fixture
def read(write):
    return lambda name, text, **options: flexramp.read(write(name, text), **options)


def rows(frame, columns):
    chosen = frame[columns.split()].astype(object)
    return sorted(chosen.where(chosen.notna(), None).itertuples(index=False, name=None), key=str)


def xml(report, market, *records):
    data = "".join(f"<REPORT_DATA>{record}</REPORT_DATA>" for record in records)
    header = f"<REPORT_HEADER><REPORT>{report}</REPORT><MKT_TYPE>{market}</MKT_TYPE></REPORT_HEADER>"
    return f"<OASISReport><REPORT_ITEM>{header}{data}</REPORT_ITEM></OASISReport>"


def long_rows(start, cells):
    return "\n".join(f"{start},{each}" for each in cells.split())


XML_START = f"<INTERVAL_START_GMT>{AT}</INTERVAL_START_GMT>"
COEFFICIENTS = {"A": "1e-05", "B": "-0.02", "C": "30"}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("any.csv", f"{GMT},MKT_TYPE,BAA_GRP_ID,RAMP_TYPE,SERIES,PERCENTILE,COEFFICIENT_A,COEFFICIENT_B,COEFFICIENT_C\n{HOUR},RTD,PACE,UP,SOLAR,0.025,1e-05,-0.02,30"),
        ("any.csv", "interval_start,market,baa,series,percentile,a,b,c\n2026-06-17 12:00,rtd,PACE,solar,2.5E-02,1e-05,-0.02,30"),
        (POLYNOMIALS, f"{GMT},BAA_ID,RAMP_TYPE,SolarCoeffA,SolarCoeffB,SolarCoeffC\n{HOUR},PACE,FRU,1e-05,-0.02,30"),
        (POLYNOMIALS, "OPR_DT,OPR_HR,Balancing Authority Area,Data Type,Percentile,Quadratic,Linear,Intercept\n2026-06-17,13,PACE,Solar,2.5%,1e-05,-0.02,30"),
        (POLYNOMIALS, f"{GMT},BAA_GRP_ID,DATA_TYPE,PERCENTILE,KIND,VALUE\n" + long_rows(f"{HOUR},PACE,SOLAR,LOW", "A,1e-05 B,-0.02 C,30")),
        (POLYNOMIALS, f"{GMT},BAA_GRP_ID,DATA_TYPE,RAMP_TYPE,A,B,C\n{FIVE},PACE,SOLAR,UP,1e-05,-0.02,30\n2026-06-17T19:05:00Z,2026-06-17T19:10:00Z,PACE,SOLAR,UP,1e-05,-0.02,30"),
        ("reply.xml", xml("RTD_FLEX_RAMP_REQ_INP_POLYNOMIALS", "RTM", f"{XML_START}<BAA_ID>PACE</BAA_ID>" + "".join(f"<DATA><DATA_ITEM>SOLAR_UP_COEFF_{name}</DATA_ITEM><VALUE>{value}</VALUE></DATA>" for name, value in COEFFICIENTS.items()))),
        ("reply.xml", xml("ENE_UNCERTAINTY_POLY", "RTD", *(f"<DATA_ITEM>FRU_SOLAR_{name}</DATA_ITEM><RESOURCE_NAME>PACE</RESOURCE_NAME>{XML_START}<VALUE>{value}</VALUE>" for name, value in COEFFICIENTS.items()))),
    ],
)  # fmt: skip
def test_a_polynomial_is_the_same_in_every_layout(read, name, text):
    tables = read(name, text)
    assert list(tables) == ["published_polynomials"]
    found = rows(tables["published_polynomials"], "market baa interval_start series percentile a b c")
    assert found == [("rtd", "PACE", NOON, "solar", 0.025, 1e-5, -0.02, 30)]


def test_an_archives_name_gives_the_report_and_the_market(tmp_path):
    with zipfile.ZipFile(file := tmp_path / HISTOGRAMS.replace(".csv", ".zip"), "w") as archive:
        archive.writestr("data.csv", f"{GMT},MKT_TYPE,BAA_GRP_ID,DATA_ITEM,VALUE\n{HOUR},RTM,PACE,NET_DEMAND_HIGH,41")
    found = flexramp.read(file)["published_histograms"]
    assert rows(found, "market series percentile value_mw") == [("fmm", "net_demand", 0.975, 41)]


def test_the_old_requirements_report_gives_the_test_and_each_markets_requirement(read, caplog):
    header = f"{GMT},BAA_GRP_ID,MKT_TYPE,RAMP_TYPE,FLEX_RAMP_REQ_MW,NET_DEMAND_MW,UNCERTAINITY_MW"
    body = f"{QUARTER},PACE,RTPD,UP,70,20,50\n{QUARTER},PACE,RTPD,DOWN,-25,20,-45\n{FIVE},PACE,RTD,UP,19,7,12"
    tables = read("download.csv", f"{header}\n{body}")
    assert rows(tables["published_tests"], "direction minutes_before need_mw demand_change_mw uncertainty_mw") == [
        ("down", 40, 25, -20, 45),
        ("up", 40, 70, 20, 50),
    ]
    found = rows(tables["published_requirements"], "market direction requirement_mw")
    assert found == [("fmm", "down", 45), ("fmm", "up", 50), ("rtd", "up", 12)]
    assert "signs are reversed" in caplog.text and "left out FLEX_RAMP_REQ_MW, NET_DEMAND_MW in line 4" in caplog.text


def test_its_successor_gives_each_snapshot_and_says_how_it_read_the_requirement(read, caplog):
    header = (
        f"{GMT},SNAPSHOT_INDICATOR,BAA_ID,RAMP_TYPE,FLEX_RAMP_REQ_MW,CREDIT,NET_IMPORT_CAPABILITY,NET_EXPORT_CAPABILITY,"
        "DIVERSITY_BENEFIT_UC,RAMP_CAP,REQUIREMENT_AMOUNT,INSUFFICIENCY_AMOUNT"
    )
    body = f"{QUARTER},T75MIN,PACE,UP,51,1,2,3,4,60,66,6\n{QUARTER},T40MIN,PACE,UP,50,1,2,3,4,80,65,0"
    tables = read("ENE_EIM_FLEX_RAMP_INPUT.csv", f"{header}\n{body}")
    terms = "uncertainty_mw credit_mw import_capability_mw export_capability_mw diversity_benefit_mw capability_mw"
    assert rows(tables["published_tests"], f"minutes_before {terms} need_mw insufficiency_mw") == [
        (40, 50, 1, 2, 3, 4, 80, 65, 0),
        (75, 51, 1, 2, 3, 4, 60, 66, 6),
    ]
    assert rows(tables["published_requirements"], "market requirement_mw") == [("fmm", 50)]
    assert "FLEX_RAMP_REQ_MW is read as the uncertainty" in caplog.text and "not understood" not in caplog.text


def test_a_curve_with_no_segment_numbers_is_put_in_order_and_made_positive(read):
    body = long_rows(f"{FIVE},PACE,RTD,DOWN", "-30,-9 -10,-2 -25,-4")
    found = read("x.csv", f"{GMT},BAA_GRP_ID,MKT_TYPE,RAMP_TYPE,SEGMENT_MW,SEGMENT_PRC\n{body}")["published_curves"]
    assert rows(found, "segment quantity_mw price") == [(1, 10, 2), (2, 25, 4), (3, 30, 9)]


@pytest.mark.parametrize(("market", "days_ahead"), [("DAM", 1), ("2DA", 2), ("3DA", 3)])
def test_reserve_requirements_know_their_day_by_the_groups_name(read, caplog, market, days_ahead):
    body = long_rows(f"{HOUR},PACE", "IRU,300,290 IRD,250,250 RCU,,40")
    tables = read(f"{market}_CAP_REQ_AWRD_GRP.csv", f"{GMT},BAA_GRP_ID,PRODUCT_TYPE,REQ_MW,AGG_AWD_MW\n{body}")
    found = rows(tables["published_requirements"], "market direction days_ahead procured_mw")
    assert found == [("dam", "down", days_ahead, 250), ("dam", "up", days_ahead, 300)] and not caplog.text


@pytest.mark.parametrize(("day", "hours"), [("2026-03-08", 23), ("2026-06-17", 24), ("2026-11-01", 25)])
def test_a_days_thresholds_hold_for_each_of_its_hours(read, day, hours):
    found = read(THRESHOLDS, f"TRADE_DATE,BAA_ID,RAMP_TYPE,MIN_THRESHOLD,MAX_THRESHOLD\n{day},PACE,DOWN,-5,-400")
    assert rows(found["published_thresholds"], "trade_date min_mw max_mw") == [(pd.Timestamp(day), 5, 400)] * hours
    assert found["published_thresholds"]["interval_start"].is_unique


def test_test_results_are_pass_groups_or_tests(read):
    groups = read("RTD_FLEX_RAMP_TEST_RESULT_GROUP_GRP.csv", f"{GMT},BAA_ID,RAMP_TYPE,TEST_RESULT\n{FIVE},PACE,UP,Fail")
    assert rows(groups["published_pass_groups"], "market direction status") == [("rtd", "up", "failed")]
    tests = read("x.csv", f"{GMT},BAA_ID,TEST,SNAPSHOT,RAMP_TYPE,RESULT\n{QUARTER},PACE,CAPACITY,T-55,DOWN,PASS")
    assert rows(tests["published_tests"], "test minutes_before direction passed") == [("capacity", 55, "down", True)]


def test_what_is_not_understood_is_named_and_can_be_mapped(read, caplog):
    body = long_rows(f"{HOUR},PACE", "LOAD,97.5,41,7 PV,2.5,-9,7 PV,97.5,8,7")
    text = f"{GMT},BAA_ID,DATA_TYPE,PERCENTILE,VALUE,N_OBS\n{body}"
    assert rows(read(HISTOGRAMS, text)["published_histograms"], "series value_mw") == [("demand", 41)]
    assert "headings not understood, so left out: N_OBS" in caplog.text
    assert "'PV' in DATA_TYPE (2 rows from line 3)" in caplog.text
    caplog.clear()
    found = read(HISTOGRAMS, text, labels={"PV": "solar"}, columns={"N_OBS": "ignore"})["published_histograms"]
    assert rows(found, "series percentile value_mw") == [
        ("demand", 0.975, 41),
        ("solar", 0.025, -9),
        ("solar", 0.975, 8),
    ]
    assert not caplog.text


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        (POLYNOMIALS, f"{GMT},BAA_ID,SERIES,RAMP_TYPE,COEF_0,COEF_1,COEF_2\n{HOUR},PACE,WIND,UP,1,2,3", "none of its figures.*COEF_0, COEF_1, COEF_2"),
        (POLYNOMIALS, f"{GMT},BAA_ID,SERIES,RAMP_TYPE,A,B,K\n{HOUR},PACE,WIND,UP,1,2,3", "no coefficient C.*left out: K"),
        (POLYNOMIALS, f"{GMT},BAA_ID,RAMP_TYPE,A,B,C\n{HOUR},PACE,UP,1,2,3", "line 2.*nothing gives its series"),
        (POLYNOMIALS, f"{GMT},BAA_ID,SERIES,RAMP_TYPE,A,B,C\n{HOUR},PACE,PV,UP,1,2,3", r"none of its figures.*'PV' in SERIES \(line 2\)"),
        (POLYNOMIALS, f"{GMT},ZONE_X,SERIES,RAMP_TYPE,A,B,C\n{HOUR},PACE,WIND,UP,1,2,3", "no column for the BAA.*ZONE_X"),
        (POLYNOMIALS, f"{GMT},BAA_ID,BAA_GRP_ID,SERIES,RAMP_TYPE,A,B,C\n{HOUR},PACE,G,WIND,UP,1,2,3", "could each be the BAA"),
        (POLYNOMIALS, f"{GMT},BAA_ID,SERIES,RAMP_TYPE,A,B,C\n{HOUR},PACE,WIND,UP,1,two,3", "line 2, column b: 'two' is not a number"),
        (POLYNOMIALS, f"{GMT},BAA_ID,SERIES,RAMP_TYPE,A,B,C,V\n{HOUR},PACE,WIND,UP,1,2,3,x\n{HOUR},PACE,WIND,UP,1,2,4,y", "line 3, column c: c is 4.0, but C in line 2 gives 3.0.*left out: V"),
        ("x.csv", f"{GMT},BAA_ID,SERIES,RAMP_TYPE,A,B,C\n{HOUR},PACE,WIND,UP,1,2,3", "whether this is for RTD, RTPD or DAM"),
        (HISTOGRAMS, f"{GMT},BAA_ID,SERIES,RAMP_TYPE,MW\n{HOUR},PACE,SOLAR,UP,9\n{HOUR},PACE,SOLAR,DOWN,-8", "never falls.*--label UP=high"),
        (THRESHOLDS, f"{GMT},BAA_ID,RAMP_TYPE,LOW_THRESHOLD,HIGH_THRESHOLD\n{HOUR},PACE,UP,1,2", "LOW_THRESHOLD, HIGH_THRESHOLD"),
        ("ENE_EIM_FLEX_RAMP_INPUT.csv", f"{GMT},BAA_ID,RAMP_TYPE,FLEX_RAMP_REQ_MW\n{QUARTER},PACE,UP,5", "could be the whole need or the uncertainty"),
        ("x.csv", f"{GMT},BAA_ID,MKT_TYPE,RAMP_TYPE,UNCERTAINTY_MW\n{QUARTER},PACE,RTD,UP,5", "length of 15 minutes"),
        ("x.csv", f"{GMT},BAA_ID,MKT_TYPE,RAMP_TYPE,UNCERTAINTY_MW\n{FIVE},PACE,RTD,DOWN,5\n{FIVE},PACW,RTD,DOWN,-5", "line 3: requirement_mw is -5"),
        ("x.csv", f"{GMT},BAA_ID,MKT_TYPE,RAMP_TYPE,SEGMENT_MW,SEGMENT_PRC\n{FIVE},PACE,RTD,UP,30,2\n{FIVE},PACE,RTD,UP,10,4", "may be widths"),
    ],
)  # fmt: skip
def test_what_could_be_read_two_ways_or_not_at_all_is_refused(read, name, text, words):
    with pytest.raises(InputError, match=words):
        read(name, text)


@pytest.mark.parametrize("options", [{"columns": {"X": "nonsense"}}, {"report": "PRC_NOTHING"}])
def test_a_mapping_onto_nothing_is_refused(read, options):
    with pytest.raises(FlexrampError, match=r"docs/how-to/compare\.md lists them"):
        read("x.csv", OWN_FORECAST, **options)


@pytest.mark.slow
def test_a_mapping_is_kept_for_when_the_file_is_read_again(write, tmp_path):
    home, header = flexramp.open(tmp_path / "home"), "WHEN,WHO,SERIES,RAMP_TYPE,K2,K1,K0"
    columns = {"WHEN": "interval_start", "WHO": "baa", "K2": "a", "K1": "b", "K0": "c"}
    for name, constant in (("first.csv", 3), ("second.csv", 4)):
        home.ingest(
            write(name, f"{header}\n{AT},PACE,WIND,UP,1,2,{constant}"), columns=columns, report=POLYNOMIALS[:-4]
        )
    assert rows(home.table("published_polynomials"), "a b c") == [(1, 2, 4)]
    home.withdraw("second.csv")
    assert rows(home.table("published_polynomials"), "a b c") == [(1, 2, 3)]
    home.withdraw("first.csv")
    assert home.table("published_polynomials").empty


@pytest.mark.slow
@pytest.mark.parametrize("order", [["own", "theirs"], ["theirs", "own"], ["own theirs"], ["theirs own"]])
def test_a_published_forecast_fills_gaps_in_ours_and_replaces_nothing(write, tmp_path, order):
    home = flexramp.open(tmp_path / "home")
    files = {"own": write("own.csv", OWN_FORECAST), "theirs": write("theirs.csv", THEIR_FORECAST)}
    for command in order:
        home.ingest(*(files[name] for name in command.split()))
    assert rows(home.table("forecasts"), "baa demand_mw solar_mw") == [("PACE", 100, 20)]
    assert rows(home.table("published_forecasts"), "baa demand_mw") == [("EIM_AREA", 900), ("PACE", 110)]
    home.withdraw("own.csv")
    assert rows(home.table("forecasts"), "baa demand_mw solar_mw") == [("PACE", 110, 20)]
    home.withdraw("theirs.csv")
    assert home.table("forecasts").empty and home.table("published_forecasts").empty


def test_the_forecast_group_is_read_with_a_row_for_each_series(read):
    body = long_rows(f"{QUARTER},PACE", "Advisory,Load,110 Advisory,Wind,7 Binding,Load,112")
    tables = read("RTPD_FLEX_RAMP_FCST_GRP.csv", f"{GMT},BAA_ID,RUN_TYPE,DATA_TYPE,MW\n{body}")
    for name in ("forecasts", "published_forecasts"):
        assert rows(tables[name], "run demand_mw wind_mw") == [("fmm_advisory", 110, 7), ("fmm_binding", 112, None)]


OWN_COLUMNS = {
    "published_forecasts": "run,demand_mw,solar_mw,wind_mw\ndam,1,2,3",
    "published_histograms": "market,series,percentile,value_mw\ndam,net_demand,0.99,4",
    "published_thresholds": "market,direction,histogram_low_mw,histogram_high_mw,min_mw,max_mw\nrtd,down,-5,6,1,9",
    "published_requirements": "market,direction,days_ahead,requirement_mw,procured_mw,shadow_price\ndam,up,2,8,7,3",
    "published_curves": "market,direction,segment,quantity_mw,price\nfmm,up,1,5,2",
    "published_tests": "test,direction,minutes_before,demand_change_mw,uncertainty_mw,diversity_benefit_mw,credit_mw,"
    "import_capability_mw,export_capability_mw,need_mw,capability_mw,insufficiency_mw,passed\n"
    "flexible_ramp,up,55,1,2,3,4,5,6,7,8,-1,True",
    "published_pass_groups": "market,direction,status\nrtd,up,contingency",
}


@pytest.mark.parametrize("table", OWN_COLUMNS)
def test_a_file_with_a_tables_name_and_columns_is_that_table(read, caplog, table):
    header, row = OWN_COLUMNS[table].split("\n")
    file = f"interval_start,baa,{header}\n{AT},PACE,{row}"
    expected = pd.read_csv(io.StringIO(OWN_COLUMNS[table]))
    assert rows(read(f"{table}.csv", file)[table], header.replace(",", " ")) == rows(expected, header.replace(",", " "))
    assert not caplog.text


def test_a_fuels_percentile_that_goes_against_its_direction_is_said(read, caplog):
    text = f"{GMT},BAA_ID,SERIES,RAMP_TYPE,PERCENTILE,A,B,C\n{HOUR},PACE,SOLAR,UP,0.975,1,2,3"
    assert rows(read(POLYNOMIALS, text)["published_polynomials"], "percentile") == [(0.975,)]
    assert "--column PERCENTILE=ignore" in caplog.text
    found = read(POLYNOMIALS, text, columns={"PERCENTILE": "ignore"})["published_polynomials"]
    assert rows(found, "percentile") == [(0.025,)]


def test_a_report_that_looks_like_another_input_is_not_taken_for_it(read):
    solar = read("x.csv", f"{GMT},MKT_TYPE,BAA_GRP_ID,DATA_TYPE,VALUE\n{FIVE},RTD,PACE,SOLAR,20")["forecasts"]
    assert rows(solar, "demand_mw solar_mw") == [(None, 20)]
    results = f"interval_start,baa,direction,passed\n{AT},PACE,up,true"
    assert list(read("RTPD_FLEX_RAMP_TEST_RESULT_GROUP_GRP.csv", results)) == ["published_pass_groups"]
    assert list(read("results.csv", results)) == ["sufficiency_results"]
    assert list(read("from_sld_adv_fcst.csv", OWN_FORECAST)) == ["forecasts"]
