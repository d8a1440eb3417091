with intervals as (
    select * from {{ ref('int_service_intervals') }}
)

{% for kind, minutes, mw, held, term in [
    ('day_ahead', 60, 'day_ahead_mw', 'day_ahead_mw', 'service_price'),
    ('fmm', 15, 'added_mw', 'award_mw', 'fmm_service_price'),
] %}
    select
        trade_date,
        service || '_{{ kind }}' as charge,
        service,
        resource,
        interval_start,
        {{ held }} as award_mw,
        {{ scaled(mw, 1, 60 // minutes) }} as quantity_mwh,
        {{ kind }}_price as price,
        {{ scaled('-' ~ mw, kind ~ '_price', 60 // minutes) }} as exact_usd,
        '{{ term }}' as absent_term
    from intervals
    where {{ mw }} > 0 and interval_start = {{ start_of('interval_start', minutes) }}
    union all
{% endfor %}
select
    trade_date,
    service || '_no_pay' as charge,
    service,
    resource,
    interval_start,
    award_mw,
    {{ scaled('-no_pay_mw', 1, 12) }} as quantity_mwh,
    if(day_ahead_mw > 0, {{ scaled('day_ahead_price', 'day_ahead_mw', 'award_mw') }}, 0.0)
    + if(added_mw > 0, {{ scaled('fmm_price', 'added_mw', 'award_mw') }}, 0.0) as price,
    {{ scaled('no_pay_mw', 'price', 12) }} as exact_usd,
    coalesce(absent_term, if(day_ahead_mw > 0 and day_ahead_price is null, 'service_price', 'fmm_service_price'))
        as absent_term
from intervals
where no_pay_mw is distinct from 0
