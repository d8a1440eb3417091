-- FRPRE-BRQ011, 012, 022 and 023; DAME-BRQ-02060
with capacity as (
    select * from {{ source('store', 'ver_capacity') }}
),

calendar as (
    select * from {{ ref('int_day_types') }}
),

-- A name with several rows on one date stands for several resources: one per BAA and fuel.
shared_names as (
    select resource
    from capacity
    group by resource
    having count(*) > count(distinct effective_date)
),

spans as (
    select
        capacity.*,
        lead(capacity.effective_date) over (
            partition by
                capacity.resource,
                if(shared_names.resource is null, null, [capacity.baa, capacity.fuel])
            order by capacity.effective_date
        ) as next_date
    from capacity
    left join shared_names on capacity.resource = shared_names.resource
)

select
    calendar.calendar_date,
    spans.baa,
    {{ exact_sum("if(spans.fuel = 'solar', spans.capacity_mw, 0)") }} as solar_capacity_mw,
    {{ exact_sum("if(spans.fuel = 'wind', spans.capacity_mw, 0)") }} as wind_capacity_mw
from calendar
inner join spans
    on
        calendar.calendar_date >= spans.effective_date
        and calendar.calendar_date < coalesce(spans.next_date, date '9999-12-31')
group by calendar.calendar_date, spans.baa
