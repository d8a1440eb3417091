"""Small synthetic files in other tools' layouts."""

GRIDSTATUS_LOAD = """Interval Start,Interval End,Publish Time,TAC Area Name,Load Forecast
2026-11-01 01:00:00-07:00,2026-11-01 01:00:00-08:00,2026-10-31 09:10:00-07:00,CA ISO-TAC,20100.5
2026-11-01 01:00:00-08:00,2026-11-01 02:00:00-08:00,2026-10-31 09:10:00-07:00,CA ISO-TAC,19800
2026-11-01 01:00:00-08:00,2026-11-01 02:00:00-08:00,2026-10-31 09:10:00-07:00,PGE-TAC,9000
"""
GRIDSTATUS_RENEWABLES = """,Interval Start,Interval End,Publish Time,Location,Solar MW,Wind MW
0,2026-06-17 12:00:00-07:00,2026-06-17 13:00:00-07:00,2026-06-16 07:00:00-07:00,CAISO,30,3
1,2026-06-17 12:00:00-07:00,2026-06-17 13:00:00-07:00,2026-06-16 07:00:00-07:00,NP15,10,1
2,2026-06-17 12:00:00-07:00,2026-06-17 13:00:00-07:00,2026-06-16 07:00:00-07:00,SP15,20,2
"""
OASIS_TRIMMED = """OPR_DT,OPR_HR,TRADING_HUB,RENEWABLE_TYPE,MW,MARKET_RUN_ID
2026-03-16,1,SP15,Wind,140.25,DAM
2026-03-16,2,SP15,Wind,150.75,DAM
"""
EIA_BALANCE = """Balancing Authority,Data Date,Hour Number,Local Time at End of Hour,UTC Time at End of Hour,\
Demand Forecast (MW),Demand (MW),Demand (MW) (Adjusted),Net Generation (MW) from Solar
EAST,07/01/2026,1,07/01/2026 1:00:00 AM,07/01/2026 6:00:00 AM,"2,500","2,600",2550,0
EAST,07/01/2026,2,07/01/2026 2:00:00 AM,07/01/2026 7:00:00 AM,"2,400",,2450,0
"""
EIA_API = """period,respondent,respondent-name,type,type-name,value,value-units
2026-07-01T06,EAST,East,D,Demand,2600,megawatthours
2026-07-01T06,EAST,East,DF,Day-ahead demand forecast,2500,megawatthours
2026-07-01T06,EAST,East,NG,Net generation,2700,megawatthours
2026-07-01T06,US48,Lower 48,D,Demand,500000,megawatthours
"""
EIA_REPLY = """{"response": {"total": "2", "data": [
{"period": "2026-07-01T06", "respondent": "EAST", "type": "D", "value": 2600},
{"period": "2026-07-01T01-05", "respondent": "EAST", "type": "DF", "value": "2500"}]}}
"""
# Its loads are in kW and its impedances in ohms, on 10 MVA and 20 kV, where one per unit is 40 ohms.
FEEDER = """function mpc = feeder
mpc.version = '2';
mpc.baseMVA = 10;
mpc.bus = [ %% kW
    1 3 0    0  0 0 1 1 0 20 1 1 1;
    2 1 1500 60 0 0 1 1 0 20 1 1.1 0.9;
];
mpc.gen = [1 0 0 10 -10 1 100 1 10 0];
mpc.branch = [1 2 2 4 0 0 0 0 0 0 1 -360 360];
mpc.gencost = [2 0 0 2 20 0];
mpc.bus_name = {'Source; 100% [old]'; 'It''s far'};
[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
    VA, BASE_KV] = idx_bus;
[F_BUS, T_BUS, BR_R, BR_X] = idx_brch;
volts = mpc.bus(1, BASE_KV) * 1e3;
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (volts^2 / (mpc.baseMVA * 1e6));
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
"""


def _series(periods, columns):
    lines = (f"2020,1,6,{n + 1},{','.join(str(mw) for mw in columns.values())}\n" for n in range(periods))
    return f"Year,Month,Day,Period,{','.join(columns)}\n" + "".join(lines)


def rts_folder():
    """By file name: three buses in two areas, with real time by quarters of an hour."""
    pointers = ("Generator,Breeze,PMax MW", "Generator,Weir,PMax MW", "Generator,Weir,PMin MW", "Area,North,MW Load")
    return {
        "bus.csv": "Bus ID,MW Load,Area\n1,30,North\n2,10,North\n3,5,South\n",
        "branch.csv": "UID,From Bus,To Bus,R,X,Cont Rating\nL1,1,2,0,0.1,80\nL2,2,3,0,0.2,60\n",
        "gen.csv": "GEN UID,Bus ID,Unit Type,PMax MW,PMin MW,Ramp Rate MW/Min,Start Heat Hot MBTU,Fuel Price $/MMBTU,"
        "Output_pct_0,Output_pct_1,HR_avg_0,HR_incr_1\n"
        "Gas,1,CT,100,10,5,50,2,0.4,1,12000,10000\nBreeze,2,WIND,40,0,,,,,,,\nWeir,3,HYDRO,20,0,,,,,,,\n",
        "reserves.csv": "Reserve Product,Requirement (MW)\nSpin_Up_RNorth,7\n",
        "simulation_objects.csv": "Simulation_Parameters,DAY_AHEAD,REAL_TIME\nPeriod_Resolution,3600,900\n",
        "initial_status.csv": "Gas\n24\n",
        "timeseries_pointers.csv": "Simulation,Category,Object,Parameter,Data File\n"
        + "".join(f"{run},{each},series\\{run}.csv\n" for run in ("DAY_AHEAD", "REAL_TIME") for each in pointers),
        "series/day_ahead.csv": _series(24, {"North": 50, "Breeze": 25, "Weir": 8}),
        "series/real_time.csv": _series(96, {"North": 52, "Breeze": 21, "Weir": 8}),
    }
