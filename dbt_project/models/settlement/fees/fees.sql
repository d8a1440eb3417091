-- DAME-BRQ-09240 and 09250
with levied as (
    select
        quantities.trade_date,
        rates.charge,
        quantities.resource,
        quantities.interval_start,
        resources.sc,
        resources.baa,
        {% for part in ('day_ahead_mwh', 'real_time_mwh', 'capacity_mwh') %}
            if(rates.charge = 'market_services_fee', quantities.{{ part }}, null) as {{ part }},
        {% endfor %}
        rates.rate,
        case
            when rates.charge = 'bid_fee' then quantities.bid_segments
            when rates.charge = 'market_services_fee'
                then quantities.day_ahead_mwh + quantities.real_time_mwh + quantities.capacity_mwh
            when rates.charge = 'baa_services_fee' then if(baas.is_host, quantities.metered_mwh, 0)
            when baas.is_host or baas.in_day_ahead_market
                then if(rates.charge = 'eim_system_operations_fee', 0, quantities.metered_mwh)
            when rates.charge = 'eim_system_operations_fee' then quantities.imbalance_mwh
        end as quantity
    from {{ ref('int_fee_quantities') }} as quantities
    inner join {{ ref('int_fee_rates') }} as rates using (trade_date)
    inner join {{ ref('int_settled_resources') }} as resources using (trade_date, resource)
    left join {{ ref('int_settled_baas') }} as baas using (trade_date, baa)
)

select
    *,
    {{ scaled('quantity', 'rate') }} as exact_usd
from levied
anti join {{ ref('int_fee_absences') }} using (charge, resource, interval_start)
where quantity <> 0
