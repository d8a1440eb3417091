unit_tests:
  # LOAD bids for 30 MW at its bus and takes 70 MW of forecast at the LAP. OUT is not in the day-ahead market.
  - name: schedules_awards_surplus_and_requirements_all_inject
    model: int_day_ahead_injections
    config: {meta: {proves: [DAME-BRQ-07860, DAME-BRQ-09560]}}
    given:
      - input: ref('int_market_resources')
        format: csv
        rows: |
          trade_date,resource,baa,node
          2026-06-17,GEN,A,N1
          2026-06-17,LOAD,A,N2
          2026-06-17,OUT,W,N3
      - input: ref('int_market_baas')
        format: csv
        rows: |
          trade_date,baa,in_day_ahead_market
          2026-06-17,A,true
          2026-06-17,W,false
      - input: ref('int_settled_awards')
        format: csv
        rows: |
          trade_date,market_run,interval_start,baa,resource,product,award_mw
          2026-06-17,ifm,2026-06-17 17:00:00+00,A,GEN,energy,100
          2026-06-17,ifm,2026-06-17 17:00:00+00,A,GEN,iru,12
          2026-06-17,fmm,2026-06-17 17:00:00+00,A,GEN,energy,90
          2026-06-17,ifm,2026-06-17 17:00:00+00,A,LOAD,energy,-30
          2026-06-17,ifm,2026-06-17 17:00:00+00,W,OUT,energy,5
      - input: ref('int_schedules')
        format: csv
        rows: |
          trade_date,interval_start,resource,day_ahead_mw
          2026-06-17,2026-06-17 17:00:00+00,GEN,100
          2026-06-17,2026-06-17 17:00:00+00,LOAD,-100
          2026-06-17,2026-06-17 17:00:00+00,OUT,5
      - input: source('store', 'day_ahead_zone_procurement')
        format: csv
        rows: |
          trade_date,market_run,interval_start,baa,surplus_zone,product,requirement_mw,surplus_mw
          2026-06-17,ifm,2026-06-17 17:00:00+00,A,Y,iru,10,0
          2026-06-17,ifm,2026-06-17 17:00:00+00,A,Z,iru,5,3
    expect:
      format: csv
      rows: |
        resource,product,node,injection_mw
        GEN,energy,N1,100
        GEN,iru,N1,12
        LOAD,energy,N2,-30
        LOAD,energy,A_LAP,-70
        ,iru,A_IMBALANCE_HUB,-15
        ,iru,Z_SURPLUS,3

  # N1 cleared at $9 and was corrected to $10. GAS is paid $0.50 less than that, so its own BAA has -2 + 1 - 0.5. LOAD
  # has a quarter of its demand at N2 and the rest at the LAP: 8 / 4 + 4 * 3 / 4.
  - name: corrections_and_own_prices_count_as_the_own_baas_congestion
    model: int_congestion_prices
    config: {meta: {proves: [DAME-BRQ-09540, DAME-BRQ-09560]}}
    given:
      - input: ref('int_day_ahead_injections')
        format: csv
        rows: |
          interval_start,baa,resource,product,node,injection_mw,own_price
          2026-06-17 17:00:00+00,A,GAS,iru,N1,10,9.5
          2026-06-17 17:00:00+00,A,LOAD,energy,N2,-25,38
          2026-06-17 17:00:00+00,A,LOAD,energy,A_LAP,-75,
          2026-06-17 17:00:00+00,A,,iru,A_IMBALANCE_HUB,-10,
      - input: ref('int_settled_prices')
        format: csv
        rows: |
          market_run,interval_start,node,product,price,correction
          ifm,2026-06-17 17:00:00+00,N1,iru,10,1
          ifm,2026-06-17 17:00:00+00,N2,energy,38,0
          ifm,2026-06-17 17:00:00+00,A_LAP,energy,34,0
          ifm,2026-06-17 17:00:00+00,A_IMBALANCE_HUB,iru,12,0.25
      - input: source('store', 'day_ahead_congestion_by_baa')
        format: csv
        rows: |
          market_run,interval_start,node,product,baa,congestion_component
          ifm,2026-06-17 17:00:00+00,N1,iru,A,-2
          ifm,2026-06-17 17:00:00+00,N1,iru,B,3
          ifm_mpm,2026-06-17 17:00:00+00,N1,iru,B,7
          ifm,2026-06-17 17:00:00+00,N2,energy,B,8
          ifm,2026-06-17 17:00:00+00,A_LAP,energy,B,4
    expect:
      format: csv
      rows: |
        resource,product,cause,congestion_price
        GAS,iru,A,-1.5
        GAS,iru,B,3
        LOAD,energy,B,5
        ,iru,A,0.25

  # The hours end at 6, 7, 22 and 23 on a Saturday, at 12 on a Sunday and at 12 on Independence Day.
  - name: a_crr_holds_in_its_term_time_of_use_and_hours
    model: int_crr_hours
    config: {meta: {proves: [DAME-BRQ-09520]}}
    given:
      - input: source('store', 'crrs')
        format: csv
        rows: |
          crr,first_date,last_date,time_of_use,first_hour_ending,last_hour_ending
          PEAK,2026-06-01,,peak,1,24
          OFF,2026-06-21,2026-07-04,off_peak,1,24
          DAWN,2026-06-01,2026-06-20,all,6,12
      - input: source('run', 'hours')
        format: csv
        rows: |
          trade_date,interval_start
          2026-06-20,2026-06-20 12:00:00+00
          2026-06-20,2026-06-20 13:00:00+00
          2026-06-20,2026-06-21 04:00:00+00
          2026-06-20,2026-06-21 05:00:00+00
          2026-06-21,2026-06-21 18:00:00+00
          2026-07-04,2026-07-04 18:00:00+00
      - input: source('run', 'settlement_settings')
        format: csv
        rows: |
          first_peak_hour_ending,last_peak_hour_ending
          7,22
    expect:
      format: csv
      rows: |
        crr,interval_start,period
        PEAK,2026-06-20 13:00:00+00,peak
        PEAK,2026-06-21 04:00:00+00,peak
        OFF,2026-06-21 18:00:00+00,off_peak
        OFF,2026-07-04 18:00:00+00,off_peak
        DAWN,2026-06-20 12:00:00+00,off_peak
        DAWN,2026-06-20 13:00:00+00,peak

  # The host has all of INNER, half of SEAM, none of FAR, and (1 + 3 * 0.5) / 4 of GATE. The FMM counts only in its base
  # case.
  - name: host_limits_carry_their_share_rating_and_deployment_factor
    model: int_host_limits
    config: {meta: {proves: [DAME-BRQ-07860, DAME-BRQ-07875]}}
    given:
      - input: source('run', 'settlement_settings')
        format: csv
        rows: |
          host_baa,deployment_factor_up,deployment_factor_down
          A,0.5,0.25
      - input: ref('int_crr_hours')
        format: csv
        rows: |
          trade_date
          2026-06-17
      - input: source('store', 'day_ahead_shadow_prices')
        format: csv
        rows: |
          trade_date,market_run,constraint_name,element,shadow_price
          2026-06-17,ifm,flow_up,INNER after LOSS,-10
          2026-06-17,ifm,flow_down,SEAM,6
          2026-06-17,ifm,flow_base,GATE,-8
          2026-06-17,ifm,flow_base,FAR,-9
          2026-06-17,ruc,flow_base,INNER,-9
          2026-06-17,ifm,intertie_export,TIE,-1.5
          2026-06-17,ifm,intertie_export_deployed,TIE,-1.5
          2026-06-17,ifm,intertie_import,FAR_TIE,-3
          2026-06-17,ifm,island_base,A2,-30
          2026-06-17,ifm,island_base,B2,-30
      - input: source('store', 'real_time_shadow_prices')
        format: csv
        rows: |
          trade_date,market_run,constraint_name,element,shadow_price
          2026-06-17,fmm,flow_base,INNER,-4
          2026-06-17,fmm,flow_up,INNER,-5
      - input: source('store', 'buses')
        format: csv
        rows: |
          bus,baa
          A1,A
          A2,A
          B1,B
          B2,B
      - input: source('store', 'branches')
        format: csv
        rows: |
          branch,from_bus,to_bus,limit_mw,emergency_limit_mw,in_service
          INNER,A1,A2,100,130,true
          SEAM,A2,B1,200,,true
          FAR,B1,B2,300,,true
      - input: source('store', 'flowgates')
        format: csv
        rows: |
          flowgate,branch,coefficient,limit_mw
          GATE,INNER,1,400
          GATE,SEAM,-3,400
      - input: source('store', 'contingencies')
        format: csv
        rows: |
          contingency
          LOSS
      - input: source('store', 'interties')
        format: csv
        rows: |
          intertie,bus,import_limit_mw,export_limit_mw
          TIE,A1,50,40
          FAR_TIE,B2,50,40
      - input: source('store', 'congestion_distribution_factors')
        rows: []
    expect:
      format: csv
      rows: |
        market_run,element,scenario,orientation,host_price,limit_mw,iru_scale,ird_scale
        ifm,INNER after LOSS,up,1,10,130,0.5,0
        ifm,SEAM,down,-1,3,200,0,-0.25
        ifm,GATE,base,1,5,400,0,0
        ifm,A2,base,1,30,0,0,0
        ifm,TIE export,base,-1,3,40,0,-0.5
        fmm,INNER,base,1,4,100,0,0

  # The host has none of INNER, a quarter of FAR by its group, all of GATE by its own name, and 40% of FAR_TIE.
  - name: distribution_factors_replace_the_hosts_share_by_the_ends
    model: int_host_limits
    config: {meta: {proves: [DAME-BRQ-07860]}}
    given:
      - input: source('run', 'settlement_settings')
        rows: [{host_baa: A}]
      - input: ref('int_crr_hours')
        rows: [{trade_date: 2026-06-17}]
      - input: source('store', 'day_ahead_shadow_prices')
        format: csv
        rows: |
          trade_date,market_run,constraint_name,element,shadow_price
          2026-06-17,ifm,flow_base,INNER,-10
          2026-06-17,ifm,flow_base,GATE,-8
          2026-06-17,ifm,flow_base,FAR,-12
          2026-06-17,ifm,intertie_import,FAR_TIE,-5
      - input: source('store', 'real_time_shadow_prices')
        rows: []
      - input: source('store', 'buses')
        rows: [{bus: A1, baa: A}, {bus: A2, baa: A}, {bus: B1, baa: B}, {bus: B2, baa: B}]
      - input: source('store', 'branches')
        format: csv
        rows: |
          branch,from_bus,to_bus,limit_mw,constraint_group,in_service
          INNER,A1,A2,100,,true
          FAR,B1,B2,300,SHARED,true
      - input: source('store', 'flowgates')
        rows: [{flowgate: GATE, branch: FAR, coefficient: 1, limit_mw: 400, constraint_group: SHARED}]
      - input: source('store', 'contingencies')
        rows: []
      - input: source('store', 'interties')
        rows: [{intertie: FAR_TIE, bus: B2, import_limit_mw: 50, export_limit_mw: 40}]
      - input: source('store', 'congestion_distribution_factors')
        format: csv
        rows: |
          constraint_name,baa,factor
          INNER,B,1
          SHARED,A,0.25
          SHARED,B,0.75
          GATE,A,1
          FAR_TIE,A,0.4
          FAR_TIE,B,0.6
    expect:
      format: csv
      rows: |
        element,host_price
        GATE,8
        FAR,3
        FAR_TIE import,2

  # L binds against its own direction. A tie has its bus's factors, and one on its own limit.
  - name: shift_factors_point_in_the_binding_direction
    model: int_host_factors
    config: {meta: {proves: [DAME-BRQ-07860]}}
    given:
      - input: ref('int_host_limits')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,intertie,orientation
          ifm,2026-06-17 17:00:00+00,L,up,,-1
          ifm,2026-06-17 17:00:00+00,TIE export,base,TIE,-1
          fmm,2026-06-17 17:00:00+00,L,base,,1
      - input: source('store', 'crrs')
        format: csv
        rows: |
          source_node,sink_node
          N2,TIE
      - input: source('store', 'interties')
        format: csv
        rows: |
          intertie,bus
          TIE,N1
      - input: ref('int_market_resources')
        rows: []
      - input: source('store', 'day_ahead_shift_factors')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,node,shift_factor
          ifm,2026-06-17 17:00:00+00,L,up,N1,0.25
          ifm,2026-06-17 17:00:00+00,OTHER,up,N1,0.5
      - input: source('store', 'real_time_shift_factors')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,node,shift_factor
          fmm,2026-06-17 17:00:00+00,L,base,N2,0.5
    expect:
      format: csv
      rows: |
        market_run,element,node,shift_factor
        ifm,L,N1,-0.25
        ifm,L,TIE,-0.25
        ifm,TIE export,TIE,-1
        fmm,L,N2,0.5

  # From X to Y a MW flows 0.75 on L at $10 and -0.5 on M at $4, so it is worth $5.50. The option the other way lapses.
  - name: an_option_counts_only_if_its_value_over_all_limits_is_positive
    model: int_crr_flows
    config: {meta: {proves: [DAME-BRQ-09520]}}
    given:
      - input: ref('int_crr_hours')
        format: csv
        rows: |
          interval_start,crr,source_node,sink_node,crr_mw,hedge_type
          2026-06-17 17:00:00+00,WITH,X,Y,100,option
          2026-06-17 17:00:00+00,LAPSES,Y,X,100,option
          2026-06-17 17:00:00+00,OWES,Y,X,20,obligation
      - input: ref('int_host_factors')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,node,shift_factor
          ifm,2026-06-17 17:00:00+00,L,base,X,0.5
          ifm,2026-06-17 17:00:00+00,L,base,Y,-0.25
          ifm,2026-06-17 17:00:00+00,M,up,Y,0.5
      - input: ref('int_host_limits')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,host_price
          ifm,2026-06-17 17:00:00+00,L,base,10
          ifm,2026-06-17 17:00:00+00,M,up,4
    expect:
      format: csv
      rows: |
        crr,element,flow_mw
        WITH,L,75
        WITH,M,-50
        OWES,L,-15
        OWES,M,10

  # Energy flows 200 * 0.5 = 100 MW in each scenario. Half of the IRU is deployed: (40 * 0.5 + 50 * 0.25 - 10 * 0.5) /
  # 2. A quarter of the IRD is withdrawn: -(16 * 0.5 + 16 * 0.25) / 4. CRRs flow 150 - 40 = 110 MW, which only the up
  # scenario covers.
  - name: market_flow_includes_deployed_reserves_hubs_and_surplus_zones
    model: crr_constraints
    config: {meta: {proves: [DAME-BRQ-07860, DAME-BRQ-09520]}}
    given:
      - input: ref('int_host_limits')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,iru_scale,ird_scale
          ifm,2026-06-17 17:00:00+00,L,base,0,0
          ifm,2026-06-17 17:00:00+00,L,up,0.5,0
          ifm,2026-06-17 17:00:00+00,L,down,0,-0.25
      - input: ref('int_day_ahead_injections')
        format: csv
        rows: |
          interval_start,product,node,injection_mw
          2026-06-17 17:00:00+00,energy,X,200
          2026-06-17 17:00:00+00,iru,X,40
          2026-06-17 17:00:00+00,iru,HUB,-50
          2026-06-17 17:00:00+00,iru,ZONE,10
          2026-06-17 17:00:00+00,ird,X,16
          2026-06-17 17:00:00+00,ird,HUB,-16
      - input: ref('int_host_factors')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,node,shift_factor
          ifm,2026-06-17 17:00:00+00,L,base,X,0.5
          ifm,2026-06-17 17:00:00+00,L,up,X,0.5
          ifm,2026-06-17 17:00:00+00,L,up,HUB,-0.25
          ifm,2026-06-17 17:00:00+00,L,up,ZONE,-0.5
          ifm,2026-06-17 17:00:00+00,L,down,X,0.5
          ifm,2026-06-17 17:00:00+00,L,down,HUB,-0.25
      - input: ref('int_crr_flows')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,flow_mw
          ifm,2026-06-17 17:00:00+00,L,base,150
          ifm,2026-06-17 17:00:00+00,L,base,-40
          ifm,2026-06-17 17:00:00+00,L,up,150
          ifm,2026-06-17 17:00:00+00,L,up,-40
          ifm,2026-06-17 17:00:00+00,L,down,150
          ifm,2026-06-17 17:00:00+00,L,down,-40
    expect:
      format: csv
      rows: |
        scenario,energy_flow_mw,reserve_flow_mw,crr_flow_mw,prevailing_flow_mw,shortfall_mw
        base,100,0,110,150,10
        up,100,13.75,110,150,0
        down,100,-3,110,150,13

  # 30 of the 150 MW in the prevailing direction are unfunded. The CRRs net 80 MW of market flow at $10.
  - name: a_shortfall_is_taken_pro_rata_from_the_prevailing_crrs
    model: crr_values
    config: {meta: {proves: [DAME-BRQ-07860, DAME-BRQ-09520]}}
    given:
      - input: ref('int_crr_flows')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,crr,flow_mw
          ifm,2026-06-17 17:00:00+00,L,up,BIG,100
          ifm,2026-06-17 17:00:00+00,L,up,SMALL,50
          ifm,2026-06-17 17:00:00+00,L,up,COUNTER,-40
      - input: ref('crr_constraints')
        format: csv
        rows: |
          interval_start,element,scenario,host_price,prevailing_flow_mw,shortfall_mw
          2026-06-17 17:00:00+00,L,up,10,150,30
    expect:
      format: csv
      rows: |
        crr,notional_usd,shortfall_usd
        BIG,1000,200
        SMALL,500,100
        COUNTER,-400,0

  # 40 * 0.5 + 20 * 0.25 from virtual awards, and 30 * 0.5 from the import that HASP cut. A raised export, an import
  # outside the host and a generator add nothing.
  - name: virtual_and_implicit_virtual_awards_make_the_flow_impact
    model: int_virtual_impacts
    config: {meta: {proves: [DAME-BRQ-07875]}}
    given:
      - input: ref('int_market_resources')
        format: csv
        rows: |
          trade_date,resource,sc,baa,node,resource_type
          2026-06-17,SUPPLY,H,A,X,VSUP
          2026-06-17,DEMAND,H,B,Y,VDEM
          2026-06-17,CUT,H,A,X,ITIE
          2026-06-17,RAISED,H,A,X,ETIE
          2026-06-17,FAR,H,B,X,ITIE
          2026-06-17,UNIT,H,A,X,GEN
      - input: source('store', 'crrs')
        format: csv
        rows: |
          sc
          H
      - input: ref('int_market_baas')
        format: csv
        rows: |
          trade_date,baa,is_host
          2026-06-17,A,true
          2026-06-17,B,false
      - input: ref('int_schedules')
        format: csv
        rows: |
          trade_date,interval_start,resource,day_ahead_mw
          2026-06-17,2026-06-17 17:00:00+00,SUPPLY,40
          2026-06-17,2026-06-17 17:00:00+00,DEMAND,-20
          2026-06-17,2026-06-17 17:00:00+00,CUT,100
          2026-06-17,2026-06-17 17:00:00+00,RAISED,-10
          2026-06-17,2026-06-17 17:00:00+00,FAR,100
          2026-06-17,2026-06-17 17:00:00+00,UNIT,500
      - input: ref('int_intertie_tags')
        format: csv
        rows: |
          interval_start,resource,sign,hasp_mw
          2026-06-17 17:00:00+00,CUT,1,70
          2026-06-17 17:00:00+00,RAISED,-1,50
          2026-06-17 17:00:00+00,FAR,1,0
      - input: ref('int_host_factors')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,node,shift_factor
          ifm,2026-06-17 17:00:00+00,L,up,X,0.5
          ifm,2026-06-17 17:00:00+00,L,up,Y,-0.25
    expect:
      format: csv
      rows: |
        sc,scenario,impact_mw
        H,up,40

  # The threshold is 20 MW. L binds in two FMM intervals at $8, so 50 MW of CRRs are worth $200 there, which H's base
  # and up values both pass. AT is on the threshold, AGAINST pushes against its CRRs, and LOSER earned more in the FMM.
  # MASK's counterflow kept M from binding until the FMM.
  - name: each_scenario_is_clawed_back_against_the_fmm_base_case
    model: crr_clawbacks
    config: {meta: {proves: [DAME-BRQ-07875]}}
    given:
      - input: source('run', 'settlement_settings')
        format: csv
        rows: |
          crr_clawback_threshold
          0.1
      - input: ref('int_crr_flows')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,sc,limit_mw,flow_mw,host_price
          ifm,2026-06-17 17:00:00+00,L,base,H,200,50,10
          ifm,2026-06-17 17:00:00+00,L,up,H,200,50,6
          fmm,2026-06-17 17:00:00+00,L,base,H,200,50,8
          fmm,2026-06-17 17:45:00+00,L,base,H,200,50,8
          ifm,2026-06-17 17:00:00+00,L,base,AT,200,50,10
          ifm,2026-06-17 17:00:00+00,L,base,AGAINST,200,50,10
          ifm,2026-06-17 17:00:00+00,L,base,LOSER,200,-50,10
          fmm,2026-06-17 17:00:00+00,L,base,LOSER,200,-50,8
          fmm,2026-06-17 17:15:00+00,M,base,MASK,200,-40,12
      - input: ref('int_virtual_impacts')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,sc,impact_mw
          ifm,2026-06-17 17:00:00+00,L,base,H,21
          ifm,2026-06-17 17:00:00+00,L,up,H,21
          fmm,2026-06-17 17:00:00+00,L,base,H,21
          ifm,2026-06-17 17:00:00+00,L,base,AT,20
          ifm,2026-06-17 17:00:00+00,L,base,AGAINST,-30
          ifm,2026-06-17 17:00:00+00,L,base,LOSER,-30
          fmm,2026-06-17 17:15:00+00,M,base,MASK,-30
      - input: ref('crr_values')
        format: csv
        rows: |
          interval_start,element,scenario,sc,notional_usd,shortfall_usd
          2026-06-17 17:00:00+00,L,base,H,500,50
          2026-06-17 17:00:00+00,L,up,H,300,0
          2026-06-17 17:00:00+00,L,base,AT,500,0
          2026-06-17 17:00:00+00,L,base,AGAINST,500,0
          2026-06-17 17:00:00+00,L,base,LOSER,-500,0
    expect:
      format: csv
      rows: |
        sc,element,scenario,day_ahead_usd,fmm_usd,clawback_usd
        H,L,base,450,200,250
        H,L,up,300,200,100
        LOSER,L,base,-500,-100,0
        MASK,M,base,0,-120,120

  # Two peak hours gain $300 and lose $400 against the FMM, so neither is clawed back. The off-peak hour's gain is.
  - name: a_clawback_nets_the_hours_of_its_period
    model: crr_clawbacks
    config: {meta: {proves: [DAME-BRQ-07875]}}
    given:
      - input: source('run', 'settlement_settings')
        format: csv
        rows: |
          crr_clawback_threshold
          0.1
      - input: ref('int_crr_flows')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,sc,period,limit_mw,flow_mw,host_price
          ifm,2026-06-17 12:00:00+00,L,base,H,off_peak,200,50,2
          ifm,2026-06-17 17:00:00+00,L,base,H,peak,200,50,6
          ifm,2026-06-17 18:00:00+00,L,base,H,peak,200,50,4
          fmm,2026-06-17 18:00:00+00,L,base,H,peak,200,50,48
      - input: ref('int_virtual_impacts')
        format: csv
        rows: |
          market_run,interval_start,element,scenario,sc,impact_mw
          ifm,2026-06-17 12:00:00+00,L,base,H,30
          ifm,2026-06-17 17:00:00+00,L,base,H,30
          ifm,2026-06-17 18:00:00+00,L,base,H,30
      - input: ref('crr_values')
        format: csv
        rows: |
          interval_start,element,scenario,sc,notional_usd,shortfall_usd
          2026-06-17 12:00:00+00,L,base,H,100,0
          2026-06-17 17:00:00+00,L,base,H,300,0
          2026-06-17 18:00:00+00,L,base,H,200,0
    expect:
      format: csv
      rows: |
        period,day_ahead_usd,fmm_usd,clawback_usd
        off_peak,100,0,100
        peak,300,0,0
        peak,200,600,0

  # Either mistake would otherwise value a CRR wrongly without a word.
  - name: a_crr_needs_known_nodes_and_a_host
    model: int_crr_faults
    config: {meta: {proves: [DAME-BRQ-09520]}}
    given:
      - input: source('run', 'settlement_settings')
        format: csv
        rows: |
          host_baa
          CISO
      - input: ref('int_original_prices')
        format: csv
        rows: |
          trade_date,market_run,node,node_type
          2026-06-17,ifm,X,bus
          2026-06-17,ifm,HUB,hub
      - input: ref('int_crr_hours')
        format: csv
        rows: |
          trade_date,crr,source_node,sink_node
          2026-06-17,R,X,HUB
      - input: ref('int_market_baas')
        format: csv
        rows: |
          trade_date,is_host
          2026-06-17,false
    expect:
      format: csv
      rows: |
        fault
        "crrs gives R the node HUB, which is no bus, LAP or intertie"
        "crrs holds rights on the host BAA's limits, but the market has no CISO; name the host with network.host_baa in flexramp.toml"

  # A zone's component stands under the BAA that causes it. CRRs add up over limits, and clawbacks by scenario.
  - name: congestion_and_crr_determinants_name_their_cause_right_or_scenario
    model: int_congestion_determinants
    config: {meta: {proves: [DAME-BRQ-07875, DAME-BRQ-09540]}}
    given:
      - input: source('run', 'settlement_settings')
        format: csv
        rows: |
          host_baa
          A
      - input: ref('int_congestion_prices')
        format: csv
        rows: |
          baa,resource,surplus_zone,product,cause,congestion_price
          A,G,,energy,B,1
          A,G,,ird,B,2
          A,,,iru,B,3
          A,,Z,iru,B,4
      - input: ref('crr_values')
        format: csv
        rows: |
          crr,sc,notional_usd,shortfall_usd
          R,H,100,10
          R,H,-30,0
      - input: ref('crr_clawbacks')
        format: csv
        rows: |
          sc,scenario,clawback_usd
          H,up,5
          H,up,6
          H,base,7
    expect:
      format: csv
      rows: |
        term,baa,resource,attribute,value
        energy_congestion,A,G,B,1
        reserve_congestion,A,G,B,2
        hub_congestion,A,,B,3
        zone_congestion,B,,Z,4
        crr_notional,A,,R,70
        crr_shortfall,A,,R,10
        crr_clawback,A,,up,11
        crr_clawback,A,,base,7
