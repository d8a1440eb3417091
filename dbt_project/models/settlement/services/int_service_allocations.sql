with tranches as (
    select
        trade_date,
        service || '_allocation' as charge,
        baa as pool,
        baa as paying_baa,
        {{ start_of('interval_start', 60) }} as interval_start,
        'metered_demand' as basis,
        -sum(exact_usd) as cost_usd
    from {{ ref('service_settlement') }}
    semi join {{ ref('int_whole_market_days') }} using (trade_date)
    group by all
)

{{ shared_out('tranches', ref('int_hourly_payers'), ['paying_baa', 'interval_start']) }}
