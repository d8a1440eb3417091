select * from {{ ref('int_report_lmps') }}
where market_run_id = 'HASP'
