"""RTS-GMLC's first two days, saved again as a spreadsheet or a person might, and a synthetic folder in its format."""

import re

import pytest

import flexramp
from flexramp.readers import rts_gmlc
from flexramp.readers.documents import Document
from flexramp.vocabulary.errors import InputError
from tests.support.foreign_files import rts_folder

LOAD = "DAY_AHEAD_regional_Load"


@pytest.fixture
def read(reference_data):
    def with_edit(stem=None, pattern="", replacement=""):
        documents = []
        for file in sorted((reference_data / "rts-gmlc").rglob("*.csv")):
            with file.open() as lines:
                first_days = (
                    row for row, _ in zip(lines, range(600), strict=False) if not re.match(r"2020,(?!1,[12],)", row)
                )
                text = "".join(first_days).rstrip() + "\n"
            if file.stem == stem:
                text, count = re.subn(pattern, replacement, text, flags=re.MULTILINE)
                assert count
            documents.append(Document(file.as_posix(), text.encode("cp1252")))
        reading = rts_gmlc.read(documents)
        return {table.name: rows for table, rows in reading.rows} | {"notices": reading.notices}

    return with_edit


def test_a_bus_saved_as_a_decimal_is_the_same_bus(read):
    units = read("gen", r"^(\w+,\d+),", r"\1.0,")["resources"].set_index("resource")
    assert units.loc["101_CT_1", "node"] == "101"


def test_each_kind_of_start_that_can_occur_is_read(read):
    """The figures are those of pglib-uc's cases of this system. The combined cycle is cold before it may start again."""
    tables = read()
    starts = tables["start_up_costs"].query("resource == '101_STEAM_3'")
    assert list(starts["offline_minutes"]) == [240, 600, 720]
    assert list(starts["start_up_cost_usd"]) == pytest.approx([7144.02, 10276.95, 11172.01], abs=0.01)
    hottest = tables["resources"].set_index("resource")["start_up_cost_usd"]
    assert list(hottest[["101_STEAM_3", "107_CC_1"]]) == pytest.approx([7144.02, 28046.68], abs=0.01)
    assert "107_CC_1" not in set(tables["start_up_costs"]["resource"])


def test_the_ac_data_is_read_and_each_bus_has_its_units_ranges(read):
    """Bus 101 has two turbines of 0 to 10 Mvar and two steam units of -25 to 30, and 114 has a condenser."""
    tables = read()
    buses, branches = tables["buses"].set_index("bus"), tables["branches"].set_index("branch")
    assert list(buses.loc["101", ["load_mvar", "voltage_setpoint_pu", "min_mvar", "max_mvar"]]) == [22, 1.0468, -50, 80]
    assert list(buses.loc["114", ["min_mvar", "max_mvar"]]) == [-50, 200]
    assert buses.loc["106", "shunt_mvar"] == -100 and buses["voltage_setpoint_pu"].isna()["103"]
    assert list(branches.loc["A10", ["charging_pu", "tap_ratio"]]) == [2.459, 1]
    assert list(branches.loc["A7", ["reactance_pu", "tap_ratio"]]) == pytest.approx([0.084 * 1.015, 1.015])


def test_an_area_saved_as_a_decimal_is_the_same_area(read):
    forecasts = read(LOAD, "Period,1,2,3", "Period,1.0,2.0,3.0")["forecasts"]
    first = forecasts.query("run == 'dam' and baa == 'RTS1'").sort_values("interval_start").iloc[0]
    assert first["demand_mw"] == pytest.approx(985.0197922)


@pytest.mark.parametrize(
    "edit", [("gen", ",STORAGE,", ",Storage,"), ("storage", "STORAGE|head", lambda m: m[0].title())]
)
def test_storage_is_found_whatever_its_case(read, edit):
    assert read(*edit)["resources"].set_index("resource").loc["313_STORAGE_1", "max_soc_mwh"] == 150


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (("bus", r"^325(,.*\n)", r"\g<0>Total\1"), "line 75, column bus_id: 'Total' is a total"),
        (("bus", r"^\d.*\n", ""), "bus.csv: it has no rows"),
        (("bus", r"^101,.*\n", ""), "101_CT_1 at bus 101, which bus.csv lacks"),
        (("storage", r"^313_STORAGE_1.*\n", ""), "0 head rows for 313_STORAGE_1"),
        (("gen", ",20,8,10,0,", ",20,8,10,11,"), "101_CT_1 a QMin above its QMax"),
        (("gen", ",1.0468,", ",104.68,"), "voltage_setpoint_pu above 1.5"),
        ((LOAD, "Period", "Hour"), "Load.csv: it has no column period"),
        ((LOAD, "Period,1,", "Period,North,"), "Load.csv: it has no column 1"),
        ((LOAD, r"^2020.*\n", ""), "Load.csv: it has no rows"),
        (("DAY_AHEAD_regional_Reg_Up", "Day,1,", "Day,HE1,"), "nor columns 1 to 24"),
        (("DAY_AHEAD_wind", r",[^,\n]*$", ""), "122_WIND_1 has only one of a DAY_AHEAD and a REAL_TIME series"),
    ],
)
def test_a_fault_is_named(read, edit, cause):
    with pytest.raises(InputError, match=cause):
        read(*edit)


def test_a_guessed_code_page_is_reported(read):
    _, notice = read("branch", "^A1,", "Añ1,")["notices"]
    assert "branch.csv: not UTF-8" in notice


def test_any_folder_in_the_format_is_found_through_its_pointers(tmp_path, caplog):
    for name, text in rts_folder().items():
        (tmp_path / "system" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "system" / name).write_text(text)
    tables = flexramp.read(tmp_path)
    assert [len(tables[name]) for name in ("buses", "branches", "resources")] == [3, 2, 3]
    runs = tables["forecasts"].query("baa == 'RTSNORTH'").groupby("run")[["demand_mw", "wind_mw"]]
    assert runs.mean().loc[["dam", "rtd_binding"]].to_numpy().tolist() == [[50, 25], [52, 21]]
    assert runs.size()[["dam", "rtd_binding"]].tolist() == [24, 288]
    assert tables["standing_demand"][["baa", "standing_demand_mw"]].to_numpy().tolist() == [["RTSSOUTH", 5]]
    assert set(tables["resource_forecasts"].query("resource == 'WEIR'")["min_mw"]) == {8}
    assert set(tables["reserve_requirements"].query("region == 'RTSNORTH'")["requirement_mw"]) == {7}
    # 40 MW costs $24/MWh, and each MW less saves $20, down to the Pmin of 10.
    gas = tables["resources"].set_index("resource").loc["GAS"]
    assert (gas["min_load_cost_usd_per_h"], gas["start_up_cost_usd"]) == (40 * 24 - 30 * 20, 50 * 2)
    assert "left out initial_status.csv" in caplog.text


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("gen.csv", "12000,", ",", "no hr_avg_0 for GAS"),
        ("timeseries_pointers.csv", "series", "../elsewhere", "has no ../elsewhere"),
        ("timeseries_pointers.csv", "North", "West", "a load for area WEST, which bus.csv lacks"),
        ("simulation_objects.csv", "900", "3600", "column period: '25' is above 24"),
    ],
)
def test_a_fault_of_such_a_folder_is_named(name, old, new, cause):
    folder = rts_folder()
    folder[name] = folder[name].replace(old, new)
    with pytest.raises(InputError, match=cause):
        rts_gmlc.read([Document(f"system/{name}", text.encode()) for name, text in folder.items()])
