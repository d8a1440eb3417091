-- Each published figure with half a unit of its last place. A column is taken to be rounded to the most decimals, or
-- to the most significant digits, that any of its values has in that market and trade date. A round number must not
-- excuse a large difference, so a has at least six decimals, and b and prices have at least two.
with written as (
    select
        *,
        length(trim(regexp_replace(split_part(amount::varchar, 'e', 1), '\D', '', 'g'), '0')) as digits,
        floor(log10(nullif(abs(amount), 0))) as magnitude
    from {{ ref('int_published_figures') }}
),

places as (
    select
        *,
        case when figure = 'a' then 6 when figure in ('b', 'price', 'shadow_price') then 2 else 0 end as least_decimals,
        max(digits - 1 - magnitude) over same_column as most_decimals,
        max(digits) over same_column - 1 - magnitude as decimals_by_digits
    from written
    window same_column as (partition by trade_date, market, stage, figure)
)

select
    * exclude (digits, magnitude, least_decimals, most_decimals, decimals_by_digits, terms),
    terms * 0.5 * pow(10, -greatest(least_decimals, least(most_decimals, decimals_by_digits)))
    -- What floating point and our own rounding to a watt can add.
    + 1e-9 * abs(amount) + case figure when 'a' then 1e-15 when 'b' then 1e-10 else 1e-5 end as tolerance
from places
