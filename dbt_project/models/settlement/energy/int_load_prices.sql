with supplied as (
    {{ determinants(['load_price'], 60) }}
),

weighted as (
    select
        trade_date,
        resource,
        hour_start as interval_start,
        bool_or(is_own) as has_own_weights,
        min(run || '_energy_price') filter (where price is null) as absent_term,
        cast(round({{ exact_sum('share * price') }}, 6) as decimal(18, 9)) as price
    from {{ ref('int_load_weights') }}
    group by all
)

select
    weighted.trade_date,
    weighted.resource,
    weighted.interval_start,
    weighted.has_own_weights and supplied.load_price is null as has_own_weights,
    coalesce(supplied.load_price, if(weighted.absent_term is null, weighted.price, null)) as price,
    coalesce(weighted.absent_term, 'load_price') as price_term
from weighted
left join supplied using (trade_date, resource, interval_start)
