-- depends_on: {{ ref('int_backtest_days') }}
with hours as (
    select
        *,
        unnest(['all', 'hour', 'month']) as breakdown,
        unnest(['all', printf('%02d', hour_ending), strftime(trade_date, '%Y-%m')]) as period
    from {{ ref('int_backtest_hours') }}
)

select
    dates.trade_date,
    dates.first_date,
    hours.market,
    hours.baa,
    hours.method,
    hours.direction,
    hours.breakdown,
    hours.period,
    {% for bound in ('histogram_high', 'histogram_low', 'max_threshold', 'min_threshold') %}
        sum(hours.{{ bound }}) / sum(hours.samples) as {{ bound }}_share,
    {% endfor %}
    cast(sum(hours.samples) as bigint) as samples,
    max(hours.target_coverage) as target_coverage,
    sum(hours.covered) / sum(hours.samples) as coverage,
    sum(hours.requirement_mw) / sum(hours.samples) as mean_mw,
    sum(hours.pinball_mw) / sum(hours.samples) as pinball_mw,
    sum(hours.exceedance_mw) / nullif(sum(hours.samples - hours.covered), 0) as mean_exceedance_mw,
    max(hours.max_exceedance_mw) as max_exceedance_mw
from hours
inner join {{ source('run', 'date_range') }} as dates on hours.trade_date between dates.first_date and dates.trade_date
group by all
