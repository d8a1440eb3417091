{% for term in ('day_ahead_energy_price', 'fmm_energy_price') %}
    select
        trade_date,
        'hasp_reversal' as charge,
        '{{ term }}' as term,
        '' as direction,
        resource as subject,
        interval_start
    from {{ ref('int_hasp_reversals') }}
    where {{ term }} is null
    {{ 'union all' if not loop.last }}
{% endfor %}
