-- FRPDY-BRQ115; DAME-BRQ-09340; 2018EIM-BRQ0025
-- The inputs of 7071 and 7081 include RTD movement, for rescission. That alone does not settle movement.
with settled as (
    select distinct
        trade_date,
        resource
    from {{ ref('int_determinants') }}
    where term in ('fmm_movement', 'schedule_movement')
),

inputs as (
    select * from {{ ref('int_ramp_inputs') }}
    semi join settled using (trade_date, resource)
    where schedule_movement_mw <> 0 or fmm_movement_mw <> 0 or rtd_movement_mw <> 0
),

-- Movement has one sign, so at most one direction rescinds any.
rescinded as (
    select
        resource,
        interval_start,
        if(direction = 'up', 1, -1) * movement_rescinded_mw as rescinded_mw
    from {{ ref('int_ramp_uncertainty') }}
    where movement_rescinded_mw <> 0
),

quantities as (
    select
        inputs.*,
        12 * inputs.fmm_movement_mw - inputs.schedule_movement_mw as fmm_increment_mw_per_hour,
        inputs.rtd_movement_mw - inputs.fmm_movement_mw as rtd_increment_mw,
        coalesce(rescinded.rescinded_mw, 0.0) as rescinded_mw
    from inputs
    left join rescinded using (resource, interval_start)
),

amounts as (
    select
        *,
        -sign * cast(
            {{ scaled('fmm_increment_mw_per_hour', 'coalesce(fmm_price, 0.0)', 144) }}
            + {{ scaled('rtd_increment_mw - rescinded_mw', 'coalesce(rtd_price, 0.0)', 12) }} as decimal(18, 9)
        ) as amount_usd
    from quantities
)

select
    trade_date,
    resource,
    interval_start,
    sc,
    baa,
    {{ scaled('any_value(fmm_increment_mw_per_hour)', 1, 12) }} as fmm_increment_mw,
    any_value(rtd_increment_mw) as rtd_increment_mw,
    {% for direction in ('up', 'down') %}
        max(case when direction = '{{ direction }}' then amount_usd end) as {{ direction }}_usd,
        max(case when direction = '{{ direction }}' then pool end) as {{ direction }}_pool,
        bool_or(direction = '{{ direction }}' and fmm_increment_mw_per_hour <> 0 and fmm_price is null)
            as lacks_{{ direction }}_fmm_price,
        bool_or(direction = '{{ direction }}' and rtd_increment_mw <> rescinded_mw and rtd_price is null)
            as lacks_{{ direction }}_rtd_price,
    {% endfor %}
    {{ scaled('any_value(rescinded_mw)', 1, 12) }} as rescinded_mwh
from amounts
group by trade_date, resource, interval_start, sc, baa
