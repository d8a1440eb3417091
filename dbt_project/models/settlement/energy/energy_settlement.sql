select
    quantities.trade_date,
    quantities.charge,
    quantities.resource,
    quantities.interval_start,
    resources.sc,
    resources.baa,
    cast(quantities.from_mw as decimal(18, 9)) as from_mw,
    cast(quantities.to_mw as decimal(18, 9)) as to_mw,
    case quantities.minutes
        when 5 then {{ scaled('quantities.change_mw', 1, 12) }}
        when 15 then {{ scaled('quantities.change_mw', 1, 4) }}
        else cast(quantities.change_mw as decimal(18, 9))
    end as quantity_mwh,
    quantities.price,
    case quantities.minutes
        when 5 then {{ scaled('-quantities.change_mw', 'quantities.price', 12) }}
        when 15 then {{ scaled('-quantities.change_mw', 'quantities.price', 4) }}
        else {{ scaled('-quantities.change_mw', 'quantities.price') }}
    end as exact_usd
from {{ ref('int_energy_quantities') }} as quantities
inner join {{ ref('int_settled_resources') }} as resources using (trade_date, resource)
where quantities.change_mw <> 0 and quantities.price is not null
