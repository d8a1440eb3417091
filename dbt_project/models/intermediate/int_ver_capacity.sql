-- FRPRE-BRQ011, 012, 022 and 023; DAME-BRQ-02060
with capacity as (
    select * from {{ source('store', 'ver_capacity') }}
),

calendar as (
    select * from {{ ref('int_day_types') }}
),

-- From the first date on which a name has several rows, it stands for several resources: one per BAA and fuel.
shared_names as (
    select
        resource,
        min(effective_date) as shared_from
    from (
        select
            resource,
            effective_date
        from capacity
        group by resource, effective_date
        having count(*) > 1
    ) as repeated
    group by resource
),

-- Whether a row still holds on a date depends on no row that is dated later.
spans as (
    select
        capacity.baa,
        capacity.fuel,
        capacity.capacity_mw,
        capacity.effective_date,
        min(later.effective_date) as next_date
    from capacity
    left join shared_names on capacity.resource = shared_names.resource
    left join capacity as later
        on
            capacity.resource = later.resource
            and capacity.effective_date < later.effective_date
            and (
                later.effective_date < coalesce(shared_names.shared_from, date '9999-12-31')
                or (capacity.baa = later.baa and capacity.fuel = later.fuel)
            )
    group by capacity.resource, capacity.baa, capacity.fuel, capacity.capacity_mw, capacity.effective_date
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
