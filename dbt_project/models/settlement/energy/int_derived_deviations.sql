-- The markets give these as determinants. In a participant's bill they follow from the meter, rounded alike.
select
    intervals.trade_date,
    intervals.resource,
    intervals.interval_start,
    round(intervals.metered_mwh - {{ scaled('intervals.rtd_mw', 1, 12) }}, 6) as deviation_mwh,
    if(resources.resource_type in ('ITIE', 'ETIE'), 0.0, deviation_mwh) as uninstructed_mwh,
    deviation_mwh - uninstructed_mwh as operational_adjustment_mwh
from {{ ref('int_energy_intervals') }} as intervals
inner join {{ ref('int_energy_resources') }} as resources using (trade_date, resource)
anti join {{ ref('int_whole_market_days') }} using (trade_date)
where intervals.supplied_uninstructed_mwh is null and deviation_mwh <> 0
