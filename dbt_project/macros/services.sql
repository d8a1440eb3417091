{# The ancillary services, as a SQL list. #}
{% macro services() -%}
    ('reg_up', 'reg_down', 'spin', 'non_spin')
{%- endmacro %}

{# Each resource's hourly services together, for the market services fee. The FMM's award includes the day-ahead one. #}
{% macro services_together(awards) -%}
select
    trade_date,
    hour_start as interval_start,
    resource,
    nullif(round({{ exact_sum('greatest(day_ahead_mw, fmm_mw)') }}, 6), 0) as ancillary_award
from (
    select
        trade_date,
        {{ start_of('interval_start', 60) }} as hour_start,
        resource,
        sum(if(market_run = 'ifm', award_mw, 0)) as day_ahead_mw,
        {{ exact_sum("if(market_run = 'fmm', award_mw / 4, 0)") }} as fmm_mw
    from {{ awards }}
    where market_run in ('ifm', 'fmm') and product in {{ services() }}
    group by trade_date, hour_start, resource, product
)
group by all
{%- endmacro %}
