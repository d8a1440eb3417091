-- DAME-BRQ-02150, and the thresholds of FRPDY-BRQ006
with models as (
    select distinct
        trade_date,
        market,
        baa
    from {{ ref('int_model_members') }}
),

markets as (
    select * from {{ source('run', 'markets') }}
),

thresholds as (
    select * from {{ source('store', 'thresholds') }}
),

directions as (
    select unnest(['up', 'down']) as direction
)

select
    models.trade_date,
    models.market,
    models.baa,
    directions.direction,
    coalesce(thresholds.min_mw, markets.min_threshold_mw) as min_mw,
    coalesce(thresholds.max_mw, markets.max_threshold_mw) as max_mw
from models
inner join markets on models.market = markets.market
cross join directions
left join thresholds
    on
        models.market = thresholds.market
        and models.baa = thresholds.baa
        and directions.direction = thresholds.direction
        and models.trade_date >= thresholds.effective_date
qualify row_number() over (
    partition by models.trade_date, models.market, models.baa, directions.direction
    order by thresholds.effective_date desc
) = 1
