{% for term in ('fmm_price', 'rtd_price') %}
    select
        trade_date,
        'ramp_' || direction || '_uncertainty' as charge,
        '{{ term }}' as term,
        direction,
        resource as subject,
        interval_start
    from {{ ref('int_ramp_uncertainty') }}
    where lacks_{{ term }}
    {% for direction in ('up', 'down') %}
        union all
        select
            trade_date,
            'movement_{{ direction }}' as charge,
            '{{ term }}' as term,
            '{{ direction }}' as direction,
            resource as subject,
            interval_start
        from {{ ref('int_ramp_movement') }}
        where lacks_{{ direction }}_{{ term }}
    {% endfor %}
    {{ 'union all' if not loop.last }}
{% endfor %}
