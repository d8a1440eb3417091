-- FRPDY-BRQ098: each LMP and its four components, a row each.
with prices as (
    select * from {{ ref('int_report_prices') }}
    where product = 'energy'
),

markets as (
    select * from (
        values ('ifm', 'DAM', 60), ('hasp', 'HASP', 15), ('fmm', 'RTPD', 15), ('rtd', 'RTM', 5)
    ) as markets (market_run, market_run_id, minutes)
),

parts as (
    select * from (
        values
        ('LMP', 'LMP_PRC'),
        ('MCC', 'LMP_CONG_PRC'),
        ('MCE', 'LMP_ENE_PRC'),
        ('MCL', 'LMP_LOSS_PRC'),
        ('MGHG', 'LMP_GHG_PRC')
    ) as parts (lmp_type, xml_data_item)
)

select
    prices.trade_date,
    {{ oasis_times('prices.interval_start', 'markets.minutes') }},
    prices.node,
    parts.lmp_type,
    prices.data_version,
    markets.market_run_id,
    parts.xml_data_item,
    if(prices.node_type in ('lap', 'hub', 'zone'), 'ALL_APNODES', 'ALL') as grp_type,
    case parts.lmp_type
        when 'LMP' then prices.price
        when 'MCC' then prices.congestion_component
        when 'MCE' then prices.energy_component
        when 'MCL' then prices.loss_component
        else prices.ghg_component
    end as price
from prices
inner join markets using (market_run)
cross join parts
