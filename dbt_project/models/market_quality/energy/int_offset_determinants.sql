{%- set runs = [('ifm', 'day_ahead'), ('fmm', 'fmm'), ('rtd', 'rtd')] -%}
with prices as (
    select * from {{ ref('int_energy_prices') }}
    where market_run in ('fmm', 'rtd')
),

by_cause as (
    select
        prices.trade_date,
        prices.market_run,
        prices.interval_start,
        prices.resource,
        by_baa.baa as cause,
        by_baa.congestion_component
    from prices
    inner join {{ source('store', 'real_time_congestion_by_baa') }} as by_baa using (market_run, interval_start, node)
    where by_baa.product = 'energy'
    union all
    -- A correction, and whatever a resource's own price has that its node's lacks, count as its own BAA's congestion.
    -- Less than this is the rounding of published prices.
    select
        trade_date,
        market_run,
        interval_start,
        resource,
        baa as cause,
        own_component as congestion_component
    from prices
    where abs(own_component) > 5e-6
),

congestion as (
    select
        trade_date,
        interval_start,
        resource,
        cause,
        nullif({{ exact_sum("if(market_run = 'fmm', congestion_component, 0)") }}, 0) as fmm_congestion,
        nullif({{ exact_sum("if(market_run = 'rtd', congestion_component, 0)") }}, 0) as rtd_congestion
    from by_cause
    group by all
),

losses as (
    select
        *,
        if(market_run = 'fmm', loss_component, null) as fmm_loss,
        if(market_run = 'rtd', loss_component, null) as rtd_loss
    from prices
    where loss_component <> 0
),

-- The energy and greenhouse gas components are the same at all of a BAA's buses.
system_prices as (
    select
        {% for run, term in runs %}
            round(min(if(market_run = '{{ run }}', energy_component, null)), 6) as {{ term }}_system_price,
        {% endfor %}
        nullif(min(if(market_run = 'fmm', ghg_component, null)), 0) as fmm_ghg,
        nullif(min(if(market_run = 'rtd', ghg_component, null)), 0) as rtd_ghg,
        trade_date,
        interval_start,
        baa
    from {{ ref('int_original_prices') }}
    where product = 'energy' and node_type = 'bus'
    group by all
),

transfers as (
    select
        {% for run, term in runs %}
            if(market_run = '{{ run }}', export_mw, null) as {{ term }}_transfer,
        {% endfor %}
        *
    from {{ ref('int_transfer_ends') }}
    where export_mw <> 0
),

balances as (
    select
        *,
        {% for run, term in runs %}
            if(market_run = '{{ run }}', nullif(losses_mw, 0), null) as {{ term }}_losses,
        {% endfor %}
        if(market_run = 'fmm', price_taking_demand_mw, null) as fmm_demand,
        if(market_run = 'rtd', price_taking_demand_mw, null) as rtd_demand
    from (
        select * from {{ source('store', 'day_ahead_baa_balances') }}
        union all
        select * from {{ source('store', 'real_time_baa_balances') }}
    )
),

regulated as (
    select
        baas.trade_date,
        baas.day_start as interval_start,
        baas.baa,
        1 as ghg_regulated
    from {{ ref('int_market_baas') }} as baas
    cross join {{ source('run', 'settlement_settings') }} as settings
    left join {{ source('store', 'baas') }} as listed using (baa)
    where coalesce(listed.ghg_regulated, list_contains(settings.ghg_baas, baas.baa))
)

{{ as_determinants('congestion', ['fmm_congestion', 'rtd_congestion'], attribute='cause') }}
union all
{{ as_determinants('losses', ['fmm_loss', 'rtd_loss']) }}
union all
{{ as_determinants('system_prices', [
    'day_ahead_system_price', 'fmm_system_price', 'rtd_system_price', 'fmm_ghg', 'rtd_ghg'
], baa='baa', resource='null') }}
union all
{{ as_determinants(
    'transfers', ['day_ahead_transfer', 'fmm_transfer', 'rtd_transfer'], attribute='transfer', baa='baa', resource='null'
) }}
union all
{{ as_determinants(ref('int_base_transfers'), ['base_transfer'], attribute='transfer', baa='baa', resource='null') }}
union all
{{ as_determinants(
    'balances', ['fmm_demand', 'rtd_demand', 'day_ahead_losses', 'fmm_losses', 'rtd_losses'], baa='baa', resource='null'
) }}
union all
{{ as_determinants('regulated', ['ghg_regulated'], baa='baa', resource='null') }}
