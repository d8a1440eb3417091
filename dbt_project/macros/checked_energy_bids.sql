{# Validation of energy bids and self-schedules, then must-offer: DAME-BRQ-04040, 04060 and 06020 #}
{% macro checked_energy_bids(submitted_bids) %}
with hours as (
    select * from {{ source('run', 'hours') }}
),

settings as (
    select * from {{ source('run', 'bid_settings') }}
),

submitted as (
    select * from {{ submitted_bids }}
    where product in ('energy', 'self_schedule')
),

ranges as (
    select * from {{ ref('int_operating_ranges') }}
),

judged as (
    select
        submitted.*,
        ranges.pmin_mw,
        ranges.pmax_mw,
        ranges.flex_ra_mw,
        ranges.flex_ra_up_to_mw,
        case
            when ranges.resource is null then 'not a registered resource or configuration'
            when submitted.product = 'self_schedule' and submitted.segment > 1 then 'a self-schedule has one segment'
            when submitted.quantity_mw <= 0 and ranges.pmin_mw >= 0
                then 'quantities must be above zero'
            when submitted.quantity_mw <= lag(submitted.quantity_mw) over curve then 'quantities must rise'
            when (submitted.price - lag(submitted.price) over curve) * if(ranges.is_demand, -1, 1) < 0
                then if(ranges.is_demand, 'demand prices must not rise', 'supply prices must not fall')
        end as fault
    from submitted
    left join ranges
        on
            submitted.trade_date = ranges.trade_date
            and submitted.resource = ranges.resource
            and submitted.configuration = ranges.configuration
    window curve as (
        partition by submitted.interval_start, submitted.resource, submitted.configuration, submitted.product
        order by submitted.segment
    )
),

-- One bad segment refuses the whole curve.
limited as (
    select
        judged.*,
        min(judged.fault) over curve as refusal,
        judged.segment = max(judged.segment) over curve as is_last,
        least(greatest(judged.quantity_mw, judged.pmin_mw), judged.pmax_mw) as in_range_mw,
        if(judged.price is null, null, least(greatest(judged.price, settings.energy_floor), settings.energy_cap))
            as capped_price
    from judged
    cross join settings
    window curve as (partition by judged.interval_start, judged.resource, judged.configuration, judged.product)
),

obliged as (
    select
        *,
        case
            when product = 'self_schedule' and flex_ra_mw > 0 then least(in_range_mw, greatest(pmin_mw, 0))
            when product = 'energy' and is_last then greatest(in_range_mw, flex_ra_up_to_mw)
            else in_range_mw
        end as clean_mw
    from limited
),

validated as (
    select
        trade_date,
        interval_start,
        resource,
        configuration,
        product,
        segment,
        quantity_mw as submitted_mw,
        price as submitted_price,
        if(refusal is null, clean_mw, null) as quantity_mw,
        if(refusal is null, capped_price, null) as price,
        coalesce(refusal, nullif(concat_ws(
            '; ',
            if(capped_price <> obliged.price, 'held to the energy bid cap and floor', null),
            if(in_range_mw <> obliged.quantity_mw, 'held to the operating range', null),
            if(clean_mw < in_range_mw, 'flexible RA may self-schedule only Pmin (DAME-BRQ-04040)', null),
            if(clean_mw > in_range_mw, 'extended to cover flexible RA (DAME-BRQ-04040)', null)
        ), '')) as rule
    from obliged
),

accepted as (
    select
        interval_start,
        resource,
        configuration,
        bool_or(product = 'energy') as has_economic_bid
    from validated
    where quantity_mw is not null
    group by interval_start, resource, configuration
),

owed as (
    select
        hours.trade_date,
        hours.interval_start,
        ranges.resource,
        ranges.configuration,
        ranges.pmin_mw,
        ranges.flex_ra_up_to_mw,
        least(greatest(ranges.default_energy_bid, settings.energy_floor), settings.energy_cap) as price,
        greatest(
            ranges.flex_ra_up_to_mw, if(accepted.resource is null, nullif(ranges.ra_up_to_mw, 0), null)
        ) as quantity_mw
    from hours
    cross join settings
    inner join ranges on hours.trade_date = ranges.trade_date
    left join accepted
        on
            hours.interval_start = accepted.interval_start
            and ranges.resource = accepted.resource
            and ranges.configuration = accepted.configuration
    where accepted.has_economic_bid is not true
)

select * from validated
union all by name
select
    trade_date,
    interval_start,
    resource,
    configuration,
    'energy' as product,
    1 as segment,
    quantity_mw,
    price,
    'default energy bid for '
    || if(flex_ra_up_to_mw is null, 'RA (DAME-BRQ-04060)', 'flexible RA (DAME-BRQ-04040)') as rule
from owed
where quantity_mw >= pmin_mw
{% endmacro %}
