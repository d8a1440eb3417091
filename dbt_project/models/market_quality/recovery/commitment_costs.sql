-- DAME-BRQ-07620, 07630
with numbered as (
    select
        *,
        count(*) filter (where configuration is null)
            over (partition by trade_date, resource order by interval_start) as period
    from {{ ref('int_commitment_states') }}
),

-- A period is an unbroken time online. Nothing is recovered outside one.
online as (
    select
        *,
        bool_or(dam_own_configuration is not null) over whole_period as self_committed_day_ahead,
        bool_or(rtm_own_configuration is not null) over whole_period as self_committed_in_real_time,
        row_number() over (partition by resource, hour_start order by interval_start) = 1 as opens_hour
    from numbered
    where configuration is not null
    window whole_period as (partition by trade_date, resource, period)
),

moves as (
    select
        *,
        if(
            (starts and self_committed_day_ahead) or (not starts and configuration = dam_own_configuration),
            0, start_up_cost_usd
        ) as made_usd,
        if(
            not opens_hour or (ifm_starts and self_committed_day_ahead) or ifm_configuration = dam_own_configuration,
            0, ifm_start_up_cost_usd
        ) as ifm_planned_usd,
        if(opens_hour, ruc_start_up_cost_usd, 0) as ruc_planned_usd,
        coalesce(if(starts, self_committed_in_real_time, configuration = rtm_own_configuration), false) as is_own_move
    from online
),

-- The starts and transitions that were made go first to what the IFM planned for the period, then to what RUC added.
shared as (
    select
        *,
        sum(made_usd) over (whole_period order by interval_start) - made_usd as earlier_usd,
        sum(ifm_planned_usd) over whole_period as ifm_limit_usd,
        if(bool_or(ruc_committed) over whole_period, greatest(sum(ruc_planned_usd) over whole_period, 0), 0)
            as ruc_limit_usd,
        least(made_usd, greatest(ifm_limit_usd - earlier_usd, 0)) as ifm_usd,
        if(is_own_move, 0, made_usd - ifm_usd) as later_usd,
        least(later_usd, greatest(ifm_limit_usd + ruc_limit_usd - earlier_usd - ifm_usd, 0)) as ruc_usd
    from moves
    window whole_period as (partition by trade_date, resource, period)
),

by_market as (
    select
        shared.trade_date,
        shared.hour_start,
        shared.resource,
        markets.market,
        case markets.market
            when 'ifm' then shared.ifm_usd
            when 'ruc' then shared.ruc_usd
            else shared.later_usd - shared.ruc_usd
        end as start_up_usd,
        case
            when markets.market = 'ifm' then shared.ifm_usd_per_h
            when shared.ruc_committed = (markets.market = 'ruc') then shared.added_usd_per_h
            else 0
        end as usd_per_h
    from shared
    cross join (values ('ifm'), ('ruc'), ('real_time')) as markets (market)
),

hourly as (
    select
        trade_date,
        hour_start as interval_start,
        resource,
        market,
        round({{ exact_sum('start_up_usd') }}, 6) as start_up_cost_usd,
        round({{ exact_sum('usd_per_h') }} / 4, 6) as min_load_cost_usd
    from by_market
    group by all
)

select * from hourly
where start_up_cost_usd <> 0 or min_load_cost_usd <> 0
