unit_tests:
  # IRU on B's limits: 50 * $3 - 10 * $5 - 40 * -$2. On A's own, the requirement's amount is negative and is kept: 50 *
  # -$1. IRD has only what the floor adds.
  - name: reserve_congestion_is_what_the_requirement_pays_less_what_awards_are_paid
    model: congestion_revenue
    config: {meta: {proves: [DAME-BRQ-09540]}}
    given:
      - input: ref('int_whole_market_days')
        format: csv
        rows: |
          trade_date
          2026-06-17
      - input: ref('int_determinants')
        format: csv
        rows: |
          trade_date,interval_start,minutes,term,direction,baa,resource,attribute,value
          2026-06-17,2026-06-17 17:00:00+00,60,reserve_award,up,A,G,,40
          2026-06-17,2026-06-17 17:00:00+00,60,reserve_award,down,A,G,,7
          2026-06-17,2026-06-17 17:00:00+00,60,reserve_congestion,up,A,G,B,-2
          2026-06-17,2026-06-17 17:00:00+00,60,reserve_requirement,up,A,,,50
          2026-06-17,2026-06-17 17:00:00+00,60,hub_congestion,up,A,,B,3
          2026-06-17,2026-06-17 17:00:00+00,60,hub_congestion,up,A,,A,-1
          2026-06-17,2026-06-17 17:00:00+00,60,reserve_surplus,up,A,,Z,10
          2026-06-17,2026-06-17 17:00:00+00,60,zone_congestion,up,B,,Z,5
      - input: ref('int_settled_resources')
        format: csv
        rows: |
          trade_date,resource,baa
          2026-06-17,G,A
      - input: ref('int_day_ahead_energy')
        rows: []
      - input: ref('int_reserve_costs')
        format: csv
        rows: |
          trade_date,interval_start,baa,direction,floor_usd
          2026-06-17,2026-06-17 17:00:00+00,A,down,9
    expect:
      format: csv
      rows: |
        baa,causing_baa,product,requirement_usd,surplus_usd,awards_usd,floor_usd,revenue_usd
        A,B,iru,150,50,-80,0,180
        A,A,iru,-50,0,0,0,-50
        A,A,ird,0,0,0,9,9

  # Load pays 100 * $6 and supply is paid 100 * -$4 on A's limits. Supply is paid 100 * $1 on B's.
  - name: energy_congestion_is_split_by_the_baa_that_causes_it
    model: congestion_revenue
    config: {meta: {proves: [DAME-BRQ-09560]}}
    given:
      - input: ref('int_whole_market_days')
        format: csv
        rows: |
          trade_date
          2026-06-17
      - input: ref('int_determinants')
        rows:
          - &energy
            trade_date: '2026-06-17'
            interval_start: '2026-06-17 17:00:00+00'
            minutes: 60
            direction: ''
            term: energy_congestion
            resource: G
            attribute: A
            value: -4
          - {<<: *energy, attribute: B, value: 1}
          - {<<: *energy, resource: L, value: 6}
      - input: ref('int_day_ahead_energy')
        format: csv
        rows: |
          resource,interval_start,schedule_mw
          G,2026-06-17 17:00:00+00,100
          L,2026-06-17 17:00:00+00,-100
      - input: ref('int_settled_resources')
        format: csv
        rows: |
          trade_date,resource,baa
          2026-06-17,G,A
          2026-06-17,L,A
      - input: ref('int_reserve_costs')
        rows: []
    expect:
      format: csv
      rows: |
        baa,causing_baa,product,revenue_usd
        A,A,energy,1000
        A,B,energy,-100

  # A's IRU revenue leaves its own pool whole, and enters the pools of the BAAs that cause it. H is paid $500 - $120.
  - name: congestion_revenue_moves_to_its_cause_and_pays_crrs
    model: int_congestion_entries
    config: {meta: {proves: [DAME-BRQ-09520, DAME-BRQ-09540, DAME-BRQ-09560, DAME-BRQ-07875]}}
    given:
      - input: ref('congestion_revenue')
        format: csv
        rows: |
          baa,causing_baa,product,revenue_usd
          A,B,iru,180
          A,A,iru,-50
          A,A,ird,9
          B,A,energy,1000
      - input: ref('crr_settlement')
        format: csv
        rows: |
          sc,baa,notional_usd,shortfall_usd,clawback_usd
          H,A,500,120,30
    expect:
      format: csv
      rows: |
        charge,pool,sc,baa,exact_usd
        iru_congestion_revenue,B,MARKET_OPERATOR,A,180
        iru_congestion_revenue,A,MARKET_OPERATOR,A,-50
        iru_congestion_transfer,A,MARKET_OPERATOR,A,-130
        ird_congestion_revenue,A,MARKET_OPERATOR,A,9
        ird_congestion_transfer,A,MARKET_OPERATOR,A,-9
        energy_congestion_revenue,A,MARKET_OPERATOR,B,1000
        crr,A,H,A,-380
        crr_clawback,A,H,A,30

  # The host keeps 1000 - 50 - 380 + 30 = $600, shared 3 to 1. B's $180 and $20 go to its entity, not to its load.
  - name: the_host_balances_to_demand_and_another_baa_gets_its_offset
    model: int_congestion_allocations
    config: {meta: {proves: [DAME-BRQ-09580, DAME-BRQ-09600]}}
    given:
      - input: ref('int_whole_market_days')
        format: csv
        rows: |
          trade_date
          2026-06-17
      - input: source('run', 'days')
        format: csv
        rows: |
          trade_date,day_start
          2026-06-17,2026-06-17 07:00:00+00
      - input: ref('int_settled_baas')
        format: csv
        rows: |
          trade_date,baa,is_host,entity_sc
          2026-06-17,A,true,ISO
          2026-06-17,B,false,ENTITY
      - input: ref('int_congestion_entries')
        format: csv
        rows: |
          trade_date,interval_start,charge,pool,exact_usd
          2026-06-17,2026-06-17 17:00:00+00,energy_congestion_revenue,A,1000
          2026-06-17,2026-06-17 17:00:00+00,iru_congestion_revenue,A,-50
          2026-06-17,2026-06-17 17:00:00+00,iru_congestion_transfer,A,-130
          2026-06-17,2026-06-17 17:00:00+00,crr,A,-380
          2026-06-17,2026-06-17 17:00:00+00,crr_clawback,A,30
          2026-06-17,2026-06-17 17:00:00+00,iru_congestion_revenue,B,180
          2026-06-17,2026-06-17 17:00:00+00,energy_congestion_revenue,B,20
      - input: ref('int_metered_demand')
        format: csv
        rows: |
          trade_date,sc,baa,resource,demand_mwh
          2026-06-17,BIG,A,L1,10
          2026-06-17,BIG,A,L1,20
          2026-06-17,SMALL,A,L2,10
          2026-06-17,OTHER,B,L3,99
    expect:
      format: csv
      rows: |
        charge,sc,interval_start,exact_usd
        crr_balancing_account,BIG,2026-06-17 07:00:00+00,-450
        crr_balancing_account,SMALL,2026-06-17 07:00:00+00,-150
        congestion_offset,ENTITY,2026-06-17 17:00:00+00,-200
