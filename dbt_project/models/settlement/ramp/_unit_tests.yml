unit_tests:
  # Down is the guide's case: -$8 - $3 + $15. Up mirrors it at twice the prices. SLACK misses in the other direction.
  - name: uncertainty_is_paid_and_then_rescinded_from_the_award_first
    model: int_ramp_uncertainty
    config: {meta: {proves: [CC7081-1.0, CC7081-2.0, CC7081-4.0, CC7081-5.0, CC7081-6.0, FRPDY-BRQ117]}}
    given:
      - input: source('run', 'settlement_settings')
        rows: [{reserve_deviation: consistent}]
      - input: ref('int_ramp_inputs')
        format: csv
        rows: |
          resource,resource_type,sign,fmm_award_mw,fmm_price,rtd_award_mw,rtd_price,rtd_movement_mw,uninstructed_mwh,operational_adjustment_mwh,adjustment_usd,is_exempt
          DOWN,GEN,-1,24,4,30,6,-12,-3,0,0,false
          UP,GEN,1,24,8,30,12,12,3,0,0,false
          SLACK,GEN,-1,24,4,30,6,-12,3,0,1.25,false
    expect:
      format: csv
      rows: |
        resource,fmm_usd,rtd_usd,rescinded_mwh,award_rescinded_mwh,movement_rescinded_mwh,rescission_usd,total_usd
        DOWN,-24,-3,3,2.5,0.5,15,4
        UP,-48,-6,3,2.5,0.5,30,8
        SLACK,-24,-3,0,0,0,0,-9.75

  # An exempt resource is rescinded only for its operational adjustment: 1 MWh at $6. Load never is.
  - name: exemption_and_resource_type_limit_rescission
    model: int_ramp_uncertainty
    config: {meta: {proves: [CC7081-5.0, CC7081-8.0]}}
    given:
      - input: source('run', 'settlement_settings')
        rows: [{reserve_deviation: consistent}]
      - input: ref('int_ramp_inputs')
        format: csv
        rows: |
          resource,resource_type,sign,fmm_award_mw,rtd_award_mw,rtd_price,rtd_movement_mw,uninstructed_mwh,operational_adjustment_mwh,adjustment_usd,is_exempt
          EXEMPT,GEN,-1,0,36,6,0,-2,-1,0,true
          NETTED,ITIE,-1,0,36,6,0,-2,0.5,0,false
          PUMPS,LOAD,-1,0,36,6,0,-2,0,0,false
    expect:
      format: csv
      rows: |
        resource,deviation_mwh,rescission_usd
        EXEMPT,1,6
        NETTED,1.5,9
        PUMPS,0,0

  # (24 - 10) / 4 MWh is paid at $4; a reserve award with no FMM award is bought back.
  - name: an_fmm_award_settles_against_the_ramp_capable_reserve
    model: int_ramp_uncertainty
    config: {meta: {proves: [CC7081-3.0, DAME-BRQ-09320]}}
    given:
      - input: source('run', 'settlement_settings')
        rows: [{reserve_deviation: consistent}]
      - input: ref('int_ramp_inputs')
        format: csv
        rows: &beside_a_reserve_award |
          resource,sign,fmm_award_mw,fmm_price,ramp_capable_mw,rtd_award_mw,rtd_movement_mw,adjustment_usd
          MORE,-1,24,4,10,24,0,0
          NONE,1,0,4,10,0,0,0
    expect:
      rows:
        - {resource: MORE, fmm_mwh: 3.5, fmm_usd: -14}
        - {resource: NONE, fmm_mwh: -2.5, fmm_usd: 10}

  - name: the_printed_form_of_the_reserve_deviation_can_be_selected
    model: int_ramp_uncertainty
    config: {meta: {proves: [CC7081-3.0]}}
    given:
      - input: source('run', 'settlement_settings')
        rows: [{reserve_deviation: printed}]
      - input: ref('int_ramp_inputs')
        format: csv
        rows: *beside_a_reserve_award
    expect:
      rows:
        - {resource: MORE, fmm_mwh: 4, fmm_usd: -16}
        - {resource: NONE, fmm_mwh: 10, fmm_usd: -40}

  # G: the FMM moves it 9 - 36 / 12 = 6 MW more than its schedule, and RTD 12 more again, of which 6 are rescinded.
  # Up: -(0.5 * 10 + 0.5 * 20). Down: 0.5 * 2 + 0.5 * 4. V's virtual 72 MW an hour does not happen: 6 MW is bought back.
  - name: movement_is_paid_the_up_price_less_the_down_price
    model: int_ramp_movement
    config: {meta: {proves: [FRPDY-BRQ115, DAME-BRQ-09340]}}
    given:
      - input: ref('int_determinants')
        rows:
          - {trade_date: 2026-06-17, resource: G, term: fmm_movement}
          - {trade_date: 2026-06-17, resource: V, term: schedule_movement}
      - input: ref('int_ramp_uncertainty')
        rows: [{resource: G, interval_start: "2026-06-17 17:00:00+00", direction: up, movement_rescinded_mw: 6}]
      - input: ref('int_ramp_inputs')
        format: csv
        rows: |
          trade_date,interval_start,resource,sc,baa,direction,sign,pool,schedule_movement_mw,fmm_movement_mw,rtd_movement_mw,fmm_price,rtd_price
          2026-06-17,2026-06-17 17:00:00+00,G,S,A,up,1,A,36,9,21,10,20
          2026-06-17,2026-06-17 17:00:00+00,G,S,A,down,-1,EIM_AREA,36,9,21,2,4
          2026-06-17,2026-06-17 17:00:00+00,V,S,A,up,1,A,72,0,0,10,
          2026-06-17,2026-06-17 17:00:00+00,V,S,A,down,-1,EIM_AREA,72,0,0,2,
    expect:
      rows:
        - {resource: G, up_usd: -15, down_usd: 3, up_pool: A, down_pool: EIM_AREA, lacks_up_rtd_price: false}
        - {resource: V, up_usd: 5, down_usd: -1, up_pool: A, down_pool: EIM_AREA, lacks_up_rtd_price: false}

  # Up: $120 splits 3 to 1 to 2. Interties moved but none has an adjustment, so their $40 goes to metered demand, as
  # does all the movement. Down: nothing moved. B has no demand to charge.
  - name: daily_costs_go_to_the_categories_and_then_to_metered_demand
    model: int_ramp_allocations
    config: {meta: {proves: [FRPDY-BRQ116, FRPDY-BRQ118]}}
    given:
      - input: ref('int_whole_market_days')
        rows: [{trade_date: 2026-06-17}]
      - input: ref('int_ramp_entries')
        format: csv
        rows: |
          trade_date,interval_start,charge,pool,exact_usd
          2026-06-17,2026-06-17 17:00:00+00,ramp_up_uncertainty,EIM_AREA,-120
          2026-06-17,2026-06-17 17:00:00+00,ramp_down_uncertainty,EIM_AREA,-7
          2026-06-17,2026-06-17 17:00:00+00,movement_up,EIM_AREA,8
          2026-06-17,2026-06-17 17:00:00+00,movement_down,B,-5
      - input: ref('int_uncertainty_categories')
        format: csv
        rows: |
          trade_date,interval_start,direction,pool,basis,movement_mwh,weight_mwh
          2026-06-17,2026-06-17 17:00:00+00,up,EIM_AREA,load,3,3
          2026-06-17,2026-06-17 17:00:00+00,up,EIM_AREA,supply,1,5
          2026-06-17,2026-06-17 17:00:00+00,up,EIM_AREA,intertie,2,0
      - input: ref('int_uncertainty_quantities')
        format: csv
        rows: |
          trade_date,interval_start,direction,pool,basis,resource,weight_mwh
          2026-06-17,2026-06-17 17:00:00+00,up,EIM_AREA,load,L1,1
          2026-06-17,2026-06-17 17:00:00+00,up,EIM_AREA,load,L2,2
          2026-06-17,2026-06-17 17:00:00+00,up,EIM_AREA,supply,W,5
          2026-06-17,2026-06-17 17:00:00+00,up,EIM_AREA,metered_demand,L1,75
          2026-06-17,2026-06-17 17:00:00+00,up,EIM_AREA,metered_demand,L2,25
          2026-06-17,2026-06-17 17:00:00+00,down,EIM_AREA,metered_demand,L1,75
    expect:
      format: csv
      rows: |
        charge,basis,cost_usd,weight,exact_usd
        ramp_up_daily_allocation,load,60,1,20
        ramp_up_daily_allocation,load,60,2,40
        ramp_up_daily_allocation,supply,20,5,20
        ramp_up_daily_allocation,metered_demand,40,75,30
        ramp_up_daily_allocation,metered_demand,40,25,10
        ramp_down_daily_allocation,metered_demand,7,75,7
        movement_up_allocation,metered_demand,-8,75,-6
        movement_up_allocation,metered_demand,-8,25,-2
        movement_down_allocation,metered_demand,5,,5

  - name: the_month_reverses_each_resources_daily_allocations
    model: int_monthly_reversals
    given:
      - input: ref('int_monthly_bases')
        format: csv
        rows: &a_months_bases |
          trade_date,interval_start,direction,pool,basis,resource,movement_mwh,weight_mwh,allocated_usd
          2026-06-30,2026-06-30 07:00:00+00,up,A peak,load,L,1,4,70
          2026-06-30,2026-06-30 07:00:00+00,up,A peak,metered_demand,L,0,900,20
          2026-06-30,2026-06-30 07:00:00+00,up,A peak,supply,W,4,2,10
          2026-06-30,2026-06-30 07:00:00+00,down,A off_peak,metered_demand,L,0,900,3
    expect:
      rows:
        - {charge: ramp_up_monthly_reversal, resource: L, exact_usd: -90}
        - {charge: ramp_up_monthly_reversal, resource: W, exact_usd: -10}
        - {charge: ramp_down_monthly_reversal, resource: L, exact_usd: -3}

  - name: the_month_is_allocated_again_on_its_own_quantities
    model: int_monthly_allocations
    given:
      - input: ref('int_monthly_bases')
        format: csv
        rows: *a_months_bases
    expect:
      rows:
        - {charge: ramp_up_monthly_allocation, resource: L, exact_usd: 20}
        - {charge: ramp_up_monthly_allocation, resource: W, exact_usd: 80}
        - {charge: ramp_down_monthly_allocation, resource: L, exact_usd: 3}
