select
    name,
    subject,
    attribute,
    interval_start
from {{ ref('int_produced_determinants') }}
semi join {{ ref('int_supplied_determinants') }} using (name, subject, attribute, interval_start)
