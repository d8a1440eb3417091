-- What ingest checks of our own names can be checked of an alias only here, since its file may come later.
with aliased as (
    select * from {{ ref('int_aliased_determinants') }}
),

twice as (
    select
        name,
        subject,
        attribute,
        interval_start
    from aliased
    group by all
    having count(*) > 1
    union distinct
    select
        name,
        subject,
        attribute,
        interval_start
    from aliased
    semi join {{ source('store', 'bill_determinants') }} using (name, subject, attribute, interval_start)
),

judged as (
    select
        aliased.*,
        case
            when aliased.subject is null then 'it names no ' || replace(names.subject_kind, 'sc', 'sc and baa')
            when names.subject_kind <> 'resource' and aliased.resource is not null then 'that is not a resource''s'
            when (epoch_us(aliased.interval_start) - epoch_us(days.day_start)) % (names.minutes * 60000000::bigint) <> 0
                then 'that does not start one of its ' || names.minutes || '-minute intervals'
            when aliased.attribute <> '' and not names.has_attribute then 'that has one value an interval'
            when names.is_flag and aliased.value not in (0, 1) then 'that is 0 or 1'
            when twice.name is not null then 'that is given twice'
        end as cause
    from aliased
    inner join {{ source('run', 'determinant_names') }} as names using (name)
    inner join {{ source('run', 'days') }} as days using (trade_date)
    left join twice using (name, subject, attribute, interval_start)
)

select
    'bill_determinants has ' || their_name || ' for ' || coalesce(resource, sc, baa, 'the market') || ' at '
    || {{ pacific('interval_start') }} || ', which determinant_aliases makes ' || name || ', but ' || cause as fault
from judged
where cause is not null
