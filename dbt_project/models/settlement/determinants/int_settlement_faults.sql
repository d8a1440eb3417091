with absent_prices as (
    {{ stacked(['int_recovery_absent_prices', 'int_adequacy_absent_prices']) }}
    union all by name
    select * rename (resource as subject) from {{ ref('int_absences') }}
    where is_fault
    union all by name
    select
        absent_term as term,
        '' as direction,
        baa as subject,
        interval_start
    from {{ ref('int_transfer_values') }}
    where absent_term is not null
),

names as (
    select * from {{ source('run', 'determinant_names') }}
),

resources as (
    select * from {{ ref('int_settled_resources') }}
),

absent as (
    select distinct
        names.name,
        absent_prices.subject,
        least(names.minutes, 60) * 60000000::bigint as microseconds,
        make_timestamptz(epoch_us(absent_prices.interval_start) // microseconds * microseconds) as interval_start
    from absent_prices
    inner join names using (term, direction)
),

untyped as (
    select distinct
        resources.trade_date,
        resources.resource
    from resources
    semi join {{ ref('int_determinants') }} as given
        on
            resources.trade_date = given.trade_date and resources.resource = given.resource
            and given.term in ('uninstructed_energy', 'operational_adjustment', 'metered_energy')
    where resources.resource_type is null
)

select
    subject || ' has a quantity to settle at ' || {{ pacific('interval_start') }}
    || ', but the determinants have no ' || name || ' for it' as fault
from absent
union all
select 'the determinants for ' || trade_date || ' give ' || resource || ' both ' || conflict as fault
from resources
where conflict is not null
union all
select 'the determinants for ' || trade_date || ' give ' || resource || ' energy but no resource_type' as fault
from untyped
union all
select 'charge_codes names ' || charge || ', which is no charge; docs/reference/charge-codes.md lists them' as fault
from {{ source('store', 'charge_codes') }}
where charge not in (select charges.charge from {{ source('run', 'charges') }} as charges)
union all
{{ stacked([
    'int_unplaced_resource_faults',
    'int_alias_faults',
    'int_adequacy_faults',
    'int_reversal_faults',
]) }}
