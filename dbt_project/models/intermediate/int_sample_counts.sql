-- The day-ahead model falls back on actuals where they let it model more hours than the FMM does.
with samples as (
    select
        trade_date,
        history_date,
        market,
        baa,
        basis,
        hour_ending,
        count(*) as samples
    from {{ ref('int_samples') }}
    group by all
),

markets as (
    select * from {{ source('run', 'markets') }}
),

window_days as (
    select * from {{ ref('int_window_days') }}
),

hours as (
    select
        window_days.trade_date,
        samples.market,
        samples.baa,
        samples.basis,
        samples.hour_ending,
        cast(sum(samples.samples) as bigint) as samples
    from window_days
    inner join samples
        on
            window_days.sampled_on = samples.trade_date
            and window_days.history_date = samples.history_date
            and window_days.market = samples.market
            and window_days.baa = samples.baa
    group by window_days.trade_date, samples.market, samples.baa, samples.basis, samples.hour_ending
),

ranked as (
    select
        hours.*,
        hours.samples >= markets.min_samples as is_enough,
        count_if(is_enough) over (partition by hours.trade_date, hours.market, hours.baa, hours.basis) as hours_modelled
    from hours
    inner join markets on hours.market = markets.market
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
