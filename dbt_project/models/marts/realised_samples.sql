-- The trade date's own errors, formed as its window's are. Only the back-test reads them.
with members as (
    select * from {{ ref('int_model_members') }}
),

chosen as (
    select distinct
        trade_date,
        market,
        baa,
        basis
    from {{ ref('int_sample_counts') }}
),

member_errors as (
    select
        members.baa,
        members.members,
        errors.* exclude (baa) replace ({{ with_zero_fuels('members', 'errors', ['_mw', '_error_mw']) }})
    from {{ ref('forecast_errors') }} as errors
    inner join members
        on errors.trade_date = members.trade_date and errors.market = members.market and errors.baa = members.member
),

errors as (
    select
        *,
        demand_error_mw - solar_error_mw - wind_error_mw as net_demand_error_mw
    from member_errors
),

summed as (
    select
        errors.trade_date,
        errors.market,
        errors.baa,
        errors.basis,
        errors.hour_ending,
        errors.interval_start,
        errors.realised_start,
        {% for series in ('demand', 'solar', 'wind') %}
            {{ exact_sum('errors.' ~ series ~ '_mw') }} as {{ series }}_mw,
        {% endfor %}
        {{ exact_sum('errors.net_demand_error_mw') }} as error_mw
    from errors
    semi join chosen using (trade_date, market, baa, basis)
    where errors.net_demand_error_mw is not null
    group by all
    having count(*) = max(errors.members)
),

extremes as (
    select
        * exclude (realised_start, error_mw),
        max(error_mw) as max_mw,
        min(error_mw) as min_mw,
        count(*) as realised_intervals
    from summed
    group by all
)

select
    extremes.*,
    unnest(if(realised_intervals = 1, ['only'], ['max', 'min'])) as extreme,
    unnest(if(realised_intervals = 1, [max_mw], [max_mw, min_mw])) as net_demand_error_mw
from extremes
semi join {{ ref('int_comparisons') }} using (market, basis, realised_intervals)
