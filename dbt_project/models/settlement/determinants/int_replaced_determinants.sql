select
    name,
    subject,
    attribute,
    interval_start
from {{ source('store', 'market_determinants') }}
semi join {{ source('store', 'bill_determinants') }} using (name, subject, attribute, interval_start)
