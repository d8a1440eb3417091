with awards as (
    select * from {{ ref('int_capacity_settlement') }}
)

select
    trade_date,
    product || '_payment' as charge,
    if(product like 'ir_', 'reserve_price', 'reliability_price') as term,
    direction,
    resource as subject,
    interval_start
from awards
where lacks_price
union all
select
    trade_date,
    product || '_payment' as charge,
    'fmm_price' as term,
    direction,
    resource as subject,
    lacks_ramp_price_at as interval_start
from awards
where lacks_ramp_price_at is not null and not lacks_price
union all
select
    trade_date,
    'ir' || direction[1] || '_area_transfer' as charge,
    'reserve_area_price' as term,
    direction,
    baa as subject,
    interval_start
from {{ ref('int_area_shares') }}
where lacks_price
{% for place in ('hub', 'zone') %}
    union all
    select
        trade_date,
        'ir' || direction[1] || '_tier_1' as charge,
        'reserve_{{ place }}_price' as term,
        direction,
        baa as subject,
        interval_start
    from {{ ref('int_reserve_costs') }}
    where lacks_{{ place }}_price
{% endfor %}
