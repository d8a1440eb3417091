with our_forecasts as (
    select * from {{ source('store', 'requirement_forecasts') }}
    where days_ahead = 1
),

members as (
    select
        *,
        count(*) over (partition by trade_date, market) as members
    from {{ source('store', 'area_members') }}
),

given_forecasts as (
    select
        * exclude (run),
        split_part(run, '_', 1) as market,
        ends_with(run, 'binding') as is_binding
    from {{ source('store', 'published_forecasts') }}
),

-- An area with no published forecast has the sum of our members', or else a difference in one of those would first
-- show in its requirement. A fuel that neither side has for a member adds nothing.
area_forecasts as (
    select
        given_forecasts.trade_date,
        given_forecasts.market,
        members.area as baa,
        given_forecasts.interval_start,
        {% for series in ('demand_mw', 'solar_mw', 'wind_mw') %}
            if(
                count_if(given_forecasts.{{ series }} is not null or our_forecasts.{{ series }} = 0)
                = max(members.members),
                round({{ exact_sum('given_forecasts.' ~ series) }}, 6),
                null
            ) as {{ series }},
        {% endfor %}
        max(members.members) as terms,
        false as is_binding
    from given_forecasts
    inner join members using (trade_date, market, baa)
    left join our_forecasts using (trade_date, market, baa, interval_start)
    where not given_forecasts.is_binding
    group by given_forecasts.trade_date, given_forecasts.market, members.area, given_forecasts.interval_start
),

summed_forecasts as (
    select area_forecasts.* from area_forecasts
    semi join our_forecasts using (market, baa, interval_start)
    anti join given_forecasts using (market, baa, interval_start, is_binding)
),

forecasts as (
    select * from given_forecasts
    union all by name
    select * from summed_forecasts
),

{% for name in ('histograms', 'polynomials', 'thresholds', 'curves', 'pass_groups') %}
    {{ name }} as (
        select * from {{ source('store', 'published_' ~ name) }}
    ),
{% endfor %}

requirements as (
    select
        * replace (
            trade_date - (days_ahead - 1)::integer as trade_date, {{ market_of_day('market', 'days_ahead') }} as market
        )
    from {{ source('store', 'published_requirements') }}
),

procured as (
    select * from requirements
),

tests as (
    select
        *,
        'fmm' as market
    from {{ source('store', 'published_tests') }}
),

our_nodes as (
    select
        trade_date,
        market_run,
        node,
        product,
        min(baa) as baa
    from {{ ref('int_compared_prices') }}
    group by all
),

-- A download may have thousands of nodes. One row says of each that we have no price there.
prices as (
    select
        published.*,
        {{ market_of('published.market_run') }} as market,
        coalesce(our_nodes.baa, published.node) as baa
    from {{ source('store', 'published_prices') }} as published
    left join our_nodes using (trade_date, market_run, node, product)
    qualify
        our_nodes.baa is not null
        or published.interval_start = min(published.interval_start) over (
            partition by published.trade_date, published.market_run, published.node, published.product
        )
),

figures as (
    {{ figures_of_every_stage() }}
)

select
    figures.* exclude (is_optional),
    coalesce(summed_forecasts.terms, 1) as terms
from figures
left join summed_forecasts
    on
        figures.stage = 'forecast'
        and figures.market = summed_forecasts.market
        and figures.baa = summed_forecasts.baa
        and figures.interval_start = summed_forecasts.interval_start
