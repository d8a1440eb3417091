{{ config(materialized='view') }}
select * from {{ source('store', 'bill_determinants') }}
union all
select * exclude (their_name) from {{ ref('int_aliased_determinants') }}
