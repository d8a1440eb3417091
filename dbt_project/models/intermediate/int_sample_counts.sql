-- The day-ahead model falls back on actuals where they let it model more hours than the FMM does.
with samples as (
    select * from {{ ref('int_samples') }}
),

markets as (
    select * from {{ source('run', 'markets') }}
),

hours as (
    select
        samples.trade_date,
        samples.market,
        samples.baa,
        samples.basis,
        samples.hour_ending,
        count(*) as samples,
        count(*) >= max(markets.min_samples) as is_enough
    from samples
    inner join markets on samples.market = markets.market
    group by samples.trade_date, samples.market, samples.baa, samples.basis, samples.hour_ending
),

ranked as (
    select
        *,
        count_if(is_enough) over (partition by trade_date, market, baa, basis) as hours_modelled
    from hours
)

select
    trade_date,
    market,
    baa,
    basis,
    hour_ending,
    samples,
    is_enough
from ranked
qualify rank() over (
    partition by trade_date, market, baa order by hours_modelled desc, basis = 'actual' asc
) = 1
