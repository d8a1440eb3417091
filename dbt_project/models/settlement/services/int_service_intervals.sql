with given as (
    {{ determinants(
        ['service_award', 'service_price', 'fmm_service_award', 'fmm_service_price', 'service_no_pay'], 5,
        by=['resource', 'direction']
    ) }}
),

-- Day-ahead services stay, so the FMM sells only what it adds to them.
awards as (
    select
        trade_date,
        resource,
        direction as service,
        interval_start,
        coalesce(service_award, 0.0) as day_ahead_mw,
        greatest(coalesce(fmm_service_award, 0.0) - day_ahead_mw, 0.0) as added_mw,
        day_ahead_mw + added_mw as award_mw,
        service_price as day_ahead_price,
        fmm_service_price as fmm_price,
        service_no_pay as supplied_no_pay_mw
    from given
    where award_mw > 0
),

outputs as (
    select
        awards.*,
        {% for service in ('reg_up', 'reg_down', 'spin', 'non_spin') %}
            sum(if(awards.service = '{{ service }}', awards.award_mw, 0.0)) over together as {{ service }}_mw,
        {% endfor %}
        12 * levels.metered_mwh as metered_mw,
        levels.rtd_mw,
        resources.max_output,
        resources.min_output > 0 and levels.metered_mwh <= 0 as is_offline,
        case
            when awards.supplied_no_pay_mw is not null then null
            when levels.metered_mwh is null then 'metered_energy'
            when levels.rtd_mw is null then 'rtd_energy'
            when resources.max_output is null then 'max_output'
        end as absent_term
    from awards
    left join {{ ref('int_energy_intervals') }} as levels using (trade_date, resource, interval_start)
    left join {{ ref('int_energy_resources') }} as resources using (trade_date, resource)
    window together as (partition by awards.resource, awards.interval_start)
),

-- Reserve that RTD itself dispatched was there, and so was regulation that moved the unit within its range.
missing as (
    select
        *,
        greatest(least(metered_mw + spin_mw + non_spin_mw - max_output, metered_mw - rtd_mw), 0) as reserve_mw,
        case
            when is_offline and service <> 'non_spin' then award_mw
            when service = 'non_spin' then reserve_mw
            when service = 'spin' then reserve_mw - non_spin_mw
            when service = 'reg_up' then rtd_mw - reg_down_mw - metered_mw
            else metered_mw - rtd_mw - reg_up_mw
        end as missing_mw
    from outputs
)

-- Less than a kilowatt is the rounding of the meter.
select
    trade_date,
    resource,
    service,
    interval_start,
    day_ahead_mw,
    added_mw,
    award_mw,
    day_ahead_price,
    fmm_price,
    absent_term,
    if(
        absent_term is null,
        least(greatest(coalesce(supplied_no_pay_mw, if(missing_mw < 0.001, 0, missing_mw)), 0), award_mw), null
    ) as no_pay_mw
from missing
