-- What the area needs beyond its BAAs is bought in some, and paid for by all, pro rata on their own requirements.
with given as (
    {{ determinants(['reserve_requirement', 'reserve_for_area'], 60, by=['baa'], directed=true) }}
),

prices as (
    {{ determinants(['reserve_area_price'], 60, by=[], directed=true) }}
),

quantities as (
    select
        trade_date,
        interval_start,
        direction,
        baa,
        coalesce(reserve_for_area, 0.0) as bought_mw,
        coalesce(reserve_requirement, 0.0) - bought_mw as own_mw,
        sum(bought_mw) over whole_area as area_mw,
        sum(own_mw) over whole_area as all_own_mw
    from given
    window whole_area as (partition by interval_start, direction)
)

select
    quantities.trade_date,
    quantities.interval_start,
    quantities.direction,
    quantities.baa,
    {{ scaled('area_mw', 'own_mw', 'all_own_mw') }} - quantities.bought_mw as moved_mw,
    {{ scaled('moved_mw', 'prices.reserve_area_price') }} as area_usd,
    prices.reserve_area_price is null as lacks_price
from quantities
left join prices using (trade_date, interval_start, direction)
where quantities.area_mw <> 0
