{# A market's bids for each hour: the hourly one, or else the standing one. #}
{% macro submitted_bids(market, with_hourly=true) %}
with hours as (
    select * from {{ source('run', 'hours') }}
),

hourly as (
    select * from {{ source('store', 'bids') }}
    where market = '{{ market }}' and trade_date in (select hours.trade_date from hours)
        {{ 'and false' if not with_hourly }}
),

standing as (
    select
        hours.trade_date,
        hours.interval_start,
        standing_bids.*
    from hours
    inner join {{ source('store', 'standing_bids') }} as standing_bids
        on hours.trade_date >= standing_bids.effective_date
    where standing_bids.market = '{{ market }}'
    qualify rank() over (
        partition by hours.interval_start, standing_bids.resource, standing_bids.configuration, standing_bids.product
        order by standing_bids.effective_date desc
    ) = 1
)

{% set columns = 'trade_date, interval_start, resource, configuration, product, segment, quantity_mw, price' %}
select {{ columns }} from hourly
union all
select {{ columns }} from standing
where not exists (
    select 1 from hourly
    where
        hourly.interval_start = standing.interval_start
        and hourly.resource = standing.resource
        and hourly.configuration = standing.configuration
        and hourly.product = standing.product
)
{% endmacro %}
