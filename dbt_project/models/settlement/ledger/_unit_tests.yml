unit_tests:
  - name: neutrality_takes_what_rounding_leaves_but_no_fee
    model: int_pool_totals
    given:
      - input: ref('int_whole_market_days')
        rows: [{trade_date: 2026-06-17}]
      - &ledger_charges
        input: ref('int_charges')
        rows:
          - {trade_date: 2026-06-17, charge: paid, charge_code: 1, balanced: true}
          - {trade_date: 2026-06-17, charge: fee, charge_code: 2, balanced: false}
          - {trade_date: 2026-06-17, charge: neutrality, charge_code: 4989, balanced: true}
      - &ledger_entries
        input: ref('int_entries')
        format: csv
        rows: |
          trade_date,charge,product,pool,amount_usd
          2026-06-17,paid,fru,A,-1.00
          2026-06-17,paid,fru,A,0.99
          2026-06-17,fee,fees,A,5.00
    expect:
      rows: [{product: fru, pool: A, rounding_usd: 0.01}]

  - name: neutrality_is_a_line_beside_the_entries
    model: int_lines
    given:
      - input: source('run', 'days')
        rows: [{trade_date: 2026-06-17}]
      - input: ref('int_pool_totals')
        rows: [{trade_date: 2026-06-17, product: fru, pool: A, rounding_usd: 0.01}]
      - *ledger_charges
      - *ledger_entries
    expect:
      rows:
        - {charge_code: 1, product: fru, amount_usd: -1.00}
        - {charge_code: 1, product: fru, amount_usd: 0.99}
        - {charge_code: 2, product: fees, amount_usd: 5.00}
        - {charge_code: 4989, product: fru, amount_usd: 0.01}

  - name: a_replacement_code_holds_from_its_date
    model: int_charges
    given:
      - input: source('run', 'charges')
        rows:
          - {trade_date: 2026-06-16, charge: paid, code: 1, in_force: true}
          - {trade_date: 2026-06-17, charge: paid, code: 1, in_force: true}
          - {trade_date: 2026-06-17, charge: ended, code: 2, in_force: false}
      - input: source('store', 'charge_codes')
        rows: [{charge: paid, effective_date: 2026-06-17, charge_code: 7}]
    expect:
      rows:
        - {trade_date: 2026-06-16, charge_code: 1}
        - {trade_date: 2026-06-17, charge_code: 7}
