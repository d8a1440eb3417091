"""A name that matches nothing is reported when it comes in, and by the runs, with the one that was likely meant."""

import io

import pandas as pd
import pyarrow as pa
import pytest

import flexramp
from flexramp.ingestion.names import Register
from flexramp.ingestion.withdrawal import withdraw
from flexramp.library import inputs
from flexramp.settings import Settings
from flexramp.storage.staged import StagedStore
from flexramp.tables import INGESTED, TABLES
from flexramp.tables.references import REFERENCES
from tests.support import put
from tests.support.two_buses import FILES

AT = "2026-06-17 10:00"
SYSTEM = FILES | {
    "forecasts": "interval_start,baa,run,demand_mw\n" + "".join(f"2026-06-17 {h:02}:00,X,dam,180\n" for h in range(24))
}


def frames(texts):
    return {name: pd.read_csv(io.StringIO(text)) for name, text in texts.items()}


@pytest.fixture(scope="module")
def system():
    more = {
        "buses": "bus,baa\nA,X\nB,X\nNORTH,WEST",
        "transfers": "transfer,from_baa,to_baa,limit_mw\nPATH,X,WEST,5",
        "resources": FILES["resources"] + "\nNEW,thermal,ONE,A,5",
    }
    tables = frames(SYSTEM | more)
    tables["resources"]["effective_date"] = [None, None, None, "2026-07-01"]
    return inputs.in_memory(tables)


@pytest.mark.parametrize(
    ("table", "text", "words"),
    [
        ("meter_readings", f"interval_start,resource,metered_mwh\n{AT},G11,1", "did you mean 'G1'"),
        ("meter_readings", f"interval_start,resource,metered_mwh\n{AT},NEW,0", "not in resources until 2026-07-01"),
        ("resource_forecasts", f"interval_start,resource,run,max_mw\n{AT},g1,dam,0", "did you mean 'G1'"),
        ("forecasts", f"interval_start,baa,run,demand_mw\n{AT},x,dam,250", "did you mean 'X'"),
        ("thresholds", "market,baa,direction,max_mw\ndam,DAM AREA,up,5", "did you mean 'DAM_AREA'"),
        ("standing_bids", "resource,product,quantity_mw,price\nNEW,energy,5,9", "until 2026-07-01"),
        ("resources", "resource,resource_type,sc,node,pmax_mw\nL,load,S,X-LAP,5", "did you mean 'X_LAP'"),
        ("contingencies", "contingency,element_type,element\nC,branch,LINES", "did you mean 'LINE'"),
        ("constraint_switches", "constraint_name,scenario,enforced\nTIE,base,no", "did you mean 'TIES'"),
        ("overrides", f"interval_start,override_type,element,override_mw\n{AT},transfer_limit,Path,1", "'PATH'"),
        ("coordinators", "sc,net_buyer\nTHRE,yes", "did you mean 'THREE'"),
        ("crrs", "crr,sc,source_node,sink_node,crr_mw\nR,ONE,A,NORHT,1", "did you mean 'NORTH'"),
        ("reserve_requirements", f"interval_start,region,product,requirement_mw\n{AT},System,spin,1", "'SYSTEM'"),
    ],
)
def test_a_slip_is_named_with_the_likely_name(system, table, text, words):
    [(_, given)] = inputs.checked(frames({table: text}))
    after = StagedStore(system)
    after.put(TABLES[table], "2026-06-17", pa.concat_tables([system.read(TABLES[table]), given]))
    [unmatched] = Register(after).unmatched(TABLES[table], given)
    assert words in str(unmatched)


def test_every_column_of_free_text_is_checked_or_is_known_to_give_names_of_its_own():
    checked = {f"{each.table.name}.{each.column}" for references in REFERENCES.values() for each in references}
    free = {f"{t.name}.{c.name}" for t in INGESTED for c in t.columns if c.kind == "text" and not c.choices}
    assert free - checked == set(
        """
        reported_series.baa ver_capacity.resource holidays.name buses.bus buses.baa buses.surplus_zone branches.branch
        branches.constraint_group dc_lines.dc_line flowgates.flowgate flowgates.constraint_group contingencies.contingency
        interties.intertie transfers.transfer reserve_regions.region gas_nomograms.nomogram resources.resource resources.sc
        configurations.configuration published_prices.node node_aliases.published_node baa_entities.entity_sc
        contract_self_schedules.contract ra_showings.lse ra_showings.lse_sc crrs.crr crrs.sc charge_codes.charge
        coordinators.portfolio published_forecasts.baa published_histograms.baa published_polynomials.baa
        published_thresholds.baa published_requirements.baa published_curves.baa published_tests.baa
        published_pass_groups.baa
        determinant_aliases.their_name determinant_aliases.our_name bill_determinants.name bill_determinants.sc
        bill_determinants.resource_type bill_determinants.attribute bill_determinants.subject
        """.split()  # noqa: SIM905
    )


def test_a_host_that_is_no_baa_is_named(system):
    def said(host):
        return [str(each) for each in Register(system).unmatched_settings(Settings(network={"host_baa": host}))]

    [regulated] = Register(system).unmatched_settings(
        Settings(network={"host_baa": "X"}, real_time={"ghg_baas": ["WST"]})
    )
    assert str(regulated).endswith("did you mean 'WEST'?")
    assert said("WEST") == []
    assert said("West") == [
        "network.host_baa is 'West', which is not the BAA of any bus, so no BAA is the host; did you mean 'WEST'?"
    ]


def test_files_come_in_any_order_and_a_slip_is_named_once_its_table_is_there(home):
    assert not put(home, "typo.csv", f"interval_start,resource,metered_mwh\n{AT},G11,1").notices
    assert not put(home, "bids.csv", FILES["standing_bids"]).notices
    assert put(home, "resources.csv", FILES["resources"]).notices == [
        "In the stored meter_readings, resource is 'G11', which is not in resources; did you mean 'G1'?"
    ]
    assert not put(home, "more.csv", "resource,resource_type,sc,node,pmax_mw\nG11,thermal,ONE,A,50").notices
    assert "resource is 'G11', which is not in resources" in withdraw(home, ["more.csv"]).notices[0]
    [notice] = put(home, "case.csv", "resource,resource_type,sc,node,pmax_mw\nG4,thermal,One,A,50").notices
    assert notice.endswith("sc is 'One', a new name that differs only in case; did you mean 'ONE'?")


def test_a_fault_in_the_settings_turns_no_file_away(home):
    home.settings_file.write_text("[network]\nhost = 1")
    assert put(home, "buses.csv", FILES["buses"]).changed


def test_a_bus_on_no_branch_is_named_and_can_be_withdrawn(home):
    for name in ("buses", "branches"):
        assert not put(home, f"{name}.csv", FILES[name]).notices
    [notice] = put(home, "stray.csv", "bus,baa,load_mw\nC,X,0").notices
    assert notice.endswith("stray.csv: bus 'C' is on no branch or DC line, so no power can reach it")
    withdraw(home, ["stray.csv"])
    assert list(flexramp.open(home.path).table("buses")["bus"]) == ["A", "B"]


def test_a_run_lists_the_rows_that_it_could_not_use():
    tables = frames(SYSTEM | {"resource_forecasts": f"interval_start,resource,run,max_mw\n{AT},g1,dam,0"})
    tables["forecasts"].loc[24] = [AT, "x", "dam", 250]
    results = flexramp.run("day-ahead", tables, "2026-06-17")
    found = results["input_findings"].query("finding == 'unknown_name'")
    assert found[["table_name", "subject", "action"]].to_numpy().tolist() == [
        ["forecasts", "x", "kept"],
        ["resource_forecasts", "g1", "left_out"],
    ]
    assert [detail[-18:] for detail in found["detail"]] == [" did you mean 'X'?", "did you mean 'G1'?"]
