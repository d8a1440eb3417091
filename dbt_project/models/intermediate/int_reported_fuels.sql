-- A BAA that reports a fuel needs it in every sample, so a few stray values must not count as reporting it. It takes a
-- whole day of values that are not all zero, or half as many as demand has.
select
    trade_date,
    {% for fuel in ('solar', 'wind') %}
        bool_or(has_{{ fuel }}) and (
            bool_or({{ fuel }}_hours >= 23 and largest_{{ fuel }}_mw > 0)
            or 2 * max({{ fuel }}_hours) >= max(demand_hours)
        ) as reports_{{ fuel }},
    {% endfor %}
    baa
from {{ ref('int_reported_series') }}
group by trade_date, baa
