unit_tests:
  - name: the_eim_rate_follows_real_time_dispatch_once_there_is_one
    model: int_fee_rates
    config: {meta: {proves: [DAME-BRQ-01220]}}
    given:
      - input: ref('int_charges')
        format: csv
        rows: |
          product,trade_date,charge
          fees,2025-12-31,system_operations_fee
          fees,2025-12-31,eim_system_operations_fee
          fees,2025-12-31,bid_fee
          fees,2026-01-01,real_time_dispatch_fee
          fees,2026-01-01,baa_services_fee
          fees,2026-01-01,eim_system_operations_fee
          fees,2026-01-01,bid_fee
          fees,2026-01-01,market_services_fee
      - input: source('store', 'gmc_rates')
        format: csv
        rows: |
          rate,effective_date,usd_per_mwh
          system_operations,2025-01-01,0.3
          eim_system_operations,2025-01-01,0.11
          real_time_dispatch,2025-01-01,0.2
          baa_services,2026-01-01,0.1
          bid_segment,2025-01-01,0.005
          bid_segment,2026-01-01,0.006
    expect:
      format: csv
      rows: |
        trade_date,charge,rate
        2025-12-31,system_operations_fee,0.3
        2025-12-31,eim_system_operations_fee,0.11
        2025-12-31,bid_fee,0.005
        2026-01-01,real_time_dispatch_fee,0.2
        2026-01-01,baa_services_fee,0.1
        2026-01-01,eim_system_operations_fee,0.2
        2026-01-01,bid_fee,0.006

  # G's FMM change is 8 MW for three intervals, and RTD's are 12, 8 and 8 MW: 52 / 12 MWh.
  - name: capacity_awards_count_and_flexible_ramp_does_not
    model: int_fee_quantities
    config: {meta: {proves: [DAME-BRQ-09240, FRPDY-BRQ122]}}
    given:
      - input: ref('int_determinants')
        format: csv
        rows: |
          trade_date,resource,resource_type,term,direction,minutes,interval_start,value
          2026-06-17,G,GEN,day_ahead_energy,,60,2026-06-17 17:00:00+00,-10
          2026-06-17,G,GEN,ancillary_award,,60,2026-06-17 17:00:00+00,16
          2026-06-17,G,GEN,reserve_award,up,60,2026-06-17 17:00:00+00,1
          2026-06-17,G,GEN,reserve_award,down,60,2026-06-17 17:00:00+00,2
          2026-06-17,G,GEN,reliability_award,up,60,2026-06-17 17:00:00+00,4
          2026-06-17,G,GEN,reliability_award,down,60,2026-06-17 17:00:00+00,8
          2026-06-17,G,GEN,fmm_award,up,15,2026-06-17 17:00:00+00,100
          2026-06-17,G,GEN,rtd_award,down,5,2026-06-17 17:00:00+00,100
          2026-06-17,G,GEN,fmm_movement,,15,2026-06-17 17:00:00+00,100
          2026-06-17,G,GEN,rtd_movement,,5,2026-06-17 17:00:00+00,100
          2026-06-17,G,GEN,fmm_energy,,15,2026-06-17 17:00:00+00,8
          2026-06-17,G,GEN,rtd_energy,,5,2026-06-17 17:00:00+00,20
          2026-06-17,G,GEN,metered_energy,,5,2026-06-17 17:00:00+00,3
          2026-06-17,G,GEN,metered_energy,,5,2026-06-17 17:05:00+00,-2
          2026-06-17,LOAD,LOAD,schedule,,60,2026-06-17 17:00:00+00,-12
          2026-06-17,LOAD,LOAD,metered_energy,,5,2026-06-17 17:00:00+00,-4
          2026-06-17,CUT,ITIE,schedule,,60,2026-06-17 17:00:00+00,6
    expect:
      format: csv
      rows: |
        resource,day_ahead_mwh,real_time_mwh,capacity_mwh,metered_mwh,imbalance_mwh
        G,10,4.333333333,31,5,5
        LOAD,0,0,0,4,14
        CUT,0,6,0,0,6

  - name: each_fee_falls_on_its_own_baas
    model: fees
    config: {meta: {proves: [DAME-BRQ-09240, DAME-BRQ-09250]}}
    given:
      - input: ref('int_fee_quantities')
        format: csv
        rows: |
          trade_date,bid_segments,day_ahead_mwh,real_time_mwh,capacity_mwh,metered_mwh,imbalance_mwh,resource
          2026-06-17,6,100,20,30,110,4,H
          2026-06-17,0,0,0,0,110,4,D
          2026-06-17,0,0,0,0,110,4,E
      - input: ref('int_fee_rates')
        format: csv
        rows: |
          trade_date,charge,rate
          2026-06-17,bid_fee,0.005
          2026-06-17,market_services_fee,0.15
          2026-06-17,system_operations_fee,0.3
          2026-06-17,real_time_dispatch_fee,0.2
          2026-06-17,baa_services_fee,0.1
          2026-06-17,eim_system_operations_fee,0.25
      - input: ref('int_fee_absences')
        rows: []
      - input: ref('int_settled_resources')
        format: csv
        rows: |
          trade_date,resource,baa
          2026-06-17,H,HOST
          2026-06-17,D,EDAM
          2026-06-17,E,EIM
      - input: ref('int_settled_baas')
        format: csv
        rows: |
          trade_date,baa,is_host,in_day_ahead_market
          2026-06-17,HOST,true,true
          2026-06-17,EDAM,false,true
          2026-06-17,EIM,false,false
    expect:
      format: csv
      rows: |
        resource,charge,exact_usd
        H,bid_fee,0.03
        H,market_services_fee,22.5
        H,system_operations_fee,33
        H,real_time_dispatch_fee,22
        H,baa_services_fee,11
        D,system_operations_fee,33
        D,real_time_dispatch_fee,22
        E,eim_system_operations_fee,1
