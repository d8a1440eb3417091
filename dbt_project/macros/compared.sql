{# The upward requirement rests on the high percentile, but on the low one of solar and wind. #}
{% macro direction_of_percentile() -%}
    case
        when percentile = 0.5 then ''
        when (percentile > 0.5) <> (series in ('solar', 'wind')) then 'up'
        else 'down'
    end
{%- endmacro %}

{# A row for each of the `figures` that a relation has, in the shape in which ours and the published ones are joined.
   The other arguments are SQL. An optional figure of ours is not missed where its stage has others published. #}
{% macro figures(relation, stage, figures, direction='direction', subject="''", optional='false') -%}
    select
        trade_date,
        market,
        baa,
        interval_start,
        {{ stage }} as stage,
        {{ direction }} as direction,
        {{ subject }} as subject,
        figure,
        amount,
        {{ optional }} as is_optional
    from (
        select
            *,
            unnest({{ figures }}) as figure,
            unnest([{% for name in figures %}{{ name }}::double{{ ', ' if not loop.last }}{% endfor %}]) as amount
        from {{ relation }}
    )
    where amount is not null
{%- endmacro %}

{# Every stage's figures, from relations that have these names and the columns of the published tables. #}
{% macro figures_of_every_stage() -%}
    {% set of_a_model = {'direction': direction_of_percentile(), 'subject': "series || ' at ' || round(percentile, 9)"} %}
    {% set terms = [
        'demand_change_mw', 'uncertainty_mw', 'diversity_benefit_mw', 'credit_mw', 'import_capability_mw',
        'export_capability_mw', 'need_mw', 'capability_mw', 'insufficiency_mw', 'passed'
    ] %}
    {{ [
        figures(
            'forecasts', "'forecast'", ['demand_mw', 'solar_mw', 'wind_mw'], "''",
            "if(is_binding, 'binding', '')", 'is_binding or amount = 0'
        ),
        figures('histograms', "'histogram'", ['value_mw'], **of_a_model),
        figures('polynomials', "if(series = 'mosaic', 'mosaic', 'polynomial')", ['a', 'b', 'c'], **of_a_model),
        figures('thresholds', "'threshold'", ['histogram_low_mw', 'histogram_high_mw', 'min_mw', 'max_mw']),
        figures('requirements', "'requirement'", ['requirement_mw'], optional='true'),
        figures(
            'procured', "if(market in ('fmm', 'rtd'), 'procurement', 'requirement')", ['procured_mw'], optional='true'
        ),
        figures('procured', "'price'", ['shadow_price'], optional='true'),
        figures('tests', "'test_result'", terms, subject="test || ' at T-' || minutes_before", optional='true'),
        figures(
            "(select *, status = 'passed' as passed, status = 'contingency' as in_contingency from pass_groups)",
            "'pass_group'", ['passed', 'in_contingency']
        ),
        figures('curves', "'demand_curve'", ['quantity_mw', 'price'], subject="'segment ' || segment"),
        figures('prices', "'price'", ['price'], "''", "product || ' at ' || node"),
    ] | join('\nunion all\n') }}
{%- endmacro %}

{# The market that OASIS's MKT_TYPE, or a market run, belongs to. #}
{% macro market_of(name) -%}
    case lower({{ name }}) when 'rtpd' then 'fmm' when 'ifm' then 'dam' when 'ruc' then 'dam' else lower({{ name }}) end
{%- endmacro %}

{% macro market_of_day(market, days_ahead) -%}
    if({{ days_ahead }} = 1, {{ market }}, {{ days_ahead }} || 'da')
{%- endmacro %}
