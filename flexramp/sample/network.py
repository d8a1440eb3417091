"""The sample's 30 buses. COAST's harbour is a load pocket behind two thin lines, and DESERT's cheap
supply sits behind a flowgate, so both deliverability and market power matter."""

from collections.abc import Collection

import pandas as pd

# Each BAA's buses, with their load in MW.
_LOADS = {
    "COAST": {
        "BAY": 350, "CAPE": 250, "CITY": 600, "DELTA": 150, "HILLS": 250, "PASS": 0,
        "RIDGE": 50, "SHORE": 300, "VALLEY": 350, "WEST": 250, "HARBOR": 400, "PIER": 250,
    },
    "DESERT": {"BASIN": 400, "BUTTE": 200, "DUNE": 0, "MESA": 450, "OASIS": 250, "WASH": 0},
    "RIVER": {"BEND": 300, "DAM": 0, "FALLS": 100, "FERRY": 350, "FORK": 250, "GORGE": 0},
    "PLAINS": {"FIELD": 200, "GRAIN": 250, "GUST": 0, "MILL": 150, "RANCH": 100, "SILO": 0},
}  # fmt: skip

# From, to, reactance and limit.
_BRANCHES = """
BAY CITY .02 1200; CITY SHORE .02 900; SHORE WEST .03 800; WEST CAPE .03 800; CAPE BAY .03 800
BAY DELTA .02 1200; DELTA VALLEY .03 1000; VALLEY HILLS .03 900; HILLS CITY .02 1000; HILLS PASS .02 1200
PASS RIDGE .03 900; RIDGE VALLEY .03 900; SHORE HARBOR .04 310; WEST PIER .05 310; HARBOR PIER .01 500
BASIN MESA .03 900; MESA OASIS .03 700; OASIS BUTTE .04 700; BUTTE BASIN .03 700; DUNE BASIN .02 1000
DUNE WASH .02 1000; WASH MESA .02 1000
BEND FERRY .03 800; FERRY FORK .03 700; FORK FALLS .03 700; FALLS DAM .02 1000; DAM BEND .02 1000
GORGE FALLS .02 600; GORGE FORK .03 600
FIELD GRAIN .03 600; GRAIN MILL .03 600; MILL RANCH .03 600; RANCH FIELD .04 600; GUST FIELD .02 600
GUST SILO .03 600; SILO MILL .03 600
WASH PASS .04 700; BASIN RIDGE .06 600; BEND DELTA .05 700; FERRY BAY .07 500; SILO BUTTE .08 400; RANCH FORK .08 400
"""

_TAPS = {"CAPE_BAY": 1.01, "DAM_BEND": 1.02}
_CAPACITORS_MVAR = {"CITY": 80, "HARBOR": 80, "PIER": 50, "MESA": 60}
_CONDENSERS_MVAR = {"SHORE": 150, "BASIN": 150, "FERRY": 100, "FIELD": 100}
_MVAR_PER_MW = 0.2  # Of load.
_SETPOINT_PU = 1.03


def tables(held: Collection[str] = ()) -> dict[str, pd.DataFrame]:
    """`held` are the buses of the resources that have a reactive range."""
    buses = pd.DataFrame(
        {"bus": bus, "baa": baa, "load_mw": mw, "surplus_zone": "HARBOR_POCKET" if bus in {"HARBOR", "PIER"} else baa}
        for baa, loads in _LOADS.items()
        for bus, mw in loads.items()
    )
    condensers = buses["bus"].map(_CONDENSERS_MVAR)
    buses = buses.assign(
        load_mvar=(_MVAR_PER_MW * buses["load_mw"]).round(1),
        shunt_mvar=buses["bus"].map(_CAPACITORS_MVAR).fillna(0.0),
        voltage_setpoint_pu=buses["bus"].map(dict.fromkeys([*held, *_CONDENSERS_MVAR], _SETPOINT_PU)),
        min_mvar=-condensers,
        max_mvar=condensers,
    )
    ends = [entry.split() for entry in _BRANCHES.strip().replace("\n", ";").split(";")]
    branches = pd.DataFrame(
        {
            "branch": f"{start}_{end}",
            "from_bus": start,
            "to_bus": end,
            "reactance_pu": float(reactance),
            "resistance_pu": round(float(reactance) / 12, 5),
            "limit_mw": int(limit),
            "emergency_limit_mw": round(1.3 * int(limit)),
            "constraint_group": "HARBOR_LINES" if end in {"HARBOR", "PIER"} else None,
            "charging_pu": round(4 * float(reactance), 2),
            "tap_ratio": _TAPS.get(f"{start}_{end}", 1.0),
        }
        for start, end, reactance, limit in ends
    )
    return {
        "buses": buses,
        "branches": branches,
        "dc_lines": pd.DataFrame(
            [{"dc_line": "GORGE_CITY_DC", "from_bus": "GORGE", "to_bus": "CITY", "limit_mw": 100}]
        ),
        "flowgates": pd.DataFrame({"flowgate": "DESERT_WEST", "branch": ["WASH_PASS", "BASIN_RIDGE"], "limit_mw": 450}),
        "contingencies": pd.DataFrame(
            [
                ("LOSE_SHORE_HARBOR", "branch", "SHORE_HARBOR"),
                ("LOSE_BEND_DELTA", "branch", "BEND_DELTA"),
                ("LOSE_GORGE_CORRIDOR", "branch", "GORGE_FALLS"),  # With the next it cuts a bus off, so is set aside.
                ("LOSE_GORGE_CORRIDOR", "branch", "GORGE_FORK"),
                ("LOSE_CAPE_NUCLEAR", "resource", "CAPE_NUCLEAR"),
            ],
            columns=["contingency", "element_type", "element"],
        ),
        "constraint_switches": pd.DataFrame(
            [{"constraint_name": "HARBOR_LINES", "scenario": "down", "enforced": False}]
        ),
        "congestion_distribution_factors": pd.DataFrame(
            {"constraint_name": "DESERT_WEST", "baa": ["DESERT", "COAST"], "factor": [0.7, 0.3]}
        ),
        "interties": pd.DataFrame(
            [{"intertie": "NORTH_TIE", "bus": "DELTA", "import_limit_mw": 250, "export_limit_mw": 200}]
        ),
        "transfers": pd.DataFrame(
            [
                ("DESERT_COAST", "DESERT", "COAST", 700, "dynamic"),
                ("RIVER_COAST", "RIVER", "COAST", 500, "dynamic"),
                ("PLAINS_DESERT", "PLAINS", "DESERT", 130, "static"),
                ("PLAINS_DESERT_DYNAMIC", "PLAINS", "DESERT", 20, "dynamic"),  # Only RTD moves it.
                ("PLAINS_RIVER", "PLAINS", "RIVER", 150, "dynamic"),
                ("PLAINS_RIVER_BASE", "PLAINS", "RIVER", 10, "base"),
            ],
            columns=["transfer", "from_baa", "to_baa", "limit_mw", "transfer_type"],
        ),
        "reserve_regions": pd.DataFrame({"region": "HARBOR_POCKET", "bus": ["HARBOR", "PIER"]}),
        "gas_nomograms": pd.DataFrame(
            {
                "nomogram": "COAST_PIPELINE",
                "resource": ["BAY_COMBINED", "VALLEY_PEAKER", "CITY_PEAKER"],
                "burn_mmbtu_per_mwh": [7.2, 10.0, 10.5],
                "limit_mmbtu_per_h": 7500,
            }
        ),
        "attenuation_factors": pd.DataFrame({"baa": "COAST", "hour_ending": [19, 20], "product": "iru", "factor": 1.0}),
    }
