-- The configuration guide of 7081, for both directions. Quantities stay in MW until they are priced, so that each
-- amount has one division.
with inputs as (
    select * from {{ ref('int_ramp_inputs') }}
    where
        fmm_award_mw <> 0 or rtd_award_mw <> 0 or adjustment_usd <> 0 or ramp_capable_mw is not null
        or sign * rtd_movement_mw > 0
),

settings as (
    select * from {{ source('run', 'settlement_settings') }}
),

quantities as (
    select
        inputs.*,
        -- CC7081-3.0
        case
            when inputs.ramp_capable_mw is null then inputs.fmm_award_mw
            when settings.reserve_deviation = 'printed' then 4 * inputs.ramp_capable_mw - inputs.fmm_award_mw
            else inputs.fmm_award_mw - inputs.ramp_capable_mw
        end as fmm_mw,
        inputs.rtd_award_mw - inputs.fmm_award_mw as rtd_increment_mw,  -- CC7081-4.3
        greatest(inputs.sign * inputs.rtd_movement_mw, 0.0) as gross_movement_mw,
        -- CC7081-5.4, 8.0
        case
            when inputs.resource_type in ('GEN', 'ITIE', 'ETIE')
                then greatest(
                    inputs.sign
                    * (if(inputs.is_exempt, 0, inputs.uninstructed_mwh) + inputs.operational_adjustment_mwh),
                    0
                )
            else 0
        end as deviation_mwh
    from inputs
    cross join settings
),

rescinded as (
    select
        *,
        least(rtd_award_mw + gross_movement_mw, 12 * deviation_mwh) as rescinded_mw,  -- CC7081-5.3
        least(rtd_award_mw, rescinded_mw) as award_rescinded_mw  -- CC7081-5.2
    from quantities
),

amounts as (
    select
        *,
        {{ scaled('-fmm_mw', 'coalesce(fmm_price, 0.0)', 4) }} as fmm_usd,
        {{ scaled('-rtd_increment_mw', 'coalesce(rtd_price, 0.0)', 12) }} as rtd_usd,
        {{ scaled('award_rescinded_mw', 'coalesce(rtd_price, 0.0)', 12) }} as rescission_usd,
        rtd_usd + {{ scaled('fmm_usd', 1, 3) }} + adjustment_usd as assessment_usd
    from rescinded
)

select
    trade_date,
    resource,
    direction,
    interval_start,
    sc,
    baa,
    resource_type,
    pool,
    assessment_usd + rescission_usd as total_usd,  -- CC7081-2.0
    adjustment_usd,
    rtd_usd,
    {{ scaled('rtd_increment_mw', 1, 12) }} as rtd_increment_mwh,
    fmm_usd,
    {{ scaled('fmm_mw', 1, 4) }} as fmm_mwh,
    fmm_award_mw,
    rtd_award_mw,
    rescission_usd,
    {{ scaled('rescinded_mw - award_rescinded_mw', 1, 12) }} as movement_rescinded_mwh,  -- CC7081-6.0
    {{ scaled('award_rescinded_mw', 1, 12) }} as award_rescinded_mwh,
    {{ scaled('rescinded_mw', 1, 12) }} as rescinded_mwh,
    deviation_mwh,
    {{ scaled('rtd_award_mw + gross_movement_mw', 1, 12) }} as total_ramp_mwh,
    gross_movement_mw,
    assessment_usd,
    rescinded_mw - award_rescinded_mw as movement_rescinded_mw,
    fmm_award_mw <> 0 or rtd_award_mw <> 0 or adjustment_usd <> 0 or ramp_capable_mw is not null as has_line,
    fmm_mw <> 0 and fmm_price is null as lacks_fmm_price,
    (rtd_increment_mw <> 0 or award_rescinded_mw <> 0) and rtd_price is null as lacks_rtd_price
from amounts
