with prices as (
    select
        prices.*,
        coalesce(directions.direction, '') as direction,
        if(prices.product = 'energy', prices.congestion_price, null) as energy_congestion,
        if(prices.product <> 'energy' and prices.resource is not null, prices.congestion_price, null)
            as reserve_congestion,
        if(prices.resource is null and prices.surplus_zone is null, prices.congestion_price, null) as hub_congestion,
        if(prices.surplus_zone is not null, prices.congestion_price, null) as zone_congestion
    from {{ ref('int_congestion_prices') }} as prices
    left join {{ directions() }} on prices.product = 'ir' || directions.letter
),

settings as (
    select * from {{ source('run', 'settlement_settings') }}
),

rights as (
    select
        crr_values.trade_date,
        crr_values.interval_start,
        crr_values.crr,
        crr_values.sc,
        settings.host_baa,
        nullif(round({{ exact_sum('crr_values.notional_usd') }}, 6), 0) as crr_notional,
        nullif(round({{ exact_sum('crr_values.shortfall_usd') }}, 6), 0) as crr_shortfall
    from {{ ref('crr_values') }} as crr_values
    cross join settings
    group by all
),

clawbacks as (
    select
        clawbacks.trade_date,
        clawbacks.interval_start,
        clawbacks.scenario,
        clawbacks.sc,
        settings.host_baa,
        nullif(round({{ exact_sum('clawbacks.clawback_usd') }}, 6), 0) as crr_clawback
    from {{ ref('crr_clawbacks') }} as clawbacks
    cross join settings
    group by all
)

{{ as_determinants(
    'prices', ['energy_congestion', 'reserve_congestion', 'hub_congestion'], 'direction', 'cause', baa='baa'
) }}
union all
{{ as_determinants('prices', ['zone_congestion'], 'direction', 'surplus_zone', baa='cause') }}
union all
{{ as_determinants(
    'rights', ['crr_notional', 'crr_shortfall'], attribute='crr', sc='sc', baa='host_baa', resource='null'
) }}
union all
{{ as_determinants('clawbacks', ['crr_clawback'], attribute='scenario', sc='sc', baa='host_baa', resource='null') }}
