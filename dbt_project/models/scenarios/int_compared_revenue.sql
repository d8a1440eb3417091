with revenue as (
    {{ both_sides(['revenue']) }}
),

gaps as (
    {{ both_sides(['settlement_gaps']) }}
),

awards as (
    {{ both_sides_runs(['day_ahead_awards']) }}
),

billed_dates as (
    select distinct trade_date from ({{ both_sides(['settlement_lines']) }})
),

-- A date counts in one kind of revenue or the other, so that the two can be added.
earned as (
    select
        side,
        trade_date,
        'revenue' as measure,
        resource,
        product,
        cast(revenue_usd as double) as usd
    from revenue
    union all
    select
        side,
        trade_date,
        'day_ahead_revenue' as measure,
        resource,
        product,
        award_mw * price * hours as usd
    from awards
    anti join billed_dates using (trade_date)
    where product <> 'proxy_rcu' and price is not null
)

select
    side,
    trade_date,
    measure,
    resource,
    {{ exact_sum('usd') }} as total
from earned
group by all

union all by name

select
    side,
    trade_date,
    measure || '_by_product' as measure,
    resource,
    product,
    {{ exact_sum('usd') }} as total
from earned
group by all

union all by name

select
    side,
    trade_date,
    'unsettled' as measure,
    resource,
    lacks as item,
    count(distinct row(charge, interval_start)) as total
from gaps
where assumption is null
group by all
