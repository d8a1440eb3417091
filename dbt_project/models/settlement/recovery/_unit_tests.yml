unit_tests:
  # Each award is 50 MW with 10 MW of no-pay. An overlap of 20 MW for half the hour takes 10 MW more from RCU, and
  # none from IRU. RCD's overlap leaves nothing.
  - name: capacity_counts_net_of_no_pay_and_of_reliability_overlap
    model: int_recovery_capacity
    config: {meta: {proves: [DAME-IR-bid-cost-recovery, DAME-RC-bid-cost-recovery]}}
    given:
      - input: ref('int_recovery_inputs')
        format: csv
        rows: |
          resource,interval_start
          G,2026-06-17 10:00:00Z
      - input: ref('capacity_settlement')
        format: csv
        rows: |
          resource,interval_start,product,direction,award_mw,no_pay_mw,price
          G,2026-06-17 10:00:00Z,iru,up,50,10,5
          G,2026-06-17 10:00:00Z,ird,down,50,10,2
          G,2026-06-17 10:00:00Z,rcu,up,50,10,4
          G,2026-06-17 10:00:00Z,rcd,down,50,10,4
      - input: ref('int_determinants')
        format: csv
        rows: |
          resource,interval_start,term,direction,minutes,value
          G,2026-06-17 10:00:00Z,reserve_bid_price,up,60,3
          G,2026-06-17 10:00:00Z,reserve_bid_price,down,60,1
          G,2026-06-17 10:00:00Z,reliability_bid_price,up,60,6
          G,2026-06-17 10:00:00Z,reliability_overlap,up,15,20
          G,2026-06-17 10:15:00Z,reliability_overlap,up,15,20
          G,2026-06-17 10:00:00Z,reliability_overlap,down,15,45
          G,2026-06-17 10:15:00Z,reliability_overlap,down,15,45
          G,2026-06-17 10:30:00Z,reliability_overlap,down,15,45
          G,2026-06-17 10:45:00Z,reliability_overlap,down,15,45
    expect:
      format: csv
      rows: |
        market,direction,cost_usd,revenue_usd,lacks_bid_price
        ifm,up,120,200,false
        ifm,down,40,80,false
        ruc,up,180,120,false
        ruc,down,0,0,false

  # Ramp is what its lines pay: the award was assessed $11 and had $2 rescinded, and movement earned $5.
  - name: real_time_revenue_leaves_out_what_was_rescinded
    model: int_recovery_real_time
    given:
      - input: ref('int_energy_intervals')
        format: csv
        rows: |
          resource,interval_start,fmm_bid_mw,rtd_bid_mw,fmm_price,rtd_price
          G,2026-06-17 10:05:00Z,24,-12,30,20
      - input: ref('int_ramp_entries')
        format: csv
        rows: |
          resource,interval_start,exact_usd
          G,2026-06-17 10:05:00Z,-9
          G,2026-06-17 10:05:00Z,-7
          G,2026-06-17 10:05:00Z,2
    expect:
      format: csv
      rows: |
        interval_start,fmm_energy_usd,rtd_energy_usd,ramp_revenue_usd
        2026-06-17 10:00:00Z,60,-20,14

  # IFM: 500 + 1,000 + 600 + 120 + 10 against 50 MW at $30, 200 and 25. RUC: 300 + 180 against 120. Real time: 70
  # against 60 - 20 + 19.
  - name: each_market_has_its_own_costs_and_revenues
    model: bid_cost_recovery
    config: {meta: {proves: [DAME-IR-bid-cost-recovery, DAME-RC-bid-cost-recovery]}}
    given:
      - input: ref('int_recovery_inputs')
        format: csv
        rows: |
          resource,interval_start,ifm_start_up_cost,ifm_min_load_cost,ifm_energy_cost,ifm_service_cost,ifm_service_revenue,day_ahead_energy_usd,ruc_min_load_cost,real_time_energy_cost,is_dispatchable
          G,2026-06-17 10:00:00Z,500,1000,600,10,25,1500,300,70,true
          FIXED,2026-06-17 10:00:00Z,0,0,0,0,0,0,0,0,false
      - input: ref('int_recovery_capacity')
        format: csv
        rows: |
          resource,interval_start,market,cost_usd,revenue_usd
          G,2026-06-17 10:00:00Z,ifm,120,200
          G,2026-06-17 10:00:00Z,ruc,180,120
      - input: ref('int_recovery_real_time')
        format: csv
        rows: |
          resource,interval_start,fmm_energy_usd,rtd_energy_usd,ramp_revenue_usd
          G,2026-06-17 10:00:00Z,60,-20,19
          FIXED,2026-06-17 10:00:00Z,0,0,-40
    expect:
      format: csv
      rows: |
        resource,product,market,shortfall_usd
        G,ifm_recovery,ifm,505
        G,real_time_recovery,ruc,360
        G,real_time_recovery,real_time,11

  - name: the_day_is_netted_and_the_ifm_stands_apart
    model: recovery_payments
    given:
      - input: ref('bid_cost_recovery')
        format: csv
        rows: |
          resource,market,shortfall_usd
          A,ifm,500
          A,ifm,-200
          A,ruc,400
          A,real_time,-150
          B,ifm,-900
          B,ruc,100
          B,real_time,60
          C,ruc,-30
          C,real_time,70
    expect:
      format: csv
      rows: |
        resource,ifm_paid_usd,real_time_paid_usd,ruc_share_usd
        A,300,250,250
        B,0,160,100
        C,0,40,0

  - name: a_shortfall_is_paid_in_the_pool_of_its_baa
    model: int_recovery_entries
    given:
      - input: source('run', 'days')
        format: csv
        rows: |
          trade_date,day_start
          2026-06-17,2026-06-17 07:00:00Z
      - input: ref('recovery_payments')
        format: csv
        rows: |
          trade_date,resource,baa,ifm_paid_usd,real_time_paid_usd
          2026-06-17,A,X,300,250
          2026-06-17,B,Y,0,160
    expect:
      format: csv
      rows: |
        resource,charge,pool,exact_usd
        A,ifm_recovery,X,-300
        A,real_time_recovery,X,-250
        B,real_time_recovery,Y,-160

  # RUC's $200 falls a quarter and three quarters on its two short hours. At 10:00, 10 MWh of under-scheduling against
  # 40 MW of RCU takes a quarter of $50. At 11:00, 60 MWh takes it all. Y has no demand.
  # Of the IFM's $400, tier 1 pays for 50 of the 200 MWh that were chosen from bids.
  - name: ruc_recovery_follows_rcus_tiers_and_the_rest_metered_demand
    model: int_recovery_allocations
    config: {meta: {proves: [DAME-RC-bid-cost-recovery]}}
    given:
      - input: source('run', 'days')
        format: csv
        rows: |
          trade_date,day_start
          2026-06-17,2026-06-17 07:00:00Z
      - input: ref('int_whole_market_days')
        format: csv
        rows: |
          trade_date
          2026-06-17
      - input: ref('recovery_payments')
        format: csv
        rows: |
          trade_date,resource,baa,ifm_paid_usd,real_time_paid_usd,ruc_share_usd
          2026-06-17,G,X,400,280,200
          2026-06-17,H,Y,70,0,0
      - input: ref('bid_cost_recovery')
        format: csv
        rows: |
          trade_date,resource,market,interval_start,shortfall_usd
          2026-06-17,G,ruc,2026-06-17 10:00:00Z,100
          2026-06-17,G,ruc,2026-06-17 11:00:00Z,300
          2026-06-17,G,ruc,2026-06-17 12:00:00Z,-200
      - input: ref('capacity_settlement')
        format: csv
        rows: |
          baa,interval_start,product,award_mw,no_pay_mw
          X,2026-06-17 10:00:00Z,rcu,50,10
          X,2026-06-17 10:00:00Z,rcd,90,0
          X,2026-06-17 11:00:00Z,rcu,50,0
      - input: ref('int_tier_quantities')
        format: csv
        rows: |
          trade_date,product,pool,interval_start,basis,sc,weight
          2026-06-17,rcu,X,2026-06-17 10:00:00Z,tier_1,SHORT,10
          2026-06-17,rcd,X,2026-06-17 10:00:00Z,tier_1,LONG,10
          2026-06-17,rcu,X,2026-06-17 10:00:00Z,tier_2,LONG,500
          2026-06-17,rcu,X,2026-06-17 11:00:00Z,tier_1,SHORT,60
      - input: ref('int_ifm_obligations')
        format: csv
        rows: |
          trade_date,sc,baa,resource,weight,chosen_mwh
          2026-06-17,SHORT,X,,50,0
          2026-06-17,OWNER,X,,0,200
      - input: ref('int_metered_demand')
        format: csv
        rows: |
          trade_date,sc,baa,resource,demand_mwh
          2026-06-17,SHORT,X,L1,10
          2026-06-17,LONG,X,L2,30
      - input: ref('int_settled_baas')
        format: csv
        rows: |
          trade_date,baa,entity_sc
          2026-06-17,X,XE
          2026-06-17,Y,YE
    expect:
      format: csv
      rows: |
        charge,sc,exact_usd
        ifm_recovery_tier_1,SHORT,100
        ifm_recovery_allocation,SHORT,75
        ifm_recovery_allocation,LONG,225
        ifm_recovery_allocation,YE,70
        real_time_recovery_allocation,SHORT,20
        real_time_recovery_allocation,LONG,60
        ruc_recovery_tier_1,SHORT,12.5
        ruc_recovery_tier_2,LONG,37.5
        ruc_recovery_tier_1,SHORT,150
