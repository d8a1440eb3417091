unit_tests:
  - name: nerc_holidays_move_from_sunday_but_not_from_saturday
    model: int_day_types
    given:
      - input: source('run', 'trade_dates')
        rows: [{trade_date: 2023-01-03}]
      - input: source('run', 'markets')
        rows: [{reach_days: 4}]
      - input: source('store', 'holidays')
        rows: [{holiday_date: 2021-12-30}]
    expect:
      rows:
        - {calendar_date: 2022-12-30, day_type: weekday}
        - {calendar_date: 2022-12-31, day_type: weekend_holiday}
        - {calendar_date: 2023-01-01, day_type: weekend_holiday}
        - {calendar_date: 2023-01-02, day_type: weekend_holiday}
        - {calendar_date: 2023-01-03, day_type: weekday}

  - name: supplied_holidays_replace_the_defaults_in_their_year
    model: int_day_types
    given:
      - input: source('run', 'trade_dates')
        rows: [{trade_date: 2025-07-04}]
      - input: source('run', 'markets')
        rows: [{reach_days: 1}]
      - input: source('store', 'holidays')
        rows: [{holiday_date: 2025-07-03}]
    expect:
      rows:
        - {calendar_date: 2025-07-03, day_type: weekend_holiday}
        - {calendar_date: 2025-07-04, day_type: weekday}

  - name: rolling_and_symmetric_windows
    model: retention_window
    given:
      - input: source('run', 'trade_dates')
        rows: [{trade_date: 2024-02-29}]
      - input: source('run', 'markets')
        rows:
          - {market: rtd, by_day_type: true, lag_days: 1, sampling: rolling, retention_days: 3, days_backward: 9, days_forward: 9}
          - {market: dam, by_day_type: false, lag_days: 2, sampling: symmetric, retention_days: 9, days_backward: 2, days_forward: 2}
      - input: ref('int_day_types')
        rows:
          - {calendar_date: 2023-02-27, day_type: weekday}
          - {calendar_date: 2023-02-28, day_type: weekday}
          - {calendar_date: 2023-03-01, day_type: weekday}
          - {calendar_date: 2023-03-02, day_type: weekday}
          - {calendar_date: 2024-02-25, day_type: weekday}
          - {calendar_date: 2024-02-26, day_type: weekday}
          - {calendar_date: 2024-02-27, day_type: weekend_holiday}
          - {calendar_date: 2024-02-28, day_type: weekday}
          - {calendar_date: 2024-02-29, day_type: weekday}
    expect:
      rows:
        - {market: rtd, history_date: 2024-02-26}
        - {market: rtd, history_date: 2024-02-28}
        - {market: dam, history_date: 2023-02-28}
        - {market: dam, history_date: 2023-03-01}
        - {market: dam, history_date: 2024-02-26}
        - {market: dam, history_date: 2024-02-27}

  - name: a_resource_that_moves_is_counted_once
    model: int_ver_capacity
    given:
      - input: ref('int_day_types')
        rows: [{calendar_date: 2025-01-31}, {calendar_date: 2025-02-01}]
      - input: source('store', 'ver_capacity')
        rows:
          - {effective_date: 2025-01-01, baa: A, resource: MOVES, fuel: solar, capacity_mw: 100}
          - {effective_date: 2025-02-01, baa: B, resource: MOVES, fuel: solar, capacity_mw: 110}
          - {effective_date: 2025-01-01, baa: A, resource: TOTAL, fuel: wind, capacity_mw: 10}
          - {effective_date: 2025-01-01, baa: B, resource: TOTAL, fuel: wind, capacity_mw: 20}
          - {effective_date: 2025-02-01, baa: B, resource: TOTAL, fuel: wind, capacity_mw: 25}
    expect:
      rows:
        - {calendar_date: 2025-01-31, baa: A, solar_capacity_mw: 100, wind_capacity_mw: 10}
        - {calendar_date: 2025-01-31, baa: B, solar_capacity_mw: 0, wind_capacity_mw: 20}
        - {calendar_date: 2025-02-01, baa: A, solar_capacity_mw: 0, wind_capacity_mw: 10}
        - {calendar_date: 2025-02-01, baa: B, solar_capacity_mw: 110, wind_capacity_mw: 25}

  - name: net_demand_is_formed_after_adjustment_and_before_the_extremes
    model: int_samples
    given:
      - input: ref('int_comparisons')
        rows: [{market: fmm, basis: binding, realised_intervals: 3}]
      - input: ref('capacity_factors')
        rows: [{trade_date: 2025-02-01, history_date: 2025-01-01, market: fmm, baa: A, solar_factor: 2, wind_factor: 1}]
      - input: ref('int_window_errors')
        format: csv
        rows: |
          trade_date,history_date,market,baa,basis,interval_start,solar_mw,demand_error_mw,solar_error_mw,wind_error_mw
          2025-02-01,2025-01-01,fmm,A,binding,2025-01-01 20:00:00Z,50,10,6,0
          2025-02-01,2025-01-01,fmm,A,binding,2025-01-01 20:00:00Z,50,4,-1,1
          2025-02-01,2025-01-01,fmm,A,binding,2025-01-01 20:00:00Z,50,-3,0,-2
          2025-02-01,2025-01-01,fmm,A,binding,2025-01-01 20:15:00Z,50,99,0,0
    expect:
      rows:
        - {extreme: max, solar_mw: 100, demand_error_mw: 10, solar_error_mw: 12, net_demand_error_mw: 5}
        - {extreme: min, solar_mw: 100, demand_error_mw: -3, solar_error_mw: -2, net_demand_error_mw: -2}

  - name: the_latest_threshold_holds_and_the_settings_fill_the_rest
    model: requirement_thresholds
    given:
      - input: ref('int_model_members')
        rows: [{trade_date: 2025-02-01, market: dam, baa: A}]
      - input: source('run', 'markets')
        rows: [{market: dam, min_threshold_mw: 0, max_threshold_mw: 9999}]
      - input: source('store', 'thresholds')
        rows:
          - {effective_date: 2025-01-01, market: dam, baa: A, direction: up, min_mw: 1, max_mw: 100}
          - {effective_date: 2025-02-01, market: dam, baa: A, direction: up, max_mw: 200}
          - {effective_date: 2025-02-02, market: dam, baa: A, direction: down, max_mw: 300}
    expect:
      rows:
        - {direction: up, min_mw: 0, max_mw: 200}
        - {direction: down, min_mw: 0, max_mw: 9999}
