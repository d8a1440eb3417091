{{ config(materialized='view') }}
select * from {{ source('store', 'market_determinants') }}
union all
select * exclude (source) from {{ source('store', 'participant_determinants') }}
