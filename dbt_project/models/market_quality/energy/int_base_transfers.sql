select
    trade_date,
    {{ start_of('interval_start', 60) }} as interval_start,
    transfer,
    baa,
    round({{ exact_sum('export_mw') }} / 4, 6) as base_transfer
from {{ ref('int_transfer_ends') }}
where market_run = 'fmm' and is_in_base_schedules
group by all
