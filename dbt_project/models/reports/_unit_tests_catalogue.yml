unit_tests:
  - name: downward_limits_are_published_and_a_resources_own_are_not
    model: report_prc_cap_cnstr
    config: {meta: {proves: [FRPDY-BRQ100, FRPDY-BRQ101, FRPDY-BRQ126, DAME-BRQ-10200, DAME-BRQ-10200A]}}
    given:
      - input: source('store', 'day_ahead_shadow_prices')
        format: csv
        rows: |
          market_run,constraint_name,element,shadow_price
          ifm,flow_down,LINE,-1
          ifm,intertie_export_awards,TIE,-2
          ifm,gas_burn,PIPE,-3
          ifm,flow_base,LINE,-9
          ifm,daily_energy_most,HYDRO,-9
      - input: source('store', 'real_time_shadow_prices')
        format: csv
        rows: |
          market_run,constraint_name,element,shadow_price
          fmm,flow_down,LINE,-4
          rtd,flow_down,LINE,5
          stuc,flow_down,LINE,-9
          rtd,transfer_down,AB,6
          rtd,transfer_up,BC,-7
          rtd,transfer_base,AB,-9
          rtd,intertie_import,TIE,-9
          rtd,fru_intertie_import_deployed,TIE,-8
    expect:
      format: csv
      rows: |
        mkt_type,product,constraint_type,constraint_id,shadow_price
        IFM,IRD,FLOW,LINE,-1
        IFM,IRD,INTERTIE_EXPORT_AWARDS,TIE,-2
        IFM,IRU,GAS_BURN,PIPE,-3
        RTPD,FRD,FLOW,LINE,-4
        RTD,FRD,FLOW,LINE,5
        RTD,FRD,TRANSFER,AB,6
        RTD,FRU,TRANSFER,BC,-7
        RTD,FRU,INTERTIE_IMPORT_DEPLOYED,TIE,-8

  # The host is in contingency at 17:00 only.
  - name: nothing_is_reported_while_the_host_is_in_contingency
    model: report_ene_baa_contingency
    config: {meta: {proves: [2018EIM-BRQ0028]}}
    given:
      - input: source('run', 'settlement_settings')
        rows: [{host_baa: HOST}]
      - input: source('store', 'contingency_status')
        format: csv
        rows: |
          interval_start,baa,original,in_contingency
          2026-06-17 17:00:00+00,HOST,true,true
          2026-06-17 17:00:00+00,A,true,true
          2026-06-17 17:05:00+00,HOST,false,false
          2026-06-17 17:05:00+00,A,true,false
          2026-06-17 17:05:00+00,B,false,false
    expect:
      format: csv
      rows: |
        opr_hr,opr_interval,baa_grp_id,data_version,contingency_status
        11,2,A,original,Y
        11,2,A,corrected,Contingency - Corrected to No

  # G's own price is $2 under its node's, which is corrected from 10 to 15.
  - name: proxy_awards_stand_beside_market_ones_and_corrections_reach_own_prices
    model: int_report_awards
    config: {meta: {proves: [DAME-BRQ-10720, DAME-BRQ-10740]}}
    given:
      - input: source('store', 'day_ahead_awards')
        format: csv
        rows: |
          trade_date,market_run,interval_start,resource,product,award_mw,price
          2026-06-17,ifm,2026-06-17 17:00:00+00,G,iru,30,8
          2026-06-17,ifm_mpm,2026-06-17 17:00:00+00,G,iru,99,8
          2026-06-17,ruc,2026-06-17 17:00:00+00,BOTH,rcu,20,4
          2026-06-17,ruc,2026-06-17 17:00:00+00,BOTH,proxy_rcu,5,
          2026-06-17,ruc,2026-06-17 17:00:00+00,PROXY,proxy_rcu,7,
      - input: source('store', 'real_time_awards')
        rows: []
      - input: ref('int_report_resources')
        format: csv
        rows: |
          trade_date,resource,node
          2026-06-17,G,BUS
          2026-06-17,BOTH,TIE
          2026-06-17,PROXY,TIE
      - input: ref('int_report_prices')
        format: csv
        rows: |
          market_run,interval_start,node,product,price,data_version
          ifm,2026-06-17 17:00:00+00,BUS,iru,10,original
          ifm,2026-06-17 17:00:00+00,BUS,iru,15,corrected
          ruc,2026-06-17 17:00:00+00,TIE,rcu,4,original
    expect:
      format: csv
      rows: |
        resource,product,data_version,award_mw,proxy_mw,cleared_mw,price,resource_price
        G,IRU,original,30,0,30,8,-2
        G,IRU,corrected,30,0,30,13,-2
        BOTH,RCU,original,20,5,25,4,0
        PROXY,RCU,original,0,7,7,4,0

  - name: base_schedules_are_told_from_day_ahead_ones_and_virtuals_are_netted
    model: report_cmri_movement
    config: {meta: {proves: [DAME-BRQ-10800, DAME-BRQ-10810]}}
    given:
      - input: source('store', 'day_ahead_market_runs')
        rows: [{trade_date: 2026-06-17}]
      - input: source('store', 'schedule_movement')
        format: csv
        rows: |
          trade_date,interval_start,resource,movement_mw
          2026-06-17,2026-06-17 17:00:00+00,CLEARED,1
          2026-06-17,2026-06-17 17:00:00+00,PLANNED,2
          2026-06-17,2026-06-17 17:00:00+00,SELL,10
          2026-06-17,2026-06-17 17:00:00+00,BUY,-4
          2026-06-17,2026-06-17 17:00:00+00,RIVAL,3
      - input: ref('int_report_resources')
        format: csv
        rows: |
          trade_date,resource,resource_type,sc,node,in_day_ahead_market
          2026-06-17,CLEARED,thermal,ONE,A,true
          2026-06-17,PLANNED,thermal,ONE,B,false
          2026-06-17,SELL,virtual_supply,ONE,A,true
          2026-06-17,BUY,virtual_demand,ONE,A,true
          2026-06-17,RIVAL,virtual_supply,TWO,A,true
    expect:
      format: csv
      rows: |
        sc,schedule_type,node,movement_mw
        ONE,DAY_AHEAD,A,1
        ONE,BASE,B,2
        ONE,VIRTUAL,A,6
        TWO,VIRTUAL,A,3

  # The line was -100, then -90, and is now -85.
  - name: the_first_settlement_is_recovered_from_its_changes
    model: int_report_capacity_amounts
    given:
      - input: ref('int_report_capacity_codes')
        rows: [{trade_date: 2026-06-17, charge: iru_payment, product: iru, version: 3}]
      - input: source('store', 'settlement_lines')
        rows:
          - {trade_date: 2026-06-17, resource: G, charge: iru_payment, amount_usd: -85}
          - {trade_date: 2026-06-17, resource: G, charge: iru_tier_1, amount_usd: 7}
      - input: source('store', 'settlement_changes')
        rows:
          - {trade_date: 2026-06-17, resource: G, charge: iru_payment, previous_usd: -100, current_usd: -90}
          - {trade_date: 2026-06-17, resource: G, charge: iru_payment, previous_usd: -90, current_usd: -85}
      - input: source('store', 'capacity_settlement')
        rows: [{trade_date: 2026-06-17, resource: G, product: iru, payment_usd: -100, no_pay_usd: 15}]
    expect:
      rows: [{resource: G, settled_again: true, payment_usd: -100, no_pay_usd: 15, total_usd: -85, first_total_usd: -100}]

  - name: a_month_adds_its_days_as_first_settled_and_as_corrected
    model: report_stlmt_cap_monthly
    config: {meta: {proves: [DAME-BRQ-10400]}}
    given:
      - input: source('store', 'settlement_versions')
        rows: [{trade_date: 2026-06-17}, {trade_date: 2026-06-17}, {trade_date: 2026-06-18}]
      - input: ref('int_report_pseudonyms')
        rows: [{resource: G, resource_pseudonym: R1}]
      - input: ref('int_report_capacity_amounts')
        format: csv
        rows: |
          trade_date,resource,product,settled_again,payment_usd,no_pay_usd,total_usd,first_total_usd
          2026-06-17,G,iru,true,-100,15,-85,-100
          2026-06-18,G,iru,false,-10,1,-9,-9
          2026-06-18,OTHER,iru,false,-5,0,-5,-5
    expect:
      format: csv
      rows: |
        trade_date,days_settled,resource_pseudonym,data_version,payment_usd,no_pay_usd,total_usd
        2026-06-30,2,R1,original,,,-109
        2026-06-30,2,R1,corrected,-110,16,-94
        2026-06-30,2,UNREGISTERED,original,-5,0,-5

  - name: mitigation_lowers_only_its_own_products_bid
    model: report_cmri_cap_bids
    config: {meta: {proves: [DAME-BRQ-10700]}}
    given:
      - input: source('store', 'clean_bids')
        format: csv
        rows: |
          trade_date,interval_start,resource,product,price
          2026-06-17,2026-06-17 17:00:00+00,G,energy,90
          2026-06-17,2026-06-17 17:00:00+00,G,iru,40
          2026-06-17,2026-06-17 17:00:00+00,G,ird,40
          2026-06-17,2026-06-17 17:00:00+00,G,rcu,200
      - input: source('store', 'day_ahead_mitigated_bids')
        format: csv
        rows: |
          trade_date,interval_start,resource,product,mitigated_price
          2026-06-17,2026-06-17 17:00:00+00,G,energy,20
          2026-06-17,2026-06-17 17:00:00+00,G,iru,30
          2026-06-17,2026-06-17 17:00:00+00,G,rcu,55
      - input: ref('int_report_resources')
        rows: [{trade_date: 2026-06-17, resource: G, sc: ONE}]
    expect:
      format: csv
      rows: |
        sc,product,clean_price,final_price,mitigated
        ONE,IRU,40,30,true
        ONE,IRD,40,40,false
        ONE,RCU,200,55,true

  - name: a_baas_surplus_curve_adds_its_zones_and_is_negated_downward
    model: report_ene_flex_ramp_dc
    config: {meta: {proves: [FRPDY-BRQ137, FRPDY-BRQ138]}}
    given:
      - input: source('store', 'ramp_surplus_curves')
        format: csv
        rows: |
          market_run,baa,surplus_zone,product,segment,width_mw,price
          rtd,A,EAST,fru,1,6,10
          rtd,A,WEST,fru,1,2,10
          rtd,A,EAST,fru,2,3,50
          rtd,A,WEST,fru,2,1,50
          rtd,A,EAST,frd,1,5,7
          fmm,A,EAST,fru,1,9,20
    expect:
      format: csv
      rows: |
        mkt_type,baa_grp_id,ramp_type,segment,segment_mw,segment_prc
        RTD,A,UP,1,8,10
        RTD,A,UP,2,12,50
        RTD,A,DOWN,1,-5,-7
        RTPD,A,UP,1,9,20

  - name: each_test_shows_both_transfer_capabilities_and_by_how_much_it_fell_short
    model: report_ene_eim_flex_ramp_input
    given:
      - input: source('store', 'sufficiency_tests')
        format: csv
        rows: |
          baa,direction,minutes_before,uncertainty_mw,credit_mw,transfer_room_mw,need_mw,capability_mw,passed
          A,up,40,50,10,25,70,60,false
          A,down,40,30,0,80,5,45,true
          A,up,75,55,10,20,80,90,true
          B,up,40,9,,,9,9,true
    expect:
      format: csv
      rows: |
        snapshot_indicator,baa_id,ramp_type,flex_ramp_req_mw,credit,net_import_capability,net_export_capability,requirement_amount,ramp_cap,insufficiency_amount,status
        T40MIN,A,UP,50,10,25,80,70,60,10,FAILED
        T40MIN,A,DOWN,30,0,25,80,5,45,-40,PASSED
        T75MIN,A,UP,55,10,20,,80,90,-10,PASSED
        T40MIN,B,UP,9,,,,9,9,0,PASSED

  - name: a_corrected_prices_parts_still_add_up_for_ferc
    model: report_ferc_cap_prices
    config: {meta: {proves: [DAME-BRQ-11420]}}
    given:
      - input: ref('int_report_prices')
        format: csv
        rows: |
          market_run,interval_start,node,baa,product,data_version,price,energy_component,loss_component
          ifm,2026-06-17 17:00:00+00,BUS,A,iru,corrected,15,7,0
      - input: source('store', 'day_ahead_congestion_by_baa')
        format: csv
        rows: |
          market_run,interval_start,node,product,baa,congestion_component
          ifm,2026-06-17 17:00:00+00,BUS,iru,A,1
          ifm,2026-06-17 17:00:00+00,BUS,iru,B,2
      - input: source('store', 'corrected_prices')
        format: csv
        rows: |
          market_run,interval_start,node,product,original_price,price
          ifm,2026-06-17 17:00:00+00,BUS,iru,10,15
    expect:
      rows:
        - {component: TOTAL, price: 15}
        - {component: CAPACITY, price: 7}
        - {component: LOSS, price: 0}
        - {component: CONGESTION, price: 6}
        - {component: CONGESTION, price: 2}
