with requirements as (
    {{ both_sides(['requirements']) }}
),

awards as (
    {{ both_sides_runs(['day_ahead_awards', 'real_time_awards']) }}
),

prices as (
    {{ both_sides_runs(['day_ahead_prices', 'real_time_prices']) }}
),

stranded as (
    {{ both_sides_runs(['stranded_ramp']) }}
),

zones as (
    {{ both_sides_runs(['day_ahead_zone_procurement', 'real_time_zone_procurement']) }}
),

relaxations as (
    {{ both_sides_runs(['day_ahead_relaxations', 'real_time_relaxations']) }}
)

select
    side,
    trade_date,
    'requirement' as measure,
    market,
    baa,
    direction,
    {{ exact_sum('requirement_mw') }} as total,
    count(*) as weight
from requirements
group by all

union all by name

select
    side,
    trade_date,
    'award' as measure,
    market,
    product,
    {{ exact_sum('award_mw') }} * any_value(hours) as total
from awards
where award_mw > 0
group by side, trade_date, market, product

union all by name

select
    side,
    trade_date,
    'mean_price' as measure,
    market,
    product,
    baa,
    {{ exact_sum('price') }} as total,
    count(*) as weight
from prices
where node_type = 'bus'
group by all

union all by name

select
    side,
    trade_date,
    'weighted_price' as measure,
    market,
    product,
    baa,
    {{ exact_sum('award_mw * price') }} * any_value(hours) as total,
    {{ exact_sum('award_mw') }} * any_value(hours) as weight
from awards
where award_mw > 0 and price is not null
group by side, trade_date, market, product, baa

union all by name

select
    side,
    trade_date,
    'stranded_ramp' as measure,
    market,
    product,
    {{ exact_sum('stranded_mw') }} * any_value(hours) as total
from stranded
group by side, trade_date, market, product

union all by name

select
    side,
    trade_date,
    'unbought' as measure,
    market,
    product,
    baa,
    {{ exact_sum('surplus_mw') }} * any_value(hours) as total
from zones
group by side, trade_date, market, product, baa

union all by name

-- Daily energy limits and storage's targets for charge give way in MWh already.
select
    side,
    trade_date,
    'relaxation' as measure,
    market,
    constraint_name as item,
    {{ exact_sum('relaxed_mw') }}
    * if(regexp_matches(constraint_name, '^daily_energy|_charge_(short|over)$'), 1, any_value(hours)) as total
from relaxations
group by side, trade_date, market, constraint_name
