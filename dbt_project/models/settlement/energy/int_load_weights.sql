-- Each run's share in the price of a load's hour is the change in the BAA's demand that it served. Where those changes
-- nearly cancel, or would put the price outside the hour's range, their sizes count instead. A participant does not
-- know the BAA's demand, so there the weights are the sizes of the load's own deviations.
with loads as (
    select
        intervals.*,
        resources.baa,
        {{ start_of('intervals.interval_start', 60) }} as hour_start
    from {{ ref('int_energy_intervals') }} as intervals
    inner join {{ ref('int_energy_resources') }} as resources using (trade_date, resource)
    where resources.is_load and resources.is_billed
),

demand as (
    {{ determinants(['fmm_demand', 'rtd_demand'], 5, by=['baa']) }}
),

changes as (
    select
        loads.*,
        demand.fmm_demand + sum(loads.schedule_mw) over (partition by loads.baa, loads.interval_start) as fmm_change_mw,
        demand.rtd_demand - demand.fmm_demand as rtd_change_mw,
        abs(coalesce(12 * loads.supplied_uninstructed_mwh, 12 * loads.metered_mwh - loads.schedule_mw, 0)) as own_mw
    from loads
    left join demand using (trade_date, baa, interval_start)
),

weights as (
    select
        trade_date,
        resource,
        baa,
        hour_start,
        interval_start,
        rtd_change_mw is null as is_own,
        unnest(['fmm', 'rtd']) as run,
        unnest([fmm_price, rtd_price]) as price,
        unnest(if(rtd_change_mw is null, [0, own_mw], [fmm_change_mw, rtd_change_mw])) as weight
    from changes
),

hours as (
    select
        resource,
        hour_start,
        cast(sum(weight) as double) as net,
        cast(sum(abs(weight)) as double) as gross,
        count(*) / 2 as intervals,
        abs(net) > gross / 1000
        and {{ exact_sum('weight * cast(price as double)') }} / net between min(price) - 1e-6 and max(price) + 1e-6
            as is_signed
    from weights
    group by resource, hour_start
),

shares as (
    select
        weights.* exclude (weight),
        case
            when hours.gross = 0 then if(weights.run = 'rtd', 1 / hours.intervals, 0)
            when hours.is_signed then weights.weight / hours.net
            else abs(weights.weight) / hours.gross
        end as share
    from weights
    inner join hours using (resource, hour_start)
)

select * from shares
where share <> 0
