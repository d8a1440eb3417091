with totals as (
    select * from {{ ref('int_compared_quantities') }}
    union all by name
    select * from {{ ref('int_compared_scores') }}
    union all by name
    select * from {{ ref('int_compared_money') }}
    union all by name
    select * from {{ ref('int_compared_revenue') }}
),

-- What a side has no row for is zero there, or a mean with no weight.
paired as (
    select
        trade_date,
        measure,
        {% for label in ['market', 'product', 'baa', 'direction', 'sc', 'charge_code', 'item', 'resource'] %}
            coalesce({{ label }}, '') as {{ label }},
        {% endfor %}
        coalesce(sum(total) filter (where side = 'base'), 0) as base_total,
        coalesce(sum(total) filter (where side = 'scenario'), 0) as scenario_total,
        coalesce(sum(weight) filter (where side = 'base'), 0) as base_size,
        coalesce(sum(weight) filter (where side = 'scenario'), 0) as scenario_size
    from totals
    group by all
)

select
    paired.* exclude (base_total, scenario_total, base_size, scenario_size),
    unit,
    if(is_mean, base_total / nullif(base_size, 0), base_total) as base_value,
    if(is_mean, scenario_total / nullif(scenario_size, 0), scenario_total) as scenario_value,
    if(is_mean, base_size, null) as base_weight,
    if(is_mean, scenario_size, null) as scenario_weight
from paired
inner join {{ source('run', 'measures') }} using (measure)
