"""A change to each input table and each setting of `system_in_memory`."""

from datetime import date, timedelta
from typing import Literal, get_args, get_origin

from flexramp.library.arguments import settings_of
from tests.support.system_in_memory import DAY, HOUR, SETTINGS

ROWS = {
    "forecasts": f"interval_start,baa,run,demand_mw\n2026-06-01 00:00,EAST,rtd_binding,1500\n{HOUR},EAST,dam,1300",
    "hub_forecasts": f"interval_start,hub,run,solar_mw\n{HOUR},NP15,dam,5",
    "reported_series": "baa,run,series\nWEST,dam,solar",
    "ver_capacity": "effective_date,baa,resource,fuel,capacity_mw\n2026-01-01,WEST,BREEZE,wind,300\n2026-06-03,WEST,BREEZE,wind,400",
    "baas": "baa,eim_join_date,dam_join_date\nWEST,2020-01-01,2027-01-01",
    "holidays": "holiday_date\n2026-06-02",
    "thresholds": "market,baa,direction,max_mw\ndam,EAST,up,5\nrtd,EIM_AREA,up,5",
    "buses": "bus,baa,load_mw,surplus_zone\nB,EAST,1,CITY",
    "branches": "branch,from_bus,to_bus,reactance_pu,limit_mw\nLINE,A,B,0.1,150",
    "phase_shifts": "branch,shift_degrees\nLINE,2",
    "dc_lines": "dc_line,from_bus,to_bus,limit_mw\nDC,A,B,30",
    "flowgates": "flowgate,branch,limit_mw\nGATE,TWIN,40",
    "contingencies": "contingency,element_type,element\nLOSS,branch,TWIN",
    "constraint_switches": "constraint_name,scenario,enforced\nLINE,base,false",
    "congestion_distribution_factors": "constraint_name,baa,factor\nLINE,WEST,0.2\nLINE,EAST,0.8",
    "interties": "intertie,bus,import_limit_mw,export_limit_mw\nTIE,B,30,30",
    "transfers": "transfer,from_baa,to_baa,limit_mw\nPATH,WEST,EAST,100",
    "reserve_regions": "region,bus\nCITY,B",
    "gas_nomograms": "nomogram,resource,burn_mmbtu_per_mwh,limit_mmbtu_per_h\nGAS,CHEAP,1,1200",
    "attenuation_factors": "baa,hour_ending,product,factor\nEAST,1,iru,0.5",
    "resources": "resource,resource_type,sc,node,pmax_mw,variable_cost\nDEAR,thermal,THREE,B,1900,31",
    "configurations": "resource,configuration,pmin_mw,pmax_mw,start_up_cost_usd\nSTAGED,LOW,10,40,100\nSTAGED,HIGH,60,100,9",
    "transitions": "resource,from_configuration,to_configuration\nSTAGED,LOW,HIGH",
    "ramp_segments": "resource,up_to_mw,ramp_mw_per_min\nDEAR,2000,15",
    "start_up_costs": "resource,offline_minutes,start_up_cost_usd\nSTAGED,120,700",
    "default_bid_options": "resource,product,first_option,negotiated_price\nDEAR,iru,negotiated,3",
    "coordinators": "sc,net_buyer\nTWO,true",
    "gmc_rates": "rate,usd_per_mwh\nmarket_services,0.1",
    "bids": f"interval_start,resource,product,quantity_mw,price\n{HOUR},DEAR,energy,2000,45",
    "standing_bids": "effective_date,resource,product,quantity_mw,price\n2026-06-01,CHEAP,energy,2500,25",
    "standing_demand": "baa,standing_demand_mw\nEAST,900",
    "energy_limits": "resource,max_mwh\nSTAGED,100",
    "state_of_charge_bids": f"interval_start,resource,min_end_of_hour_mwh\n{HOUR},STORE,15",
    "resource_forecasts": f"interval_start,resource,run,max_mw\n{HOUR},IMPORT,dam,10",
    "reserve_requirements": f"interval_start,region,product,requirement_mw\n{HOUR},EAST,spin,20",
    "base_schedules": f"interval_start,resource,schedule_mw\n{HOUR},CHEAP,900",
    "transfer_tags": f"interval_start,transfer,schedule_mw\n{HOUR},FIRM,20",
    "sufficiency_results": f"interval_start,baa,direction,passed\n{DAY} 00:15,WEST,up,false",
    "baa_contingencies": f"baa,contingency_start,contingency_end\nWEST,{DAY} 00:20,{DAY} 00:40",
    "meter_readings": "interval_start,resource,metered_mwh\n"
    + "".join(f"{DAY} 00:{m:02},DEAR,9\n" for m in range(0, 60, 5)),
    "baa_entities": "baa,entity_sc\nWEST,ONE",
    "intertie_tags": f"interval_start,resource,hasp_mw,energy_profile_mw\n{HOUR},IMPORT,10,10",
    "price_corrections": f"market_run,interval_start,node,product,corrected_price\nifm,{HOUR},A,iru,30",
    "contingency_corrections": f"interval_start,baa,in_contingency\n{HOUR},WEST,true",
    "subsystem_elections": "sc,load_following\nTWO,true",
    "contract_self_schedules": f"interval_start,contract,resource,contract_mw\n{HOUR},OLD,DEAR,10",
    "ra_showings": "month,resource,lse,lse_sc,generic_mw\n2026-06-01,DEAR,TOWN,ONE,900",
    "daily_ra_capacities": f"trade_date,resource,daily_ra_mw\n{DAY},DEAR,100",
    "true_up_elections": "resource,lse,submitted_by,submitted_date,election\nDEAR,TOWN,lse,2026-05-02,opt_in\nDEAR,TOWN,resource,2026-05-02,opt_in",
    "crrs": "crr,sc,source_node,sink_node,crr_mw\nRIGHT,ONE,A,B,10",
    "bill_determinants": f"name,sc,baa,resource,interval_start,value\nBAHourlyResScheduleQty,TWO,EAST,DEAR,{HOUR},7",
    "charge_codes": "charge,charge_code\nramp_up_uncertainty,1234",
    "determinant_aliases": "their_name,our_name\nMINE,BAHourlyResScheduleQty",
    "overrides": f"interval_start,override_type,element,override_mw\n{DAY} 00:15,flowgate_limit,LINE,120",
}
# A participant's home, and the inputs that only such a home reads.
OWN_BILL = {
    "resources": "resource,resource_type,sc,node,pmax_mw\nDEAR,thermal,TWO,B,2000",
    "reported_awards": f"interval_start,market_run,resource,product,award_mw\n{HOUR},ifm,DEAR,energy,10",
    "published_prices": f"interval_start,market_run,node,product,price\n{HOUR},ifm,NEAR,energy,30",
}
OWN_ROWS = {
    "reported_awards": f"interval_start,market_run,resource,product,award_mw\n{DAY - timedelta(1)} 23:00,ifm,DEAR,energy,4",
    "published_prices": f"interval_start,market_run,node,product,price\n{HOUR},ifm,B,energy,31",
    "node_aliases": "node,published_node\nB,NEAR",
}
# Where a tenth more would not be valid, or would change nothing.
VALUES = {
    **{
        f"{section}.{key}": value
        for section in ("ramp", "reserve")
        for key, value in {
            "high_percentile": 0.5 + 0.475 + 1e-12,
            "low_percentile": 0.025 + 1e-12,
            "high_threshold_percentile": 0.98,
            "grid_step": 0.2375,
            "min_threshold_mw": 30.0,
            "max_threshold_mw": 10.0,
            "curve_segments": 1,
            "retention_days": 10,
        }.items()
    },
    "network.host_baa": "WEST",
    "bids.energy_cap": 45.0,
    "bids.imbalance_reserve_floor": 3.0,
    "day_ahead.ruc_hours": 48,
    "day_ahead.time_limit_seconds": 600.0,
    "real_time.time_limit_seconds": 600.0,
    "real_time.ghg_baas": ["EAST"],
    "real_time.long_start_minutes": 0.0,
    "settlement.last_peak_hour_ending": 20,
}


PUBLISHED_ROWS = {
    "published_forecasts": "run,demand_mw\ndam,1000",
    "published_histograms": "market,series,percentile,value_mw\ndam,net_demand,0.975,60",
    "published_polynomials": "market,series,percentile,a,b,c\ndam,mosaic,0.975,0,1,9",
    "published_thresholds": "market,direction,max_mw\ndam,up,5",
    "published_requirements": "market,direction,procured_mw\ndam,up,5",
    "published_curves": "market,direction,segment,quantity_mw,price\ndam,up,1,5,9",
    "published_tests": "direction,need_mw\nup,5",
    "published_pass_groups": "market,direction,status\nrtd,up,failed",
}


def another_value(name):
    section, key = name.split(".")
    values = getattr(settings_of(SETTINGS), section)
    now, kind = getattr(values, key), type(values).model_fields[key].annotation
    if name in VALUES:
        return VALUES[name]
    if get_origin(kind) is Literal:
        return next(choice for choice in get_args(kind) if choice != now)
    if isinstance(now, bool):
        return not now
    if isinstance(now, date):
        return date(2026, 7, 1) if now < DAY else date(2026, 1, 1)
    return now + 1 if isinstance(now, int) else now * (0.9 if now == 1 else 1.1) or 0.1
