{#
DAME-BRQ-07600. Adds five_minute_ramp_mw and ramp_capable_mw to `awards`, which have a resource, sign, award_mw,
schedule_mw, movement_mw, and single ramp_mw_per_min and ramp_down_mw_per_min. At a break in the ramp rate, the segment
that it would move into counts. Past the last break, the last segment does.
#}
{% macro with_ramp_capable(awards) -%}
select
    *,
    round(least(award_mw, greatest(0, five_minute_ramp_mw - greatest(0, sign * movement_mw / 12))), 6) as ramp_capable_mw
from (
    select
        awards.*,
        5 * coalesce(
            if(awards.sign < 0, {{ rate_at_schedule('ramp_down_mw_per_min') }}, null),
            {{ rate_at_schedule('ramp_mw_per_min') }}
        ) as five_minute_ramp_mw
    from {{ awards }} as awards
)
{%- endmacro %}

{% macro rate_at_schedule(rate) -%}
coalesce(
    (
        select arg_min(segments.{{ rate }}, segments.up_to_mw)
        from {{ source('store', 'ramp_segments') }} as segments
        where
            segments.resource = awards.resource and segments.up_to_mw >= awards.schedule_mw
            and (segments.up_to_mw > awards.schedule_mw or awards.sign < 0)
    ),
    (
        select arg_max(segments.{{ rate }}, segments.up_to_mw)
        from {{ source('store', 'ramp_segments') }} as segments
        where segments.resource = awards.resource
    ),
    awards.{{ rate }}
)
{%- endmacro %}
