with settings as (
    select * from {{ source('run', 'settlement_settings') }}
),

binding as (
    select * from (
        select * from {{ source('store', 'day_ahead_shadow_prices') }}
        where market_run = 'ifm'
        union all
        select * from {{ source('store', 'real_time_shadow_prices') }}
        where market_run = 'fmm' and constraint_name not in ('flow_up', 'flow_down')
    )
    semi join {{ ref('int_crr_hours') }} using (trade_date)
    where shadow_price <> 0
),

host_buses as (
    select buses.bus
    from {{ source('store', 'buses') }} as buses
    inner join settings on buses.baa = settings.host_baa
),

factors as (
    select
        given.constraint_name,
        sum(if(given.baa = settings.host_baa, given.factor, 0)) / sum(given.factor) as host_share
    from {{ source('store', 'congestion_distribution_factors') }} as given
    cross join settings
    where given.factor > 0
    group by all
),

-- As in the prices, each end of a branch has half of its congestion, unless the limit or its group has factors.
branches as (
    select
        *,
        if(from_bus in (select host_buses.bus from host_buses), 0.5, 0)
        + if(to_bus in (select host_buses.bus from host_buses), 0.5, 0) as host_share
    from {{ source('store', 'branches') }}
    where in_service
),

by_their_ends as (
    select
        branch as name,
        constraint_group,
        limit_mw,
        emergency_limit_mw,
        host_share
    from branches
    where limit_mw is not null
    union all
    select
        gates.flowgate as name,
        min(gates.constraint_group) as constraint_group,
        gates.limit_mw,
        gates.emergency_limit_mw,
        sum(abs(gates.coefficient) * branches.host_share) / sum(abs(gates.coefficient)) as host_share
    from {{ source('store', 'flowgates') }} as gates
    inner join branches using (branch)
    group by all
),

monitored as (
    select limits.* replace (coalesce(own.host_share, of_group.host_share, limits.host_share) as host_share)
    from by_their_ends as limits
    left join factors as own on limits.name = own.constraint_name
    left join factors as of_group on limits.constraint_group = of_group.constraint_name
),

host_ties as (
    select
        interties.*,
        coalesce(factors.host_share, if(host_buses.bus is null, 0, 1)) as host_share
    from {{ source('store', 'interties') }} as interties
    left join host_buses on interties.bus = host_buses.bus
    left join factors on interties.intertie = factors.constraint_name
),

cases as (
    select '' as suffix
    union distinct
    select ' after ' || contingency as suffix from {{ source('store', 'contingencies') }}
),

flow_limits as (
    select
        binding.*,
        substr(binding.constraint_name, 6) as scenario,
        monitored.host_share,
        if(cases.suffix = '', monitored.limit_mw, coalesce(monitored.emergency_limit_mw, monitored.limit_mw))
            as limit_mw
    from binding
    inner join cases on ends_with(binding.element, cases.suffix)
    inner join monitored on left(binding.element, length(binding.element) - length(cases.suffix)) = monitored.name
    where binding.constraint_name in ('flow_base', 'flow_up', 'flow_down') and monitored.host_share > 0
),

-- A tie's limit binds on energy, on energy with awards, or on both. Awards pay only the second's share of its price.
tie_limits as (
    select
        binding.trade_date,
        binding.market_run,
        binding.interval_start,
        binding.element,
        sides.side,
        sides.orientation,
        sum(binding.shadow_price) as shadow_price,
        sum(if(binding.constraint_name like '%deployed', binding.shadow_price, 0))
        / sum(binding.shadow_price) as awards_share
    from binding
    inner join (values ('import', 1), ('export', -1)) as sides (side, orientation)
        on binding.constraint_name in ('intertie_' || sides.side, 'intertie_' || sides.side || '_deployed')
    group by all
)

select
    flow_limits.trade_date,
    flow_limits.market_run,
    flow_limits.interval_start,
    flow_limits.element,
    flow_limits.scenario,
    cast(null as varchar) as intertie,
    -sign(flow_limits.shadow_price) as orientation,
    abs(flow_limits.shadow_price) * flow_limits.host_share as host_price,
    flow_limits.limit_mw,
    if(flow_limits.scenario = 'up', settings.deployment_factor_up, 0) as iru_scale,
    if(flow_limits.scenario = 'down', -settings.deployment_factor_down, 0) as ird_scale
from flow_limits
cross join settings
union all
select
    tie_limits.trade_date,
    tie_limits.market_run,
    tie_limits.interval_start,
    tie_limits.element || ' ' || tie_limits.side as element,
    'base' as scenario,
    interties.intertie,
    tie_limits.orientation,
    -tie_limits.shadow_price * interties.host_share as host_price,
    if(tie_limits.orientation = 1, interties.import_limit_mw, interties.export_limit_mw) as limit_mw,
    greatest(tie_limits.orientation, 0) * tie_limits.awards_share as iru_scale,
    least(tie_limits.orientation, 0) * tie_limits.awards_share as ird_scale
from tie_limits
inner join host_ties as interties on tie_limits.element = interties.intertie
where interties.host_share > 0
union all
-- An island's balance is a limit of zero on what it sends over AC lines. It is named after one of its buses.
select
    binding.trade_date,
    binding.market_run,
    binding.interval_start,
    binding.element,
    'base' as scenario,
    cast(null as varchar) as intertie,
    -sign(binding.shadow_price) as orientation,
    abs(binding.shadow_price) as host_price,
    0 as limit_mw,
    0 as iru_scale,
    0 as ird_scale
from binding
semi join host_buses on binding.element = host_buses.bus
where binding.constraint_name = 'island_base'
