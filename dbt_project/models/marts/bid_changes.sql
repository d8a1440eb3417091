select
    *,
    case
        when quantity_mw is null then 'refused'
        when submitted_mw is null then 'inserted'
        else 'changed'
    end as action
from {{ ref('int_checked_bids') }}
where rule is not null
