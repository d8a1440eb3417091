-- What a resource's own records cannot give for a whole day. A rule applies if it has one term and lacks another.
with resources as (
    select * from {{ ref('int_energy_resources') }}
),

reported as (
    select * from resources
    semi join {{ ref('int_reported_resources') }} using (trade_date, resource)
),

terms as (
    select distinct
        trade_date,
        resource,
        term,
        direction
    from {{ ref('int_determinants') }}
    semi join reported using (trade_date, resource)
),

rules (charge, has_term, lacks_term, direction, assumption) as (
    values
    {% for direction in ('up', 'down') %}
        {% for product, term in [('ir', 'reserve'), ('rc', 'reliability')] %}
            (
                '{{ product }}{{ direction[0] }}_payment', '{{ term }}_award', '{{ term }}_unavailable',
                '{{ direction }}', 'All of the award was available: no-pay needs the real-time bids'
            ),
        {% endfor %}
        ('ramp_{{ direction }}_uncertainty', 'fmm_award', 'rtd_award', '{{ direction }}', 'RTD awarded none'),
    {% endfor %}
    ('rtd_attribution', 'fmm_attribution', 'rtd_attribution', '', 'RTD attributed none'),
    ('fmm_energy', 'fmm_energy', 'schedule', '', 'Its day-ahead or base schedule is zero'),
    ('uninstructed_energy', 'metered_energy', 'schedule', '', 'Its day-ahead or base schedule is zero'),
    ('movement_up', 'movement_inferred', '', '', 'The next interval''s award stands for the advisory one'),
    ('movement_down', 'movement_inferred', '', '', 'The next interval''s award stands for the advisory one'),
    ('movement_up', 'reported', 'fmm_movement', '', null),
    ('movement_down', 'reported', 'fmm_movement', '', null),
    ('ifm_recovery', 'day_ahead_energy', 'ifm_energy_cost', '', null),
    ('real_time_recovery', 'rtd_energy', 'real_time_energy_cost', '', null),
    ('bid_fee', 'reported', 'bid_segments', '', null)
),

applying as (
    select
        reported.*,
        rules.*
    from reported
    inner join terms as held using (trade_date, resource)
    inner join rules on held.term = rules.has_term and held.direction = rules.direction
    anti join terms as lacked
        on
            reported.trade_date = lacked.trade_date and reported.resource = lacked.resource
            and rules.lacks_term = lacked.term and rules.direction = lacked.direction
)

select
    trade_date,
    if(ends_with(charge, '_energy'), charge_prefix, '') || charge as charge,
    resource,
    case
        when lacks_term = '' then 'rtd_movement'
        when lacks_term = 'schedule' and not has_base_schedules then 'day_ahead_energy'
        else lacks_term
    end as term,
    direction,
    assumption
from applying
where
    case
        when charge = 'uninstructed_energy' then is_load
        when charge like 'movement%' then not is_load and not is_virtual
        when charge like '%recovery' then resource_type in ('GEN', 'ITIE')
        when charge = 'bid_fee'
            then (trade_date, charge) in (select (trade_date, charge) from {{ ref('int_fee_rates') }})
        else true
    end
union all
select
    trade_date,
    'day_ahead_energy' as charge,
    resource,
    'rtd_system_price' as term,
    '' as direction,
    null as assumption
from resources
where not is_billed
