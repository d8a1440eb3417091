-- Day-Ahead Market Enhancements 5.6. An import's transmission must carry its schedule and its upward awards. An export
-- delivers those by exporting less, so its transmission must carry its schedule.
with settings as (
    select * from {{ source('run', 'bid_settings') }}
),

awards as (
    select
        trade_date,
        interval_start,
        resource,
        {{ exact_sum("if(product = 'energy', abs(award_mw), 0)") }} as schedule_mw,
        {{ exact_sum("if(product = 'energy', 0, award_mw)") }} as award_mw
    from {{ source('store', 'day_ahead_awards') }}
    where market_run in ('ifm', 'ruc') and product in ('energy', 'iru', 'rcu')
    group by all
)

select
    awards.trade_date,
    awards.interval_start,
    awards.resource,
    round(awards.schedule_mw + if(resources.resource_type = 'import', awards.award_mw, 0), 6) as required_mw,
    tags.transmission_profile_mw,
    coalesce(tags.validated, tags.transmission_profile_mw >= required_mw - settings.tag_tolerance_mw) as passed
from awards
cross join settings
inner join {{ source('store', 'resources') }} as resources on awards.resource = resources.resource
inner join {{ source('store', 'intertie_tags') }} as tags
    on awards.interval_start = tags.interval_start and awards.resource = tags.resource
where
    resources.resource_type in ('import', 'export') and awards.award_mw > 0
    and (tags.validated is not null or tags.transmission_profile_mw is not null)
