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

shares as (
    {{ determinants(['transfer_share'], by=['baa', 'attribute']) }}
),

factors as (
    select
        * rename (attribute as transfer),
        sum(transfer_share) over (partition by trade_date, attribute) as all_shares
    from shares
    where transfer_share > 0
),

factored as (
    select distinct
        trade_date,
        transfer
    from factors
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
        trade_date,
        market,
        transfer,
        hour_start,
        -sum(value_usd) as earned_usd
    from ends
    group by trade_date, market, transfer, hour_start
),

-- Its ends have half each, unless it has congestion distribution factors.
parts as (
    select
        ends.*,
        if(factored.transfer is null, {{ scaled('paths.earned_usd', 1, 2) }}, 0.0) as revenue_usd
    from ends
    inner join paths using (trade_date, market, transfer, hour_start)
    left join factored using (trade_date, transfer)
    union all by name
    select
        paths.* exclude (earned_usd),
        factors.baa,
        {{ scaled('paths.earned_usd', 'factors.transfer_share', 'factors.all_shares') }} as revenue_usd
    from paths
    inner join factors using (trade_date, transfer)
)

select
    trade_date,
    market,
    baa,
    hour_start as interval_start,
    coalesce(sum(value_usd), 0) as transfer_value_usd,
    sum(revenue_usd) as transfer_revenue_usd,
    min(absent_term) as absent_term
from parts
group by all
