-- depends_on: {{ ref('int_participant_faults') }}
with resources as (
    select
        *,
        day_start as interval_start,
        if(kind is null, null, 1) as reported
    from {{ ref('int_participant_resources') }}
),

names as (
    select * from {{ source('run', 'determinant_names') }}
),

awards as (
    select * from {{ ref('int_participant_awards') }}
),

schedules as (
    select * from {{ ref('int_participant_schedules') }}
),

movement as (
    select * from {{ ref('int_participant_movement') }}
),

inferred_movement as (
    select * from movement
    where is_inferred
),

reported_movement as (
    select * from movement
    where not is_inferred
),

baas as (
    select distinct
        trade_date,
        interval_start,
        baa,
        cast(is_in_host as integer) as host_baa,
        cast(in_day_ahead_market as integer) as day_ahead_baa
    from resources
    where baa is not null
),

readings as (
    select
        *,
        metered_mwh as metered_energy
    from ({{ usable_readings() }})
),

tags as (
    select
        tags.*,
        if(resources.resource_type = 'ITIE', 1, -1) as sign,
        if(not tags.tagged_before_hasp and tags.hasp_mw is not null, 1, null) as untagged,
        untagged * sign * tags.hasp_mw as hour_ahead_schedule
    from {{ source('store', 'intertie_tags') }} as tags
    inner join resources using (trade_date, resource)
    where resources.resource_type in ('ITIE', 'ETIE')
),

tagged_intervals as (
    select
        tags.trade_date,
        tags.resource,
        {{ start_of('tags.interval_start', 60, 'steps.minutes') }} as interval_start,
        tags.sign * tags.energy_profile_mw / 12 as metered_energy
    from tags
    cross join range(0, 60, 5) as steps (minutes)
),

-- An import or export has no meter: it delivers what it tagged.
tagged as (
    select * from tagged_intervals
    anti join readings using (interval_start, resource)
),

-- A virtual award is not in real time, so all of its movement is taken back there.
schedule_movement as (
    select
        schedules.*,
        schedules.movement_mw as schedule_movement
    from schedules
    inner join resources using (trade_date, resource)
    where
        resources.resource_type in ('VSUP', 'VDEM')
        or (trade_date, resource) in (select (movement.trade_date, movement.resource) from movement)
),

inferred as (
    select
        resources.*,
        1 as movement_inferred
    from resources
    semi join inferred_movement using (trade_date, resource)
),

reserve_awards as (
    select
        schedules.*,
        awards.award_mw,
        directions.direction,
        directions.sign
    from awards
    inner join {{ directions() }} on awards.product = 'ir' || directions.letter
    inner join schedules using (interval_start, resource)
),

portions as (
    select
        *,
        ramp_capable_mw as ramp_capable
    from ({{ with_ramp_capable('reserve_awards') }})
),

services as (
    {{ services_together('awards') }}
),

derived as (
    {% for rows, terms, source, options in [
        ('resources', ['reported'], 'reported_awards or meter_readings', {}),
        ('resources', ['max_output', 'min_output'], 'resources', {}),
        ('baas', ['host_baa', 'day_ahead_baa'], 'resources, baas and network.host_baa', {'baa': 'baa', 'resource': 'null'}),
        ('readings', ['metered_energy'], 'meter_readings', {}),
        ('tagged', ['metered_energy'], 'intertie_tags', {}),
        ('tags', ['untagged', 'hour_ahead_schedule'], 'intertie_tags', {}),
        ('schedules', ['schedule'], 'reported_awards (ifm energy) or base_schedules', {}),
        ('schedule_movement', ['schedule_movement'], 'the schedule, less that of the hour before', {}),
        ('inferred_movement', ['fmm_movement', 'rtd_movement'], 'the next award, less this one', {}),
        ('reported_movement', ['fmm_movement', 'rtd_movement'], 'reported_awards (movement)', {}),
        ('inferred', ['movement_inferred'], 'reported_awards', {}),
        ('portions', ['ramp_capable'], 'the award, the ramp rate and the schedule', {'direction': 'direction'}),
        ('services', ['ancillary_award'], 'reported_awards', {}),
    ] %}
        select
            *,
            '{{ source }}' as source
        from ({{ as_determinants(rows, terms, **options) }})
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

given as (
    select
        derived.* exclude (term, direction),
        names.name
    from derived
    left join names using (term, direction)
    union all by name
    select
        awards.trade_date,
        awards.interval_start,
        awards.resource,
        names.name,
        cast(awards.award_mw as decimal(18, 9)) as value,
        names.input as source
    from awards
    inner join names using (market_run, product)
    where names.input_table = 'reported_awards'
    union all by name
    select
        prices.trade_date,
        prices.interval_start,
        prices.resource,
        names.name,
        cast(prices.price as decimal(18, 9)) as value,
        names.input || ' at ' || prices.priced_at as source
    from {{ ref('int_participant_prices') }} as prices
    inner join names using (market_run, product)
    where names.input_table = 'published_prices'
)

select
    given.trade_date,
    given.name,
    resources.sc,
    coalesce(given.baa, resources.baa) as baa,
    given.resource,
    resources.resource_type,
    given.interval_start,
    given.value,
    '' as attribute,
    coalesce(given.resource, '/' || given.baa) as subject,
    given.source
from given
semi join {{ source('run', 'days') }} using (trade_date)
left join resources using (trade_date, resource)
