unit_tests:
  # IRU misses 0, 0, 20 and 30 MW beyond its ramp-capable 10: (20 x $5 + 30 x $12) / 4. IRD misses 16 MW once, at $7.
  - name: capacity_is_paid_its_price_less_no_pay
    model: int_capacity_settlement
    config: {meta: {proves: [DAME-BRQ-09140, DAME-BRQ-09260, DAME-BRQ-09280]}}
    given:
      - input: ref('int_capacity_quarters')
        format: csv
        rows: |
          product,interval_start,award_mw,price,unavailable_mw,ramp_capable_mw,ramp_price
          iru,2026-06-17 07:00:00+00,40,5,0,10,9
          iru,2026-06-17 07:15:00+00,40,5,8,10,9
          iru,2026-06-17 07:30:00+00,40,5,30,10,2
          iru,2026-06-17 07:45:00+00,40,5,40,10,12
          ird,2026-06-17 07:00:00+00,20,3,20,4,7
          rcu,2026-06-17 07:00:00+00,30,2,30,0,
          rcu,2026-06-17 07:15:00+00,30,2,30,0,
          rcd,2026-06-17 07:00:00+00,10,4,10,0,
    expect:
      format: csv
      rows: |
        product,payment_usd,no_pay_mw,no_pay_usd,total_usd
        iru,-200,12.5,115,-85
        ird,-60,4,28,-32
        rcu,-60,15,30,-30
        rcd,-40,2.5,10,-30

  # A: 100 x $5 - 10 x $8 - 5 x $2, less $60. B's surplus is worth $30 more than its requirement.
  - name: the_requirements_cost_is_floored_before_no_pay_is_taken_off
    model: int_reserve_costs
    config: {meta: {proves: [DAME-BRQ-09160]}}
    given:
      - input: ref('int_determinants')
        format: csv
        rows: |
          baa,term,direction,minutes,attribute,value
          A,reserve_requirement,up,60,,100
          A,reserve_hub_price,up,60,,5
          A,reserve_surplus,up,60,NORTH,10
          A,reserve_zone_price,up,60,NORTH,8
          A,reserve_surplus,up,60,SOUTH,5
          A,reserve_zone_price,up,60,SOUTH,2
          B,reserve_requirement,down,60,,20
          B,reserve_hub_price,down,60,,1
          B,reserve_surplus,down,60,B,10
          B,reserve_zone_price,down,60,B,5
      - input: ref('capacity_settlement')
        rows:
          - {baa: A, product: iru, direction: up, no_pay_mw: 6, no_pay_usd: 60}
          - {baa: A, product: rcu, direction: up, no_pay_mw: 9, no_pay_usd: 99}
          - {baa: B, product: ird, direction: down, no_pay_mw: 1, no_pay_usd: 4}
    expect:
      rows:
        - {baa: A, procured_mw: 79, requirement_usd: 410, floor_usd: 0, cost_usd: 350}
        - {baa: B, procured_mw: 9, requirement_usd: -30, floor_usd: 30, cost_usd: -4}

  # IRU and RCU pay the average price in tier 1, and IRD the lower derived one. RCD's cost is negative.
  - name: tier_1_pays_the_lower_price_and_tier_2_the_rest
    model: int_capacity_allocations
    config: {meta: {proves: [DAME-BRQ-09160, DAME-BRQ-09180]}}
    given:
      - input: ref('capacity_costs')
        format: csv
        rows: |
          trade_date,interval_start,pool,product,cost_usd,procured_mw
          2026-06-17,2026-06-17 07:00:00+00,A,iru,400,100
          2026-06-17,2026-06-17 07:00:00+00,A,ird,90,10
          2026-06-17,2026-06-17 07:00:00+00,A,rcu,60,20
          2026-06-17,2026-06-17 07:00:00+00,A,rcd,-50,10
          2026-06-17,2026-06-17 07:00:00+00,B,ird,7,10
      - input: ref('int_tier_quantities')
        format: csv
        rows: |
          trade_date,interval_start,pool,product,basis,sc,weight
          2026-06-17,2026-06-17 07:00:00+00,A,iru,tier_1,X,25
          2026-06-17,2026-06-17 07:00:00+00,A,iru,tier_2,X,100
          2026-06-17,2026-06-17 07:00:00+00,A,iru,tier_2,Y,200
          2026-06-17,2026-06-17 07:00:00+00,A,ird,tier_1,X,10
          2026-06-17,2026-06-17 07:00:00+00,A,ird,tier_1,Y,20
          2026-06-17,2026-06-17 07:00:00+00,A,ird,tier_2,Y,200
          2026-06-17,2026-06-17 07:00:00+00,A,rcu,tier_1,X,5
          2026-06-17,2026-06-17 07:00:00+00,A,rcu,tier_2,Y,200
          2026-06-17,2026-06-17 07:00:00+00,A,rcd,tier_1,X,2
          2026-06-17,2026-06-17 07:00:00+00,A,rcd,tier_2,Y,200
          2026-06-17,2026-06-17 07:00:00+00,B,ird,tier_2,Z,1
    expect:
      format: csv
      rows: |
        charge,sc,exact_usd
        iru_tier_1,X,100
        iru_tier_2,X,100
        iru_tier_2,Y,200
        ird_tier_1,X,30
        ird_tier_1,Y,60
        ird_tier_2,Z,7
        rcu_tier_1,X,15
        rcu_tier_2,Y,45
        rcd_tier_1,X,-10
        rcd_tier_2,Y,-40
