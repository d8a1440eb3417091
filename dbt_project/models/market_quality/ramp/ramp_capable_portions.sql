-- DAME-BRQ-07600
with awards as (
    select
        awards.*,
        directions.direction,
        directions.sign,
        master_file.ramp_mw_per_min,
        master_file.ramp_down_mw_per_min,
        coalesce(movement.schedule_mw, 0) as schedule_mw,
        coalesce(movement.movement_mw, 0) as movement_mw
    from {{ ref('int_settled_awards') }} as awards
    inner join {{ directions() }} on awards.product = 'ir' || directions.letter
    inner join {{ source('store', 'master_file') }} as master_file using (trade_date, resource)
    left join {{ ref('schedule_movement') }} as movement using (interval_start, resource)
),

portions as (
    {{ with_ramp_capable('awards') }}
)

select
    trade_date,
    interval_start,
    resource,
    direction,
    award_mw,
    five_minute_ramp_mw,
    ramp_capable_mw
from portions
