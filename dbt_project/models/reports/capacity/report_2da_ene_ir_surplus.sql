select * exclude (market_run) from {{ ref('int_report_zone_surplus') }}
where market_run = '2da'
