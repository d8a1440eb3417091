with baas as (
    select
        *,
        if(is_host, 'measured_demand', 'baa_entity') as owner_basis,
        if(is_host or in_day_ahead_market, '', 'eim_') as prefix
    from {{ ref('int_settled_baas') }}
),

tranches as (
    select
        offsets.trade_date,
        offsets.interval_start,
        offsets.baa as paying_baa,
        'DAM_AREA' as pool,
        unnest(['day_ahead_transfer_revenue', 'day_ahead_loss_surplus']) as charge,
        unnest([coalesce(baas.owner_basis, 'baa_entity'), 'measured_demand']) as basis,
        -unnest([offsets.transfer_revenue_usd, offsets.loss_surplus_usd]) as cost_usd
    from {{ ref('day_ahead_offsets') }} as offsets
    left join baas using (trade_date, baa)
    union all
    select
        offsets.trade_date,
        offsets.interval_start,
        offsets.baa as paying_baa,
        'EIM_AREA' as pool,
        unnest([
            concat(baas.prefix, 'real_time_congestion_offset'),
            'real_time_loss_offset',
            concat(baas.prefix, 'real_time_energy_offset')
        ]) as charge,
        unnest([coalesce(baas.owner_basis, 'baa_entity'), 'measured_demand', 'measured_demand']) as basis,
        -unnest([
            offsets.caused_congestion_usd + offsets.transfer_revenue_usd, offsets.loss_usd, offsets.energy_surplus_usd
        ]) as cost_usd
    from {{ ref('real_time_offsets') }} as offsets
    left join baas using (trade_date, baa)
)

{{ shared_out('tranches', ref('int_hourly_payers'), ['paying_baa', 'interval_start']) }}
