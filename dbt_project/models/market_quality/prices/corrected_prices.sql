with prices as (
    select * from {{ ref('int_original_prices') }}
),

-- An FMM interval takes the correction of its first five minutes. Its run started before RTD's, so the status that it
-- had may be another.
changed_status as (
    select distinct
        runs.market_run,
        status.interval_start,
        status.baa,
        status.in_contingency
    from {{ ref('contingency_status') }} as status
    inner join {{ source('store', 'ramp_requirements') }} as runs using (interval_start, baa)
    semi join {{ source('store', 'contingency_corrections') }} using (interval_start, baa, in_contingency)
    where status.in_contingency <> (runs.status = 'contingency')
),

pass_group_prices as (
    select
        market_run,
        interval_start,
        product,
        {{ pass_group_price() }} as shadow_price
    from {{ source('store', 'ramp_requirements') }}
    where status = 'passed'
    group by all
),

-- 2018EIM-BRQ0035, 0036
by_status as (
    select
        prices.market_run,
        prices.interval_start,
        prices.node,
        prices.product,
        if(changed_status.in_contingency, 0, round(coalesce(pass_group_prices.shadow_price, 0), 6)) as corrected_price
    from prices
    inner join changed_status using (market_run, interval_start, baa)
    left join pass_group_prices using (market_run, interval_start, product)
    where prices.product in ('fru', 'frd')
)

select
    prices.trade_date,
    prices.market_run,
    prices.interval_start,
    prices.node,
    prices.product,
    prices.price as original_price,
    coalesce(supplied.corrected_price, by_status.corrected_price) as price,
    if(supplied.corrected_price is null, 'contingency_correction', 'price_correction') as cause
from prices
left join {{ source('store', 'price_corrections') }} as supplied using (market_run, interval_start, node, product)
left join by_status using (market_run, interval_start, node, product)
where coalesce(supplied.corrected_price, by_status.corrected_price) <> prices.price
