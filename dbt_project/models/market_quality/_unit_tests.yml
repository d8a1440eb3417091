unit_tests:
  # G moves from the day before. V's award ends. IDLE never has a schedule, and load has no movement.
  # G's BAA is in the day-ahead market, so its base schedules do not count. B's is not, so only they do.
  - name: schedule_movement_is_the_change_from_the_hour_before
    model: schedule_movement
    config: {meta: {proves: [DAME-BRQ-07320]}}
    given:
      - input: source('run', 'hours')
        rows:
          - {trade_date: 2026-06-17, interval_start: "2026-06-17 07:00:00+00"}
          - {trade_date: 2026-06-17, interval_start: "2026-06-17 08:00:00+00"}
      - input: source('store', 'day_ahead_awards')
        rows:
          - {interval_start: "2026-06-17 06:00:00+00"}
          - {interval_start: "2026-06-17 07:00:00+00"}
          - {interval_start: "2026-06-17 08:00:00+00"}
      - input: ref('int_market_baas')
        rows:
          - {trade_date: 2026-06-17, baa: DAM, is_host: false, in_day_ahead_market: true}
          - {trade_date: 2026-06-17, baa: EIM, is_host: false, in_day_ahead_market: false}
      - input: ref('int_market_resources')
        format: csv
        rows: |
          trade_date,resource,kind,baa
          2026-06-17,G,thermal,DAM
          2026-06-17,V,virtual_demand,DAM
          2026-06-17,IDLE,thermal,DAM
          2026-06-17,L,load,DAM
          2026-06-17,B,thermal,EIM
      - input: ref('int_schedules')
        format: csv
        rows: |
          interval_start,resource,day_ahead_mw,schedule_mw
          2026-06-17 06:00:00+00,G,70,1
          2026-06-17 07:00:00+00,G,100,2
          2026-06-17 08:00:00+00,G,90,3
          2026-06-17 07:00:00+00,V,-20,-20
          2026-06-17 07:00:00+00,L,-500,-500
          2026-06-17 06:00:00+00,B,1,40
          2026-06-17 07:00:00+00,B,2,45
          2026-06-17 08:00:00+00,B,3,60
    expect:
      rows:
        - {resource: B, schedule_mw: 45, movement_mw: 5}
        - {resource: B, schedule_mw: 60, movement_mw: 15}
        - {resource: G, schedule_mw: 100, movement_mw: 30}
        - {resource: G, schedule_mw: 90, movement_mw: -10}
        - {resource: V, schedule_mw: -20, movement_mw: -20}
        - {resource: V, schedule_mw: 0, movement_mw: 20}

  # G ramps 20 MW in five minutes, and its schedule takes 5 of them upward. S stands at the break between two rates.
  - name: the_ramp_capable_portion_is_what_the_schedule_leaves
    model: ramp_capable_portions
    config: {meta: {proves: [DAME-BRQ-07600]}}
    given:
      - input: ref('int_settled_awards')
        format: csv
        rows: |
          trade_date,interval_start,resource,product,award_mw
          2026-06-17,2026-06-17 07:00:00+00,G,iru,50
          2026-06-17,2026-06-17 07:00:00+00,G,ird,50
          2026-06-17,2026-06-17 07:00:00+00,S,iru,12
          2026-06-17,2026-06-17 07:00:00+00,S,ird,12
          2026-06-17,2026-06-17 07:00:00+00,D,iru,50
          2026-06-17,2026-06-17 07:00:00+00,D,ird,50
          2026-06-17,2026-06-17 07:00:00+00,E,ird,50
      - input: ref('schedule_movement')
        rows:
          - {interval_start: "2026-06-17 07:00:00+00", resource: G, schedule_mw: 100, movement_mw: 60}
          - {interval_start: "2026-06-17 07:00:00+00", resource: S, schedule_mw: 200, movement_mw: -24}
      - input: source('store', 'ramp_segments')
        rows:
          - {resource: S, up_to_mw: 200, ramp_mw_per_min: 1}
          - {resource: S, up_to_mw: 400, ramp_mw_per_min: 3}
          - {resource: E, up_to_mw: 200, ramp_mw_per_min: 1, ramp_down_mw_per_min: 6}
          - {resource: E, up_to_mw: 400, ramp_mw_per_min: 3, ramp_down_mw_per_min: 7}
      - input: source('store', 'master_file')
        rows:
          - {trade_date: 2026-06-17, resource: G, ramp_mw_per_min: 4}
          - {trade_date: 2026-06-17, resource: S, ramp_mw_per_min: 3}
          - {trade_date: 2026-06-17, resource: D, ramp_mw_per_min: 4, ramp_down_mw_per_min: 2}
          - {trade_date: 2026-06-17, resource: E, ramp_mw_per_min: 3, ramp_down_mw_per_min: 7}
    expect:
      rows:
        - {resource: G, direction: up, ramp_capable_mw: 15}
        - {resource: G, direction: down, ramp_capable_mw: 20}
        - {resource: S, direction: up, ramp_capable_mw: 12}
        - {resource: S, direction: down, ramp_capable_mw: 3}
        - {resource: D, direction: up, ramp_capable_mw: 20}
        - {resource: D, direction: down, ramp_capable_mw: 10}
        - {resource: E, direction: down, ramp_capable_mw: 30}

  - name: a_contingency_correction_counts_unless_the_host_is_in_contingency
    model: contingency_status
    config: {meta: {proves: [2018EIM-BRQ0031, 2018EIM-BRQ0037]}}
    given:
      - input: ref('int_market_baas')
        rows: [{trade_date: 2026-06-17, baa: HOST, is_host: true}, {trade_date: 2026-06-17, baa: B, is_host: false}]
      - input: source('store', 'baa_contingencies')
        rows: [{baa: HOST, contingency_start: "2026-06-17 06:55:00+00", contingency_end: "2026-06-17 07:00:00+00"}]
      - input: source('run', 'settlement_settings')
        rows: [{rtd_lead_minutes: 7.5}]
      - input: source('store', 'contingency_corrections')
        rows:
          - {interval_start: "2026-06-17 07:00:00+00", baa: B, in_contingency: true}
          - {interval_start: "2026-06-17 07:05:00+00", baa: B, in_contingency: true}
      - input: source('store', 'real_time_baa_balances')
        format: csv
        rows: |
          trade_date,market_run,interval_start,baa
          2026-06-17,rtd,2026-06-17 07:00:00+00,B
          2026-06-17,rtd,2026-06-17 07:05:00+00,B
          2026-06-17,rtd,2026-06-17 07:05:00+00,HOST
    expect:
      rows:
        - {interval_start: "2026-06-17 07:00:00+00", baa: B, original: false, in_contingency: true}
        - {interval_start: "2026-06-17 07:05:00+00", baa: B, original: false, in_contingency: false}
        - {interval_start: "2026-06-17 07:05:00+00", baa: HOST, original: true, in_contingency: true}

  # OUT takes the pass group's (10 * 30 + 20 * 10) / 40. IN loses its ramp price and keeps its energy price. The FMM
  # did not have OUT in contingency, so its price stands. It still had LATE in one that RTD knew to be over.
  - name: corrections_move_prices
    model: corrected_prices
    config: {meta: {proves: [2018EIM-BRQ0035, 2018EIM-BRQ0036]}}
    given:
      - input: ref('contingency_status')
        rows:
          - {interval_start: "2026-06-17 07:00:00+00", baa: OUT, original: true, in_contingency: false}
          - {interval_start: "2026-06-17 07:00:00+00", baa: IN, original: false, in_contingency: true}
          - {interval_start: "2026-06-17 07:00:00+00", baa: LATE, original: false, in_contingency: false}
      - input: source('store', 'contingency_corrections')
        rows:
          - {interval_start: "2026-06-17 07:00:00+00", baa: OUT, in_contingency: false}
          - {interval_start: "2026-06-17 07:00:00+00", baa: IN, in_contingency: true}
          - {interval_start: "2026-06-17 07:00:00+00", baa: LATE, in_contingency: false}
      - input: source('store', 'ramp_requirements')
        format: csv
        rows: |
          market_run,interval_start,baa,product,status,shadow_price,distributed_mw
          rtd,2026-06-17 07:00:00+00,IN,fru,passed,10,30
          rtd,2026-06-17 07:00:00+00,LATE,fru,passed,20,10
          rtd,2026-06-17 07:00:00+00,C,fru,failed,247,10
          rtd,2026-06-17 07:00:00+00,OUT,fru,contingency,0,0
          fmm,2026-06-17 07:00:00+00,OUT,fru,passed,4,10
          fmm,2026-06-17 07:00:00+00,LATE,fru,contingency,0,0
      - input: source('store', 'price_corrections')
        rows: [{market_run: rtd, interval_start: "2026-06-17 07:00:00+00", node: N3, product: energy, corrected_price: 31}]
      - input: ref('int_original_prices')
        format: csv
        rows: |
          market_run,interval_start,node,baa,product,price
          rtd,2026-06-17 07:00:00+00,N1,OUT,fru,0
          rtd,2026-06-17 07:00:00+00,N2,IN,fru,10
          rtd,2026-06-17 07:00:00+00,N2,IN,energy,40
          rtd,2026-06-17 07:00:00+00,N3,C,energy,40
          fmm,2026-06-17 07:00:00+00,N1,OUT,fru,6
          fmm,2026-06-17 07:00:00+00,N4,LATE,fru,0
    expect:
      rows:
        - {node: N1, original_price: 0, price: 12.5, cause: contingency_correction}
        - {node: N2, original_price: 10, price: 0, cause: contingency_correction}
        - {node: N3, original_price: 40, price: 31, cause: price_correction}
        - {node: N4, original_price: 0, price: 4, cause: contingency_correction}

  # Demand rises 24 MW. Wind falls 48, shared 1 to 3, but W2 has its own forecast. The import is cut by 6.
  - name: uncertainty_movement_is_the_change_from_the_advisory_run
    model: int_uncertainty_movement
    config: {meta: {proves: [FRPDY-BRQ112B, FRPDY-BRQ114]}}
    given:
      - input: ref('int_market_resources')
        format: csv
        rows: |
          trade_date,resource,baa,kind,resource_type,pmax_mw
          2026-06-17,L,A,load,LOAD,900
          2026-06-17,W1,A,wind,GEN,100
          2026-06-17,W2,A,wind,GEN,300
          2026-06-17,I,A,import,ITIE,100
      - input: source('store', 'forecasts')
        format: csv
        rows: |
          trade_date,interval_start,baa,run,demand_mw,wind_mw
          2026-06-17,2026-06-17 07:05:00+00,A,rtd_advisory,500,200
          2026-06-17,2026-06-17 07:05:00+00,A,rtd_binding,524,152
      - input: source('store', 'resource_forecasts')
        format: csv
        rows: |
          trade_date,interval_start,resource,run,max_mw
          2026-06-17,2026-06-17 07:05:00+00,W2,rtd_advisory,100
          2026-06-17,2026-06-17 07:05:00+00,W2,rtd_binding,136
      - input: ref('int_settled_awards')
        format: csv
        rows: |
          trade_date,market_run,interval_start,resource,product,award_mw
          2026-06-17,rtd,2026-06-17 07:00:00+00,I,energy,50
          2026-06-17,rtd,2026-06-17 07:05:00+00,I,energy,54
      - input: source('store', 'forecasted_movement')
        format: csv
        rows: |
          market_run,interval_start,resource,movement_mw
          rtd,2026-06-17 07:00:00+00,I,10
          rtd,2026-06-17 07:05:00+00,I,0
    expect:
      rows:
        - {resource: L, uncertainty_movement_mwh: -2}
        - {resource: W1, uncertainty_movement_mwh: -1}
        - {resource: W2, uncertainty_movement_mwh: 3}
        - {resource: I, uncertainty_movement_mwh: -0.5}
        - {resource: I, uncertainty_movement_mwh: null}

  # G has an award at its own price. In the other run it has none, and takes its node's price, congestion included.
  - name: the_markets_ramp_results_become_determinants
    model: int_ramp_determinants
    config:
      meta:
        proves:
          [FRPDY-BRQ112, FRPDY-BRQ112A, FRPDY-BRQ112D, FRPDY-BRQ113, FRPDY-BRQ114, FRPDY-BRQ119, FRPDY-BRQ120,
           FRPDY-BRQ121, FRPDY-BRQ122A]
    given:
      - input: ref('int_market_resources')
        rows: [{trade_date: 2026-06-17, resource: G, kind: thermal, node: N}]
      - input: ref('int_settled_awards')
        format: csv
        rows: |
          trade_date,market_run,interval_start,resource,product,award_mw,price
          2026-06-17,fmm,2026-06-17 07:00:00+00,G,fru,20,9
          2026-06-17,rtd,2026-06-17 07:05:00+00,G,frd,15,2
      - input: ref('int_settled_prices')
        format: csv
        rows: |
          trade_date,market_run,interval_start,node,product,price,energy_component
          2026-06-17,fmm,2026-06-17 07:00:00+00,N,fru,10,10
          2026-06-17,rtd,2026-06-17 07:00:00+00,N,fru,30,5
      - input: source('store', 'forecasted_movement')
        rows:
          - {trade_date: 2026-06-17, market_run: fmm, resource: G, movement_mw: 4}
          - {trade_date: 2026-06-17, market_run: rtd, resource: G, movement_mw: -3}
      - input: ref('schedule_movement')
        rows: [{trade_date: 2026-06-17, resource: G, movement_mw: 60}]
      - input: ref('ramp_capable_portions')
        rows: [{trade_date: 2026-06-17, resource: G, direction: down, award_mw: 50, ramp_capable_mw: 18}]
      - input: source('store', 'ramp_requirements')
        rows:
          - {market_run: fmm, product: fru, status: failed}
          - {market_run: fmm, product: frd, status: passed}
          - {market_run: rtd, product: frd, status: contingency}
    expect:
      rows:
        - {term: fmm_award, direction: up, value: 20}
        - {term: rtd_award, direction: down, value: 15}
        - {term: fmm_price, direction: up, value: 9}
        - {term: rtd_price, direction: up, value: 30}
        - {term: fmm_movement, direction: "", value: 4}
        - {term: rtd_movement, direction: "", value: -3}
        - {term: schedule_movement, direction: "", value: 60}
        - {term: reserve_award, direction: down, value: 50}
        - {term: ramp_capable, direction: down, value: 18}
        - {term: outside_pass_group, direction: up, value: 1}
        - {term: outside_pass_group, direction: down, value: 0}

  # One of G's readings is left out. The import delivers its tag. The loads share 1,200 MW by their schedules.
  - name: deviations_come_from_readings_tags_or_the_demand_served
    model: settled_energy
    given:
      - input: ref('int_market_resources')
        format: csv
        rows: |
          trade_date,resource,baa,kind,resource_type
          2026-06-17,G,A,thermal,GEN
          2026-06-17,I,A,import,ITIE
          2026-06-17,L1,A,load,LOAD
          2026-06-17,L2,A,load,LOAD
      - input: source('store', 'meter_readings')
        rows:
          - {trade_date: 2026-06-17, interval_start: "2026-06-17 07:00:00+00", resource: G, metered_mwh: 9}
          - {trade_date: 2026-06-17, interval_start: "2026-06-17 07:05:00+00", resource: G, metered_mwh: 9000}
      - input: source('store', 'bill_findings')
        rows:
          - {table_name: meter_readings, subject: G, interval_start: "2026-06-17 07:00:00+00", action: kept}
          - {table_name: meter_readings, subject: G, interval_start: "2026-06-17 07:05:00+00", action: left_out}
      - input: source('store', 'meters')
        format: csv
        rows: |
          trade_date,interval_start,resource,dispatched_mwh,metered_mwh
          2026-06-17,2026-06-17 07:00:00+00,G,10,9
          2026-06-17,2026-06-17 07:05:00+00,G,11,
          2026-06-17,2026-06-17 07:05:00+00,I,5,5.1
      - input: ref('int_intertie_tags')
        rows: [{interval_start: "2026-06-17 07:00:00+00", resource: I, sign: 1, energy_profile_mw: 48}]
      - input: ref('int_schedules')
        rows:
          - {interval_start: "2026-06-17 07:00:00+00", resource: L1, schedule_mw: -720}
          - {interval_start: "2026-06-17 07:00:00+00", resource: L2, schedule_mw: -240}
      - input: source('store', 'real_time_baa_balances')
        rows:
          - {trade_date: 2026-06-17, market_run: rtd, interval_start: "2026-06-17 07:05:00+00", baa: A, price_taking_demand_mw: 1200}
      - input: ref('int_uncertainty_movement')
        rows: []
    expect:
      format: csv
      rows: |
        resource,metered_mwh,uninstructed_mwh,operational_adjustment_mwh,source
        G,9,-1,0,supplied
        G,11,0,0,estimated
        I,4,0,-1,tagged
        L1,-75,-15,0,simulated
        L2,-25,-5,0,simulated
