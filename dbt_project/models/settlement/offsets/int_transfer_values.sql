with day_ahead as (
    {{ determinants(['day_ahead_transfer'], 60, by=['baa', 'attribute']) }}
),

real_time as (
    {{ determinants(
        ['day_ahead_transfer', 'base_transfer', 'fmm_transfer', 'rtd_transfer'], 5, by=['baa', 'attribute']
    ) }}
),

prices as (
    {{ determinants(['day_ahead_system_price', 'fmm_system_price', 'rtd_system_price'], 5, by=['baa']) }}
),

changes as (
    select
        trade_date,
        'day_ahead' as market,
        'day_ahead_system_price' as term,
        day_ahead.baa,
        day_ahead.attribute as transfer,
        day_ahead.interval_start,
        day_ahead.day_ahead_transfer as export_mw,
        prices.day_ahead_system_price as price,
        {{ scaled('export_mw', 'price') }} as value_usd
    from day_ahead
    left join prices using (trade_date, baa, interval_start)
    {% for run, before in [
        ('fmm', 'coalesce(day_ahead_transfer, 0.0) - coalesce(base_transfer, 0.0)'), ('rtd', 'coalesce(fmm_transfer, 0.0)')
    ] %}
        union all
        select
            trade_date,
            'real_time' as market,
            '{{ run }}_system_price' as term,
            real_time.baa,
            real_time.attribute as transfer,
            real_time.interval_start,
            coalesce({{ run }}_transfer, 0.0) - {{ before }} as export_mw,
            prices.{{ run }}_system_price as price,
            {{ scaled('export_mw', 'price', 12) }} as value_usd
        from real_time
        left join prices using (trade_date, baa, interval_start)
    {% endfor %}
),

ends as (
    select
        trade_date,
        market,
        baa,
        transfer,
        {{ start_of('interval_start', 60) }} as hour_start,
        sum(value_usd) as value_usd,
        min(term) filter (where price is null and export_mw <> 0) as absent_term
    from changes
    semi join {{ ref('int_priced_market_days') }} using (trade_date)
    group by all
),

-- A path earns what its importing end pays beyond what its exporting end is paid.
paths as (
    select
        market,
        transfer,
        hour_start,
        {{ scaled('-sum(value_usd)', 1, 2) }} as half_usd
    from ends
    group by market, transfer, hour_start
)

select
    ends.trade_date,
    ends.market,
    ends.baa,
    ends.hour_start as interval_start,
    sum(ends.value_usd) as transfer_value_usd,
    sum(paths.half_usd) as transfer_revenue_usd,
    min(ends.absent_term) as absent_term
from ends
inner join paths using (market, transfer, hour_start)
group by all
