-- An hour takes the latest published model that is whole in both directions: the trade date's, or else an earlier one.
with whole as (
    select * from {{ ref('int_published_models') }}
    where is_of_the_day_type
    qualify bool_and(len(lacking) = 0) over (partition by trade_date, market, baa, hour_ending, model_date)
),

ours as (
    select
        *,
        'own_first' as model_source
    from {{ ref('int_sample_counts') }}
    where is_enough
)

select whole.* exclude (has_solar, has_wind, model_source, is_of_the_day_type, lacking) from whole
anti join ours using (trade_date, market, baa, hour_ending, model_source)
qualify whole.model_date = max(whole.model_date) over (
    partition by whole.trade_date, whole.market, whole.baa, whole.hour_ending
)
