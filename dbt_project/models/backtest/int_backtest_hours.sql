with scored as (
    select
        *,
        error_mw - requirement_mw as excess_mw
    from {{ source('store', 'backtest_intervals') }}
)

-- Decimals, so that the totals do not depend on the order of the rows.
select
    trade_date,
    market,
    baa,
    method,
    direction,
    hour_ending,
    {% for bound in ('histogram_high', 'histogram_low', 'max_threshold', 'min_threshold') %}
        count_if(bound_by = '{{ bound }}') as {{ bound }},
    {% endfor %}
    max(target_coverage) as target_coverage,
    count(*) as samples,
    count_if(excess_mw <= 0) as covered,
    sum(cast(requirement_mw as decimal(18, 8))) as requirement_mw,
    sum(cast({{ pinball_loss('excess_mw', 'target_coverage') }} as decimal(18, 8))) as pinball_mw,
    sum(cast(greatest(excess_mw, 0) as decimal(18, 8))) as exceedance_mw,
    max(if(excess_mw > 0, excess_mw, null)) as max_exceedance_mw
from scored
group by all
