{#
Money is never a float. DuckDB divides decimals as floats, so a quotient is taken on whole billionths instead. A
value is split into its nearest whole number and the rest, since 128-bit arithmetic is ten times as slow as 64-bit.
For the same reason the large models write zero as 0.0: beside an integer, a decimal(18, 9) widens to 128 bits.
#}
{% macro whole(value) -%}
    cast(cast({{ value }} as decimal(18, 9)) as bigint)
{%- endmacro %}

{% macro billionths_over(value) -%}
    cast(
        cast(cast({{ value }} as decimal(18, 9)) - cast({{ whole(value) }} as decimal(9, 0)) as decimal(18, 9))
        * cast(1000000000 as decimal(10, 0)) as bigint
    )
{%- endmacro %}

{% macro billionths(value) -%}
    ({{ whole(value) }} * 1000000000 + {{ billionths_over(value) }})
{%- endmacro %}

{# value * numerator / denominator, cut at nine decimal places. Null if the denominator is zero. #}
{% macro scaled(value, numerator, denominator=1) -%}
    cast(cast(
        {%- if denominator is not integer %}
        cast(
            cast({{ billionths(value) }} as hugeint) * {{ billionths(numerator) }} // nullif({{ billionths(denominator) }}, 0)
            as bigint
        )
        {%- elif numerator is integer %}
        {{ billionths(value) }} * {{ numerator }} // {{ denominator }}
        {%- else %}
        (
            {{ whole(value) }} * {{ billionths(numerator) }} + {{ billionths_over(value) }} * {{ whole(numerator) }}
            + {{ billionths_over(value) }} * {{ billionths_over(numerator) }} // 1000000000
        ) // {{ denominator }}
        {%- endif %}
    as decimal(18, 0)) * 0.000000001 as decimal(18, 9))
{%- endmacro %}

{# Half a cent rounds away from zero, even when the quotients that add up to it were each cut short. #}
{% macro cents(value) -%}
    cast(round(round(cast({{ value }} as decimal(18, 9)), 7), 2) as decimal(18, 2))
{%- endmacro %}
