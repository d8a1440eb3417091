with amounts as (
    select
        {% for run in ('fmm', 'rtd') %}
            {{ scaled(run ~ '_bid_mw', run ~ '_price', 12) }} as {{ run }}_energy_usd,
            if({{ run }}_bid_mw <> 0 and {{ run }}_price is null, interval_start, null) as lacks_{{ run }}_price_at,
        {% endfor %}
        resource,
        interval_start
    from {{ ref('int_energy_intervals') }}
    where fmm_bid_mw <> 0 or rtd_bid_mw <> 0
    union all by name
    -- Ramp counts as it was paid, so what was rescinded is no revenue.
    select
        resource,
        interval_start,
        -exact_usd as revenue_usd
    from {{ ref('int_ramp_entries') }}
)

select
    resource,
    {{ start_of('interval_start', 60) }} as interval_start,
    {% for run in ('fmm', 'rtd') %}
        sum({{ run }}_energy_usd) as {{ run }}_energy_usd,
        min(lacks_{{ run }}_price_at) as lacks_{{ run }}_price_at,
    {% endfor %}
    sum(revenue_usd) as ramp_revenue_usd
from amounts
group by all
