-- A test has the transfer room of its own direction, and the report shows both on each row.
select
    trade_date,
    {{ oasis_times('interval_start', 15) }},
    'T' || minutes_before || 'MIN' as snapshot_indicator,
    baa as baa_id,
    upper(direction) as ramp_type,
    uncertainty_mw as flex_ramp_req_mw,
    credit_mw as credit,
    max(if(direction = 'up', transfer_room_mw, null)) over both_directions as net_import_capability,
    max(if(direction = 'down', transfer_room_mw, null)) over both_directions as net_export_capability,
    diversity_benefit_mw as diversity_benefit_uc,
    capability_mw as ramp_cap,
    need_mw as requirement_amount,
    round(need_mw - capability_mw, 6) as insufficiency_amount,
    demand_change_mw as net_demand_mw,
    if(passed, 'PASSED', 'FAILED') as status
from {{ source('store', 'sufficiency_tests') }}
window both_directions as (partition by interval_start, baa, minutes_before)
