# Generated from flexramp/tables by `make docs`. Do not edit.
sources:
  - name: store
    tables:
      - name: forecasts
        description: "Demand, solar and wind by BAA, forecast run and interval, as ingested."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: run, data_type: "varchar", description: "The forecast run"}
          - {name: demand_mw, data_type: "double", description: "Total demand (MW)"}
          - {name: solar_mw, data_type: "double", description: "Total solar (MW)"}
          - {name: wind_mw, data_type: "double", description: "Total wind (MW)"}
      - name: hub_forecasts
        description: "CISO's solar and wind by trading hub, from OASIS. Their sums are CISO's rows in forecasts."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: hub, data_type: "varchar", description: "Trading hub"}
          - {name: run, data_type: "varchar", description: "The forecast run"}
          - {name: solar_mw, data_type: "double", description: "The hub's solar (MW)"}
          - {name: wind_mw, data_type: "double", description: "The hub's wind (MW)"}
      - name: reported_series
        description: "Each series that a BAA has ever reported in a run. In forecast_errors, a fuel with no row at all is zero."
        columns:
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: run, data_type: "varchar", description: "The forecast run"}
          - {name: series, data_type: "varchar", description: "What was reported"}
      - name: ver_capacity
        description: "Maximum capacity of each solar and wind resource. A row holds until the resource's next one."
        columns:
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: fuel, data_type: "varchar", description: "Fuel type"}
          - {name: capacity_mw, data_type: "double", description: "Maximum capacity; 0 retires the resource (MW)"}
      - name: baas
        description: "When each BAA joins the real-time and the day-ahead market's area."
        columns:
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: eim_join_date, data_type: "date", description: "First trade date in EIM_AREA; empty if none is set"}
          - {name: dam_join_date, data_type: "date", description: "First trade date in DAM_AREA; empty if none is set"}
          - {name: ghg_regulated, data_type: "boolean", description: "Whether imports into it bear a carbon cost; empty for the setting"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: holidays
        description: "The load forecast's holidays. In each year that it names, it replaces the six NERC holidays."
        columns:
          - {name: holiday_date, data_type: "date", description: "The day on which it is observed"}
          - {name: name, data_type: "varchar", description: "Its name"}
      - name: thresholds
        description: "Least and greatest requirement of a BAA or area. A row holds until its next one."
        columns:
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: min_mw, data_type: "double", description: "Least requirement; empty for the setting (MW)"}
          - {name: max_mw, data_type: "double", description: "Greatest requirement; empty for the setting (MW)"}
      - name: history_findings
        description: "Input values that are impossible or suspect, and what was done about each."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date of the input row; the partition"}
          - {name: table_name, data_type: "varchar", description: "The input table"}
          - {name: subject, data_type: "varchar", description: "The BAA, resource or other name that the row is about"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the row's interval; empty if it has none"}
          - {name: finding, data_type: "varchar", description: "What kind of fault it is; docs/explanation/plausibility.md lists them"}
          - {name: detail, data_type: "varchar", description: "The fault in words"}
          - {name: series, data_type: "varchar", description: "Which of its values: the column, after the row's run and product if it has them"}
          - {name: severity, data_type: "varchar", description: "Whether the value cannot be true, or only looks wrong"}
          - {name: action, data_type: "varchar", description: "Whether the results rest on the value"}
          - {name: value_mw, data_type: "double", description: "The value, where it is one of power or energy (MW)"}
      - name: market_name_findings
        description: "Input values that are impossible or suspect, and what was done about each."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date of the input row; the partition"}
          - {name: table_name, data_type: "varchar", description: "The input table"}
          - {name: subject, data_type: "varchar", description: "The BAA, resource or other name that the row is about"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the row's interval; empty if it has none"}
          - {name: finding, data_type: "varchar", description: "What kind of fault it is; docs/explanation/plausibility.md lists them"}
          - {name: detail, data_type: "varchar", description: "The fault in words"}
          - {name: series, data_type: "varchar", description: "Which of its values: the column, after the row's run and product if it has them"}
          - {name: severity, data_type: "varchar", description: "Whether the value cannot be true, or only looks wrong"}
          - {name: action, data_type: "varchar", description: "Whether the results rest on the value"}
          - {name: value_mw, data_type: "double", description: "The value, where it is one of power or energy (MW)"}
      - name: settlement_name_findings
        description: "Input values that are impossible or suspect, and what was done about each."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date of the input row; the partition"}
          - {name: table_name, data_type: "varchar", description: "The input table"}
          - {name: subject, data_type: "varchar", description: "The BAA, resource or other name that the row is about"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the row's interval; empty if it has none"}
          - {name: finding, data_type: "varchar", description: "What kind of fault it is; docs/explanation/plausibility.md lists them"}
          - {name: detail, data_type: "varchar", description: "The fault in words"}
          - {name: series, data_type: "varchar", description: "Which of its values: the column, after the row's run and product if it has them"}
          - {name: severity, data_type: "varchar", description: "Whether the value cannot be true, or only looks wrong"}
          - {name: action, data_type: "varchar", description: "Whether the results rest on the value"}
          - {name: value_mw, data_type: "double", description: "The value, where it is one of power or energy (MW)"}
      - name: outlook_findings
        description: "Input values that are impossible or suspect, and what was done about each."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date of the input row; the partition"}
          - {name: table_name, data_type: "varchar", description: "The input table"}
          - {name: subject, data_type: "varchar", description: "The BAA, resource or other name that the row is about"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the row's interval; empty if it has none"}
          - {name: finding, data_type: "varchar", description: "What kind of fault it is; docs/explanation/plausibility.md lists them"}
          - {name: detail, data_type: "varchar", description: "The fault in words"}
          - {name: series, data_type: "varchar", description: "Which of its values: the column, after the row's run and product if it has them"}
          - {name: severity, data_type: "varchar", description: "Whether the value cannot be true, or only looks wrong"}
          - {name: action, data_type: "varchar", description: "Whether the results rest on the value"}
          - {name: value_mw, data_type: "double", description: "The value, where it is one of power or energy (MW)"}
      - name: schedule_findings
        description: "Input values that are impossible or suspect, and what was done about each."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date of the input row; the partition"}
          - {name: table_name, data_type: "varchar", description: "The input table"}
          - {name: subject, data_type: "varchar", description: "The BAA, resource or other name that the row is about"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the row's interval; empty if it has none"}
          - {name: finding, data_type: "varchar", description: "What kind of fault it is; docs/explanation/plausibility.md lists them"}
          - {name: detail, data_type: "varchar", description: "The fault in words"}
          - {name: series, data_type: "varchar", description: "Which of its values: the column, after the row's run and product if it has them"}
          - {name: severity, data_type: "varchar", description: "Whether the value cannot be true, or only looks wrong"}
          - {name: action, data_type: "varchar", description: "Whether the results rest on the value"}
          - {name: value_mw, data_type: "double", description: "The value, where it is one of power or energy (MW)"}
      - name: bill_findings
        description: "Input values that are impossible or suspect, and what was done about each."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date of the input row; the partition"}
          - {name: table_name, data_type: "varchar", description: "The input table"}
          - {name: subject, data_type: "varchar", description: "The BAA, resource or other name that the row is about"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the row's interval; empty if it has none"}
          - {name: finding, data_type: "varchar", description: "What kind of fault it is; docs/explanation/plausibility.md lists them"}
          - {name: detail, data_type: "varchar", description: "The fault in words"}
          - {name: series, data_type: "varchar", description: "Which of its values: the column, after the row's run and product if it has them"}
          - {name: severity, data_type: "varchar", description: "Whether the value cannot be true, or only looks wrong"}
          - {name: action, data_type: "varchar", description: "Whether the results rest on the value"}
          - {name: value_mw, data_type: "double", description: "The value, where it is one of power or energy (MW)"}
      - name: forecast_errors
        description: "Realised minus forecast: one row per market, BAA and realised interval, before any adjustment."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the forecast's interval"}
          - {name: realised_start, data_type: "timestamptz", description: "Start of the realised interval within it"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: demand_mw, data_type: "double", description: "The earlier demand forecast (MW)"}
          - {name: solar_mw, data_type: "double", description: "The earlier solar forecast (MW)"}
          - {name: wind_mw, data_type: "double", description: "The earlier wind forecast (MW)"}
          - {name: demand_error_mw, data_type: "double", description: "Realised demand minus that forecast (MW)"}
          - {name: solar_error_mw, data_type: "double", description: "Realised solar minus that forecast (MW)"}
          - {name: wind_error_mw, data_type: "double", description: "Realised wind minus that forecast (MW)"}
      - name: retention_window
        description: "The days that each market's model learns from: one row per trade date, market and past day."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: history_date, data_type: "date", description: "A day in the retention window"}
          - {name: day_type, data_type: "varchar", description: "The day type of both days"}
      - name: area_members
        description: "The BAAs summed into each market's area: one row per trade date, market and member."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: area, data_type: "varchar", description: "The area"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - name: capacity_factors
        description: "VER capacity on the trade date over that on a past day: one row per BAA or area and window day."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: history_date, data_type: "date", description: "A day in the retention window"}
          - {name: solar_capacity_mw, data_type: "double", description: "Total solar capacity on the trade date (MW)"}
          - {name: past_solar_capacity_mw, data_type: "double", description: "Total solar capacity on the past day (MW)"}
          - {name: solar_factor, data_type: "double", description: "Their ratio; 1 where the past capacity is zero"}
          - {name: wind_capacity_mw, data_type: "double", description: "Total wind capacity on the trade date (MW)"}
          - {name: past_wind_capacity_mw, data_type: "double", description: "Total wind capacity on the past day (MW)"}
          - {name: wind_factor, data_type: "double", description: "Their ratio; 1 where the past capacity is zero"}
      - name: adjusted_samples
        description: "What the models are fitted to: one row per BAA or area, past interval and extreme."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the past interval"}
          - {name: extreme, data_type: "varchar", description: "Which of the interval's realised values this is; `only` where there is one"}
          - {name: demand_mw, data_type: "double", description: "The earlier demand forecast, at the trade date's capacity (MW)"}
          - {name: solar_mw, data_type: "double", description: "The earlier solar forecast, at the trade date's capacity (MW)"}
          - {name: wind_mw, data_type: "double", description: "The earlier wind forecast, at the trade date's capacity (MW)"}
          - {name: demand_error_mw, data_type: "double", description: "The demand error, at the trade date's capacity (MW)"}
          - {name: solar_error_mw, data_type: "double", description: "The solar error, at the trade date's capacity (MW)"}
          - {name: wind_error_mw, data_type: "double", description: "The wind error, at the trade date's capacity (MW)"}
          - {name: net_demand_error_mw, data_type: "double", description: "The error of demand less solar and wind (MW)"}
      - name: realised_samples
        description: "What the requirements are judged by: the trade date's own samples, of each BAA or area that has a window."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: extreme, data_type: "varchar", description: "Which of the interval's realised values this is; `only` where there is one"}
          - {name: demand_mw, data_type: "double", description: "The earlier demand forecast (MW)"}
          - {name: solar_mw, data_type: "double", description: "The earlier solar forecast (MW)"}
          - {name: wind_mw, data_type: "double", description: "The earlier wind forecast (MW)"}
          - {name: net_demand_error_mw, data_type: "double", description: "The error of demand less solar and wind (MW)"}
      - name: requirement_forecasts
        description: "The forecasts at which the models are evaluated: one row per BAA or area and complete interval."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: days_ahead, data_type: "bigint", description: "1 for the trade date (D+1), then 2 and 3"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: run, data_type: "varchar", description: "The forecast run; the oldest, where series or an area's members differ"}
          - {name: demand_mw, data_type: "double", description: "The demand forecast (MW)"}
          - {name: solar_mw, data_type: "double", description: "The solar forecast (MW)"}
          - {name: wind_mw, data_type: "double", description: "The wind forecast (MW)"}
      - name: requirement_thresholds
        description: "The thresholds in force: one row per trade date, market, BAA or area and direction."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: min_mw, data_type: "double", description: "Least requirement (MW)"}
          - {name: max_mw, data_type: "double", description: "Greatest requirement (MW)"}
      - name: stand_in_models
        description: "The published models that size requirements in the place of ours: one row per BAA, hour and direction."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: model_date, data_type: "date", description: "The trade date for which it was published"}
          - {name: percentile, data_type: "double", description: "The one that sizes this direction; its complement for solar and wind"}
          - {name: demand_a, data_type: "double", description: "The demand polynomial's quadratic coefficient"}
          - {name: demand_b, data_type: "double", description: "The demand polynomial's linear coefficient"}
          - {name: demand_c, data_type: "double", description: "The demand polynomial's constant"}
          - {name: solar_a, data_type: "double", description: "The solar polynomial's quadratic coefficient"}
          - {name: solar_b, data_type: "double", description: "The solar polynomial's linear coefficient"}
          - {name: solar_c, data_type: "double", description: "The solar polynomial's constant"}
          - {name: wind_a, data_type: "double", description: "The wind polynomial's quadratic coefficient"}
          - {name: wind_b, data_type: "double", description: "The wind polynomial's linear coefficient"}
          - {name: wind_c, data_type: "double", description: "The wind polynomial's constant"}
          - {name: mosaic_a, data_type: "double", description: "The mosaic polynomial's quadratic coefficient"}
          - {name: mosaic_b, data_type: "double", description: "The mosaic polynomial's linear coefficient"}
          - {name: mosaic_c, data_type: "double", description: "The mosaic polynomial's constant"}
          - {name: demand_histogram_mw, data_type: "double", description: "The demand error at that percentile (MW)"}
          - {name: solar_histogram_mw, data_type: "double", description: "The solar error at that percentile (MW)"}
          - {name: wind_histogram_mw, data_type: "double", description: "The wind error at that percentile (MW)"}
          - {name: net_demand_histogram_mw, data_type: "double", description: "The net demand error at that percentile (MW)"}
          - {name: histogram_low_mw, data_type: "double", description: "The histogram's low bound; empty if none is published (MW)"}
          - {name: histogram_high_mw, data_type: "double", description: "Its high bound, likewise (MW)"}
          - {name: min_mw, data_type: "double", description: "Least requirement; empty if none is published, and then ours holds (MW)"}
          - {name: max_mw, data_type: "double", description: "Greatest requirement, likewise (MW)"}
      - name: requirement_status
        description: "Whether each BAA or area has a requirement, and why not: one row per trade date and market."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
          - {name: fewest_samples, data_type: "bigint", description: "Samples in the hour that has fewest"}
          - {name: intervals, data_type: "bigint", description: "Intervals of the trade date with a requirement"}
          - {name: zero_fuels, data_type: "varchar", description: "Fuels not reported as far back as the windows reach, and so taken as zero"}
          - {name: reason, data_type: "varchar", description: "Why some or all intervals have no requirement"}
      - name: histograms
        description: "Sample percentiles of each error, on the grid and at the two threshold percentiles."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: series, data_type: "varchar", description: "Whose error"}
          - {name: percentile, data_type: "double", description: "As a fraction, such as 0.975"}
          - {name: value_mw, data_type: "double", description: "The error at that percentile (MW)"}
          - {name: samples, data_type: "bigint", description: "Number of samples"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
      - name: polynomials
        description: "Quantile regressions a x\u00b2 + b x + c of each error on its regressor x, in MW, on the grid."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: series, data_type: "varchar", description: "Which regression"}
          - {name: percentile, data_type: "double", description: "As a fraction, such as 0.975"}
          - {name: a, data_type: "double", description: "Quadratic coefficient (1/MW)"}
          - {name: b, data_type: "double", description: "Linear coefficient"}
          - {name: c, data_type: "double", description: "Constant (MW)"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
      - name: calibrations
        description: "The adaptive or the calibrated method's models, where one is selected. They are blended with the polynomials."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: parameter, data_type: "varchar", description: "docs/explanation/sizing.md has the formulas. Those from `steadiness` on are the adaptive method's alone"}
          - {name: position, data_type: "bigint", description: "Its place among the parameter's values"}
          - {name: term, data_type: "varchar", description: "The feature, term, percentile, level or series; empty text for a single value"}
          - {name: value, data_type: "double", description: "For MW, unscaled"}
      - name: requirements
        description: "Flexible ramp (fmm, rtd) and imbalance reserve (dam) requirements by interval and direction."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: requirement_mw, data_type: "double", description: "The bounded requirement; positive in both directions (MW)"}
          - {name: unbounded_mw, data_type: "double", description: "The method's own value, signed like requirement_mw (MW)"}
          - {name: bound_by, data_type: "varchar", description: "The bound that set the requirement"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
          - {name: forecast_run, data_type: "varchar", description: "The forecast run that it rests on; the oldest, where series or an area's members differ"}
          - {name: model_source, data_type: "varchar", description: "Whether it rests on our own model, or on a published one of stand_in_models"}
      - name: advisory_requirements
        description: "Imbalance reserve requirements for the two days after trade_date, from trade_date's model."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: days_ahead, data_type: "bigint", description: "2 for D+2 and 3 for D+3, where trade_date is D+1"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: requirement_mw, data_type: "double", description: "The bounded requirement; positive in both directions (MW)"}
          - {name: unbounded_mw, data_type: "double", description: "The method's own value, signed like requirement_mw (MW)"}
          - {name: bound_by, data_type: "varchar", description: "The bound that set the requirement"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
          - {name: forecast_run, data_type: "varchar", description: "The forecast run that it rests on; the oldest, where series or an area's members differ"}
          - {name: model_source, data_type: "varchar", description: "Whether it rests on our own model, or on a published one of stand_in_models"}
      - name: allocation_factors
        description: "The shares of each requirement that fall on demand, solar and wind."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: demand_factor, data_type: "double", description: "The share of demand"}
          - {name: solar_factor, data_type: "double", description: "The share of solar"}
          - {name: wind_factor, data_type: "double", description: "The share of wind"}
          - {name: forecast_run, data_type: "varchar", description: "The forecast run that it rests on; the oldest, where series or an area's members differ"}
      - name: zero_percentiles
        description: "The percentile at which each interval's net demand error is zero: where both curves start."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: percentile, data_type: "double", description: "As a fraction, such as 0.975"}
      - name: demand_curves
        description: "What each further MW of ramp or reserve is worth: one row per interval, direction and segment."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: segment, data_type: "bigint", description: "From 1, the dearest"}
          - {name: quantity_mw, data_type: "double", description: "Where the segment ends, counted from zero; positive (MW)"}
          - {name: price, data_type: "double", description: "The segment's price; positive ($/MWh)"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
          - {name: forecast_run, data_type: "varchar", description: "The forecast run that it rests on; the oldest, where series or an area's members differ"}
      - name: buses
        description: "The buses. Each BAA's demand is spread over its buses in proportion to load_mw."
        columns:
          - {name: bus, data_type: "varchar", description: "Bus name"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: load_mw, data_type: "double", description: "Typical load (MW)"}
          - {name: surplus_zone, data_type: "varchar", description: "Its surplus zone, for reserves and ramp alike; empty for its BAA"}
          - {name: load_mvar, data_type: "double", description: "Reactive load when its BAA's load is typical (Mvar)"}
          - {name: shunt_mvar, data_type: "double", description: "What its shunts give at 1 p.u.; negative for a reactor (Mvar)"}
          - {name: voltage_setpoint_pu, data_type: "double", description: "The voltage that its reactive range and its resources' hold; empty for none (p.u.)"}
          - {name: min_mvar, data_type: "double", description: "Least reactive power that its condensers and compensators can give; empty for none (Mvar)"}
          - {name: max_mvar, data_type: "double", description: "Most reactive power that its condensers and compensators can give; empty for none (Mvar)"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: branches
        description: "AC lines and transformers."
        columns:
          - {name: branch, data_type: "varchar", description: "Branch name"}
          - {name: from_bus, data_type: "varchar", description: "Where positive flow starts"}
          - {name: to_bus, data_type: "varchar", description: "Where it ends"}
          - {name: reactance_pu, data_type: "double", description: "Reactance on 100 MVA, times any tap ratio (p.u.)"}
          - {name: resistance_pu, data_type: "double", description: "Resistance on 100 MVA (p.u.)"}
          - {name: limit_mw, data_type: "double", description: "Flow limit in either direction, in MVA with AC flows; empty for none (MW)"}
          - {name: emergency_limit_mw, data_type: "double", description: "Limit after a contingency; empty for the same (MW)"}
          - {name: constraint_group, data_type: "varchar", description: "A name by which constraint_switches can reach several limits"}
          - {name: in_service, data_type: "boolean", description: "False takes it out of the network"}
          - {name: charging_pu, data_type: "double", description: "Total line charging susceptance on 100 MVA (p.u.)"}
          - {name: tap_ratio, data_type: "double", description: "A transformer's off-nominal turns ratio, at from_bus"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: phase_shifts
        description: "Fixed phase shifts of transformers."
        columns:
          - {name: branch, data_type: "varchar", description: "The transformer"}
          - {name: shift_degrees, data_type: "double", description: "A positive shift lowers the flow from from_bus to to_bus (degrees)"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: dc_lines
        description: "Controllable, lossless DC lines."
        columns:
          - {name: dc_line, data_type: "varchar", description: "Line name"}
          - {name: from_bus, data_type: "varchar", description: "Where positive flow starts"}
          - {name: to_bus, data_type: "varchar", description: "Where it ends"}
          - {name: limit_mw, data_type: "double", description: "Flow limit in either direction (MW)"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: flowgates
        description: "Limits on weighted sums of branch flows: one row per flowgate and branch."
        columns:
          - {name: flowgate, data_type: "varchar", description: "Flowgate name"}
          - {name: branch, data_type: "varchar", description: "A branch in it"}
          - {name: coefficient, data_type: "double", description: "The weight of that branch's flow"}
          - {name: limit_mw, data_type: "double", description: "Flow limit in either direction (MW)"}
          - {name: emergency_limit_mw, data_type: "double", description: "Limit after a contingency; empty for the same (MW)"}
          - {name: constraint_group, data_type: "varchar", description: "A name by which constraint_switches can reach several limits"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: contingencies
        description: "Losses that the network must withstand: one row per contingency and element lost."
        columns:
          - {name: contingency, data_type: "varchar", description: "Contingency name"}
          - {name: element_type, data_type: "varchar", description: "What is lost"}
          - {name: element, data_type: "varchar", description: "Its name"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: constraint_switches
        description: "Which flow limits are enforced in each scenario. All are, unless switched off; a name outranks its group."
        columns:
          - {name: constraint_name, data_type: "varchar", description: "A branch, flowgate or constraint_group"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: enforced, data_type: "boolean", description: "Whether the limit holds"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: congestion_distribution_factors
        description: "Whose congestion a limit causes: one row per limit and BAA. With none, it is that of the BAAs at the limit's ends."
        columns:
          - {name: constraint_name, data_type: "varchar", description: "A branch, flowgate, constraint_group, intertie or transfer; a name outranks its group"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: factor, data_type: "double", description: "Its share, from 0 to 1"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: interties
        description: "Scheduling points with the outside, and their limits."
        columns:
          - {name: intertie, data_type: "varchar", description: "Intertie name"}
          - {name: bus, data_type: "varchar", description: "Bus name"}
          - {name: import_limit_mw, data_type: "double", description: "Limit on net imports and upward awards (MW)"}
          - {name: export_limit_mw, data_type: "double", description: "Limit on net exports and downward awards (MW)"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: transfers
        description: "Scheduling paths between BAAs. With no rows at all, every pair of BAAs may trade without limit."
        columns:
          - {name: transfer, data_type: "varchar", description: "Path name"}
          - {name: from_baa, data_type: "varchar", description: "The exporter when the schedule is positive"}
          - {name: to_baa, data_type: "varchar", description: "The importer"}
          - {name: limit_mw, data_type: "double", description: "Most from from_baa to to_baa (MW)"}
          - {name: reverse_limit_mw, data_type: "double", description: "Most the other way; empty for the same. A pseudo-tie's is its lower limit, negated (MW)"}
          - {name: transfer_type, data_type: "varchar", description: "A dynamic one or a pseudo_tie moves in every run, a static one not in RTD, and a base one follows its tags"}
          - {name: intertie, data_type: "varchar", description: "An intertie whose limits it shares"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: reserve_regions
        description: "Ancillary service regions: one row per region and bus. Each BAA is a region too, and so is SYSTEM."
        columns:
          - {name: region, data_type: "varchar", description: "Region name"}
          - {name: bus, data_type: "varchar", description: "Bus name"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: gas_nomograms
        description: "Hourly limits on the gas that sets of resources burn: one row per nomogram and resource."
        columns:
          - {name: nomogram, data_type: "varchar", description: "Nomogram name"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: burn_mmbtu_per_mwh, data_type: "double", description: "Gas per MWh (MMBtu/MWh)"}
          - {name: limit_mmbtu_per_h, data_type: "double", description: "The nomogram's limit (MMBtu/h)"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: attenuation_factors
        description: "The share of a storage award that moves its state-of-charge envelope, by BAA, hour and product."
        columns:
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: product, data_type: "varchar", description: "The award"}
          - {name: factor, data_type: "double", description: "From 0 to 1"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: coordinators
        description: "Scheduling coordinators. One with no row is a net seller and a portfolio of its own."
        columns:
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: portfolio, data_type: "varchar", description: "Affiliates share one; empty for the coordinator's name"}
          - {name: net_buyer, data_type: "boolean", description: "A net buyer is never a pivotal supplier"}
          - {name: metered_subsystem, data_type: "boolean", description: "Whether it is a metered subsystem"}
          - {name: ruc_opt_in, data_type: "boolean", description: "A metered subsystem's own election, which DAME-BRQ-01130 overrides"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: gmc_rates
        description: "Grid management charge rates. A row holds until the rate's next one; a rate with none is zero."
        columns:
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: rate, data_type: "varchar", description: "Which charge"}
          - {name: usd_per_mwh, data_type: "double", description: "The rate; for bid_segment, in $ a segment ($/MWh)"}
      - name: resources
        description: "Everything that bids. A later file replaces whole rows."
        columns:
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: resource_type, data_type: "varchar", description: "What it is"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: node, data_type: "varchar", description: "Its bus, or <BAA>_LAP for a BAA's whole load; with no network, its published pricing node"}
          - {name: pmin_mw, data_type: "double", description: "Least output when online; for storage, the most charging, negative (MW)"}
          - {name: pmax_mw, data_type: "double", description: "Most output; for load and exports, most consumption (MW)"}
          - {name: ramp_mw_per_min, data_type: "double", description: "Ramp rate: up, and down unless that is given. For an import or export, 0 means 9,999 (MW/min)"}
          - {name: dispatch_minutes, data_type: "bigint", description: "How often it can be dispatched: 5, 15 or 60 (min)"}
          - {name: start_up_minutes, data_type: "double", description: "From the order to pmin_mw (min)"}
          - {name: start_up_cost_usd, data_type: "double", description: "Cost of a start ($)"}
          - {name: min_load_cost_usd_per_h, data_type: "double", description: "Cost of running at pmin_mw ($/h)"}
          - {name: min_up_minutes, data_type: "double", description: "Least time online (min)"}
          - {name: min_down_minutes, data_type: "double", description: "Least time offline (min)"}
          - {name: must_run, data_type: "boolean", description: "Online whenever it is available"}
          - {name: min_soc_mwh, data_type: "double", description: "Storage: least charge (MWh)"}
          - {name: max_soc_mwh, data_type: "double", description: "Storage: most charge (MWh)"}
          - {name: initial_soc_mwh, data_type: "double", description: "Storage: charge when no earlier state is stored; empty for half (MWh)"}
          - {name: efficiency, data_type: "double", description: "Storage and pumped hydro: MWh stored per MWh drawn"}
          - {name: pump_mw, data_type: "double", description: "Pumped hydro: the pumping level (MW)"}
          - {name: pump_price, data_type: "double", description: "Pumped hydro: the most that it pays to pump ($/MWh)"}
          - {name: intertie, data_type: "varchar", description: "Imports and exports: the intertie whose limits apply"}
          - {name: registered, data_type: "boolean", description: "False for an intertie transaction with no resource ID"}
          - {name: export_priority, data_type: "varchar", description: "Exports: priority of a self-schedule"}
          - {name: supporting_resource, data_type: "varchar", description: "PT exports: the supply that backs it"}
          - {name: ra_mw, data_type: "double", description: "Resource adequacy capacity (MW)"}
          - {name: flex_ra_mw, data_type: "double", description: "Flexible resource adequacy capacity, above pmin_mw (MW)"}
          - {name: variable_cost, data_type: "double", description: "Gives the default energy bid. Empty: its energy is never mitigated ($/MWh)"}
          - {name: iru_eligible, data_type: "boolean", description: "False bars it from IRU, whatever its type"}
          - {name: ird_eligible, data_type: "boolean", description: "False bars it from IRD, whatever its type"}
          - {name: rcu_eligible, data_type: "boolean", description: "False bars it from RCU, whatever its type"}
          - {name: rcd_eligible, data_type: "boolean", description: "False bars it from RCD, whatever its type"}
          - {name: baa, data_type: "varchar", description: "Its BAA, in a home with no network; empty for that of its bus, or else the host"}
          - {name: ramp_down_mw_per_min, data_type: "double", description: "Ramp rate towards less supply or more demand; empty for ramp_mw_per_min (MW/min)"}
          - {name: start_up_limit_mw, data_type: "double", description: "Most output, with upward awards, in its first interval online; empty for pmin_mw and half an interval's ramp (MW)"}
          - {name: shut_down_limit_mw, data_type: "double", description: "Most output, with upward awards, in its last interval online; empty for pmin_mw and half an interval's ramp (MW)"}
          - {name: initial_mw, data_type: "double", description: "The output at which it begins online, for a day-ahead market with no earlier state stored (MW)"}
          - {name: initial_online_minutes, data_type: "double", description: "How long it has then been online; empty for long, for a day-ahead market with no earlier state stored (min)"}
          - {name: initial_offline_minutes, data_type: "double", description: "Or how long it has been offline, for a day-ahead market with no earlier state stored (min)"}
          - {name: min_mvar, data_type: "double", description: "Least reactive power that it can give while online; empty for none (Mvar)"}
          - {name: max_mvar, data_type: "double", description: "Most reactive power that it can give while online; empty for none (Mvar)"}
          - {name: regulating_min_mw, data_type: "double", description: "Least output, less downward awards, while it regulates; empty for pmin_mw (MW)"}
          - {name: regulating_max_mw, data_type: "double", description: "Most output, with upward awards, while it regulates; empty for pmax_mw (MW)"}
          - {name: min_end_of_day_mwh, data_type: "double", description: "Storage: least charge at the end of the IFM's day (MWh)"}
          - {name: max_end_of_day_mwh, data_type: "double", description: "Storage: most charge at the end of the IFM's day (MWh)"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: configurations
        description: "The configurations of multi-stage generators. A later file replaces all of a resource's."
        columns:
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: configuration, data_type: "varchar", description: "Configuration name"}
          - {name: pmin_mw, data_type: "double", description: "Least output when online (MW)"}
          - {name: pmax_mw, data_type: "double", description: "Most output (MW)"}
          - {name: start_up_cost_usd, data_type: "double", description: "Empty if it cannot start into this, or stop from it ($)"}
          - {name: min_load_cost_usd_per_h, data_type: "double", description: "Cost of running at pmin_mw ($/h)"}
          - {name: min_up_minutes, data_type: "double", description: "Least time online (min)"}
          - {name: min_down_minutes, data_type: "double", description: "Least time offline (min)"}
          - {name: regulating_min_mw, data_type: "double", description: "Least output, less downward awards, while it regulates; empty for the resource's (MW)"}
          - {name: regulating_max_mw, data_type: "double", description: "Most output, with upward awards, while it regulates; empty for the resource's (MW)"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: transitions
        description: "The moves that a multi-stage generator may make between configurations."
        columns:
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: from_configuration, data_type: "varchar", description: "Before"}
          - {name: to_configuration, data_type: "varchar", description: "After"}
          - {name: cost_usd, data_type: "double", description: "Cost of the move ($)"}
          - {name: transition_minutes, data_type: "double", description: "From the order to the new configuration, in the day ahead (min)"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: ramp_segments
        description: "Ramp rates that change with output. They replace the resource's single rate."
        columns:
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: up_to_mw, data_type: "double", description: "Output up to which the rate holds (MW)"}
          - {name: ramp_mw_per_min, data_type: "double", description: "Ramp rate: up, and down unless that is given (MW/min)"}
          - {name: ramp_down_mw_per_min, data_type: "double", description: "Ramp rate down; empty for the resource's, or else ramp_mw_per_min (MW/min)"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: start_up_costs
        description: "What a start costs by the time since the last stop, as for hot, warm and cold starts. One that is sooner than every row costs the resource's start_up_cost_usd. A later file replaces all of a resource's."
        columns:
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: offline_minutes, data_type: "double", description: "Time offline from which the cost holds (min)"}
          - {name: start_up_cost_usd, data_type: "double", description: "Cost of such a start; for a multi-stage generator, into its cheapest configuration ($)"}
          - {name: start_up_minutes, data_type: "double", description: "From an order given after that time offline to pmin_mw; empty for as long as a hotter start takes (min)"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: default_bid_options
        description: "Which default availability bid a resource ranks first, alike for up and down. With no row it is the calculated one."
        columns:
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: first_option, data_type: "varchar", description: "The option ranked 1"}
          - {name: negotiated_price, data_type: "double", description: "The agreed rate; empty until there is one ($/MWh)"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: master_file
        description: "Each resource as the market sees it on a trade date."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: resource_type, data_type: "varchar", description: "What it is"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: portfolio, data_type: "varchar", description: "Its portfolio in competitive path assessment; empty for a net buyer"}
          - {name: in_day_ahead_market, data_type: "boolean", description: "Whether its BAA has joined"}
          - {name: ruc_opt_in, data_type: "boolean", description: "Whether its coordinator takes part in RUC: always"}
          - {name: committable, data_type: "boolean", description: "Whether the market decides when it is online"}
          - {name: ramp_mw_per_min, data_type: "double", description: "Its highest ramp rate (MW/min)"}
          - {name: default_energy_bid, data_type: "double", description: "Variable cost and grid management charges, times the scalar ($/MWh)"}
          - {name: ramp_down_mw_per_min, data_type: "double", description: "Its highest ramp rate down; empty if it ramps alike both ways (MW/min)"}
      - name: certified_capacities
        description: "Eligibility, certified MW and default availability bid: one row per trade date, resource and product."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: eligible, data_type: "boolean", description: "Whether it may bid the product"}
          - {name: certified_mw, data_type: "double", description: "The most that it may be awarded (MW)"}
          - {name: offline_mw, data_type: "double", description: "The most that it can reach from offline in time (MW)"}
          - {name: calculated_rank, data_type: "bigint", description: "Rank of the calculated default bid"}
          - {name: negotiated_rank, data_type: "bigint", description: "Rank of the negotiated one"}
          - {name: default_bid_price, data_type: "double", description: "The default availability bid ($/MWh)"}
          - {name: default_bid_mw, data_type: "double", description: "Its one segment: pmax_mw less pmin_mw (MW)"}
      - name: imbalance_hubs
        description: "Default distribution factors of each BAA's imbalance demand hub: its load, and its solar and wind capacity."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: bus, data_type: "varchar", description: "A bus of the hub"}
          - {name: surplus_zone, data_type: "varchar", description: "The bus's surplus zone"}
          - {name: factor, data_type: "double", description: "Its share of the hub"}
      - name: bids
        description: "Hourly bids. One replaces the resource's standing bid for that product and hour."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: market, data_type: "varchar", description: "An rtm bid replaces the dam one in real time"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
          - {name: product, data_type: "varchar", description: "What is bid"}
          - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
          - {name: quantity_mw, data_type: "double", description: "Where the segment ends, counted from zero; positive for load and exports too (MW)"}
          - {name: price, data_type: "double", description: "Rising along supply bids and falling along demand bids; empty for a self-schedule ($/MWh)"}
      - name: standing_bids
        description: "Bids for every hour, until the resource's next standing bid for that product."
        columns:
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: market, data_type: "varchar", description: "An rtm bid replaces the dam one in real time"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
          - {name: product, data_type: "varchar", description: "What is bid"}
          - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
          - {name: quantity_mw, data_type: "double", description: "Where the segment ends, counted from zero; positive for load and exports too (MW)"}
          - {name: price, data_type: "double", description: "Rising along supply bids and falling along demand bids; empty for a self-schedule ($/MWh)"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: energy_limits
        description: "Daily energy limits, in net MWh supplied. A row holds until the resource's next one."
        columns:
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: min_mwh, data_type: "double", description: "Least in a day; negative allows net pumping or charging (MWh)"}
          - {name: max_mwh, data_type: "double", description: "Most in a day (MWh)"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: state_of_charge_bids
        description: "The charge that storage asks to have at the end of an hour, in real time."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: min_end_of_hour_mwh, data_type: "double", description: "Least charge as the hour ends (MWh)"}
          - {name: max_end_of_hour_mwh, data_type: "double", description: "Most charge as the hour ends (MWh)"}
      - name: resource_forecasts
        description: "A resource's own limits by interval: a solar or wind forecast, a derate, an outage or a fixed output."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: run, data_type: "varchar", description: "The forecast run"}
          - {name: min_mw, data_type: "double", description: "Least output (MW)"}
          - {name: max_mw, data_type: "double", description: "Most output; under pmin_mw is an outage (MW)"}
      - name: reserve_requirements
        description: "Hourly ancillary service requirements by region. IRU, IRD, FRU and FRD rows, by BAA, replace the computed ones. With an IRU or IRD row for DAM_AREA, the BAAs' are what each needs before its diversity benefit."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: region, data_type: "varchar", description: "A BAA, a region of reserve_regions, SYSTEM, or DAM_AREA"}
          - {name: product, data_type: "varchar", description: "What is required"}
          - {name: requirement_mw, data_type: "double", description: "Of this service alone; better services may meet it (MW)"}
      - name: standing_demand
        description: "A BAA's demand in every hour of a trade date for which it has no dam forecast. A row holds until its next one."
        columns:
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: standing_demand_mw, data_type: "double", description: "The demand, with its losses (MW)"}
      - name: clean_bids
        description: "The bids that the day-ahead market clears: one row per hour, resource, product and segment."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
          - {name: product, data_type: "varchar", description: "What is bid"}
          - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
          - {name: quantity_mw, data_type: "double", description: "Where the segment ends, counted from zero; positive for load and exports too (MW)"}
          - {name: price, data_type: "double", description: "Rising along supply bids and falling along demand bids; empty for a self-schedule ($/MWh)"}
      - name: bid_changes
        description: "Each bid segment that validation changed, inserted or refused, with the rule that did it."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
          - {name: product, data_type: "varchar", description: "What is bid"}
          - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
          - {name: action, data_type: "varchar", description: "What happened"}
          - {name: rule, data_type: "varchar", description: "The rules, each with its requirement where it has one"}
          - {name: submitted_mw, data_type: "double", description: "The quantity as submitted (MW)"}
          - {name: submitted_price, data_type: "double", description: "The price as submitted ($/MWh)"}
          - {name: quantity_mw, data_type: "double", description: "The clean quantity (MW)"}
          - {name: price, data_type: "double", description: "The clean price ($/MWh)"}
      - name: real_time_bids
        description: "The energy and greenhouse gas bids that the real-time market clears."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
          - {name: product, data_type: "varchar", description: "What is bid"}
          - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
          - {name: quantity_mw, data_type: "double", description: "Where the segment ends, counted from zero; positive for load and exports too (MW)"}
          - {name: price, data_type: "double", description: "Rising along supply bids and falling along demand bids; empty for a self-schedule ($/MWh)"}
      - name: provisional_bids
        description: "The real-time bids that stand for an hour until its bids close: the day-ahead and the standing ones."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
          - {name: product, data_type: "varchar", description: "What is bid"}
          - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
          - {name: quantity_mw, data_type: "double", description: "Where the segment ends, counted from zero; positive for load and exports too (MW)"}
          - {name: price, data_type: "double", description: "Rising along supply bids and falling along demand bids; empty for a self-schedule ($/MWh)"}
      - name: real_time_bid_changes
        description: "Each real-time bid segment that a rule changed, inserted or refused."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
          - {name: product, data_type: "varchar", description: "What is bid"}
          - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
          - {name: action, data_type: "varchar", description: "What happened"}
          - {name: rule, data_type: "varchar", description: "The rules, each with its requirement where it has one"}
          - {name: submitted_mw, data_type: "double", description: "The quantity as submitted (MW)"}
          - {name: submitted_price, data_type: "double", description: "The price as submitted ($/MWh)"}
          - {name: quantity_mw, data_type: "double", description: "The clean quantity (MW)"}
          - {name: price, data_type: "double", description: "The clean price ($/MWh)"}
      - name: base_schedules
        description: "A resource's plan for an hour, in place of its day-ahead schedule. Rows within the hour give a ramped schedule."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: schedule_mw, data_type: "double", description: "Positive for supply, negative for exports and load (MW)"}
      - name: transfer_tags
        description: "Hourly schedules of base transfers. A tag on a path to or from the host BAA is ignored."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: transfer, data_type: "varchar", description: "A base transfer"}
          - {name: schedule_mw, data_type: "double", description: "Positive from its from_baa (MW)"}
      - name: sufficiency_results
        description: "Results of the sufficiency test that replace the computed ones, by 15-minute interval."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: passed, data_type: "boolean", description: "Whether it passed"}
      - name: baa_contingencies
        description: "When a BAA was in contingency."
        columns:
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: contingency_start, data_type: "timestamptz", description: "When it began"}
          - {name: contingency_end, data_type: "timestamptz", description: "When it ended"}
      - name: meter_readings
        description: "Five-minute meter data. In our own market, a resource with none on a trade date gets simulated readings."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: metered_mwh, data_type: "double", description: "Negative for consumption (MWh)"}
      - name: tag_validations
        description: "Each hour in which an import or export holds IRU or RCU and has an e-tag to check. If that fails, real time takes its upper limit to be zero."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: required_mw, data_type: "double", description: "Its IFM schedule, with an import's IRU and RCU (MW)"}
          - {name: transmission_profile_mw, data_type: "double", description: "What its tag reserved; empty if only the result was given (MW)"}
          - {name: passed, data_type: "boolean", description: "Whether that is enough, or else the result that intertie_tags gives"}
      - name: sufficiency_tests
        description: "The real-time market's ramp sufficiency test of each BAA and 15 minutes, at each of the three times that it is run."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: minutes_before, data_type: "bigint", description: "75, 55 or 40 minutes before the hour; the last is final (min)"}
          - {name: demand_change_mw, data_type: "double", description: "From the last interval before the hour, in this direction (MW)"}
          - {name: uncertainty_mw, data_type: "double", description: "The BAA's own 15-minute requirement (MW)"}
          - {name: need_mw, data_type: "double", description: "Demand change, and uncertainty less the diversity benefit and credit (MW)"}
          - {name: capability_mw, data_type: "double", description: "How far its resources can move by then (MW)"}
          - {name: passed, data_type: "boolean", description: "Whether that covers the need and the capacity test is passed, or the supplied result"}
          - {name: supplied, data_type: "boolean", description: "Whether the result came from sufficiency_results"}
          - {name: demand_before_mw, data_type: "double", description: "The demand forecast for the last 15 minutes before the hour (MW)"}
          - {name: demand_mw, data_type: "double", description: "The demand forecast for the interval (MW)"}
          - {name: uncertainty_source, data_type: "varchar", description: "Our own or a published model at the test's own forecast, marts.requirements, reserve_requirements, or nothing"}
          - {name: diversity_benefit_mw, data_type: "double", description: "The uncertainty, less its share of the area's (MW)"}
          - {name: credit_mw, data_type: "double", description: "Up: the net export before the hour. Down: the net import (MW)"}
          - {name: transfer_room_mw, data_type: "double", description: "What the transfers can still bring in (up) or take out (down) (MW)"}
          - {name: relief_mw, data_type: "double", description: "The diversity benefit and the credit, up to the transfer room (MW)"}
          - {name: resource_ramp_mw, data_type: "double", description: "How far its resources can move from their schedules before the hour (MW)"}
          - {name: transfer_change_mw, data_type: "double", description: "The change in its base transfers, where that helps; negative where it does not (MW)"}
          - {name: tolerance_mw, data_type: "double", description: "By how much the capability may fall short (MW)"}
          - {name: margin_mw, data_type: "double", description: "The capability less the need (MW)"}
          - {name: capacity_insufficiency_mw, data_type: "double", description: "The capacity test's; if positive, this test fails too (MW)"}
      - name: pass_group_models
        description: "The model of each pass group of the hour, at the percentiles that size and bound it."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the hour"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: members, data_type: "varchar", description: "The group's BAAs, in order, joined by +"}
          - {name: series, data_type: "varchar", description: "Whose error; net_demand's polynomial is the mosaic"}
          - {name: percentile, data_type: "double", description: "As a fraction"}
          - {name: histogram_mw, data_type: "double", description: "The sample percentile (MW)"}
          - {name: a, data_type: "double", description: "Coefficient, as in polynomials; empty at a threshold"}
          - {name: b, data_type: "double", description: "Coefficient, as in polynomials; empty at a threshold"}
          - {name: c, data_type: "double", description: "Coefficient, as in polynomials; empty at a threshold"}
      - name: ramp_requirements
        description: "Who bought flexible ramp with whom, for the interval after each binding one: one row per BAA and product."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: product, data_type: "varchar", description: "Flexible ramp up or down"}
          - {name: status, data_type: "varchar", description: "Its part in the procurement"}
          - {name: members, data_type: "varchar", description: "The BAAs whose requirement it shares, joined by +"}
          - {name: requirement_mw, data_type: "double", description: "That of the pass group, or of the BAA alone (MW)"}
          - {name: distributed_mw, data_type: "double", description: "The part of it that falls on this BAA (MW)"}
          - {name: source, data_type: "varchar", description: "Where it came from"}
          - {name: shadow_price, data_type: "double", description: "The dual of the BAA's procurement constraint ($/MWh)"}
      - name: ramp_surplus_curves
        description: "What going without flexible ramp cost in each surplus zone, in the first advisory interval of the FMM and RTD."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: surplus_zone, data_type: "varchar", description: "The zone"}
          - {name: product, data_type: "varchar", description: "Flexible ramp up or down"}
          - {name: segment, data_type: "bigint", description: "From 1, the cheapest; a BAA's zones share the numbers"}
          - {name: width_mw, data_type: "double", description: "The segment's width. They add up to the zone's requirement (MW)"}
          - {name: price, data_type: "double", description: "The cost of leaving it unbought; positive ($/MWh)"}
      - name: forecasted_movement
        description: "Each resource's change from the binding interval to the first advisory one."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: movement_mw, data_type: "double", description: "Per five minutes: a third of the FMM's change (MW)"}
      - name: stranded_ramp
        description: "How much of the flexible ramp awards the network and transfers could not deliver."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: product, data_type: "varchar", description: "Flexible ramp up or down"}
          - {name: awarded_mw, data_type: "double", description: "All awards (MW)"}
          - {name: stranded_mw, data_type: "double", description: "The least that must be left undeployed (MW)"}
      - name: meters
        description: "Five-minute energy by resource, beside its dispatch."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: dispatched_mwh, data_type: "double", description: "RTD's schedule (MWh)"}
          - {name: metered_mwh, data_type: "double", description: "Empty where supplied readings have a gap (MWh)"}
          - {name: source, data_type: "varchar", description: "Simulated readings are seeded noise, not data"}
      - name: real_time_states
        description: "What the next hour starts from: outputs, charge, commitment plans and advisory results."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the hour that left this state"}
          - {name: quantity, data_type: "varchar", description: "What is carried"}
          - {name: element, data_type: "varchar", description: "The resource, transfer, node, zone or BAA"}
          - {name: step, data_type: "bigint", description: "Position in a plan"}
          - {name: value, data_type: "double", description: "Its value; empty for a time that reaches before any stored hour"}
      - name: solver_starts
        description: "Where each market's solver ended an hour. The next hour's first run searches from there."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the hour"}
          - {name: market_run, data_type: "varchar", description: "The market"}
          - {name: flow_limits, data_type: "varchar", description: "The scenario, element and contingency of each limit that was nearly full, as JSON"}
          - {name: basis_columns, data_type: "varchar", description: "The simplex basis's columns, compressed"}
          - {name: basis_rows, data_type: "varchar", description: "Its rows, likewise"}
      - name: balancing_tests
        description: "Whether each BAA's base schedules meet its demand forecast for the hour, at each of the three times of the test."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the hour"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: minutes_before, data_type: "bigint", description: "75, 55 or 40 minutes before the hour; the last is final (min)"}
          - {name: forecast_run, data_type: "varchar", description: "The run that the demand comes from; `projected` is the day-ahead shape, moved by the last known error"}
          - {name: demand_mw, data_type: "double", description: "The demand forecast (MW)"}
          - {name: generation_mw, data_type: "double", description: "The base schedules of all but imports and exports; charging and pumping are negative (MW)"}
          - {name: interchange_mw, data_type: "double", description: "Scheduled imports less exports (MW)"}
          - {name: base_transfer_mw, data_type: "double", description: "Base transfers in, less those out (MW)"}
          - {name: scheduled_mw, data_type: "double", description: "Generation, interchange and base transfers together (MW)"}
          - {name: imbalance_mw, data_type: "double", description: "Demand less what is scheduled; positive is a shortage (MW)"}
          - {name: imbalance_percent, data_type: "double", description: "Its size, over the demand; empty with no demand (%)"}
          - {name: tolerance_mw, data_type: "double", description: "The imbalance that is allowed either way (MW)"}
          - {name: margin_mw, data_type: "double", description: "The tolerance less the size of the imbalance; negative fails (MW)"}
          - {name: passed, data_type: "boolean", description: "Whether the imbalance is within the tolerance"}
          - {name: cure_mw, data_type: "double", description: "The least that would turn a failure into a pass; 0 if it does not fail (MW)"}
          - {name: cure, data_type: "varchar", description: "What those MW must be; empty if it does not fail"}
          - {name: chance_of_failing, data_type: "double", description: "The share of past days whose forecast errors would make it fail; empty if chance_basis says why"}
          - {name: chance_basis, data_type: "varchar", description: "The errors that the chance rests on, or why there is none"}
      - name: capacity_tests
        description: "Whether each BAA's bids reach from its base schedules to its demand forecast, for each 15 minutes."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: minutes_before, data_type: "bigint", description: "75, 55 or 40 minutes before the hour; the last is final (min)"}
          - {name: side, data_type: "varchar", description: "The manual's word: up tests for being under the demand, and down over it"}
          - {name: forecast_run, data_type: "varchar", description: "The run that the demand comes from; `projected` is the day-ahead shape, moved by the last known error"}
          - {name: demand_mw, data_type: "double", description: "The demand forecast (MW)"}
          - {name: generation_mw, data_type: "double", description: "The base schedules of all but imports and exports; charging and pumping are negative (MW)"}
          - {name: interchange_mw, data_type: "double", description: "Scheduled imports less exports (MW)"}
          - {name: base_transfer_mw, data_type: "double", description: "Base transfers in, less those out (MW)"}
          - {name: scheduled_mw, data_type: "double", description: "Generation, interchange and base transfers together (MW)"}
          - {name: imbalance_mw, data_type: "double", description: "Up: demand less what is scheduled. Down: the reverse (MW)"}
          - {name: bid_range_mw, data_type: "double", description: "What is bid on that side of the base schedules, less what derates take from them (MW)"}
          - {name: insufficiency_mw, data_type: "double", description: "The imbalance less the bid range; positive fails (MW)"}
          - {name: margin_mw, data_type: "double", description: "The insufficiency, negated (MW)"}
          - {name: passed, data_type: "boolean", description: "Whether the bid range covers the imbalance"}
          - {name: cure_mw, data_type: "double", description: "The least that would turn a failure into a pass; 0 if it does not fail (MW)"}
          - {name: cure, data_type: "varchar", description: "What those MW must be; empty if it does not fail"}
          - {name: chance_of_failing, data_type: "double", description: "The share of past days whose forecast errors would make it fail; empty if chance_basis says why"}
          - {name: chance_basis, data_type: "varchar", description: "The errors that the chance rests on, or why there is none"}
      - name: flexible_ramp_tests
        description: "Whether each BAA can ramp to its demand and its uncertainty, for each 15 minutes."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: minutes_before, data_type: "bigint", description: "75, 55 or 40 minutes before the hour; the last is final (min)"}
          - {name: forecast_run, data_type: "varchar", description: "The run that the demand comes from; `projected` is the day-ahead shape, moved by the last known error"}
          - {name: demand_before_mw, data_type: "double", description: "The demand forecast for the last 15 minutes before the hour (MW)"}
          - {name: demand_mw, data_type: "double", description: "The demand forecast for the interval (MW)"}
          - {name: demand_change_mw, data_type: "double", description: "From the last interval before the hour, in this direction (MW)"}
          - {name: uncertainty_mw, data_type: "double", description: "The BAA's own 15-minute requirement; empty if it has none (MW)"}
          - {name: uncertainty_source, data_type: "varchar", description: "Our own or a published model at the test's own forecast, marts.requirements, reserve_requirements, or nothing"}
          - {name: diversity_benefit_mw, data_type: "double", description: "The uncertainty, less its share of the area's (MW)"}
          - {name: credit_mw, data_type: "double", description: "Up: the net export before the hour. Down: the net import (MW)"}
          - {name: transfer_room_mw, data_type: "double", description: "What the transfers can still bring in (up) or take out (down) (MW)"}
          - {name: relief_mw, data_type: "double", description: "The diversity benefit and the credit, up to the transfer room (MW)"}
          - {name: need_mw, data_type: "double", description: "Demand change and uncertainty, less the relief (MW)"}
          - {name: resource_ramp_mw, data_type: "double", description: "How far its resources can move from their schedules before the hour (MW)"}
          - {name: transfer_change_mw, data_type: "double", description: "The change in its base transfers, where that helps; negative where it does not (MW)"}
          - {name: capability_mw, data_type: "double", description: "Resource ramp and transfer change together (MW)"}
          - {name: tolerance_mw, data_type: "double", description: "By how much the capability may fall short (MW)"}
          - {name: margin_mw, data_type: "double", description: "The capability less the need (MW)"}
          - {name: capacity_insufficiency_mw, data_type: "double", description: "The capacity test's; if positive, this test fails too (MW)"}
          - {name: passed, data_type: "boolean", description: "Empty if it has no uncertainty requirement, and does not fail even without one"}
          - {name: cure_mw, data_type: "double", description: "The least that would turn a failure into a pass; 0 if it does not fail (MW)"}
          - {name: cure, data_type: "varchar", description: "What those MW must be; empty if it does not fail"}
          - {name: chance_of_failing, data_type: "double", description: "The share of past days whose forecast errors would make it fail; empty if chance_basis says why"}
          - {name: chance_basis, data_type: "varchar", description: "The errors that the chance rests on, or why there is none"}
      - name: feasibility_tests
        description: "A DC power flow on the base schedules: each 15 minutes' overloads, and its most loaded limit. It fails nobody."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: element, data_type: "varchar", description: "A branch or flowgate"}
          - {name: contingency, data_type: "varchar", description: "What has been lost; empty text for the whole network"}
          - {name: flow_mw, data_type: "double", description: "Positive from its from_bus (MW)"}
          - {name: limit_mw, data_type: "double", description: "Its limit; after a contingency, the emergency one (MW)"}
          - {name: margin_mw, data_type: "double", description: "The limit less the size of the flow. If negative, the flow must fall by as much (MW)"}
          - {name: overloaded, data_type: "boolean", description: "Whether the flow is past the limit"}
      - name: sufficiency_resources
        description: "Each resource's part in its BAA's tests. The columns add up to those of the tests."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: minutes_before, data_type: "bigint", description: "75, 55 or 40 minutes before the hour; the last is final (min)"}
          - {name: scheduled_mw, data_type: "double", description: "Its base schedule; for solar or wind with none, its forecast (MW)"}
          - {name: bid_range_up_mw, data_type: "double", description: "From there to the most that it can give; negative if a derate or its forecast is lower (MW)"}
          - {name: bid_range_down_mw, data_type: "double", description: "From there to the least (MW)"}
          - {name: ramp_up_mw, data_type: "double", description: "How far it can rise by then, from its schedule before the hour (MW)"}
          - {name: ramp_down_mw, data_type: "double", description: "How far it can fall (MW)"}
      - name: sufficiency_notices
        description: "What a trade date's tests lack, left out, or had to rest on."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: notice, data_type: "varchar", description: "Its kind"}
          - {name: subject, data_type: "varchar", description: "The BAA, resource or table"}
          - {name: detail, data_type: "varchar", description: "The same in words, with the remedy"}
      - name: published_prices
        description: "Prices as the ISO published them. An ancillary service's node is a region, and its price that region's own part."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: node, data_type: "varchar", description: "A pricing node, or an ancillary service region such as AS_CAISO_EXP"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: price, data_type: "double", description: "The marginal price ($/MWh)"}
          - {name: energy_component, data_type: "double", description: "The system's price of energy or capacity ($/MWh)"}
          - {name: loss_component, data_type: "double", description: "Marginal losses ($/MWh)"}
          - {name: congestion_component, data_type: "double", description: "Congestion ($/MWh)"}
          - {name: ghg_component, data_type: "double", description: "Greenhouse gas ($/MWh)"}
      - name: node_aliases
        description: "Published nodes whose prices stand for a resource's node, in the intervals in which it has none of its own."
        columns:
          - {name: node, data_type: "varchar", description: "A resource's node or intertie"}
          - {name: published_node, data_type: "varchar", description: "A node of published_prices"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: published_forecasts
        description: "The forecasts that the ISO published beside its requirements."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: baa, data_type: "varchar", description: "A BAA, an area or a pass group, as published"}
          - {name: run, data_type: "varchar", description: "The forecast run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: demand_mw, data_type: "double", description: "The demand forecast (MW)"}
          - {name: solar_mw, data_type: "double", description: "The solar forecast (MW)"}
          - {name: wind_mw, data_type: "double", description: "The wind forecast (MW)"}
      - name: published_histograms
        description: "Percentiles of each forecast error, as the ISO published them for each hour."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "A BAA, an area or a pass group, as published"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the hour"}
          - {name: series, data_type: "varchar", description: "Whose error"}
          - {name: percentile, data_type: "double", description: "Of the series' own error, as a fraction such as 0.975"}
          - {name: value_mw, data_type: "double", description: "The error at that percentile: realised minus forecast (MW)"}
      - name: published_polynomials
        description: "Quantile regressions a x\u00b2 + b x + c, as the ISO published them for each hour."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "A BAA, an area or a pass group, as published"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the hour"}
          - {name: series, data_type: "varchar", description: "Which regression"}
          - {name: percentile, data_type: "double", description: "Of the series' own error, as a fraction such as 0.975"}
          - {name: a, data_type: "double", description: "Quadratic coefficient (1/MW)"}
          - {name: b, data_type: "double", description: "Linear coefficient"}
          - {name: c, data_type: "double", description: "Constant (MW)"}
      - name: published_thresholds
        description: "The bounds on each hour's requirements, as the ISO published them."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "A BAA, an area or a pass group, as published"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the hour"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: histogram_low_mw, data_type: "double", description: "Net demand error at the low threshold percentile (MW)"}
          - {name: histogram_high_mw, data_type: "double", description: "Likewise at the high one (MW)"}
          - {name: min_mw, data_type: "double", description: "Least requirement; positive in both directions (MW)"}
          - {name: max_mw, data_type: "double", description: "Greatest requirement (MW)"}
      - name: published_requirements
        description: "Flexible ramp (fmm, rtd) and imbalance reserve (dam) requirements, as the ISO published them."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "A BAA, an area or a pass group, as published"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: days_ahead, data_type: "bigint", description: "1 if binding; 2 or 3 if advisory, from so many days before"}
          - {name: requirement_mw, data_type: "double", description: "The BAA's own uncertainty requirement; positive in both directions (MW)"}
          - {name: procured_mw, data_type: "double", description: "What the market set out to buy for it, after the diversity benefit (MW)"}
          - {name: shadow_price, data_type: "double", description: "The dual of that constraint ($/MWh)"}
      - name: published_curves
        description: "Imbalance reserve demand curves (dam) and flexible ramp surplus curves (fmm, rtd), as the ISO published them."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "A BAA, an area or a pass group, as published"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: segment, data_type: "bigint", description: "From 1, the nearest to zero MW"}
          - {name: quantity_mw, data_type: "double", description: "Where the segment ends, counted from zero; positive in both directions (MW)"}
          - {name: price, data_type: "double", description: "The segment's price; positive in both directions ($/MWh)"}
      - name: published_tests
        description: "Each BAA's sufficiency tests for each 15 minutes, as the ISO published them."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: test, data_type: "varchar", description: "Which test"}
          - {name: baa, data_type: "varchar", description: "A BAA, an area or a pass group, as published"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: minutes_before, data_type: "bigint", description: "75, 55 or 40 before the hour (min)"}
          - {name: demand_change_mw, data_type: "double", description: "From the last interval before the hour, in this direction (MW)"}
          - {name: uncertainty_mw, data_type: "double", description: "The BAA's own 15-minute requirement (MW)"}
          - {name: diversity_benefit_mw, data_type: "double", description: "Its share of the area's diversity (MW)"}
          - {name: credit_mw, data_type: "double", description: "Its credit for net transfers (MW)"}
          - {name: import_capability_mw, data_type: "double", description: "Its net import capability (MW)"}
          - {name: export_capability_mw, data_type: "double", description: "Its net export capability (MW)"}
          - {name: need_mw, data_type: "double", description: "What it had to show (MW)"}
          - {name: capability_mw, data_type: "double", description: "What it showed (MW)"}
          - {name: insufficiency_mw, data_type: "double", description: "By how much that fell short, if positive (MW)"}
          - {name: passed, data_type: "boolean", description: "Whether it passed"}
      - name: published_pass_groups
        description: "Whether each BAA bought flexible ramp with the pass group, as the ISO published it."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "A BAA, an area or a pass group, as published"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: status, data_type: "varchar", description: "Its part in the procurement"}
      - name: overrides
        description: "Values that replace submitted ones in the real-time runs and the sufficiency test, by 15-minute interval."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: override_type, data_type: "varchar", description: "What is replaced"}
          - {name: element, data_type: "varchar", description: "The resource, transfer, intertie, flowgate or branch"}
          - {name: override_mw, data_type: "double", description: "The value to use; empty withdraws the override (MW)"}
          - {name: known_from, data_type: "timestamptz", description: "Runs that started before this do not see it; empty for all"}
      - name: change_log
        description: "Each changed value of overrides, constraint_switches and true_up_elections, and each file that was withdrawn."
        columns:
          - {name: change, data_type: "bigint", description: "From 1, in order; the entries of one change were saved together"}
          - {name: entry, data_type: "bigint", description: "From 1 within the change"}
          - {name: changed_at, data_type: "timestamptz", description: "When"}
          - {name: changed_by, data_type: "varchar", description: "The account, or the command, like 'flexramp ingest'"}
          - {name: input, data_type: "varchar", description: "The table, or files"}
          - {name: element, data_type: "varchar", description: "The overridden element, the constraint or group, the resource, or the file"}
          - {name: setting, data_type: "varchar", description: "The override_type, the scenario, the side that elected, or the file's ID"}
          - {name: lse, data_type: "varchar", description: "For an election, the load-serving entity"}
          - {name: interval_start, data_type: "timestamptz", description: "The start of an override's 15 minutes, or of a dated switch"}
          - {name: old_value, data_type: "varchar", description: "What the table held; empty for nothing"}
          - {name: new_value, data_type: "varchar", description: "What it holds since; empty for nothing"}
          - {name: submitted_mw, data_type: "double", description: "For an override made by hand, the submitted value at the time (MW)"}
      - name: backtest_intervals
        description: "Each method's requirement beside each realised sample. A 15- or 60-minute interval may have two."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: method, data_type: "varchar", description: "How the requirement was sized"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: extreme, data_type: "varchar", description: "Which of the interval's realised values this is; `only` where there is one"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
          - {name: target_coverage, data_type: "double", description: "The share of samples that the requirement is sized to cover"}
          - {name: requirement_mw, data_type: "double", description: "As it would have been published (MW)"}
          - {name: bound_by, data_type: "varchar", description: "The bound that set the requirement"}
          - {name: error_mw, data_type: "double", description: "The net demand error, positive in this direction (MW)"}
      - name: backtest_scores
        description: "A range's scores, in all and by hour and month."
        columns:
          - {name: trade_date, data_type: "date", description: "The range's last trade date. Several back-tests may end on it"}
          - {name: first_date, data_type: "date", description: "Its first, which tells them apart"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: method, data_type: "varchar", description: "How the requirement was sized"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: breakdown, data_type: "varchar", description: "What the row covers"}
          - {name: period, data_type: "varchar", description: "`all`, the hour ending as 01 to 24, or the month as 2026-06"}
          - {name: samples, data_type: "bigint", description: "How many were scored"}
          - {name: target_coverage, data_type: "double", description: "What coverage should be"}
          - {name: coverage, data_type: "double", description: "The share of samples whose error was within the requirement"}
          - {name: mean_mw, data_type: "double", description: "The mean requirement (MW)"}
          - {name: pinball_mw, data_type: "double", description: "The mean pinball loss at the target; lower is better (MW)"}
          - {name: mean_exceedance_mw, data_type: "double", description: "The mean excess of the errors that were not covered (MW)"}
          - {name: max_exceedance_mw, data_type: "double", description: "The largest (MW)"}
          - {name: histogram_high_share, data_type: "double", description: "How often histogram_high set the requirement"}
          - {name: histogram_low_share, data_type: "double", description: "How often histogram_low set the requirement"}
          - {name: max_threshold_share, data_type: "double", description: "How often max_threshold set the requirement"}
          - {name: min_threshold_share, data_type: "double", description: "How often min_threshold set the requirement"}
      - name: backtest_differences
        description: "One method's score less another's, with a 95% interval from resampling the range in blocks of a week."
        columns:
          - {name: trade_date, data_type: "date", description: "The range's last trade date. Several back-tests may end on it"}
          - {name: first_date, data_type: "date", description: "Its first, which tells them apart"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: method, data_type: "varchar", description: "How the requirement was sized"}
          - {name: reference, data_type: "varchar", description: "The method that it is compared with"}
          - {name: direction, data_type: "varchar", description: "One direction, or the two added"}
          - {name: measure, data_type: "varchar", description: "pinball_share is the difference in pinball loss over the reference's"}
          - {name: difference, data_type: "double", description: "In the measure's own unit"}
          - {name: low, data_type: "double", description: "The interval's lower end; empty for a range of under four weeks"}
          - {name: high, data_type: "double", description: "Its upper end"}
      - name: backtest_diagnostics
        description: "statsmodels' view of the mosaic polynomials of a range's last day. It takes the samples to be independent."
        columns:
          - {name: trade_date, data_type: "date", description: "The range's last trade date. Several back-tests may end on it"}
          - {name: first_date, data_type: "date", description: "Its first, which tells them apart"}
          - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: samples, data_type: "bigint", description: "How many it was fitted to"}
          - {name: pseudo_r_squared, data_type: "double", description: "The share of the histogram's pinball loss that it removes, in sample"}
          - {name: linear_p_value, data_type: "double", description: "Of the slope at the regressor's mean; empty if it cannot be estimated"}
          - {name: quadratic_p_value, data_type: "double", description: "Of the curvature"}
      - name: compared_figures
        description: "Each of our figures beside the published one. Those of a model or a threshold stand at the start of their hour."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "2da and 3da are the advisory days that follow trade_date"}
          - {name: baa, data_type: "varchar", description: "A BAA, area or pass group; for prices at a node that we do not have, the node"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: stage, data_type: "varchar", description: "The step of the calculation"}
          - {name: direction, data_type: "varchar", description: "up or down; empty text for a figure of both"}
          - {name: subject, data_type: "varchar", description: "The series and percentile, test, segment or node; empty text if the figure needs none"}
          - {name: figure, data_type: "varchar", description: "The column of the published table. passed and in_contingency are 1 or 0"}
          - {name: ours, data_type: "double", description: "Our value, in the figure's unit"}
          - {name: published, data_type: "double", description: "The published value"}
          - {name: difference, data_type: "double", description: "Ours less the published one"}
          - {name: tolerance, data_type: "double", description: "What the published rounding can account for"}
          - {name: outcome, data_type: "varchar", description: "How they compare"}
      - name: compared_intervals
        description: "For each market, BAA and interval: whether our figures are the published ones, and the first stage at which they part."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market, data_type: "varchar", description: "2da and 3da are the advisory days that follow trade_date"}
          - {name: baa, data_type: "varchar", description: "A BAA, area or pass group; for prices at a node that we do not have, the node"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: outcome, data_type: "varchar", description: "equal if every published figure has its equal among ours; see docs/how-to/compare.md"}
          - {name: first_stage, data_type: "varchar", description: "The first stage at which they differ"}
          - {name: direction, data_type: "varchar", description: "Of that stage's greatest difference: up or down; empty text for a figure of both"}
          - {name: subject, data_type: "varchar", description: "Of that stage's greatest difference: The series and percentile, test, segment or node; empty text if the figure needs none"}
          - {name: figure, data_type: "varchar", description: "Of that stage's greatest difference: The column of the published table. passed and in_contingency are 1 or 0"}
          - {name: ours, data_type: "double", description: "Our value, in the figure's unit"}
          - {name: published, data_type: "double", description: "The published value"}
          - {name: difference, data_type: "double", description: "Ours less the published one"}
          - {name: tolerance, data_type: "double", description: "What the published rounding can account for"}
          - {name: equal_stages, data_type: "varchar", description: "The stages whose published figures all equal ours"}
          - {name: differing_stages, data_type: "varchar", description: "Those with a difference"}
          - {name: not_published, data_type: "varchar", description: "Those with figures that only we have"}
          - {name: not_ours, data_type: "varchar", description: "Those with figures that are only published"}
      - name: value_requests
        description: "The valuations that `flexramp value` was asked for. Asking again with other options replaces one."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: market_runs, data_type: "varchar", description: "The market runs that it trades in"}
          - {name: strategy, data_type: "varchar", description: "What it knows and how it decides"}
          - {name: price_source, data_type: "varchar", description: "The published prices, or those of our own markets"}
          - {name: products, data_type: "varchar", description: "The products that it may sell, with spaces between"}
          - {name: max_daily_cycles, data_type: "double", description: "The limit on a battery's cycles; 0 for none. Empty for the setting"}
          - {name: discharge_cost, data_type: "double", description: "A battery's wear for each MWh discharged. Empty for the setting ($/MWh)"}
      - name: value_days
        description: "Each valuation's result for a trade date. A day that was left out has a reason, and no figures."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: market_runs, data_type: "varchar", description: "The market runs that it trades in"}
          - {name: strategy, data_type: "varchar", description: "What it knows and how it decides"}
          - {name: price_source, data_type: "varchar", description: "The published prices, or those of our own markets"}
          - {name: left_out, data_type: "varchar", description: "Why the day could not be valued"}
          - {name: revenue_usd, data_type: "double", description: "From every product and market run, less what charging costs ($)"}
          - {name: cost_usd, data_type: "double", description: "Fuel, wear, minimum load and starts ($)"}
          - {name: profit_usd, data_type: "double", description: "Revenue less cost ($)"}
          - {name: output_mwh, data_type: "double", description: "Generated or discharged (MWh)"}
          - {name: charged_mwh, data_type: "double", description: "Drawn to charge or pump (MWh)"}
          - {name: cycles, data_type: "double", description: "A battery's discharge over its usable MWh"}
          - {name: products, data_type: "varchar", description: "The products that it may sell, with spaces between"}
          - {name: max_daily_cycles, data_type: "double", description: "The limit on a battery's cycles; 0 for none"}
          - {name: discharge_cost, data_type: "double", description: "A battery's wear for each MWh discharged ($/MWh)"}
          - {name: priced_at, data_type: "varchar", description: "The nodes whose energy prices it was paid"}
          - {name: priced, data_type: "varchar", description: "The products with a price, each as market_run:product, with spaces between"}
          - {name: partly_priced, data_type: "varchar", description: "Those of them that lack a price in some intervals, and are not sold there"}
          - {name: relaxed, data_type: "varchar", description: "The resource's own limits that could not be kept"}
          - {name: shortfall_usd, data_type: "double", description: "The most that a search which reached its time limit may have missed ($)"}
          - {name: inputs_digest, data_type: "varchar", description: "Of all that decides the result. While it stands, the day is not searched again"}
      - name: value_schedules
        description: "Each valuation's position in each market run. Energy in its last run is what the resource really does."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: market_runs, data_type: "varchar", description: "The market runs that it trades in"}
          - {name: strategy, data_type: "varchar", description: "What it knows and how it decides"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: product, data_type: "varchar", description: "The product; capacity has a row only where some is held or traded"}
          - {name: award_mw, data_type: "double", description: "The position after this run; energy is negative when charging (MW)"}
          - {name: traded_mw, data_type: "double", description: "Its change from the run before, which is what this run pays for (MW)"}
          - {name: price, data_type: "double", description: "This run's price; empty where capacity is only held ($/MWh)"}
          - {name: revenue_usd, data_type: "double", description: "traded_mw x price x hours ($)"}
          - {name: cost_usd, data_type: "double", description: "Fuel, wear, minimum load and starts; on the last run's energy, and otherwise zero ($)"}
          - {name: state_of_charge_mwh, data_type: "double", description: "A battery's charge at the interval's end, on energy (MWh)"}
      - name: day_ahead_awards
        description: "Schedules and awards. Energy is negative for demand. proxy_rcu flags an export that may be curtailed, and is unpaid."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: award_mw, data_type: "double", description: "The schedule or award (MW)"}
          - {name: price, data_type: "double", description: "The resource's own price, with terms such as a gas nomogram's that its node lacks ($/MWh)"}
          - {name: marginal, data_type: "boolean", description: "Whether its bid sets a price, alone or by trading energy against capacity"}
      - name: day_ahead_prices
        description: "Marginal prices, with components that add up to them."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: node, data_type: "varchar", description: "A bus, <BAA>_LAP, an intertie, <BAA>_IMBALANCE_HUB, <zone>_SURPLUS, a base transfer or a reserve region"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: price, data_type: "double", description: "The marginal price ($/MWh)"}
          - {name: node_type, data_type: "varchar", description: "What the node is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: energy_component, data_type: "double", description: "The shadow price of its BAA's balance or requirement ($/MWh)"}
          - {name: loss_component, data_type: "double", description: "Marginal losses ($/MWh)"}
          - {name: congestion_component, data_type: "double", description: "Flow and intertie limits, in every scenario ($/MWh)"}
          - {name: ghg_component, data_type: "double", description: "Greenhouse gas ($/MWh)"}
      - name: day_ahead_congestion_by_baa
        description: "Each price's congestion component, split by the BAA whose limits cause it. Zeros are left out."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: node, data_type: "varchar", description: "A bus, <BAA>_LAP, an intertie, <BAA>_IMBALANCE_HUB, <zone>_SURPLUS, a base transfer or a reserve region"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: congestion_component, data_type: "double", description: "That BAA's part ($/MWh)"}
      - name: day_ahead_commitments
        description: "Each resource's state and bid costs. In RUC the output is REN, and costs are those beyond the IFM's."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: online, data_type: "boolean", description: "Whether it is online"}
          - {name: configuration, data_type: "varchar", description: "Which configuration; `pumping` for a pump"}
          - {name: output_mw, data_type: "double", description: "Its output (MW)"}
          - {name: state_of_charge_mwh, data_type: "double", description: "Storage, at the end of the interval (MWh)"}
          - {name: minutes_on_or_off, data_type: "double", description: "How long it has then been so; empty if since before any stored day (min)"}
          - {name: minutes_in_configuration, data_type: "double", description: "Likewise for the configuration (min)"}
          - {name: start_up_cost_usd, data_type: "double", description: "Start-ups and transitions ($)"}
          - {name: min_load_cost_usd, data_type: "double", description: "Running at minimum load; negative for the value of pumping ($)"}
          - {name: energy_cost_usd, data_type: "double", description: "Energy at its bid; negative for the value of demand ($)"}
          - {name: capacity_cost_usd, data_type: "double", description: "Capacity awards at their bids ($)"}
      - name: day_ahead_shadow_prices
        description: "Binding constraints. docs/reference/formulation.md explains each name."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: constraint_name, data_type: "varchar", description: "The kind of constraint"}
          - {name: element, data_type: "varchar", description: "The branch, flowgate, transfer, BAA, island, zone, region, intertie or resource"}
          - {name: shadow_price, data_type: "double", description: "The rise in cost per unit rise in the limit: negative for an upper limit ($/MWh)"}
          - {name: flow_mw, data_type: "double", description: "The flow, for limits on branches, flowgates, transfers and DC lines (MW)"}
      - name: day_ahead_relaxations
        description: "Constraints that were relaxed, at a penalty."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: constraint_name, data_type: "varchar", description: "The kind of constraint, and whether it fell short or went over"}
          - {name: element, data_type: "varchar", description: "The branch, flowgate, transfer, BAA, island, zone, region, intertie or resource"}
          - {name: relaxed_mw, data_type: "double", description: "By how much; MWh for an energy limit or a target for charge (MW)"}
      - name: day_ahead_shift_factors
        description: "Flow on each binding limit per MW injected at a node and withdrawn at the distributed load."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: element, data_type: "varchar", description: "The branch, flowgate, transfer, BAA, island, zone, region, intertie or resource"}
          - {name: node, data_type: "varchar", description: "A bus, <BAA>_LAP, an intertie, <BAA>_IMBALANCE_HUB, <zone>_SURPLUS, a base transfer or a reserve region"}
          - {name: shift_factor, data_type: "double", description: "Those under 0.0001 are left out"}
      - name: day_ahead_baa_balances
        description: "Each BAA's balance: net resource schedules = price-taking demand + losses + net export, less any relaxation."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: scheduled_mw, data_type: "double", description: "Its resources' net schedule, bid-in demand included (MW)"}
          - {name: price_taking_demand_mw, data_type: "double", description: "Demand that follows the forecast (MW)"}
          - {name: losses_mw, data_type: "double", description: "Losses not already in the forecast (MW)"}
          - {name: net_export_mw, data_type: "double", description: "Net transfers to other BAAs (MW)"}
      - name: day_ahead_transfer_schedules
        description: "Transfers between BAAs, and flows on DC lines."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: transfer, data_type: "varchar", description: "The path or DC line"}
          - {name: schedule_mw, data_type: "double", description: "Positive from its from end (MW)"}
      - name: day_ahead_zone_procurement
        description: "Each surplus zone's part of the imbalance reserve or flexible ramp requirement, and how much went unbought."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: surplus_zone, data_type: "varchar", description: "The zone"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: requirement_mw, data_type: "double", description: "The requirement distributed to it (MW)"}
          - {name: surplus_mw, data_type: "double", description: "What was not bought (MW)"}
          - {name: own_requirement_mw, data_type: "double", description: "Its part of what its BAA would need alone; empty for flexible ramp (MW)"}
          - {name: held_transfer_mw, data_type: "double", description: "What the diversity benefit takes off that, with transfer capacity held for it (MW)"}
          - {name: for_area_mw, data_type: "double", description: "What it adds for an area that needs more than its BAAs together (MW)"}
      - name: day_ahead_path_assessments
        description: "The competitive path assessment of each binding flow or intertie limit."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: element, data_type: "varchar", description: "A flow limit, or an intertie followed by `import` or `export`"}
          - {name: competitive, data_type: "boolean", description: "Whether the residual supply covers the demand"}
          - {name: counterflow_demand_mw, data_type: "double", description: "Counterflow in the run (MW)"}
          - {name: residual_supply_mw, data_type: "double", description: "Counterflow on offer without the pivotal suppliers (MW)"}
          - {name: pivotal_suppliers, data_type: "varchar", description: "The portfolios that could withhold most"}
          - {name: intertie, data_type: "varchar", description: "The intertie; empty for a flow limit"}
      - name: day_ahead_mitigated_bids
        description: "Bids that a mitigation pass lowered."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: bid_price, data_type: "double", description: "The highest price that was bid ($/MWh)"}
          - {name: competitive_price, data_type: "double", description: "Its price without non-competitive congestion ($/MWh)"}
          - {name: mitigated_price, data_type: "double", description: "The ceiling put on its bid: that or its default bid, whichever is more ($/MWh)"}
      - name: day_ahead_market_runs
        description: "One row per run, at its first interval."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: intervals, data_type: "bigint", description: "Length of the horizon"}
          - {name: objective_usd, data_type: "double", description: "Bid costs and scheduling penalties over the horizon, less the value of demand ($)"}
          - {name: gap, data_type: "double", description: "The most by which that may exceed the least, as a share of the bid cost of supply"}
          - {name: timed_out, data_type: "boolean", description: "Whether the limit on work or on time ended the search short of its gap"}
          - {name: stopped_by, data_type: "varchar", description: "What ended the search: its own gap, RUC's share of the day's bid cost, or a limit"}
          - {name: bound_usd, data_type: "double", description: "The least that the objective could be ($)"}
          - {name: gap_usd, data_type: "double", description: "The objective less the bound ($)"}
          - {name: constraints, data_type: "bigint", description: "Rows of the last program solved"}
          - {name: variables, data_type: "bigint", description: "Its columns"}
          - {name: integer_variables, data_type: "bigint", description: "Those of them that must be whole"}
          - {name: nonzeros, data_type: "bigint", description: "Entries of its matrix"}
          - {name: rounds, data_type: "bigint", description: "Solves after which flow limits were added"}
          - {name: formulation_seconds, data_type: "double", description: "Time on the clock for building the program (s)"}
          - {name: losses_seconds, data_type: "double", description: "Time on the clock for the relaxed runs that losses are linearised around (s)"}
          - {name: relaxation_seconds, data_type: "double", description: "Time on the clock for the linear relaxation (s)"}
          - {name: screening_seconds, data_type: "double", description: "Time on the clock for finding and adding flow limits (s)"}
          - {name: search_seconds, data_type: "double", description: "Time on the clock for finding a commitment and dispatching it (s)"}
          - {name: power_flow_seconds, data_type: "double", description: "Time on the clock for the AC power flows, and dispatching again until they agree (s)"}
          - {name: pricing_seconds, data_type: "double", description: "Time on the clock for the pricing run and the prices (s)"}
          - {name: total_seconds, data_type: "double", description: "All of those. In real time they include the mitigation pass's (s)"}
      - name: day_ahead_market_audit
        description: "An independent check of every run. A day that fails it is not published."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: check_name, data_type: "varchar", description: "What was checked"}
          - {name: worst_violation, data_type: "double", description: "Beyond any reported relaxation, in MW, MWh, $, $/MWh or a count"}
          - {name: passed, data_type: "boolean", description: "Whether that is within 0.01"}
          - {name: element, data_type: "varchar", description: "Where the worst was, if the check failed"}
      - name: day_ahead_lost_opportunity
        description: "Resources that would have earned more at a run's prices with another schedule. One row each, at its first interval."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: amount_usd, data_type: "double", description: "How much more, over the run's whole horizon and with its commitment ($)"}
          - {name: cause, data_type: "varchar", description: "Why no prices support the schedule. The audit fails a run with an unexplained loss"}
      - name: day_ahead_market_notices
        description: "What a run set aside, or had to rest on. Those about the network stand under the IFM and STUC only."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: notice, data_type: "varchar", description: "The kind of notice"}
          - {name: element, data_type: "varchar", description: "The bus, contingency, BAA, resource or scenario"}
          - {name: detail, data_type: "varchar", description: "What was done, in words"}
      - name: day_ahead_power_flows
        description: "The AC power flow of each published dispatch. A DC market has no rows, and the day ahead only the base scenario."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: status, data_type: "varchar", description: "Whether the flow confirms the dispatch. With none, the market used the base scenario's, or DC"}
          - {name: rounds, data_type: "bigint", description: "How often the run solved its flows"}
          - {name: iterations, data_type: "bigint", description: "Newton's steps for this flow, in all rounds"}
          - {name: mismatch_mva, data_type: "double", description: "The greatest error left in its equations (MVA)"}
          - {name: losses_mw, data_type: "double", description: "The AC network's losses (MW)"}
          - {name: market_losses_mw, data_type: "double", description: "The same by the market's last linearisation; base scenario only (MW)"}
          - {name: loss_factor_error, data_type: "double", description: "The most by which a marginal loss that was priced differs from this flow's own; base scenario only"}
          - {name: lowest_voltage_pu, data_type: "double", description: "At any live bus (p.u.)"}
          - {name: highest_voltage_pu, data_type: "double", description: "At any bus (p.u.)"}
          - {name: highest_loading, data_type: "double", description: "Of any branch whose limit is enforced, as a share of it"}
          - {name: contingencies_solved, data_type: "bigint", description: "Those that came near a limit, and so had an AC flow of their own"}
          - {name: contingencies_failed, data_type: "bigint", description: "Those whose own flow did not converge"}
      - name: day_ahead_bus_voltages
        description: "Each live bus in each AC power flow. A large network has only the base scenario's."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: bus, data_type: "varchar", description: "The bus"}
          - {name: voltage_pu, data_type: "double", description: "Magnitude (p.u.)"}
          - {name: angle_degrees, data_type: "double", description: "Relative to one bus of its island (\u00b0)"}
          - {name: scheduled_mw, data_type: "double", description: "Net injection by the market's schedules and demand (MW)"}
          - {name: injection_mw, data_type: "double", description: "That, with its share of its BAA's slack (MW)"}
          - {name: injection_mvar, data_type: "double", description: "Net reactive injection, without its shunts' (Mvar)"}
          - {name: load_mvar, data_type: "double", description: "Its reactive load (Mvar)"}
          - {name: reactive_limit, data_type: "varchar", description: "The end of its reactive range that it is at, and so off its set point"}
          - {name: marginal_loss, data_type: "double", description: "MW lost per MW injected, as priced; base scenario only. The loss penalty factor is 1 / (1 - this)"}
      - name: day_ahead_branch_flows
        description: "Each branch in each AC power flow. A large network has only those that are near their limits."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: branch, data_type: "varchar", description: "The branch"}
          - {name: from_mw, data_type: "double", description: "Into it at its from bus (MW)"}
          - {name: from_mvar, data_type: "double", description: "Into it at its from bus (Mvar)"}
          - {name: to_mw, data_type: "double", description: "Into it at its to bus; the two add up to its losses (MW)"}
          - {name: to_mvar, data_type: "double", description: "Into it at its to bus (Mvar)"}
          - {name: flow_mva, data_type: "double", description: "At the end that has more (MVA)"}
          - {name: limit_mva, data_type: "double", description: "Its limit in that interval (MVA)"}
          - {name: loading, data_type: "double", description: "The flow as a share of the limit"}
          - {name: enforced, data_type: "boolean", description: "Whether the market had to keep that limit in this scenario"}
      - name: day_ahead_contingency_flows
        description: "The enforced limits that are nearly full after a contingency, by that contingency's own AC power flow."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: contingency, data_type: "varchar", description: "The contingency"}
          - {name: element, data_type: "varchar", description: "The branch or flowgate"}
          - {name: flow_mw, data_type: "double", description: "Positive from its from bus, at the end with more MVA (MW)"}
          - {name: flow_mvar, data_type: "double", description: "Likewise; zero for a flowgate (Mvar)"}
          - {name: limit_mva, data_type: "double", description: "Its emergency limit in that interval; a flowgate's is in MW (MVA)"}
          - {name: loading, data_type: "double", description: "The flow as a share of the limit"}
      - name: real_time_awards
        description: "Schedules and awards. Energy is negative for demand. proxy_rcu flags an export that may be curtailed, and is unpaid."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: award_mw, data_type: "double", description: "The schedule or award (MW)"}
          - {name: price, data_type: "double", description: "The resource's own price, with terms such as a gas nomogram's that its node lacks ($/MWh)"}
          - {name: marginal, data_type: "boolean", description: "Whether its bid sets a price, alone or by trading energy against capacity"}
      - name: real_time_prices
        description: "Marginal prices, with components that add up to them."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: node, data_type: "varchar", description: "A bus, <BAA>_LAP, an intertie, <BAA>_IMBALANCE_HUB, <zone>_SURPLUS, a base transfer or a reserve region"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: price, data_type: "double", description: "The marginal price ($/MWh)"}
          - {name: node_type, data_type: "varchar", description: "What the node is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: energy_component, data_type: "double", description: "The shadow price of its BAA's balance or requirement ($/MWh)"}
          - {name: loss_component, data_type: "double", description: "Marginal losses ($/MWh)"}
          - {name: congestion_component, data_type: "double", description: "Flow and intertie limits, in every scenario ($/MWh)"}
          - {name: ghg_component, data_type: "double", description: "Greenhouse gas ($/MWh)"}
      - name: real_time_congestion_by_baa
        description: "Each price's congestion component, split by the BAA whose limits cause it. Zeros are left out."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: node, data_type: "varchar", description: "A bus, <BAA>_LAP, an intertie, <BAA>_IMBALANCE_HUB, <zone>_SURPLUS, a base transfer or a reserve region"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: congestion_component, data_type: "double", description: "That BAA's part ($/MWh)"}
      - name: real_time_commitments
        description: "Each resource's state and bid costs. In RUC the output is REN, and costs are those beyond the IFM's."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: online, data_type: "boolean", description: "Whether it is online"}
          - {name: configuration, data_type: "varchar", description: "Which configuration; `pumping` for a pump"}
          - {name: output_mw, data_type: "double", description: "Its output (MW)"}
          - {name: state_of_charge_mwh, data_type: "double", description: "Storage, at the end of the interval (MWh)"}
          - {name: minutes_on_or_off, data_type: "double", description: "How long it has then been so; empty if since before any stored day (min)"}
          - {name: minutes_in_configuration, data_type: "double", description: "Likewise for the configuration (min)"}
          - {name: start_up_cost_usd, data_type: "double", description: "Start-ups and transitions ($)"}
          - {name: min_load_cost_usd, data_type: "double", description: "Running at minimum load; negative for the value of pumping ($)"}
          - {name: energy_cost_usd, data_type: "double", description: "Energy at its bid; negative for the value of demand ($)"}
          - {name: capacity_cost_usd, data_type: "double", description: "Capacity awards at their bids ($)"}
      - name: real_time_shadow_prices
        description: "Binding constraints. docs/reference/formulation.md explains each name."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: constraint_name, data_type: "varchar", description: "The kind of constraint"}
          - {name: element, data_type: "varchar", description: "The branch, flowgate, transfer, BAA, island, zone, region, intertie or resource"}
          - {name: shadow_price, data_type: "double", description: "The rise in cost per unit rise in the limit: negative for an upper limit ($/MWh)"}
          - {name: flow_mw, data_type: "double", description: "The flow, for limits on branches, flowgates, transfers and DC lines (MW)"}
      - name: real_time_relaxations
        description: "Constraints that were relaxed, at a penalty."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: constraint_name, data_type: "varchar", description: "The kind of constraint, and whether it fell short or went over"}
          - {name: element, data_type: "varchar", description: "The branch, flowgate, transfer, BAA, island, zone, region, intertie or resource"}
          - {name: relaxed_mw, data_type: "double", description: "By how much; MWh for an energy limit or a target for charge (MW)"}
      - name: real_time_shift_factors
        description: "Flow on each binding limit per MW injected at a node and withdrawn at the distributed load."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: element, data_type: "varchar", description: "The branch, flowgate, transfer, BAA, island, zone, region, intertie or resource"}
          - {name: node, data_type: "varchar", description: "A bus, <BAA>_LAP, an intertie, <BAA>_IMBALANCE_HUB, <zone>_SURPLUS, a base transfer or a reserve region"}
          - {name: shift_factor, data_type: "double", description: "Those under 0.0001 are left out"}
      - name: real_time_baa_balances
        description: "Each BAA's balance: net resource schedules = price-taking demand + losses + net export, less any relaxation."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: scheduled_mw, data_type: "double", description: "Its resources' net schedule, bid-in demand included (MW)"}
          - {name: price_taking_demand_mw, data_type: "double", description: "Demand that follows the forecast (MW)"}
          - {name: losses_mw, data_type: "double", description: "Losses not already in the forecast (MW)"}
          - {name: net_export_mw, data_type: "double", description: "Net transfers to other BAAs (MW)"}
      - name: real_time_transfer_schedules
        description: "Transfers between BAAs, and flows on DC lines."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: transfer, data_type: "varchar", description: "The path or DC line"}
          - {name: schedule_mw, data_type: "double", description: "Positive from its from end (MW)"}
      - name: real_time_zone_procurement
        description: "Each surplus zone's part of the imbalance reserve or flexible ramp requirement, and how much went unbought."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: surplus_zone, data_type: "varchar", description: "The zone"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: requirement_mw, data_type: "double", description: "The requirement distributed to it (MW)"}
          - {name: surplus_mw, data_type: "double", description: "What was not bought (MW)"}
          - {name: own_requirement_mw, data_type: "double", description: "Its part of what its BAA would need alone; empty for flexible ramp (MW)"}
          - {name: held_transfer_mw, data_type: "double", description: "What the diversity benefit takes off that, with transfer capacity held for it (MW)"}
          - {name: for_area_mw, data_type: "double", description: "What it adds for an area that needs more than its BAAs together (MW)"}
      - name: real_time_path_assessments
        description: "The competitive path assessment of each binding flow or intertie limit."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: element, data_type: "varchar", description: "A flow limit, or an intertie followed by `import` or `export`"}
          - {name: competitive, data_type: "boolean", description: "Whether the residual supply covers the demand"}
          - {name: counterflow_demand_mw, data_type: "double", description: "Counterflow in the run (MW)"}
          - {name: residual_supply_mw, data_type: "double", description: "Counterflow on offer without the pivotal suppliers (MW)"}
          - {name: pivotal_suppliers, data_type: "varchar", description: "The portfolios that could withhold most"}
          - {name: intertie, data_type: "varchar", description: "The intertie; empty for a flow limit"}
      - name: real_time_mitigated_bids
        description: "Bids that a mitigation pass lowered."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: bid_price, data_type: "double", description: "The highest price that was bid ($/MWh)"}
          - {name: competitive_price, data_type: "double", description: "Its price without non-competitive congestion ($/MWh)"}
          - {name: mitigated_price, data_type: "double", description: "The ceiling put on its bid: that or its default bid, whichever is more ($/MWh)"}
      - name: real_time_market_runs
        description: "One row per run, at its first interval."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: intervals, data_type: "bigint", description: "Length of the horizon"}
          - {name: objective_usd, data_type: "double", description: "Bid costs and scheduling penalties over the horizon, less the value of demand ($)"}
          - {name: gap, data_type: "double", description: "The most by which that may exceed the least, as a share of the bid cost of supply"}
          - {name: timed_out, data_type: "boolean", description: "Whether the limit on work or on time ended the search short of its gap"}
          - {name: stopped_by, data_type: "varchar", description: "What ended the search: its own gap, RUC's share of the day's bid cost, or a limit"}
          - {name: bound_usd, data_type: "double", description: "The least that the objective could be ($)"}
          - {name: gap_usd, data_type: "double", description: "The objective less the bound ($)"}
          - {name: constraints, data_type: "bigint", description: "Rows of the last program solved"}
          - {name: variables, data_type: "bigint", description: "Its columns"}
          - {name: integer_variables, data_type: "bigint", description: "Those of them that must be whole"}
          - {name: nonzeros, data_type: "bigint", description: "Entries of its matrix"}
          - {name: rounds, data_type: "bigint", description: "Solves after which flow limits were added"}
          - {name: formulation_seconds, data_type: "double", description: "Time on the clock for building the program (s)"}
          - {name: losses_seconds, data_type: "double", description: "Time on the clock for the relaxed runs that losses are linearised around (s)"}
          - {name: relaxation_seconds, data_type: "double", description: "Time on the clock for the linear relaxation (s)"}
          - {name: screening_seconds, data_type: "double", description: "Time on the clock for finding and adding flow limits (s)"}
          - {name: search_seconds, data_type: "double", description: "Time on the clock for finding a commitment and dispatching it (s)"}
          - {name: power_flow_seconds, data_type: "double", description: "Time on the clock for the AC power flows, and dispatching again until they agree (s)"}
          - {name: pricing_seconds, data_type: "double", description: "Time on the clock for the pricing run and the prices (s)"}
          - {name: total_seconds, data_type: "double", description: "All of those. In real time they include the mitigation pass's (s)"}
      - name: real_time_market_audit
        description: "An independent check of every run. A day that fails it is not published."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: check_name, data_type: "varchar", description: "What was checked"}
          - {name: worst_violation, data_type: "double", description: "Beyond any reported relaxation, in MW, MWh, $, $/MWh or a count"}
          - {name: passed, data_type: "boolean", description: "Whether that is within 0.01"}
          - {name: element, data_type: "varchar", description: "Where the worst was, if the check failed"}
      - name: real_time_lost_opportunity
        description: "Resources that would have earned more at a run's prices with another schedule. One row each, at its first interval."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: amount_usd, data_type: "double", description: "How much more, over the run's whole horizon and with its commitment ($)"}
          - {name: cause, data_type: "varchar", description: "Why no prices support the schedule. The audit fails a run with an unexplained loss"}
      - name: real_time_market_notices
        description: "What a run set aside, or had to rest on. Those about the network stand under the IFM and STUC only."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: notice, data_type: "varchar", description: "The kind of notice"}
          - {name: element, data_type: "varchar", description: "The bus, contingency, BAA, resource or scenario"}
          - {name: detail, data_type: "varchar", description: "What was done, in words"}
      - name: real_time_power_flows
        description: "The AC power flow of each published dispatch. A DC market has no rows, and the day ahead only the base scenario."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: status, data_type: "varchar", description: "Whether the flow confirms the dispatch. With none, the market used the base scenario's, or DC"}
          - {name: rounds, data_type: "bigint", description: "How often the run solved its flows"}
          - {name: iterations, data_type: "bigint", description: "Newton's steps for this flow, in all rounds"}
          - {name: mismatch_mva, data_type: "double", description: "The greatest error left in its equations (MVA)"}
          - {name: losses_mw, data_type: "double", description: "The AC network's losses (MW)"}
          - {name: market_losses_mw, data_type: "double", description: "The same by the market's last linearisation; base scenario only (MW)"}
          - {name: loss_factor_error, data_type: "double", description: "The most by which a marginal loss that was priced differs from this flow's own; base scenario only"}
          - {name: lowest_voltage_pu, data_type: "double", description: "At any live bus (p.u.)"}
          - {name: highest_voltage_pu, data_type: "double", description: "At any bus (p.u.)"}
          - {name: highest_loading, data_type: "double", description: "Of any branch whose limit is enforced, as a share of it"}
          - {name: contingencies_solved, data_type: "bigint", description: "Those that came near a limit, and so had an AC flow of their own"}
          - {name: contingencies_failed, data_type: "bigint", description: "Those whose own flow did not converge"}
      - name: real_time_bus_voltages
        description: "Each live bus in each AC power flow. A large network has only the base scenario's."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: bus, data_type: "varchar", description: "The bus"}
          - {name: voltage_pu, data_type: "double", description: "Magnitude (p.u.)"}
          - {name: angle_degrees, data_type: "double", description: "Relative to one bus of its island (\u00b0)"}
          - {name: scheduled_mw, data_type: "double", description: "Net injection by the market's schedules and demand (MW)"}
          - {name: injection_mw, data_type: "double", description: "That, with its share of its BAA's slack (MW)"}
          - {name: injection_mvar, data_type: "double", description: "Net reactive injection, without its shunts' (Mvar)"}
          - {name: load_mvar, data_type: "double", description: "Its reactive load (Mvar)"}
          - {name: reactive_limit, data_type: "varchar", description: "The end of its reactive range that it is at, and so off its set point"}
          - {name: marginal_loss, data_type: "double", description: "MW lost per MW injected, as priced; base scenario only. The loss penalty factor is 1 / (1 - this)"}
      - name: real_time_branch_flows
        description: "Each branch in each AC power flow. A large network has only those that are near their limits."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: branch, data_type: "varchar", description: "The branch"}
          - {name: from_mw, data_type: "double", description: "Into it at its from bus (MW)"}
          - {name: from_mvar, data_type: "double", description: "Into it at its from bus (Mvar)"}
          - {name: to_mw, data_type: "double", description: "Into it at its to bus; the two add up to its losses (MW)"}
          - {name: to_mvar, data_type: "double", description: "Into it at its to bus (Mvar)"}
          - {name: flow_mva, data_type: "double", description: "At the end that has more (MVA)"}
          - {name: limit_mva, data_type: "double", description: "Its limit in that interval (MVA)"}
          - {name: loading, data_type: "double", description: "The flow as a share of the limit"}
          - {name: enforced, data_type: "boolean", description: "Whether the market had to keep that limit in this scenario"}
      - name: real_time_contingency_flows
        description: "The enforced limits that are nearly full after a contingency, by that contingency's own AC power flow."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: contingency, data_type: "varchar", description: "The contingency"}
          - {name: element, data_type: "varchar", description: "The branch or flowgate"}
          - {name: flow_mw, data_type: "double", description: "Positive from its from bus, at the end with more MVA (MW)"}
          - {name: flow_mvar, data_type: "double", description: "Likewise; zero for a flowgate (Mvar)"}
          - {name: limit_mva, data_type: "double", description: "Its emergency limit in that interval; a flowgate's is in MW (MVA)"}
          - {name: loading, data_type: "double", description: "The flow as a share of the limit"}
      - name: baa_entities
        description: "The coordinator that settles for each BAA. With no row it has the BAA's name."
        columns:
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: entity_sc, data_type: "varchar", description: "The BAA's own coordinator"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: intertie_tags
        description: "Hour-ahead schedules and e-tags of imports and exports, in MW that are positive for both."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: hasp_mw, data_type: "double", description: "The hour-ahead schedule; empty for the mean of HASP's four intervals (MW)"}
          - {name: energy_profile_mw, data_type: "double", description: "The final tag's energy; empty for the hour's first FMM result (MW)"}
          - {name: transmission_profile_mw, data_type: "double", description: "The transmission that it reserved; empty for no limit (MW)"}
          - {name: tagged_before_hasp, data_type: "boolean", description: "Whether its energy was tagged before HASP; empty for yes"}
          - {name: validated, data_type: "boolean", description: "Whether its tag for IRU or RCU passed validation; empty to judge by transmission_profile_mw"}
      - name: price_corrections
        description: "Prices that replace the market's in settlement."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: corrected_price, data_type: "double", description: "The price to settle at ($/MWh)"}
      - name: contingency_corrections
        description: "Corrections of a BAA's contingency status, by RTD interval."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: in_contingency, data_type: "boolean", description: "The status as corrected"}
      - name: subsystem_elections
        description: "Whether a metered subsystem follows its own load. A row holds until its next one; with none it does not."
        columns:
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: load_following, data_type: "boolean", description: "Its election"}
      - name: contract_self_schedules
        description: "Valid hourly self-schedules under existing transmission contracts (ETC) and ownership rights (TOR)."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: contract, data_type: "varchar", description: "The contract or right"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: contract_mw, data_type: "double", description: "Positive at a source, negative at a sink (MW)"}
      - name: ra_showings
        description: "Monthly resource adequacy showings, before any substitution. A later file replaces whole rows."
        columns:
          - {name: month, data_type: "date", description: "The month's first day"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: lse, data_type: "varchar", description: "Load-serving entity"}
          - {name: lse_sc, data_type: "varchar", description: "The coordinator that settles for the LSE; empty for the LSE's name"}
          - {name: generic_mw, data_type: "double", description: "System and local capacity shown (MW)"}
          - {name: flex_mw, data_type: "double", description: "Flexible capacity shown, in all categories (MW)"}
      - name: daily_ra_capacities
        description: "Resource adequacy capacity on one trade date, after substitution. Only settlement reads it."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: daily_ra_mw, data_type: "double", description: "Generic capacity; empty for the resource's ra_mw (MW)"}
          - {name: daily_flex_ra_mw, data_type: "double", description: "Flexible capacity; empty for the resource's flex_ra_mw (MW)"}
      - name: true_up_elections
        description: "Each side's submissions on the true-up of a resource with an LSE. Keep the earlier ones: they date the flag."
        columns:
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: lse, data_type: "varchar", description: "Load-serving entity"}
          - {name: submitted_by, data_type: "varchar", description: "Whose coordinator submitted it"}
          - {name: submitted_date, data_type: "date", description: "When it was submitted"}
          - {name: election, data_type: "varchar", description: "What that side chose"}
      - name: crrs
        description: "Congestion revenue rights on the host BAA's limits."
        columns:
          - {name: crr, data_type: "varchar", description: "The right's name"}
          - {name: sc, data_type: "varchar", description: "The coordinator that holds it"}
          - {name: source_node, data_type: "varchar", description: "A bus, <BAA>_LAP or intertie"}
          - {name: sink_node, data_type: "varchar", description: "Another"}
          - {name: crr_mw, data_type: "double", description: "Its size (MW)"}
          - {name: first_date, data_type: "date", description: "First trade date of its term"}
          - {name: last_date, data_type: "date", description: "The last; empty for no end"}
          - {name: time_of_use, data_type: "varchar", description: "Peak is the peak hours of Monday to Saturday, except NERC holidays"}
          - {name: first_hour_ending, data_type: "bigint", description: "It holds only from this hour of the day"}
          - {name: last_hour_ending, data_type: "bigint", description: "And to this one"}
          - {name: hedge_type, data_type: "varchar", description: "An option is not charged for an hour in which its value is negative"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: reported_awards
        description: "A participant's own awards, as the ISO gave them. Each is the run's whole award, and not its increment."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "Movement is the change to the run's first advisory interval"}
          - {name: award_mw, data_type: "double", description: "Negative for charging and pumping. A load's or an export's energy may have either sign (MW)"}
      - name: determinant_aliases
        description: "Your own names for bill determinants."
        columns:
          - {name: their_name, data_type: "varchar", description: "The name in your files"}
          - {name: our_name, data_type: "varchar", description: "The determinant that it stands for"}
          - {name: factor, data_type: "decimal(18, 9)", description: "What your value is multiplied by, such as -1 or 12"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: retired, data_type: "boolean", description: "True takes it out of use from effective_date"}
      - name: bill_determinants
        description: "Bill determinants as ingested. Each replaces the markets' own of the same name, subject and interval."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: name, data_type: "varchar", description: "The determinant"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: resource_type, data_type: "varchar", description: "One of GEN, ITIE, ETIE, LOAD, VSUP, VDEM"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: value, data_type: "decimal(18, 9)", description: "In the determinant's own unit"}
          - {name: attribute, data_type: "varchar", description: "Tells apart several rows of one interval, such as two adjustments"}
          - {name: subject, data_type: "varchar", description: "Derived: the resource, or else the coordinator and BAA"}
      - name: charge_codes
        description: "Codes that replace a charge's default one. A row holds until the charge's next one."
        columns:
          - {name: charge, data_type: "varchar", description: "The kind of line; a code may have several"}
          - {name: effective_date, data_type: "date", description: "First trade date on which the row holds"}
          - {name: charge_code, data_type: "bigint", description: "The code"}
      - name: settled_energy
        description: "Each physical resource's five-minute energy, load included. Consumption is negative."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: expected_mwh, data_type: "double", description: "Its RTD dispatch; for load, its day-ahead or base schedule (MWh)"}
          - {name: metered_mwh, data_type: "double", description: "What it delivered (MWh)"}
          - {name: uninstructed_mwh, data_type: "double", description: "Metered less expected, except for imports and exports (MWh)"}
          - {name: operational_adjustment_mwh, data_type: "double", description: "The same, for imports and exports (MWh)"}
          - {name: uncertainty_movement_mwh, data_type: "double", description: "What it could not help changing between the advisory run and the binding one (MWh)"}
          - {name: source, data_type: "varchar", description: "Of metered_mwh. A gap in supplied readings is estimated as the expected energy"}
      - name: corrected_prices
        description: "Each node's price that a correction changed."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: original_price, data_type: "double", description: "As the market cleared ($/MWh)"}
          - {name: price, data_type: "double", description: "As settled ($/MWh)"}
          - {name: cause, data_type: "varchar", description: "What changed it"}
      - name: contingency_status
        description: "Each BAA's contingency status in each RTD interval, as the market had it and as settled."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: original, data_type: "boolean", description: "Whether RTD had it in contingency"}
          - {name: in_contingency, data_type: "boolean", description: "Whether it is settled so. No correction counts while the host BAA is in contingency"}
      - name: schedule_movement
        description: "The change in each resource's day-ahead or base schedule from the hour before, virtual awards included."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: schedule_mw, data_type: "double", description: "This hour's schedule (MW)"}
          - {name: movement_mw, data_type: "double", description: "Over the hour; zero in the day's first if the day before is not stored (MW)"}
      - name: ramp_capable_portions
        description: "How much of each imbalance reserve award could be delivered in five minutes."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: award_mw, data_type: "double", description: "The IRU or IRD award (MW)"}
          - {name: five_minute_ramp_mw, data_type: "double", description: "Five minutes at its ramp rate at the day-ahead schedule (MW)"}
          - {name: ramp_capable_mw, data_type: "double", description: "The award, up to what the schedule's own movement leaves of that ramp (MW)"}
      - name: ex_post_capacity
        description: "The range in which the FMM could have scheduled each resource, by 15 minutes. Consumption is negative."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: day_ahead_mw, data_type: "double", description: "Its day-ahead energy schedule (MW)"}
          - {name: operating_reserve_mw, data_type: "double", description: "Its day-ahead spinning and non-spinning reserve (MW)"}
          - {name: min_mw, data_type: "double", description: "The least, given its self-schedule and any rerate (MW)"}
          - {name: max_mw, data_type: "double", description: "The most, given its bid, operating reserve, derate, forecast, tag and start-up time (MW)"}
          - {name: short_mw, data_type: "double", description: "How far max_mw is under the schedule; for an export, how far its self-schedule exceeds it (MW)"}
          - {name: over_mw, data_type: "double", description: "How far min_mw, or an import's self-schedule, is over it; for an export, what its tag cuts (MW)"}
      - name: ex_post_allocations
        description: "How much of each imbalance reserve and reliability capacity award that range covers, by 15 minutes."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: award_mw, data_type: "double", description: "The award (MW)"}
          - {name: allocated_mw, data_type: "double", description: "The part that is covered, after operating reserve and, for RC, imbalance reserve (MW)"}
      - name: true_up_flags
        description: "The effective true-up flag of each pair that has a showing that month or an election."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: lse, data_type: "varchar", description: "Load-serving entity"}
          - {name: lse_election, data_type: "varchar", description: "The LSE's choice that counts that day; empty if none"}
          - {name: resource_election, data_type: "varchar", description: "The resource's, likewise"}
          - {name: effective_from, data_type: "date", description: "The first trade date on which those choices count"}
          - {name: opted_in, data_type: "boolean", description: "Whether both opted in, and the transitional period is running"}
      - name: ra_overlap_segments
        description: "Each 15-minute overlap of an award with resource adequacy capacity, by final day-ahead energy bid segment."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "The award"}
          - {name: segment, data_type: "bigint", description: "0 for capacity with no priced bid, such as minimum load"}
          - {name: overlap_mw, data_type: "double", description: "The part of the overlap in this segment (MW)"}
          - {name: bid_price, data_type: "double", description: "The segment's price, after mitigation ($/MWh)"}
          - {name: energy_price, data_type: "double", description: "The resource's IFM price of energy ($/MWh)"}
          - {name: opportunity_cost_usd, data_type: "double", description: "Over the 15 minutes; zero for RCU and RCD ($)"}
      - name: ra_overlaps
        description: "Each 15-minute overlap of an award with resource adequacy capacity, in total."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "The award"}
          - {name: award_mw, data_type: "double", description: "The hour's award (MW)"}
          - {name: overlap_mw, data_type: "double", description: "The part of it within resource adequacy capacity and the FMM's limits (MW)"}
          - {name: opportunity_cost_usd, data_type: "double", description: "Over the 15 minutes; zero for RCU and RCD ($)"}
      - name: commitment_costs
        description: "The commitment costs that may be recovered. Each is counted once, and only if the resource ran."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: market, data_type: "varchar", description: "The market that caused it"}
          - {name: start_up_cost_usd, data_type: "double", description: "Starts and transitions, in the hour in which they were made ($)"}
          - {name: min_load_cost_usd, data_type: "double", description: "In RUC and real time, beyond the IFM's configuration: negative for a lower one ($)"}
      - name: crr_constraints
        description: "The 1B test of each host limit that binds in the IFM, on days with CRRs. Flows are in the binding direction."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: element, data_type: "varchar", description: "A flow limit as in shadow_prices, or an intertie followed by `import` or `export`"}
          - {name: scenario, data_type: "varchar", description: "The IFM's base case, or a deployment scenario"}
          - {name: host_price, data_type: "double", description: "The size of its shadow price, times the host BAA's share in the limit ($/MWh)"}
          - {name: energy_flow_mw, data_type: "double", description: "From day-ahead schedules (MW)"}
          - {name: reserve_flow_mw, data_type: "double", description: "From IRU or IRD awards and surplus, less requirements, times the deployment factor (MW)"}
          - {name: crr_flow_mw, data_type: "double", description: "From all CRRs, net (MW)"}
          - {name: prevailing_flow_mw, data_type: "double", description: "From the CRRs that flow in the binding direction (MW)"}
          - {name: shortfall_mw, data_type: "double", description: "crr_flow_mw less the energy and reserve flows, between zero and prevailing_flow_mw (MW)"}
      - name: crr_values
        description: "Each CRR's hourly value on each binding limit of the host BAA."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: crr, data_type: "varchar", description: "The right's name"}
          - {name: element, data_type: "varchar", description: "A flow limit as in shadow_prices, or an intertie followed by `import` or `export`"}
          - {name: scenario, data_type: "varchar", description: "The IFM's base case, or a deployment scenario"}
          - {name: sc, data_type: "varchar", description: "The coordinator that holds it"}
          - {name: flow_mw, data_type: "double", description: "crr_mw times the source's shift factor less the sink's, in the binding direction (MW)"}
          - {name: notional_usd, data_type: "double", description: "flow_mw * host_price; positive for the holder ($)"}
          - {name: shortfall_usd, data_type: "double", description: "Its part of the limit's shortfall, which it is not paid ($)"}
      - name: crr_clawbacks
        description: "The hours in which a holder's virtual awards moved a host limit, in its CRRs' favour, by more than the threshold."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: sc, data_type: "varchar", description: "The coordinator that holds it"}
          - {name: element, data_type: "varchar", description: "A flow limit as in shadow_prices, or an intertie followed by `import` or `export`"}
          - {name: scenario, data_type: "varchar", description: "The IFM's base case, or a deployment scenario"}
          - {name: period, data_type: "varchar", description: "The time of use"}
          - {name: limit_mw, data_type: "double", description: "The limit (MW)"}
          - {name: impact_mw, data_type: "double", description: "The flow from its virtual awards, and from intertie schedules that it reduced in HASP (MW)"}
          - {name: portfolio_flow_mw, data_type: "double", description: "The flow from its CRRs (MW)"}
          - {name: day_ahead_usd, data_type: "double", description: "Their value on this limit in this scenario, after any shortfall ($)"}
          - {name: fmm_usd, data_type: "double", description: "Their value on the same limit in the FMM's base case ($)"}
          - {name: clawback_usd, data_type: "double", description: "The difference, if the differences of the period's hours add to more than zero ($)"}
      - name: market_determinants
        description: "The bill determinants that the markets produced."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: name, data_type: "varchar", description: "The determinant"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: resource_type, data_type: "varchar", description: "One of GEN, ITIE, ETIE, LOAD, VSUP, VDEM"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: value, data_type: "decimal(18, 9)", description: "In the determinant's own unit"}
          - {name: attribute, data_type: "varchar", description: "Tells apart several rows of one interval, such as two adjustments"}
          - {name: subject, data_type: "varchar", description: "Derived: the resource, or else the coordinator and BAA"}
      - name: participant_determinants
        description: "The bill determinants that follow from reported awards, meter readings and published prices."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: name, data_type: "varchar", description: "The determinant"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: resource_type, data_type: "varchar", description: "One of GEN, ITIE, ETIE, LOAD, VSUP, VDEM"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: value, data_type: "decimal(18, 9)", description: "In the determinant's own unit"}
          - {name: attribute, data_type: "varchar", description: "Tells apart several rows of one interval, such as two adjustments"}
          - {name: subject, data_type: "varchar", description: "Derived: the resource, or else the coordinator and BAA"}
          - {name: source, data_type: "varchar", description: "The input that it came from"}
      - name: energy_settlement
        description: "The working of energy and greenhouse gas lines. Supply is positive and demand negative."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: charge, data_type: "varchar", description: "The kind of line"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: from_mw, data_type: "decimal(18, 9)", description: "What was settled before this; empty if the quantity was supplied or shared (MW)"}
          - {name: to_mw, data_type: "decimal(18, 9)", description: "What this settles it to (MW)"}
          - {name: quantity_mwh, data_type: "decimal(18, 9)", description: "to_mw less from_mw, over the interval (MWh)"}
          - {name: price, data_type: "decimal(18, 9)", description: "The price that it is settled at ($/MWh)"}
          - {name: exact_usd, data_type: "decimal(18, 9)", description: "-quantity_mwh * price ($)"}
      - name: service_settlement
        description: "The working of ancillary service payments and no-pay."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: charge, data_type: "varchar", description: "The kind of line"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: award_mw, data_type: "decimal(18, 9)", description: "The award that it then held (MW)"}
          - {name: quantity_mwh, data_type: "decimal(18, 9)", description: "The capacity paid for, over the interval; negative for no-pay (MWh)"}
          - {name: price, data_type: "decimal(18, 9)", description: "For no-pay, the mean price that the award was paid ($/MWh)"}
          - {name: exact_usd, data_type: "decimal(18, 9)", description: "-quantity_mwh * price ($)"}
      - name: day_ahead_offsets
        description: "What each BAA's day-ahead energy lines collect, and why. What the market collects is positive."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: energy_usd, data_type: "decimal(18, 9)", description: "Its lines of 6011 and 6013 ($)"}
          - {name: congestion_usd, data_type: "decimal(18, 9)", description: "Their congestion components, as in congestion_revenue ($)"}
          - {name: transfer_value_usd, data_type: "decimal(18, 9)", description: "Its net exports, at its own energy component ($)"}
          - {name: transfer_revenue_usd, data_type: "decimal(18, 9)", description: "Its share of what transfers earn between their ends ($)"}
          - {name: loss_surplus_usd, data_type: "decimal(18, 9)", description: "energy_usd - congestion_usd + transfer_value_usd ($)"}
      - name: real_time_offsets
        description: "What each BAA's real-time energy lines collect, and why. What the market collects is positive."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: energy_usd, data_type: "decimal(18, 9)", description: "Its lines of instructed, uninstructed, unaccounted-for and virtual energy ($)"}
          - {name: congestion_usd, data_type: "decimal(18, 9)", description: "Their congestion components, whoever's limits cause them ($)"}
          - {name: loss_usd, data_type: "decimal(18, 9)", description: "Their loss components ($)"}
          - {name: ghg_usd, data_type: "decimal(18, 9)", description: "Their greenhouse gas components ($)"}
          - {name: transfer_value_usd, data_type: "decimal(18, 9)", description: "Its net exports beyond the day-ahead or base ones, at its own energy component ($)"}
          - {name: ghg_surplus_usd, data_type: "decimal(18, 9)", description: "Its share of all greenhouse gas components less all of 491 ($)"}
          - {name: energy_surplus_usd, data_type: "decimal(18, 9)", description: "What is left, for 6477 ($)"}
          - {name: saved_losses_usd, data_type: "decimal(18, 9)", description: "The part of that from losses below the day-ahead ones, at its energy component ($)"}
          - {name: load_pricing_usd, data_type: "decimal(18, 9)", description: "The part from pricing load and unaccounted-for energy by the hour ($)"}
          - {name: caused_congestion_usd, data_type: "decimal(18, 9)", description: "The congestion components, in any BAA, that its own limits cause ($)"}
          - {name: transfer_revenue_usd, data_type: "decimal(18, 9)", description: "Its share of what transfers earn between their ends ($)"}
          - {name: unaccounted_mwh, data_type: "decimal(18, 9)", description: "Its meters, less its net exports and losses (MWh)"}
      - name: ramp_uncertainty
        description: "The working of 7071 and 7081: the guide's outputs 1 to 16, unrounded. settlement_outputs has them by name."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: resource_type, data_type: "varchar", description: "As the determinants give it"}
          - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
          - {name: total_usd, data_type: "decimal(18, 9)", description: "assessment_usd + rescission_usd ($)"}
          - {name: adjustment_usd, data_type: "decimal(18, 9)", description: "Pass-through adjustments ($)"}
          - {name: rtd_usd, data_type: "decimal(18, 9)", description: "-rtd_increment_mwh * the RTD price ($)"}
          - {name: rtd_increment_mwh, data_type: "decimal(18, 9)", description: "(rtd_award_mw - fmm_award_mw) / 12 (MWh)"}
          - {name: fmm_usd, data_type: "decimal(18, 9)", description: "-fmm_mwh * the FMM price, for the whole 15 minutes ($)"}
          - {name: fmm_mwh, data_type: "decimal(18, 9)", description: "(fmm_award_mw - the ramp-capable portion of any imbalance reserve award) / 4 (MWh)"}
          - {name: fmm_award_mw, data_type: "decimal(18, 9)", description: "The FMM award (MW)"}
          - {name: rtd_award_mw, data_type: "decimal(18, 9)", description: "The RTD award (MW)"}
          - {name: rescission_usd, data_type: "decimal(18, 9)", description: "award_rescinded_mwh * the RTD price ($)"}
          - {name: movement_rescinded_mwh, data_type: "decimal(18, 9)", description: "rescinded_mwh - award_rescinded_mwh (MWh)"}
          - {name: award_rescinded_mwh, data_type: "decimal(18, 9)", description: "min(rtd_award_mw / 12, rescinded_mwh) (MWh)"}
          - {name: rescinded_mwh, data_type: "decimal(18, 9)", description: "min(total_ramp_mwh, deviation_mwh) (MWh)"}
          - {name: deviation_mwh, data_type: "decimal(18, 9)", description: "Uninstructed energy, unless exempt, and operational adjustment, in this direction; GEN, ITIE and ETIE only (MWh)"}
          - {name: total_ramp_mwh, data_type: "decimal(18, 9)", description: "(rtd_award_mw + gross_movement_mw) / 12 (MWh)"}
          - {name: gross_movement_mw, data_type: "decimal(18, 9)", description: "RTD's movement in this direction (MW)"}
          - {name: assessment_usd, data_type: "decimal(18, 9)", description: "rtd_usd + fmm_usd / 3 + adjustment_usd ($)"}
      - name: ramp_uncertainty_totals
        description: "The guide's outputs 17 and 18: ramp_uncertainty by BAA, and by BAA and constraint."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: pool, data_type: "varchar", description: "The constraint: EIM_AREA for the pass group, or the BAA itself"}
          - {name: total_usd, data_type: "decimal(18, 9)", description: "With rescission ($)"}
          - {name: assessment_usd, data_type: "decimal(18, 9)", description: "Without it ($)"}
      - name: ramp_movement
        description: "The working of 7070. Movement is paid the up price and charged the down price."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: fmm_increment_mw, data_type: "decimal(18, 9)", description: "FMM movement less a twelfth of the hourly schedule's (MW)"}
          - {name: rtd_increment_mw, data_type: "decimal(18, 9)", description: "RTD movement less FMM movement (MW)"}
          - {name: rescinded_mwh, data_type: "decimal(18, 9)", description: "Upward movement rescinded, less downward (MWh)"}
          - {name: up_usd, data_type: "decimal(18, 9)", description: "-fmm_increment_mw / 12 * the FMM price - (rtd_increment_mw / 12 - rescinded_mwh) * RTD's ($)"}
          - {name: down_usd, data_type: "decimal(18, 9)", description: "The same at the down prices, with the opposite sign ($)"}
          - {name: up_pool, data_type: "varchar", description: "The pool that pays up_usd"}
          - {name: down_pool, data_type: "varchar", description: "The pool that pays down_usd"}
      - name: uncertainty_bases
        description: "A day's quantities and allocations of uncertainty cost, peak and off-peak, from which the month is re-allocated."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
          - {name: period, data_type: "varchar", description: "Peak is hours ending 7 to 22"}
          - {name: basis, data_type: "varchar", description: "A category, or metered demand"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator; MARKET_OPERATOR on the row of the category's own movement"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: movement_mwh, data_type: "decimal(18, 9)", description: "The category's net uncertainty movement in this direction, added over intervals (MWh)"}
          - {name: weight_mwh, data_type: "decimal(18, 9)", description: "The resource's quantity, added likewise (MWh)"}
          - {name: allocated_usd, data_type: "decimal(18, 9)", description: "What it was allocated ($)"}
      - name: capacity_settlement
        description: "The working of 8071, 8081, 8800 and 8810: each hourly award, its payment and its no-pay."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: direction, data_type: "varchar", description: "Upward or downward"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: award_mw, data_type: "decimal(18, 9)", description: "The award (MW)"}
          - {name: price, data_type: "decimal(18, 9)", description: "The resource's marginal price of the product ($/MWh)"}
          - {name: unavailable_mw, data_type: "decimal(18, 9)", description: "What its FMM ex-post capacity did not cover, as the hour's mean (MW)"}
          - {name: no_pay_mw, data_type: "decimal(18, 9)", description: "The same, less an imbalance reserve's ramp-capable portion in each 15 minutes (MW)"}
          - {name: payment_usd, data_type: "decimal(18, 9)", description: "-award_mw * price ($)"}
          - {name: no_pay_usd, data_type: "decimal(18, 9)", description: "No-pay at price or, for imbalance reserve, the FMM's ramp price if that is higher ($)"}
          - {name: total_usd, data_type: "decimal(18, 9)", description: "payment_usd + no_pay_usd ($)"}
      - name: capacity_costs
        description: "Each BAA's hourly cost of imbalance reserve and reliability capacity, and its split between the two tiers."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: pool, data_type: "varchar", description: "The BAA"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: cost_usd, data_type: "decimal(18, 9)", description: "For IR the requirement's cost, for RC the payments, each less no-pay ($)"}
          - {name: procured_mw, data_type: "decimal(18, 9)", description: "For IR the requirement less the surplus, for RC the awards, each less no-pay (MW)"}
          - {name: tier_1_mwh, data_type: "decimal(18, 9)", description: "The sum of the tier-1 quantities (MWh)"}
          - {name: tier_1_usd, data_type: "decimal(18, 9)", description: "cost_usd * tier_1_mwh / max(tier_1_mwh, procured_mw) ($)"}
          - {name: tier_2_usd, data_type: "decimal(18, 9)", description: "The rest ($)"}
          - {name: area_usd, data_type: "decimal(18, 9)", description: "The part of cost_usd that moves to it from other BAAs, where the area needs more than they do together ($)"}
      - name: ra_true_ups
        description: "The working of each resource's hourly true-up charge."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: award, data_type: "varchar", description: "The capacity product"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: overlap_mwh, data_type: "decimal(18, 9)", description: "The four 15-minute overlaps / 4 (MWh)"}
          - {name: price, data_type: "decimal(18, 9)", description: "The award's price ($/MWh)"}
          - {name: opportunity_cost_usd, data_type: "decimal(18, 9)", description: "The four 15-minute lost opportunity costs ($)"}
          - {name: overlap_usd, data_type: "decimal(18, 9)", description: "overlap_mwh * price - opportunity_cost_usd ($)"}
          - {name: shown_mw, data_type: "decimal(18, 9)", description: "All LSEs' generic and flexible showings of the resource (MW)"}
          - {name: opted_in_mw, data_type: "decimal(18, 9)", description: "The showings of the LSEs that are opted in (MW)"}
          - {name: charge_usd, data_type: "decimal(18, 9)", description: "overlap_usd * opted_in_mw / shown_mw ($)"}
      - name: ra_true_up_shares
        description: "The working of the hourly true-up payments to the coordinators of LSEs."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: award, data_type: "varchar", description: "The capacity product"}
          - {name: sc, data_type: "varchar", description: "The LSEs' coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: overlap_usd, data_type: "decimal(18, 9)", description: "overlap_mwh * price - opportunity_cost_usd ($)"}
          - {name: shown_mw, data_type: "decimal(18, 9)", description: "All LSEs' generic and flexible showings of the resource (MW)"}
          - {name: opted_in_mw, data_type: "decimal(18, 9)", description: "The showings of this coordinator's LSEs that are opted in (MW)"}
          - {name: payment_usd, data_type: "decimal(18, 9)", description: "-overlap_usd * opted_in_mw / shown_mw ($)"}
      - name: fees
        description: "The working of the hourly grid management charges."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: charge, data_type: "varchar", description: "The fee"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: day_ahead_mwh, data_type: "decimal(18, 9)", description: "Market services: the size of the IFM's energy award (MWh)"}
          - {name: real_time_mwh, data_type: "decimal(18, 9)", description: "Market services: the sizes of the FMM's and RTD's changes (MWh)"}
          - {name: capacity_mwh, data_type: "decimal(18, 9)", description: "Market services: ancillary service, IR and RC awards (MWh)"}
          - {name: quantity, data_type: "decimal(18, 9)", description: "What the fee is levied on: MWh, or bid segments"}
          - {name: rate, data_type: "decimal(18, 9)", description: "From gmc_rates, in $ for each ($)"}
          - {name: exact_usd, data_type: "decimal(18, 9)", description: "quantity * rate ($)"}
      - name: hasp_reversals
        description: "The working of the HASP reversal. MW are positive for imports and exports alike."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: position_mw, data_type: "decimal(18, 9)", description: "IFM energy + RCU - RCD; RCU lowers an export (MW)"}
          - {name: hour_ahead_mw, data_type: "decimal(18, 9)", description: "The hour-ahead schedule (MW)"}
          - {name: reversed_mw, data_type: "decimal(18, 9)", description: "position_mw - hour_ahead_mw (MW)"}
          - {name: gain_price, data_type: "decimal(18, 9)", description: "The IFM's price less the FMM's, or for an export the opposite; at least zero ($/MWh)"}
          - {name: exact_usd, data_type: "decimal(18, 9)", description: "reversed_mw * gain_price / 4 ($)"}
      - name: bid_cost_recovery
        description: "The working of 6630 and 6620: each eligible resource's hourly costs and revenues. What it earns is positive."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "The hours that are netted together"}
          - {name: market, data_type: "varchar", description: "The market that caused it"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: start_up_cost_usd, data_type: "decimal(18, 9)", description: "Starts and transitions ($)"}
          - {name: min_load_cost_usd, data_type: "decimal(18, 9)", description: "Minimum load; negative for a lower configuration or the value of pumping ($)"}
          - {name: energy_cost_usd, data_type: "decimal(18, 9)", description: "Energy at its bid; in real time, for the change from the schedule ($)"}
          - {name: capacity_cost_usd, data_type: "decimal(18, 9)", description: "IR or RC at its bid, less no-pay and RC's overlap with RA capacity ($)"}
          - {name: service_cost_usd, data_type: "decimal(18, 9)", description: "Ancillary services and greenhouse gas attribution at their bids ($)"}
          - {name: day_ahead_energy_usd, data_type: "decimal(18, 9)", description: "The part of 6011 that is for energy that was bid ($)"}
          - {name: fmm_energy_usd, data_type: "decimal(18, 9)", description: "That of the FMM's instructed energy ($)"}
          - {name: rtd_energy_usd, data_type: "decimal(18, 9)", description: "That of RTD's ($)"}
          - {name: capacity_revenue_usd, data_type: "decimal(18, 9)", description: "The same IR or RC at its marginal price ($)"}
          - {name: service_revenue_usd, data_type: "decimal(18, 9)", description: "Their lines, before no-pay ($)"}
          - {name: ramp_revenue_usd, data_type: "decimal(18, 9)", description: "Flexible ramp awards and forecasted movement, less what was rescinded ($)"}
          - {name: shortfall_usd, data_type: "decimal(18, 9)", description: "The five costs less the six revenues ($)"}
      - name: recovery_payments
        description: "Each eligible resource's shortfalls, netted over the day, and what it is paid. A surplus is negative."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: ifm_shortfall_usd, data_type: "decimal(18, 9)", description: "The day's, in the IFM ($)"}
          - {name: ruc_shortfall_usd, data_type: "decimal(18, 9)", description: "The day's, in the RUC ($)"}
          - {name: real_time_shortfall_usd, data_type: "decimal(18, 9)", description: "The day's, in the RTM ($)"}
          - {name: ifm_paid_usd, data_type: "decimal(18, 9)", description: "max(0, ifm_shortfall_usd) ($)"}
          - {name: real_time_paid_usd, data_type: "decimal(18, 9)", description: "max(0, ruc_shortfall_usd + real_time_shortfall_usd) ($)"}
          - {name: ruc_share_usd, data_type: "decimal(18, 9)", description: "The part of that which RUC's shortfall explains ($)"}
      - name: congestion_revenue
        description: "What each BAA's day-ahead schedules and reserves pay for congestion, on days when the whole market is known."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "The BAA of the schedules, awards and requirement"}
          - {name: causing_baa, data_type: "varchar", description: "The BAA whose limits cause the congestion, and whose pool gets it"}
          - {name: product, data_type: "varchar", description: "What was scheduled or awarded"}
          - {name: requirement_usd, data_type: "decimal(18, 9)", description: "The requirement times its hub's congestion component ($)"}
          - {name: surplus_usd, data_type: "decimal(18, 9)", description: "Each zone's surplus times the zone's ($)"}
          - {name: awards_usd, data_type: "decimal(18, 9)", description: "Each schedule or award times its resource's ($)"}
          - {name: floor_usd, data_type: "decimal(18, 9)", description: "What the floor at zero adds to the reserve's allocation cost ($)"}
          - {name: revenue_usd, data_type: "decimal(18, 9)", description: "requirement_usd - surplus_usd - awards_usd + floor_usd ($)"}
      - name: crr_settlement
        description: "The working of each holder's CRR lines. crr_values and crr_clawbacks have it by limit and scenario."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: sc, data_type: "varchar", description: "The coordinator that holds it"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: notional_usd, data_type: "decimal(18, 9)", description: "Its CRRs' value; positive for the holder ($)"}
          - {name: shortfall_usd, data_type: "decimal(18, 9)", description: "What the 1B rule takes from that ($)"}
          - {name: clawback_usd, data_type: "decimal(18, 9)", description: "What is clawed back, over all scenarios ($)"}
      - name: settlement_gaps
        description: "What was not settled for want of an input, and what rests on an assumption in its place."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: charge, data_type: "varchar", description: "The kind of line"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: determinant, data_type: "varchar", description: "The determinant that is absent"}
          - {name: interval_end, data_type: "timestamptz", description: "End of the line's interval, or of the day for what holds all day"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: charge_code, data_type: "bigint", description: "The charge's code on that trade date"}
          - {name: lacks, data_type: "varchar", description: "The input that would give it"}
          - {name: assumption, data_type: "varchar", description: "What the line rests on instead; empty if there is no line"}
      - name: revenue
        description: "Each resource's settlement lines by product, added before they are rounded. Earnings are positive."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "What the money is for"}
          - {name: revenue_usd, data_type: "decimal(18, 2)", description: "Negative for what it pays ($)"}
          - {name: quantity_mwh, data_type: "decimal(18, 9)", description: "Energy delivered, or for demand consumed; capacity held (MWh)"}
          - {name: capture_price, data_type: "double", description: "revenue_usd / quantity_mwh. For storage it is net of charging ($/MWh)"}
          - {name: capacity_mw, data_type: "double", description: "The resource's size (MW)"}
          - {name: usd_per_kw_month, data_type: "double", description: "What a month of such days would earn ($/kW-month)"}
          - {name: complete, data_type: "boolean", description: "False if settlement_gaps has a line of this product that was not settled"}
      - name: allocations
        description: "Each share of a pool's cost: cost_usd times weight over total_weight."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: charge, data_type: "varchar", description: "The kind of line; a code may have several"}
          - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: basis, data_type: "varchar", description: "What the weights measure"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator, or MARKET_OPERATOR for the market's own accounts"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area; empty text if it has none"}
          - {name: resource, data_type: "varchar", description: "Resource; empty text for a line of the coordinator itself"}
          - {name: cost_usd, data_type: "decimal(18, 9)", description: "The part of the pool's cost that is shared on this basis ($)"}
          - {name: weight, data_type: "decimal(18, 9)", description: "This party's quantity; empty where nobody had one"}
          - {name: total_weight, data_type: "decimal(18, 9)", description: "Everyone's"}
          - {name: exact_usd, data_type: "decimal(18, 9)", description: "The share, before rounding ($)"}
      - name: settlement_pools
        description: "The balance of each product's pools, on days when the whole market is known."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: product, data_type: "varchar", description: "What the money is for. Each product's pools balance, except fees"}
          - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
          - {name: payments_usd, data_type: "decimal(18, 2)", description: "Its negative lines ($)"}
          - {name: charges_usd, data_type: "decimal(18, 2)", description: "Its positive lines ($)"}
          - {name: neutrality_usd, data_type: "decimal(18, 2)", description: "Its neutrality line ($)"}
          - {name: unallocated_usd, data_type: "decimal(18, 2)", description: "The part of those lines that stays with the operator, for want of anyone to charge ($)"}
          - {name: imbalance_usd, data_type: "decimal(18, 9)", description: "What its amounts add to before rounding ($)"}
      - name: settlement_changes
        description: "The lines that each version after the first changed. With settlement_lines they give every earlier version."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: version, data_type: "bigint", description: "The day's version: 1, and one more whenever an amount changes"}
          - {name: charge_code, data_type: "bigint", description: "Its charge code on that trade date"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator, or MARKET_OPERATOR for the market's own accounts"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area; empty text if it has none"}
          - {name: resource, data_type: "varchar", description: "Resource; empty text for a line of the coordinator itself"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: charge, data_type: "varchar", description: "The kind of line; a code may have several"}
          - {name: product, data_type: "varchar", description: "What the money is for. Each product's pools balance, except fees"}
          - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
          - {name: previous_usd, data_type: "decimal(18, 2)", description: "In the version before; empty if there was no such line ($)"}
          - {name: current_usd, data_type: "decimal(18, 2)", description: "In this version; empty if the line went ($)"}
      - name: settlement_versions
        description: "Each version of a settled day."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: version, data_type: "bigint", description: "The day's version: 1, and one more whenever an amount changes"}
          - {name: lines, data_type: "bigint", description: "How many lines it has"}
          - {name: changed_lines, data_type: "bigint", description: "How many differ from the version before"}
          - {name: whole_market, data_type: "boolean", description: "Whether the whole market was known. If not, nothing was allocated or balanced"}
          - {name: closes_month, data_type: "boolean", description: "Whether it holds the month's re-allocation"}
      - name: settlement_lines
        description: "Every payment and charge, in the day's latest version. A month's lines stand on its last day."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: charge_code, data_type: "bigint", description: "Its charge code on that trade date"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator, or MARKET_OPERATOR for the market's own accounts"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area; empty text if it has none"}
          - {name: resource, data_type: "varchar", description: "Resource; empty text for a line of the coordinator itself"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: charge, data_type: "varchar", description: "The kind of line; a code may have several"}
          - {name: product, data_type: "varchar", description: "What the money is for. Each product's pools balance, except fees"}
          - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
          - {name: amount_usd, data_type: "decimal(18, 2)", description: "Negative for a payment ($)"}
          - {name: version, data_type: "bigint", description: "The day's version: 1, and one more whenever an amount changes"}
      - name: advisory_awards
        description: "As `awards`, for the advisory runs of D+2 and D+3. Nothing in it is binding or settled."
        columns:
          - {name: trade_date, data_type: "date", description: "D+1, whose day-ahead market the run follows"}
          - {name: market_run, data_type: "varchar", description: "2da clears D+2, the day after trade_date, and 3da D+3"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: award_mw, data_type: "double", description: "The schedule or award (MW)"}
          - {name: price, data_type: "double", description: "The resource's own price, with terms such as a gas nomogram's that its node lacks ($/MWh)"}
          - {name: marginal, data_type: "boolean", description: "Whether its bid sets a price, alone or by trading energy against capacity"}
      - name: advisory_prices
        description: "As `prices`, for the advisory runs of D+2 and D+3. Nothing in it is binding or settled."
        columns:
          - {name: trade_date, data_type: "date", description: "D+1, whose day-ahead market the run follows"}
          - {name: market_run, data_type: "varchar", description: "2da clears D+2, the day after trade_date, and 3da D+3"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: node, data_type: "varchar", description: "A bus, <BAA>_LAP, an intertie, <BAA>_IMBALANCE_HUB, <zone>_SURPLUS, a base transfer or a reserve region"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: price, data_type: "double", description: "The marginal price ($/MWh)"}
          - {name: node_type, data_type: "varchar", description: "What the node is"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: energy_component, data_type: "double", description: "The shadow price of its BAA's balance or requirement ($/MWh)"}
          - {name: loss_component, data_type: "double", description: "Marginal losses ($/MWh)"}
          - {name: congestion_component, data_type: "double", description: "Flow and intertie limits, in every scenario ($/MWh)"}
          - {name: ghg_component, data_type: "double", description: "Greenhouse gas ($/MWh)"}
      - name: advisory_commitments
        description: "As `commitments`, for the advisory runs of D+2 and D+3. Nothing in it is binding or settled."
        columns:
          - {name: trade_date, data_type: "date", description: "D+1, whose day-ahead market the run follows"}
          - {name: market_run, data_type: "varchar", description: "2da clears D+2, the day after trade_date, and 3da D+3"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: online, data_type: "boolean", description: "Whether it is online"}
          - {name: configuration, data_type: "varchar", description: "Which configuration; `pumping` for a pump"}
          - {name: output_mw, data_type: "double", description: "Its output (MW)"}
          - {name: state_of_charge_mwh, data_type: "double", description: "Storage, at the end of the interval (MWh)"}
          - {name: minutes_on_or_off, data_type: "double", description: "How long it has then been so; empty if since before any stored day (min)"}
          - {name: minutes_in_configuration, data_type: "double", description: "Likewise for the configuration (min)"}
          - {name: start_up_cost_usd, data_type: "double", description: "Start-ups and transitions ($)"}
          - {name: min_load_cost_usd, data_type: "double", description: "Running at minimum load; negative for the value of pumping ($)"}
          - {name: energy_cost_usd, data_type: "double", description: "Energy at its bid; negative for the value of demand ($)"}
          - {name: capacity_cost_usd, data_type: "double", description: "Capacity awards at their bids ($)"}
      - name: advisory_shadow_prices
        description: "As `shadow_prices`, for the advisory runs of D+2 and D+3. Nothing in it is binding or settled."
        columns:
          - {name: trade_date, data_type: "date", description: "D+1, whose day-ahead market the run follows"}
          - {name: market_run, data_type: "varchar", description: "2da clears D+2, the day after trade_date, and 3da D+3"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: constraint_name, data_type: "varchar", description: "The kind of constraint"}
          - {name: element, data_type: "varchar", description: "The branch, flowgate, transfer, BAA, island, zone, region, intertie or resource"}
          - {name: shadow_price, data_type: "double", description: "The rise in cost per unit rise in the limit: negative for an upper limit ($/MWh)"}
          - {name: flow_mw, data_type: "double", description: "The flow, for limits on branches, flowgates, transfers and DC lines (MW)"}
      - name: advisory_relaxations
        description: "As `relaxations`, for the advisory runs of D+2 and D+3. Nothing in it is binding or settled."
        columns:
          - {name: trade_date, data_type: "date", description: "D+1, whose day-ahead market the run follows"}
          - {name: market_run, data_type: "varchar", description: "2da clears D+2, the day after trade_date, and 3da D+3"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: constraint_name, data_type: "varchar", description: "The kind of constraint, and whether it fell short or went over"}
          - {name: element, data_type: "varchar", description: "The branch, flowgate, transfer, BAA, island, zone, region, intertie or resource"}
          - {name: relaxed_mw, data_type: "double", description: "By how much; MWh for an energy limit or a target for charge (MW)"}
      - name: advisory_baa_balances
        description: "As `baa_balances`, for the advisory runs of D+2 and D+3. Nothing in it is binding or settled."
        columns:
          - {name: trade_date, data_type: "date", description: "D+1, whose day-ahead market the run follows"}
          - {name: market_run, data_type: "varchar", description: "2da clears D+2, the day after trade_date, and 3da D+3"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: scheduled_mw, data_type: "double", description: "Its resources' net schedule, bid-in demand included (MW)"}
          - {name: price_taking_demand_mw, data_type: "double", description: "Demand that follows the forecast (MW)"}
          - {name: losses_mw, data_type: "double", description: "Losses not already in the forecast (MW)"}
          - {name: net_export_mw, data_type: "double", description: "Net transfers to other BAAs (MW)"}
      - name: advisory_zone_procurement
        description: "As `zone_procurement`, for the advisory runs of D+2 and D+3. Nothing in it is binding or settled."
        columns:
          - {name: trade_date, data_type: "date", description: "D+1, whose day-ahead market the run follows"}
          - {name: market_run, data_type: "varchar", description: "2da clears D+2, the day after trade_date, and 3da D+3"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: surplus_zone, data_type: "varchar", description: "The zone"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: requirement_mw, data_type: "double", description: "The requirement distributed to it (MW)"}
          - {name: surplus_mw, data_type: "double", description: "What was not bought (MW)"}
          - {name: own_requirement_mw, data_type: "double", description: "Its part of what its BAA would need alone; empty for flexible ramp (MW)"}
          - {name: held_transfer_mw, data_type: "double", description: "What the diversity benefit takes off that, with transfer capacity held for it (MW)"}
          - {name: for_area_mw, data_type: "double", description: "What it adds for an area that needs more than its BAAs together (MW)"}
      - name: advisory_market_runs
        description: "As `market_runs`, for the advisory runs of D+2 and D+3. Nothing in it is binding or settled."
        columns:
          - {name: trade_date, data_type: "date", description: "D+1, whose day-ahead market the run follows"}
          - {name: market_run, data_type: "varchar", description: "2da clears D+2, the day after trade_date, and 3da D+3"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: intervals, data_type: "bigint", description: "Length of the horizon"}
          - {name: objective_usd, data_type: "double", description: "Bid costs and scheduling penalties over the horizon, less the value of demand ($)"}
          - {name: gap, data_type: "double", description: "The most by which that may exceed the least, as a share of the bid cost of supply"}
          - {name: timed_out, data_type: "boolean", description: "Whether the limit on work or on time ended the search short of its gap"}
          - {name: stopped_by, data_type: "varchar", description: "What ended the search: its own gap, RUC's share of the day's bid cost, or a limit"}
          - {name: bound_usd, data_type: "double", description: "The least that the objective could be ($)"}
          - {name: gap_usd, data_type: "double", description: "The objective less the bound ($)"}
          - {name: constraints, data_type: "bigint", description: "Rows of the last program solved"}
          - {name: variables, data_type: "bigint", description: "Its columns"}
          - {name: integer_variables, data_type: "bigint", description: "Those of them that must be whole"}
          - {name: nonzeros, data_type: "bigint", description: "Entries of its matrix"}
          - {name: rounds, data_type: "bigint", description: "Solves after which flow limits were added"}
          - {name: formulation_seconds, data_type: "double", description: "Time on the clock for building the program (s)"}
          - {name: losses_seconds, data_type: "double", description: "Time on the clock for the relaxed runs that losses are linearised around (s)"}
          - {name: relaxation_seconds, data_type: "double", description: "Time on the clock for the linear relaxation (s)"}
          - {name: screening_seconds, data_type: "double", description: "Time on the clock for finding and adding flow limits (s)"}
          - {name: search_seconds, data_type: "double", description: "Time on the clock for finding a commitment and dispatching it (s)"}
          - {name: power_flow_seconds, data_type: "double", description: "Time on the clock for the AC power flows, and dispatching again until they agree (s)"}
          - {name: pricing_seconds, data_type: "double", description: "Time on the clock for the pricing run and the prices (s)"}
          - {name: total_seconds, data_type: "double", description: "All of those. In real time they include the mitigation pass's (s)"}
      - name: advisory_market_audit
        description: "As `market_audit`, for the advisory runs of D+2 and D+3. Nothing in it is binding or settled."
        columns:
          - {name: trade_date, data_type: "date", description: "D+1, whose day-ahead market the run follows"}
          - {name: market_run, data_type: "varchar", description: "2da clears D+2, the day after trade_date, and 3da D+3"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: check_name, data_type: "varchar", description: "What was checked"}
          - {name: worst_violation, data_type: "double", description: "Beyond any reported relaxation, in MW, MWh, $, $/MWh or a count"}
          - {name: passed, data_type: "boolean", description: "Whether that is within 0.01"}
          - {name: element, data_type: "varchar", description: "Where the worst was, if the check failed"}
      - name: advisory_market_notices
        description: "As `market_notices`, for the advisory runs of D+2 and D+3. Nothing in it is binding or settled."
        columns:
          - {name: trade_date, data_type: "date", description: "D+1, whose day-ahead market the run follows"}
          - {name: market_run, data_type: "varchar", description: "2da clears D+2, the day after trade_date, and 3da D+3"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: notice, data_type: "varchar", description: "The kind of notice"}
          - {name: element, data_type: "varchar", description: "The bus, contingency, BAA, resource or scenario"}
          - {name: detail, data_type: "varchar", description: "What was done, in words"}
      - name: report_sld_fcst
        description: "Demand forecast: the public report SLD_FCST."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the forecast"}
          - {name: tac_area_name, data_type: "varchar", description: "The BAA; CISO is CA ISO-TAC"}
          - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
          - {name: execution_type, data_type: "varchar", description: "RTPD or RTD within RTM; otherwise the market run"}
          - {name: label, data_type: "varchar", description: "The forecast in words"}
          - {name: load_type, data_type: "bigint", description: "OASIS's code for the run"}
          - {name: pos, data_type: "double", description: "OASIS's sort order"}
          - {name: mw, data_type: "double", description: "Demand (MW)"}
      - name: report_sld_ren_fcst
        description: "Wind and solar forecast: the public report SLD_REN_FCST."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the forecast"}
          - {name: trading_hub, data_type: "varchar", description: "The BAA, or for CISO its hubs where they add up to it"}
          - {name: renewable_type, data_type: "varchar", description: "The fuel"}
          - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
          - {name: label, data_type: "varchar", description: "The forecast in words"}
          - {name: market_run_id_pos, data_type: "bigint", description: "OASIS's sort order of runs"}
          - {name: renew_pos, data_type: "bigint", description: "OASIS's sort order of fuels"}
          - {name: mw, data_type: "double", description: "Generation (MW)"}
      - name: report_sld_adv_fcst
        description: "Demand forecast of the first advisory interval: the public report SLD_ADV_FCST."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: mkt_type, data_type: "varchar", description: "The real-time market"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: value, data_type: "double", description: "Demand (MW)"}
      - name: report_sld_flex_ramp_fcst
        description: "Flexible ramping forecasts: the public report SLD_FLEX_RAMP_FCST."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: mkt_type, data_type: "varchar", description: "The real-time market"}
          - {name: run_type, data_type: "varchar", description: "Which interval of the run"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: demand_mw, data_type: "double", description: "Total demand (MW)"}
          - {name: solar_mw, data_type: "double", description: "Total solar (MW)"}
          - {name: wind_mw, data_type: "double", description: "Total wind (MW)"}
      - name: report_prc_lmp
        description: "Day-ahead locational marginal prices: the public report PRC_LMP."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: lmp_type, data_type: "varchar", description: "The LMP, or its congestion, energy, loss or GHG part"}
          - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
          - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
          - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the price"}
          - {name: grp_type, data_type: "varchar", description: "ALL_APNODES for an aggregate of buses"}
          - {name: price, data_type: "double", description: "The price ($/MWh)"}
      - name: report_prc_hasp_lmp
        description: "HASP's advisory locational marginal prices: the public report PRC_HASP_LMP."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: lmp_type, data_type: "varchar", description: "The LMP, or its congestion, energy, loss or GHG part"}
          - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
          - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
          - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the price"}
          - {name: grp_type, data_type: "varchar", description: "ALL_APNODES for an aggregate of buses"}
          - {name: price, data_type: "double", description: "The price ($/MWh)"}
      - name: report_prc_rtpd_lmp
        description: "FMM locational marginal prices: the public report PRC_RTPD_LMP."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: lmp_type, data_type: "varchar", description: "The LMP, or its congestion, energy, loss or GHG part"}
          - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
          - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
          - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the price"}
          - {name: grp_type, data_type: "varchar", description: "ALL_APNODES for an aggregate of buses"}
          - {name: price, data_type: "double", description: "The price ($/MWh)"}
      - name: report_prc_intvl_lmp
        description: "RTD locational marginal prices: the public report PRC_INTVL_LMP."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: lmp_type, data_type: "varchar", description: "The LMP, or its congestion, energy, loss or GHG part"}
          - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
          - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
          - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the price"}
          - {name: grp_type, data_type: "varchar", description: "ALL_APNODES for an aggregate of buses"}
          - {name: price, data_type: "double", description: "The price ($/MWh)"}
      - name: report_prc_cap
        description: "Imbalance reserve and reliability capacity prices: the public report PRC_CAP."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
          - {name: marginal_clearing_price, data_type: "double", description: "The nodal price ($/MWh)"}
          - {name: capacity_price, data_type: "double", description: "Its part from the BAA's requirement, or for RCU and RCD its balance ($/MWh)"}
          - {name: congestion_price, data_type: "double", description: "Its part from congestion, with any correction ($/MWh)"}
          - {name: loss_price, data_type: "double", description: "Its part from losses; empty for IRU and IRD ($/MWh)"}
      - name: report_dam_cap_req_awrd
        description: "Day-ahead capacity requirements and awards: the public report DAM_CAP_REQ_AWRD."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: product_type, data_type: "varchar", description: "The product"}
          - {name: req_mw, data_type: "double", description: "The requirement after the diversity benefit; empty for RCU and RCD (MW)"}
          - {name: agg_awd_mw, data_type: "double", description: "Awards, with proxy RCU; empty where no market has run (MW)"}
          - {name: surplus_mw, data_type: "double", description: "The part of the requirement that was not bought, likewise (MW)"}
          - {name: apnode, data_type: "varchar", description: "The BAA's imbalance demand hub; empty for RCU and RCD"}
      - name: report_2da_cap_req_awrd
        description: "Advisory imbalance reserve requirements and awards for D+2: the public report 2DA_CAP_REQ_AWRD."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: product_type, data_type: "varchar", description: "The product"}
          - {name: req_mw, data_type: "double", description: "The requirement after the diversity benefit; empty for RCU and RCD (MW)"}
          - {name: agg_awd_mw, data_type: "double", description: "Awards, with proxy RCU; empty where no market has run (MW)"}
          - {name: surplus_mw, data_type: "double", description: "The part of the requirement that was not bought, likewise (MW)"}
          - {name: apnode, data_type: "varchar", description: "The BAA's imbalance demand hub; empty for RCU and RCD"}
      - name: report_3da_cap_req_awrd
        description: "Advisory imbalance reserve requirements and awards for D+3: the public report 3DA_CAP_REQ_AWRD."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: product_type, data_type: "varchar", description: "The product"}
          - {name: req_mw, data_type: "double", description: "The requirement after the diversity benefit; empty for RCU and RCD (MW)"}
          - {name: agg_awd_mw, data_type: "double", description: "Awards, with proxy RCU; empty where no market has run (MW)"}
          - {name: surplus_mw, data_type: "double", description: "The part of the requirement that was not bought, likewise (MW)"}
          - {name: apnode, data_type: "varchar", description: "The BAA's imbalance demand hub; empty for RCU and RCD"}
      - name: report_2da_ene_ir_surplus
        description: "Advisory imbalance reserve surplus by zone for D+2: the public report 2DA_ENE_IR_SURPLUS."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: surplus_zone, data_type: "varchar", description: "The surplus zone"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
          - {name: apnode, data_type: "varchar", description: "The node that has the zone's price"}
          - {name: requirement_mw, data_type: "double", description: "The zone's part of its BAA's requirement (MW)"}
          - {name: surplus_mw, data_type: "double", description: "How much of that the IFM left unbought (MW)"}
      - name: report_3da_ene_ir_surplus
        description: "Advisory imbalance reserve surplus by zone for D+3: the public report 3DA_ENE_IR_SURPLUS."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: surplus_zone, data_type: "varchar", description: "The surplus zone"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
          - {name: apnode, data_type: "varchar", description: "The node that has the zone's price"}
          - {name: requirement_mw, data_type: "double", description: "The zone's part of its BAA's requirement (MW)"}
          - {name: surplus_mw, data_type: "double", description: "How much of that the IFM left unbought (MW)"}
      - name: report_ene_uncertainty_hist
        description: "Requirement inputs: uncertainty histograms: the public report ENE_UNCERTAINTY_HIST."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: mkt_type, data_type: "varchar", description: "The 60-, 15- or 5-minute model"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: ramp_type, data_type: "varchar", description: "The direction"}
          - {name: series, data_type: "varchar", description: "Whose error"}
          - {name: percentile, data_type: "double", description: "The one that sizes this direction; its complement for solar and wind"}
          - {name: histogram_mw, data_type: "double", description: "The error at that percentile: realised minus forecast (MW)"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
      - name: report_ene_uncertainty_poly
        description: "Requirement inputs: polynomials: the public report ENE_UNCERTAINTY_POLY."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: mkt_type, data_type: "varchar", description: "The 60-, 15- or 5-minute model"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: ramp_type, data_type: "varchar", description: "The direction"}
          - {name: series, data_type: "varchar", description: "Which regression"}
          - {name: percentile, data_type: "double", description: "The one that sizes this direction; its complement for solar and wind"}
          - {name: coefficient_a, data_type: "double", description: "Of the regressor's square (1/MW)"}
          - {name: coefficient_b, data_type: "double", description: "Of the regressor"}
          - {name: coefficient_c, data_type: "double", description: "The constant (MW)"}
          - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
      - name: report_ene_uncertainty_threshold
        description: "Requirement thresholds: the public report ENE_UNCERTAINTY_THRESHOLD."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: mkt_type, data_type: "varchar", description: "The 60-, 15- or 5-minute model"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: ramp_type, data_type: "varchar", description: "The direction"}
          - {name: histogram_low_mw, data_type: "double", description: "Net demand error at the low threshold percentile; empty with no model (MW)"}
          - {name: histogram_high_mw, data_type: "double", description: "Likewise at the high one (MW)"}
          - {name: min_threshold_mw, data_type: "double", description: "Least requirement; positive in both directions (MW)"}
          - {name: max_threshold_mw, data_type: "double", description: "Greatest requirement (MW)"}
      - name: report_ene_ir_fcst
        description: "Forecasts behind the imbalance reserve requirements: the public report ENE_IR_FCST."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: demand_mw, data_type: "double", description: "The demand forecast (MW)"}
          - {name: solar_mw, data_type: "double", description: "The solar forecast (MW)"}
          - {name: wind_mw, data_type: "double", description: "The wind forecast (MW)"}
      - name: report_ene_ir_dc
        description: "Imbalance reserve demand curves: the public report ENE_IR_DC."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
          - {name: segment, data_type: "bigint", description: "Position on the curve, from 1"}
          - {name: segment_mw, data_type: "double", description: "Where it ends, counted from zero, before the market fits the curve to the requirement (MW)"}
          - {name: segment_prc, data_type: "double", description: "What a MW in it is worth ($/MWh)"}
      - name: report_ene_flex_ramp_reqt
        description: "Flexible ramp requirements of the final sufficiency test: the public report ENE_FLEX_RAMP_REQT."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
          - {name: ramp_type, data_type: "varchar", description: "The direction"}
          - {name: flex_ramp_req_mw, data_type: "double", description: "The ramp that the BAA had to show, after the diversity benefit and credit (MW)"}
          - {name: net_demand_mw, data_type: "double", description: "Its change in demand since the last interval before the hour, in this direction (MW)"}
          - {name: uncertainty_mw, data_type: "double", description: "Its own 15-minute uncertainty requirement (MW)"}
      - name: report_ene_eim_flex_ramp_input
        description: "Inputs and results of each flexible ramp sufficiency test: the public report ENE_EIM_FLEX_RAMP_INPUT."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: snapshot_indicator, data_type: "varchar", description: "How long before the hour it was run"}
          - {name: baa_id, data_type: "varchar", description: "Balancing authority area"}
          - {name: ramp_type, data_type: "varchar", description: "The direction"}
          - {name: flex_ramp_req_mw, data_type: "double", description: "Its own 15-minute uncertainty requirement; positive in both directions (MW)"}
          - {name: credit, data_type: "double", description: "Up: its net export before the hour. Down: its net import (MW)"}
          - {name: net_import_capability, data_type: "double", description: "What its transfers can still bring in (MW)"}
          - {name: net_export_capability, data_type: "double", description: "What they can still take out (MW)"}
          - {name: diversity_benefit_uc, data_type: "double", description: "Its uncertainty requirement, less its share of the area's (MW)"}
          - {name: ramp_cap, data_type: "double", description: "How far its resources can move by then (MW)"}
          - {name: requirement_amount, data_type: "double", description: "Demand change and uncertainty, less the benefit and credit up to the transfer capability (MW)"}
          - {name: insufficiency_amount, data_type: "double", description: "The requirement amount less the ramp capability; negative if it has more than it needs (MW)"}
          - {name: net_demand_mw, data_type: "double", description: "Its change in demand since the last interval before the hour, in this direction (our own column) (MW)"}
          - {name: status, data_type: "varchar", description: "The result, with the tolerance and the capacity test (our own column)"}
      - name: report_prc_flex_ramp
        description: "Flexible ramp constraint results: the public report PRC_FLEX_RAMP."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "A BAA, FRU_PASS_GRP or FRD_PASS_GRP"}
          - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
          - {name: ramp_up_cap_req, data_type: "double", description: "A group's requirement, or what falls on a BAA; empty for FRD_PASS_GRP (MW)"}
          - {name: ramp_up_shadow_prc, data_type: "double", description: "A BAA's shadow price, or the members' weighted by requirement ($/MWh)"}
          - {name: ramp_down_cap_req, data_type: "double", description: "Likewise downward; empty for FRU_PASS_GRP (MW)"}
          - {name: ramp_down_shadow_prc, data_type: "double", description: "Likewise downward ($/MWh)"}
          - {name: members, data_type: "varchar", description: "A pass group's BAAs, joined by +; empty for a BAA"}
      - name: report_ene_flex_ramp_grp
        description: "Flexible ramp test result groups: the public report ENE_FLEX_RAMP_GRP."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
          - {name: ramp_type, data_type: "varchar", description: "The direction"}
          - {name: status, data_type: "varchar", description: "CONTINGENCY if it bought no ramp because of its own contingency or the host BAA's"}
          - {name: group_id, data_type: "varchar", description: "FRU_PASS_GRP, FRD_PASS_GRP, or the BAA itself"}
          - {name: members, data_type: "varchar", description: "The BAAs that share the requirement, joined by +"}
      - name: report_ene_flex_ramp_dc
        description: "Flexible ramp surplus price curves by BAA: the public report ENE_FLEX_RAMP_DC."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
          - {name: ramp_type, data_type: "varchar", description: "The direction"}
          - {name: segment, data_type: "bigint", description: "Position on the curve, from 1"}
          - {name: segment_mw, data_type: "double", description: "The surplus at which the segment ends, counted from zero; negative downward (MW)"}
          - {name: segment_prc, data_type: "double", description: "The cost of a MW of surplus in it; negative downward ($/MWh)"}
      - name: report_ene_flex_ramp_zone_dc
        description: "Flexible ramp surplus price curves by zone: the public report ENE_FLEX_RAMP_ZONE_DC."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
          - {name: ramp_type, data_type: "varchar", description: "The direction"}
          - {name: surplus_zone, data_type: "varchar", description: "The surplus zone"}
          - {name: segment, data_type: "bigint", description: "Position on the curve, from 1"}
          - {name: segment_mw, data_type: "double", description: "The surplus at which the segment ends, counted from zero; negative downward (MW)"}
          - {name: segment_prc, data_type: "double", description: "The cost of a MW of surplus in it; negative downward ($/MWh)"}
      - name: report_ene_aggr_flex_ramp
        description: "Flexible ramp awards by BAA: the public report ENE_AGGR_FLEX_RAMP."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
          - {name: ramp_type, data_type: "varchar", description: "The direction"}
          - {name: aggr_flex_ramp_mw, data_type: "double", description: "Its resources' uncertainty awards; positive in both directions (MW)"}
      - name: report_prc_flex_ramp_node
        description: "Flexible ramp nodal prices: the public report PRC_FLEX_RAMP_NODE."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: product, data_type: "varchar", description: "Flexible ramp up or down"}
          - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
          - {name: node_type, data_type: "varchar", description: "What the node is"}
          - {name: marginal_clearing_price, data_type: "double", description: "The nodal price ($/MWh)"}
          - {name: capacity_price, data_type: "double", description: "Its part from the BAA's requirement ($/MWh)"}
          - {name: congestion_price, data_type: "double", description: "Its part from flow and intertie limits, with any correction ($/MWh)"}
      - name: report_ene_baa_contingency
        description: "BAA contingency status: the public report ENE_BAA_CONTINGENCY."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: mkt_type, data_type: "varchar", description: "Always RTD"}
          - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
          - {name: contingency_status, data_type: "varchar", description: "A BAA that was not in contingency has no row, unless it is corrected"}
      - name: report_pub_cap_bid
        description: "Imbalance reserve and reliability capacity bids: the public report PUB_CAP_BID."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: resource_pseudonym, data_type: "varchar", description: "Stands for a resource until any resource's registration changes"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: bid_mw, data_type: "double", description: "The clean quantity (MW)"}
          - {name: bid_price, data_type: "double", description: "The clean price, before mitigation ($/MWh)"}
      - name: report_prc_cap_mpm
        description: "Imbalance reserve and reliability capacity prices in the mitigation passes: the public report PRC_CAP_MPM."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: marginal_clearing_price, data_type: "double", description: "The nodal price in IFM-MPM or RUC-MPM ($/MWh)"}
          - {name: capacity_price, data_type: "double", description: "Its part from the BAA's requirement; empty for RCU and RCD ($/MWh)"}
          - {name: congestion_price, data_type: "double", description: "Its part from congestion, likewise ($/MWh)"}
          - {name: loss_price, data_type: "double", description: "Its part from losses, likewise ($/MWh)"}
      - name: report_prc_ir_cnstr
        description: "Imbalance reserve constraint results: the public report PRC_IR_CNSTR."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
          - {name: capacity_mw, data_type: "double", description: "What the IFM bought: the requirement less the surplus (MW)"}
          - {name: shadow_price, data_type: "double", description: "Of the BAA's requirement. Its capacity price adds that of DAM_AREA, if that has a row ($/MWh)"}
      - name: report_ene_ir_surplus
        description: "Imbalance reserve surplus by zone: the public report ENE_IR_SURPLUS."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: surplus_zone, data_type: "varchar", description: "The surplus zone"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
          - {name: apnode, data_type: "varchar", description: "The node that has the zone's price"}
          - {name: requirement_mw, data_type: "double", description: "The zone's part of its BAA's requirement (MW)"}
          - {name: surplus_mw, data_type: "double", description: "How much of that the IFM left unbought (MW)"}
      - name: report_stlmt_cap_daily
        description: "Daily capacity payments and no-pay by BAA: the public report STLMT_CAP_DAILY."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: charge_code, data_type: "bigint", description: "The product's charge code"}
          - {name: data_version, data_type: "varchar", description: "As first settled, or the latest version if a day was settled again"}
          - {name: opr_dt, data_type: "date", description: "The trade date"}
          - {name: payment_usd, data_type: "decimal(18, 2)", description: "For the awards; negative. Empty in an original that has been corrected ($)"}
          - {name: no_pay_usd, data_type: "decimal(18, 2)", description: "Taken back for capacity that was unavailable; likewise ($)"}
          - {name: total_usd, data_type: "decimal(18, 2)", description: "The sum of the statement lines, each rounded to the cent ($)"}
      - name: report_stlmt_cap_monthly
        description: "Monthly capacity payments and no-pay by resource, on the month's last day: the public report STLMT_CAP_MONTHLY."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource_pseudonym, data_type: "varchar", description: "Stands for a resource until any resource's registration changes"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: charge_code, data_type: "bigint", description: "The product's charge code"}
          - {name: data_version, data_type: "varchar", description: "As first settled, or the latest version if a day was settled again"}
          - {name: opr_month, data_type: "date", description: "The month's first day"}
          - {name: days_settled, data_type: "bigint", description: "How many of the month's days the amounts cover"}
          - {name: payment_usd, data_type: "decimal(18, 2)", description: "For the awards; negative. Empty in an original that has been corrected ($)"}
          - {name: no_pay_usd, data_type: "decimal(18, 2)", description: "Taken back for capacity that was unavailable; likewise ($)"}
          - {name: total_usd, data_type: "decimal(18, 2)", description: "The sum of the statement lines, each rounded to the cent ($)"}
      - name: report_prc_cap_cnstr
        description: "Shadow prices of limits on imbalance reserve, reliability capacity and flexible ramp: the public report PRC_CAP_CNSTR."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: mkt_type, data_type: "varchar", description: "The run; RTPD is the FMM"}
          - {name: product, data_type: "varchar", description: "Whose deployment it limits; RC is RCU and RCD"}
          - {name: constraint_type, data_type: "varchar", description: "FLOW is a branch or flowgate. An intertie's limit is on energy, or in RUC on energy and awards. With _DEPLOYED it is on both, and with _AWARDS on awards alone. DIVERSITY_BENEFIT is a BAA's need for transfer capacity"}
          - {name: constraint_id, data_type: "varchar", description: "The limit's name; a flow limit's is followed by its contingency, if it has one"}
          - {name: shadow_price, data_type: "double", description: "The rise in cost per MW rise in the limit: negative for an upper limit. A gas limit's is per MMBtu ($/MWh)"}
          - {name: flow_mw, data_type: "double", description: "The flow or transfer with the product deployed; empty for other limits (MW)"}
      - name: report_prc_mpm_cnstr_cmp
        description: "Competitive paths of the day-ahead mitigation passes: the public report PRC_MPM_CNSTR_CMP."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: mkt_type, data_type: "varchar", description: "The pass"}
          - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
          - {name: constraint_id, data_type: "varchar", description: "The limit's name; a flow limit's is followed by its contingency, if it has one"}
          - {name: constraint_type, data_type: "varchar", description: "A branch or flowgate, or an intertie"}
          - {name: competitive, data_type: "boolean", description: "Whether supply without the pivotal suppliers gives enough counterflow"}
      - name: report_mpp_shift_factors
        description: "Shift factors of the limits that bind in the IFM's deployment scenarios: the participant report MPP_SHIFT_FACTORS."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
          - {name: constraint_id, data_type: "varchar", description: "The limit's name; a flow limit's is followed by its contingency, if it has one"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: shift_factor, data_type: "double", description: "Flow per MW injected there and withdrawn at the distributed load"}
      - name: report_cmri_default_bids
        description: "Default availability bids: the coordinator report CMRI_DEFAULT_BIDS."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: opr_dt, data_type: "date", description: "The trade date"}
          - {name: default_bid_mw, data_type: "double", description: "The curve's one segment (MW)"}
          - {name: default_bid_price, data_type: "double", description: "Its price ($/MWh)"}
      - name: report_cmri_cap_bids
        description: "Clean and mitigated capacity bids: the coordinator report CMRI_CAP_BIDS."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: bid_mw, data_type: "double", description: "The clean quantity (MW)"}
          - {name: clean_price, data_type: "double", description: "After validation ($/MWh)"}
          - {name: final_price, data_type: "double", description: "After mitigation, as the IFM or RUC had it ($/MWh)"}
          - {name: mitigated, data_type: "boolean", description: "Whether a mitigation pass lowered it"}
      - name: report_cmri_awards
        description: "Capacity and flexible ramp awards, with their prices: the coordinator report CMRI_AWARDS."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: mkt_type, data_type: "varchar", description: "The run; RTPD is the FMM"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
          - {name: award_mw, data_type: "double", description: "Awarded on the resource's bid (MW)"}
          - {name: proxy_mw, data_type: "double", description: "RCU awarded on an export's proxy bid, which is unpaid (MW)"}
          - {name: cleared_mw, data_type: "double", description: "The two together (MW)"}
          - {name: price, data_type: "double", description: "The resource's marginal price ($/MWh)"}
          - {name: capacity_price, data_type: "double", description: "Its part from the BAA's requirement; empty for RCU and RCD ($/MWh)"}
          - {name: congestion_price, data_type: "double", description: "Its part from congestion at the node, likewise ($/MWh)"}
          - {name: loss_price, data_type: "double", description: "Its part from losses, likewise ($/MWh)"}
          - {name: resource_price, data_type: "double", description: "Its part that the node's price lacks, such as a gas nomogram's; likewise ($/MWh)"}
      - name: report_cmri_ren
        description: "Reliability energy schedules: the coordinator report CMRI_REN."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: ren_mw, data_type: "double", description: "RUC's schedule of a physical supply resource or an intertie; negative for consumption (MW)"}
      - name: report_cmri_ra_overlap
        description: "Awards that overlap resource adequacy capacity, for the resource's coordinator and its LSEs': the coordinator report CMRI_RA_OVERLAP."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: overlap_mw, data_type: "double", description: "The part of the award within resource adequacy capacity (MW)"}
          - {name: opportunity_cost_usd, data_type: "double", description: "Lost over the 15 minutes; empty for RCU and RCD ($)"}
      - name: report_cmri_movement
        description: "Forecasted movement of day-ahead, base and virtual schedules: the coordinator report CMRI_MOVEMENT."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
          - {name: schedule_type, data_type: "varchar", description: "Which schedule moves"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: resource, data_type: "varchar", description: "Empty text for virtual awards, which are netted by node"}
          - {name: movement_mw, data_type: "double", description: "The change in net supply from the hour before (MW)"}
      - name: report_ferc_deployment
        description: "Deployment factors and activation flags: the regulator report FERC_DEPLOYMENT."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: item, data_type: "varchar", description: "What the value is"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
          - {name: constraint_id, data_type: "varchar", description: "The branch or flowgate; empty text for a factor"}
          - {name: opr_dt, data_type: "date", description: "The trade date"}
          - {name: value, data_type: "double", description: "The factor; or 1 if the limit is enforced in the product's scenario, else 0"}
      - name: report_ferc_resources
        description: "Eligibility, default availability bids and resource adequacy capacity: the regulator report FERC_RESOURCES."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: opr_dt, data_type: "date", description: "The trade date"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area"}
          - {name: eligible, data_type: "boolean", description: "Whether it may bid the product"}
          - {name: default_bid_mw, data_type: "double", description: "The default bid's one segment (MW)"}
          - {name: default_bid_price, data_type: "double", description: "Its price ($/MWh)"}
          - {name: ra_resource, data_type: "boolean", description: "Whether it has resource adequacy capacity that day"}
          - {name: generic_ra_mw, data_type: "double", description: "The resource's generic capacity that day, on each of its rows (MW)"}
          - {name: flex_ra_mw, data_type: "double", description: "Its flexible capacity, likewise (MW)"}
      - name: report_ferc_ra_showings
        description: "The month's resource adequacy showings, with the day's true-up flags: the regulator report FERC_RA_SHOWINGS."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: lse, data_type: "varchar", description: "Load-serving entity"}
          - {name: opr_dt, data_type: "date", description: "The trade date"}
          - {name: generic_mw, data_type: "double", description: "Generic capacity that this LSE showed (MW)"}
          - {name: flex_mw, data_type: "double", description: "Flexible capacity that it showed (MW)"}
          - {name: resource_generic_mw, data_type: "double", description: "Generic capacity that all LSEs showed of the resource (MW)"}
          - {name: resource_flex_mw, data_type: "double", description: "Flexible capacity, likewise (MW)"}
          - {name: opted_in, data_type: "boolean", description: "Whether the pair is opted in to the true-up"}
      - name: report_ferc_cap_bids
        description: "All clean and final capacity bids: the regulator report FERC_CAP_BIDS."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: bid_mw, data_type: "double", description: "The clean quantity (MW)"}
          - {name: clean_price, data_type: "double", description: "After validation ($/MWh)"}
          - {name: final_price, data_type: "double", description: "After mitigation, as the IFM or RUC had it ($/MWh)"}
          - {name: mitigated, data_type: "boolean", description: "Whether a mitigation pass lowered it"}
      - name: report_ferc_awards
        description: "All day-ahead capacity awards, with their prices: the regulator report FERC_AWARDS."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: mkt_type, data_type: "varchar", description: "The run"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
          - {name: award_mw, data_type: "double", description: "Awarded on the resource's bid (MW)"}
          - {name: proxy_mw, data_type: "double", description: "RCU awarded on an export's proxy bid, which is unpaid (MW)"}
          - {name: cleared_mw, data_type: "double", description: "The two together (MW)"}
          - {name: price, data_type: "double", description: "The resource's marginal price ($/MWh)"}
          - {name: capacity_price, data_type: "double", description: "Its part from the BAA's requirement, or for RCU and RCD its balance ($/MWh)"}
          - {name: congestion_price, data_type: "double", description: "Its part from congestion at the node ($/MWh)"}
          - {name: loss_price, data_type: "double", description: "Its part from losses ($/MWh)"}
          - {name: resource_price, data_type: "double", description: "Its part that the node's price lacks, such as a gas nomogram's ($/MWh)"}
      - name: report_ferc_ra_overlap
        description: "All awards that overlap resource adequacy capacity: the regulator report FERC_RA_OVERLAP."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: overlap_mw, data_type: "double", description: "The part of the award within resource adequacy capacity (MW)"}
          - {name: opportunity_cost_usd, data_type: "double", description: "Lost over the 15 minutes; empty for RCU and RCD ($)"}
      - name: report_ferc_movement
        description: "All forecasted movement of day-ahead, base and virtual schedules: the regulator report FERC_MOVEMENT."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
          - {name: schedule_type, data_type: "varchar", description: "Which schedule moves"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: resource, data_type: "varchar", description: "Empty text for virtual awards, which are netted by node"}
          - {name: movement_mw, data_type: "double", description: "The change in net supply from the hour before (MW)"}
      - name: report_ferc_cap_prices
        description: "Nodal capacity prices, with congestion by BAA: the regulator report FERC_CAP_PRICES."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
          - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
          - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
          - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
          - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
          - {name: node, data_type: "varchar", description: "A node of marts.prices"}
          - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
          - {name: component, data_type: "varchar", description: "The others add up to TOTAL"}
          - {name: baa, data_type: "varchar", description: "The BAA whose limits cause the congestion, if it is not zero; otherwise empty text"}
          - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
          - {name: price, data_type: "double", description: "The component's value ($/MWh)"}
      - name: report_ferc_settlement
        description: "Statement lines that imbalance reserve and reliability capacity bear on: the regulator report FERC_SETTLEMENT."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: category, data_type: "varchar", description: "What the line is for"}
          - {name: charge_code, data_type: "bigint", description: "Its charge code"}
          - {name: charge, data_type: "varchar", description: "The kind of line"}
          - {name: product, data_type: "varchar", description: "What the money is for"}
          - {name: pool, data_type: "varchar", description: "The pool that it belongs to"}
          - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
          - {name: baa, data_type: "varchar", description: "Empty text if it has none"}
          - {name: resource, data_type: "varchar", description: "Empty text for a line of the coordinator itself"}
          - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the line's interval, whose length is its charge's"}
          - {name: version, data_type: "bigint", description: "The day's latest version"}
          - {name: amount_usd, data_type: "decimal(18, 2)", description: "Negative for a payment ($)"}
          - {name: no_pay_usd, data_type: "decimal(18, 2)", description: "The no-pay charge within a PAYMENT's amount ($)"}
      - name: scenario_comparison
        description: "A what-if scenario's results beside its base's, by trade date. Empty in a home that is not a scenario."
        columns:
          - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
          - {name: measure, data_type: "varchar", description: "What is compared; docs/how-to/what-if.md defines each"}
          - {name: market, data_type: "varchar", description: "The requirement's market, or the market run. Like each label, empty text where it does not apply"}
          - {name: product, data_type: "varchar", description: "The product"}
          - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
          - {name: direction, data_type: "varchar", description: "Of a requirement"}
          - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
          - {name: charge_code, data_type: "varchar", description: "The charge code"}
          - {name: item, data_type: "varchar", description: "The kind of constraint, the part of the bid cost, the input that is lacking, or why there is no score"}
          - {name: resource, data_type: "varchar", description: "The resource"}
          - {name: unit, data_type: "varchar", description: "Of both values"}
          - {name: base_value, data_type: "double", description: "In the base; empty for a mean of nothing"}
          - {name: scenario_value, data_type: "double", description: "In the scenario; empty for a mean of nothing"}
          - {name: base_weight, data_type: "double", description: "What to weight base_value by over several days; empty if it adds up"}
          - {name: scenario_weight, data_type: "double", description: "What to weight scenario_value by over several days; empty if it adds up"}
      - name: day_ahead_warm_ups
        description: "The commitments of a warm-up's last IFM or RTD interval. A chunk of a backfill starts from these, and not from the stored day before."
        columns:
          - {name: trade_date, data_type: "date", description: "The trade date that starts from the warm-up; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: online, data_type: "boolean", description: "Whether it is online"}
          - {name: configuration, data_type: "varchar", description: "Which configuration; `pumping` for a pump"}
          - {name: output_mw, data_type: "double", description: "Its output (MW)"}
          - {name: state_of_charge_mwh, data_type: "double", description: "Storage, at the end of the interval (MWh)"}
          - {name: minutes_on_or_off, data_type: "double", description: "How long it has then been so; empty if since before any stored day (min)"}
          - {name: minutes_in_configuration, data_type: "double", description: "Likewise for the configuration (min)"}
          - {name: start_up_cost_usd, data_type: "double", description: "Start-ups and transitions ($)"}
          - {name: min_load_cost_usd, data_type: "double", description: "Running at minimum load; negative for the value of pumping ($)"}
          - {name: energy_cost_usd, data_type: "double", description: "Energy at its bid; negative for the value of demand ($)"}
          - {name: capacity_cost_usd, data_type: "double", description: "Capacity awards at their bids ($)"}
          - {name: warm_up_days, data_type: "bigint", description: "How many days the warm-up cleared"}
      - name: real_time_warm_ups
        description: "The commitments of a warm-up's last IFM or RTD interval. A chunk of a backfill starts from these, and not from the stored day before."
        columns:
          - {name: trade_date, data_type: "date", description: "The trade date that starts from the warm-up; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market run"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: online, data_type: "boolean", description: "Whether it is online"}
          - {name: configuration, data_type: "varchar", description: "Which configuration; `pumping` for a pump"}
          - {name: output_mw, data_type: "double", description: "Its output (MW)"}
          - {name: state_of_charge_mwh, data_type: "double", description: "Storage, at the end of the interval (MWh)"}
          - {name: minutes_on_or_off, data_type: "double", description: "How long it has then been so; empty if since before any stored day (min)"}
          - {name: minutes_in_configuration, data_type: "double", description: "Likewise for the configuration (min)"}
          - {name: start_up_cost_usd, data_type: "double", description: "Start-ups and transitions ($)"}
          - {name: min_load_cost_usd, data_type: "double", description: "Running at minimum load; negative for the value of pumping ($)"}
          - {name: energy_cost_usd, data_type: "double", description: "Energy at its bid; negative for the value of demand ($)"}
          - {name: capacity_cost_usd, data_type: "double", description: "Capacity awards at their bids ($)"}
          - {name: warm_up_days, data_type: "bigint", description: "How many days the warm-up cleared"}
      - name: warm_up_states
        description: "All that a real-time warm-up's last hour left for the next, as real_time_states has it."
        columns:
          - {name: trade_date, data_type: "date", description: "The trade date that starts from the warm-up; the partition"}
          - {name: interval_start, data_type: "timestamptz", description: "Start of the hour that left this state"}
          - {name: quantity, data_type: "varchar", description: "What is carried"}
          - {name: element, data_type: "varchar", description: "The resource, transfer, node, zone or BAA"}
          - {name: step, data_type: "bigint", description: "Position in a plan"}
          - {name: value, data_type: "double", description: "Its value; empty for a time that reaches before any stored hour"}
      - name: seams
        description: "Each resource at a seam of a backfill in chunks: where the warm-up left it, where the stored day before did, and what the schedule breaks when the two days are joined."
        columns:
          - {name: trade_date, data_type: "date", description: "The trade date that starts from the warm-up; the partition"}
          - {name: market_run, data_type: "varchar", description: "The market whose state is carried"}
          - {name: resource, data_type: "varchar", description: "Resource name"}
          - {name: warm_up_days, data_type: "bigint", description: "How many days the warm-up cleared"}
          - {name: warm_up_online, data_type: "boolean", description: "Whether the warm-up left it online"}
          - {name: stored_online, data_type: "boolean", description: "Whether the stored day before did"}
          - {name: commitment_differs, data_type: "boolean", description: "Whether those differ, or its configurations do"}
          - {name: warm_up_mw, data_type: "double", description: "Its output at the end of the warm-up (MW)"}
          - {name: stored_mw, data_type: "double", description: "Its output at the end of the stored day before (MW)"}
          - {name: warm_up_charge_mwh, data_type: "double", description: "Storage: its charge at the end of the warm-up (MWh)"}
          - {name: stored_charge_mwh, data_type: "double", description: "Storage: its charge at the end of the stored day before (MWh)"}
          - {name: min_up_short_minutes, data_type: "double", description: "By how much the joined schedule cuts a minimum up time short (min)"}
          - {name: min_down_short_minutes, data_type: "double", description: "By how much it cuts a minimum down time short (min)"}
          - {name: ramp_excess_mw, data_type: "double", description: "By how much its step over midnight exceeds the resource's ramp (MW)"}
          - {name: uncounted_start_up_cost_usd, data_type: "double", description: "A start or transition at midnight that neither day counts; negative for one that is counted and not made ($)"}
          - {name: start_short_minutes, data_type: "double", description: "IFM: by how much it cuts the time for the day's first start or transition short, if the market ordered that (min)"}
  - name: run
    tables:
      - name: trade_dates
        description: "The trade dates to build."
        columns:
          - {name: trade_date, data_type: "date"}
      - name: hours
        description: "The hours of those dates."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: interval_start, data_type: "timestamp with time zone"}
      - name: bid_settings
        description: "The settings for bids, in one row."
        columns:
          - {name: host_baa, data_type: "varchar"}
          - {name: energy_cap, data_type: "double"}
          - {name: energy_floor, data_type: "double"}
          - {name: imbalance_reserve_cap, data_type: "double"}
          - {name: imbalance_reserve_floor, data_type: "double"}
          - {name: reliability_capacity_cap, data_type: "double"}
          - {name: ancillary_service_cap, data_type: "double"}
          - {name: imbalance_reserve_minutes, data_type: "double"}
          - {name: default_availability_bid, data_type: "double"}
          - {name: negotiated_bids_from, data_type: "date"}
          - {name: default_energy_bid_scalar, data_type: "double"}
          - {name: mitigation_threshold, data_type: "double"}
          - {name: tag_tolerance_mw, data_type: "double"}
          - {name: mitigate_host_for_imports, data_type: "boolean"}
      - name: markets
        description: "Each market's parameters and settings."
        columns:
          - {name: name, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
          - {name: area, data_type: "varchar"}
          - {name: forecast_run, data_type: "varchar"}
          - {name: lag_days, data_type: "bigint"}
          - {name: by_day_type, data_type: "boolean"}
          - {name: method, data_type: "varchar"}
          - {name: model_source, data_type: "varchar"}
          - {name: published_model_days, data_type: "bigint"}
          - {name: high_percentile, data_type: "double"}
          - {name: low_percentile, data_type: "double"}
          - {name: high_threshold_percentile, data_type: "double"}
          - {name: low_threshold_percentile, data_type: "double"}
          - {name: grid_step, data_type: "double"}
          - {name: sampling, data_type: "varchar"}
          - {name: retention_days, data_type: "bigint"}
          - {name: days_backward, data_type: "bigint"}
          - {name: days_forward, data_type: "bigint"}
          - {name: min_samples, data_type: "bigint"}
          - {name: min_threshold_mw, data_type: "double"}
          - {name: max_threshold_mw, data_type: "double"}
          - {name: engine, data_type: "varchar"}
          - {name: curve, data_type: "varchar"}
          - {name: curve_segments, data_type: "bigint"}
          - {name: price_ceiling, data_type: "double"}
          - {name: price_floor, data_type: "double"}
          - {name: price_cap_up, data_type: "double"}
          - {name: price_cap_down, data_type: "double"}
          - {name: market, data_type: "varchar"}
          - {name: reach_days, data_type: "bigint"}
      - name: usable_runs
        description: "The forecast runs that each market's requirements may rest on, in order of preference."
        columns:
          - {name: market, data_type: "varchar"}
          - {name: days_ahead, data_type: "bigint"}
          - {name: interval_minutes, data_type: "bigint"}
          - {name: run, data_type: "varchar"}
          - {name: run_minutes, data_type: "bigint"}
          - {name: preference, data_type: "bigint"}
      - name: findings
        description: "The findings in the inputs that the models read, with what is to be done about each."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: table_name, data_type: "varchar"}
          - {name: subject, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: finding, data_type: "varchar"}
          - {name: detail, data_type: "varchar"}
          - {name: series, data_type: "varchar"}
          - {name: severity, data_type: "varchar"}
          - {name: action, data_type: "varchar"}
          - {name: value_mw, data_type: "double"}
      - name: percentiles
        description: "Each market's percentiles that size and bound its requirements."
        columns:
          - {name: market, data_type: "varchar"}
          - {name: high_percentile, data_type: "double"}
          - {name: low_percentile, data_type: "double"}
          - {name: high_threshold_percentile, data_type: "double"}
          - {name: low_threshold_percentile, data_type: "double"}
      - name: date_range
        description: "The first and last trade dates of each back-test."
        columns:
          - {name: first_date, data_type: "date"}
          - {name: trade_date, data_type: "date"}
      - name: days
        description: "The trade dates to build, with the instant at which each starts."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: day_start, data_type: "timestamp with time zone"}
      - name: settlement_settings
        description: "The settings for settlement, in one row."
        columns:
          - {name: host_baa, data_type: "varchar"}
          - {name: diversity_benefit, data_type: "boolean"}
          - {name: deployment_scenarios, data_type: "boolean"}
          - {name: deployment_factor_up, data_type: "double"}
          - {name: deployment_factor_down, data_type: "double"}
          - {name: long_start_minutes, data_type: "double"}
          - {name: ghg_baas, data_type: "varchar[]"}
          - {name: rtd_lead_minutes, data_type: "double"}
          - {name: enhancements_from, data_type: "date"}
          - {name: reserve_deviation, data_type: "varchar"}
          - {name: true_up_retroactive_days, data_type: "bigint"}
          - {name: true_up_years, data_type: "bigint"}
          - {name: opportunity_cost, data_type: "varchar"}
          - {name: first_peak_hour_ending, data_type: "bigint"}
          - {name: last_peak_hour_ending, data_type: "bigint"}
          - {name: crr_clawback_threshold, data_type: "double"}
          - {name: idle_share, data_type: "double"}
      - name: charges
        description: "Each charge on each trade date: its default code, and whether it is in force."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: charge, data_type: "varchar"}
          - {name: in_force, data_type: "boolean"}
          - {name: code, data_type: "bigint"}
          - {name: product, data_type: "varchar"}
          - {name: direction, data_type: "varchar"}
          - {name: balanced, data_type: "boolean"}
          - {name: minutes, data_type: "bigint"}
          - {name: revenue_product, data_type: "varchar"}
      - name: determinant_names
        description: "The term, direction and interval length of each bill determinant, and the input that gives it."
        columns:
          - {name: name, data_type: "varchar"}
          - {name: term, data_type: "varchar"}
          - {name: direction, data_type: "varchar"}
          - {name: minutes, data_type: "bigint"}
          - {name: subject_kind, data_type: "varchar"}
          - {name: has_attribute, data_type: "boolean"}
          - {name: is_flag, data_type: "boolean"}
          - {name: input, data_type: "varchar"}
          - {name: input_table, data_type: "varchar"}
          - {name: market_run, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
      - name: stored_settlement_lines
        description: "The trade dates' lines as last settled."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: charge_code, data_type: "bigint"}
          - {name: sc, data_type: "varchar"}
          - {name: baa, data_type: "varchar"}
          - {name: resource, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: charge, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
          - {name: pool, data_type: "varchar"}
          - {name: amount_usd, data_type: "decimal(18,2)"}
          - {name: version, data_type: "bigint"}
      - name: stored_settlement_changes
        description: "Their changes so far."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: version, data_type: "bigint"}
          - {name: charge_code, data_type: "bigint"}
          - {name: sc, data_type: "varchar"}
          - {name: baa, data_type: "varchar"}
          - {name: resource, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: charge, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
          - {name: pool, data_type: "varchar"}
          - {name: previous_usd, data_type: "decimal(18,2)"}
          - {name: current_usd, data_type: "decimal(18,2)"}
      - name: stored_settlement_versions
        description: "Their versions so far."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: version, data_type: "bigint"}
          - {name: lines, data_type: "bigint"}
          - {name: changed_lines, data_type: "bigint"}
          - {name: whole_market, data_type: "boolean"}
          - {name: closes_month, data_type: "boolean"}
      - name: other_uncertainty_bases
        description: "For each month that a trade date ends, the bases of its days that are not being built."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: direction, data_type: "varchar"}
          - {name: pool, data_type: "varchar"}
          - {name: period, data_type: "varchar"}
          - {name: basis, data_type: "varchar"}
          - {name: sc, data_type: "varchar"}
          - {name: baa, data_type: "varchar"}
          - {name: resource, data_type: "varchar"}
          - {name: movement_mwh, data_type: "decimal(18,9)"}
          - {name: weight_mwh, data_type: "decimal(18,9)"}
          - {name: allocated_usd, data_type: "decimal(18,9)"}
      - name: other_settlement_versions
        description: "The versions of those days."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: version, data_type: "bigint"}
          - {name: lines, data_type: "bigint"}
          - {name: changed_lines, data_type: "bigint"}
          - {name: whole_market, data_type: "boolean"}
          - {name: closes_month, data_type: "boolean"}
      - name: compared_stages
        description: "The stages of a comparison with published figures, in order, and whether each is hourly."
        columns:
          - {name: stage, data_type: "varchar"}
          - {name: place, data_type: "bigint"}
          - {name: is_hourly, data_type: "boolean"}
      - name: measures
        description: "Each measure of a what-if comparison: its unit, and whether it is a mean."
        columns:
          - {name: measure, data_type: "varchar"}
          - {name: unit, data_type: "varchar"}
          - {name: is_mean, data_type: "boolean"}
      - name: target_coverages
        description: "The share of errors that each requirement is sized to cover, in a scenario and in its base."
        columns:
          - {name: market, data_type: "varchar"}
          - {name: direction, data_type: "varchar"}
          - {name: base_target, data_type: "double"}
          - {name: scenario_target, data_type: "double"}
      - name: base_side_requirements
        description: "requirements in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market, data_type: "varchar"}
          - {name: baa, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: direction, data_type: "varchar"}
          - {name: requirement_mw, data_type: "double"}
          - {name: unbounded_mw, data_type: "double"}
          - {name: bound_by, data_type: "varchar"}
          - {name: basis, data_type: "varchar"}
          - {name: forecast_run, data_type: "varchar"}
          - {name: model_source, data_type: "varchar"}
      - name: base_side_realised_samples
        description: "realised_samples in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market, data_type: "varchar"}
          - {name: baa, data_type: "varchar"}
          - {name: basis, data_type: "varchar"}
          - {name: hour_ending, data_type: "bigint"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: extreme, data_type: "varchar"}
          - {name: demand_mw, data_type: "double"}
          - {name: solar_mw, data_type: "double"}
          - {name: wind_mw, data_type: "double"}
          - {name: net_demand_error_mw, data_type: "double"}
      - name: base_side_day_ahead_awards
        description: "day_ahead_awards in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: baa, data_type: "varchar"}
          - {name: resource, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
          - {name: award_mw, data_type: "double"}
          - {name: price, data_type: "double"}
          - {name: marginal, data_type: "boolean"}
      - name: base_side_day_ahead_prices
        description: "day_ahead_prices in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: node, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
          - {name: price, data_type: "double"}
          - {name: node_type, data_type: "varchar"}
          - {name: baa, data_type: "varchar"}
          - {name: energy_component, data_type: "double"}
          - {name: loss_component, data_type: "double"}
          - {name: congestion_component, data_type: "double"}
          - {name: ghg_component, data_type: "double"}
      - name: base_side_day_ahead_commitments
        description: "day_ahead_commitments in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: resource, data_type: "varchar"}
          - {name: online, data_type: "boolean"}
          - {name: configuration, data_type: "varchar"}
          - {name: output_mw, data_type: "double"}
          - {name: state_of_charge_mwh, data_type: "double"}
          - {name: minutes_on_or_off, data_type: "double"}
          - {name: minutes_in_configuration, data_type: "double"}
          - {name: start_up_cost_usd, data_type: "double"}
          - {name: min_load_cost_usd, data_type: "double"}
          - {name: energy_cost_usd, data_type: "double"}
          - {name: capacity_cost_usd, data_type: "double"}
      - name: base_side_day_ahead_zone_procurement
        description: "day_ahead_zone_procurement in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: baa, data_type: "varchar"}
          - {name: surplus_zone, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
          - {name: requirement_mw, data_type: "double"}
          - {name: surplus_mw, data_type: "double"}
          - {name: own_requirement_mw, data_type: "double"}
          - {name: held_transfer_mw, data_type: "double"}
          - {name: for_area_mw, data_type: "double"}
      - name: base_side_day_ahead_relaxations
        description: "day_ahead_relaxations in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: constraint_name, data_type: "varchar"}
          - {name: element, data_type: "varchar"}
          - {name: relaxed_mw, data_type: "double"}
      - name: base_side_day_ahead_market_runs
        description: "day_ahead_market_runs in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: intervals, data_type: "bigint"}
          - {name: objective_usd, data_type: "double"}
          - {name: gap, data_type: "double"}
          - {name: timed_out, data_type: "boolean"}
          - {name: stopped_by, data_type: "varchar"}
          - {name: bound_usd, data_type: "double"}
          - {name: gap_usd, data_type: "double"}
          - {name: constraints, data_type: "bigint"}
          - {name: variables, data_type: "bigint"}
          - {name: integer_variables, data_type: "bigint"}
          - {name: nonzeros, data_type: "bigint"}
          - {name: rounds, data_type: "bigint"}
          - {name: formulation_seconds, data_type: "double"}
          - {name: losses_seconds, data_type: "double"}
          - {name: relaxation_seconds, data_type: "double"}
          - {name: screening_seconds, data_type: "double"}
          - {name: search_seconds, data_type: "double"}
          - {name: power_flow_seconds, data_type: "double"}
          - {name: pricing_seconds, data_type: "double"}
          - {name: total_seconds, data_type: "double"}
      - name: base_side_real_time_awards
        description: "real_time_awards in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: baa, data_type: "varchar"}
          - {name: resource, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
          - {name: award_mw, data_type: "double"}
          - {name: price, data_type: "double"}
          - {name: marginal, data_type: "boolean"}
      - name: base_side_real_time_prices
        description: "real_time_prices in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: node, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
          - {name: price, data_type: "double"}
          - {name: node_type, data_type: "varchar"}
          - {name: baa, data_type: "varchar"}
          - {name: energy_component, data_type: "double"}
          - {name: loss_component, data_type: "double"}
          - {name: congestion_component, data_type: "double"}
          - {name: ghg_component, data_type: "double"}
      - name: base_side_real_time_commitments
        description: "real_time_commitments in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: resource, data_type: "varchar"}
          - {name: online, data_type: "boolean"}
          - {name: configuration, data_type: "varchar"}
          - {name: output_mw, data_type: "double"}
          - {name: state_of_charge_mwh, data_type: "double"}
          - {name: minutes_on_or_off, data_type: "double"}
          - {name: minutes_in_configuration, data_type: "double"}
          - {name: start_up_cost_usd, data_type: "double"}
          - {name: min_load_cost_usd, data_type: "double"}
          - {name: energy_cost_usd, data_type: "double"}
          - {name: capacity_cost_usd, data_type: "double"}
      - name: base_side_real_time_zone_procurement
        description: "real_time_zone_procurement in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: baa, data_type: "varchar"}
          - {name: surplus_zone, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
          - {name: requirement_mw, data_type: "double"}
          - {name: surplus_mw, data_type: "double"}
          - {name: own_requirement_mw, data_type: "double"}
          - {name: held_transfer_mw, data_type: "double"}
          - {name: for_area_mw, data_type: "double"}
      - name: base_side_real_time_relaxations
        description: "real_time_relaxations in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: constraint_name, data_type: "varchar"}
          - {name: element, data_type: "varchar"}
          - {name: relaxed_mw, data_type: "double"}
      - name: base_side_real_time_market_runs
        description: "real_time_market_runs in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: intervals, data_type: "bigint"}
          - {name: objective_usd, data_type: "double"}
          - {name: gap, data_type: "double"}
          - {name: timed_out, data_type: "boolean"}
          - {name: stopped_by, data_type: "varchar"}
          - {name: bound_usd, data_type: "double"}
          - {name: gap_usd, data_type: "double"}
          - {name: constraints, data_type: "bigint"}
          - {name: variables, data_type: "bigint"}
          - {name: integer_variables, data_type: "bigint"}
          - {name: nonzeros, data_type: "bigint"}
          - {name: rounds, data_type: "bigint"}
          - {name: formulation_seconds, data_type: "double"}
          - {name: losses_seconds, data_type: "double"}
          - {name: relaxation_seconds, data_type: "double"}
          - {name: screening_seconds, data_type: "double"}
          - {name: search_seconds, data_type: "double"}
          - {name: power_flow_seconds, data_type: "double"}
          - {name: pricing_seconds, data_type: "double"}
          - {name: total_seconds, data_type: "double"}
      - name: base_side_stranded_ramp
        description: "stranded_ramp in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: market_run, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: product, data_type: "varchar"}
          - {name: awarded_mw, data_type: "double"}
          - {name: stranded_mw, data_type: "double"}
      - name: base_side_settlement_lines
        description: "settlement_lines in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: charge_code, data_type: "bigint"}
          - {name: sc, data_type: "varchar"}
          - {name: baa, data_type: "varchar"}
          - {name: resource, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: charge, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
          - {name: pool, data_type: "varchar"}
          - {name: amount_usd, data_type: "decimal(18,2)"}
          - {name: version, data_type: "bigint"}
      - name: base_side_revenue
        description: "revenue in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: sc, data_type: "varchar"}
          - {name: resource, data_type: "varchar"}
          - {name: product, data_type: "varchar"}
          - {name: revenue_usd, data_type: "decimal(18,2)"}
          - {name: quantity_mwh, data_type: "decimal(18,9)"}
          - {name: capture_price, data_type: "double"}
          - {name: capacity_mw, data_type: "double"}
          - {name: usd_per_kw_month, data_type: "double"}
          - {name: complete, data_type: "boolean"}
      - name: base_side_settlement_gaps
        description: "settlement_gaps in a scenario's base."
        columns:
          - {name: trade_date, data_type: "date"}
          - {name: resource, data_type: "varchar"}
          - {name: charge, data_type: "varchar"}
          - {name: interval_start, data_type: "timestamp with time zone"}
          - {name: determinant, data_type: "varchar"}
          - {name: interval_end, data_type: "timestamp with time zone"}
          - {name: sc, data_type: "varchar"}
          - {name: charge_code, data_type: "bigint"}
          - {name: lacks, data_type: "varchar"}
          - {name: assumption, data_type: "varchar"}
      - name: base_side_resources
        description: "resources in a scenario's base."
        columns:
          - {name: resource, data_type: "varchar"}
          - {name: resource_type, data_type: "varchar"}
          - {name: sc, data_type: "varchar"}
          - {name: node, data_type: "varchar"}
          - {name: pmin_mw, data_type: "double"}
          - {name: pmax_mw, data_type: "double"}
          - {name: ramp_mw_per_min, data_type: "double"}
          - {name: dispatch_minutes, data_type: "bigint"}
          - {name: start_up_minutes, data_type: "double"}
          - {name: start_up_cost_usd, data_type: "double"}
          - {name: min_load_cost_usd_per_h, data_type: "double"}
          - {name: min_up_minutes, data_type: "double"}
          - {name: min_down_minutes, data_type: "double"}
          - {name: must_run, data_type: "boolean"}
          - {name: min_soc_mwh, data_type: "double"}
          - {name: max_soc_mwh, data_type: "double"}
          - {name: initial_soc_mwh, data_type: "double"}
          - {name: efficiency, data_type: "double"}
          - {name: pump_mw, data_type: "double"}
          - {name: pump_price, data_type: "double"}
          - {name: intertie, data_type: "varchar"}
          - {name: registered, data_type: "boolean"}
          - {name: export_priority, data_type: "varchar"}
          - {name: supporting_resource, data_type: "varchar"}
          - {name: ra_mw, data_type: "double"}
          - {name: flex_ra_mw, data_type: "double"}
          - {name: variable_cost, data_type: "double"}
          - {name: iru_eligible, data_type: "boolean"}
          - {name: ird_eligible, data_type: "boolean"}
          - {name: rcu_eligible, data_type: "boolean"}
          - {name: rcd_eligible, data_type: "boolean"}
          - {name: baa, data_type: "varchar"}
          - {name: ramp_down_mw_per_min, data_type: "double"}
          - {name: start_up_limit_mw, data_type: "double"}
          - {name: shut_down_limit_mw, data_type: "double"}
          - {name: initial_mw, data_type: "double"}
          - {name: initial_online_minutes, data_type: "double"}
          - {name: initial_offline_minutes, data_type: "double"}
          - {name: min_mvar, data_type: "double"}
          - {name: max_mvar, data_type: "double"}
          - {name: regulating_min_mw, data_type: "double"}
          - {name: regulating_max_mw, data_type: "double"}
          - {name: min_end_of_day_mwh, data_type: "double"}
          - {name: max_end_of_day_mwh, data_type: "double"}
          - {name: effective_date, data_type: "date"}
          - {name: retired, data_type: "boolean"}
      - name: base_side_configurations
        description: "configurations in a scenario's base."
        columns:
          - {name: resource, data_type: "varchar"}
          - {name: configuration, data_type: "varchar"}
          - {name: pmin_mw, data_type: "double"}
          - {name: pmax_mw, data_type: "double"}
          - {name: start_up_cost_usd, data_type: "double"}
          - {name: min_load_cost_usd_per_h, data_type: "double"}
          - {name: min_up_minutes, data_type: "double"}
          - {name: min_down_minutes, data_type: "double"}
          - {name: regulating_min_mw, data_type: "double"}
          - {name: regulating_max_mw, data_type: "double"}
          - {name: effective_date, data_type: "date"}
          - {name: retired, data_type: "boolean"}
models:
  - name: forecast_errors
    description: "Realised minus forecast: one row per market, BAA and realised interval, before any adjustment."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the forecast's interval"}
      - {name: realised_start, data_type: "timestamptz", description: "Start of the realised interval within it"}
      - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
      - {name: demand_mw, data_type: "double", description: "The earlier demand forecast (MW)"}
      - {name: solar_mw, data_type: "double", description: "The earlier solar forecast (MW)"}
      - {name: wind_mw, data_type: "double", description: "The earlier wind forecast (MW)"}
      - {name: demand_error_mw, data_type: "double", description: "Realised demand minus that forecast (MW)"}
      - {name: solar_error_mw, data_type: "double", description: "Realised solar minus that forecast (MW)"}
      - {name: wind_error_mw, data_type: "double", description: "Realised wind minus that forecast (MW)"}
  - name: retention_window
    description: "The days that each market's model learns from: one row per trade date, market and past day."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
      - {name: history_date, data_type: "date", description: "A day in the retention window"}
      - {name: day_type, data_type: "varchar", description: "The day type of both days"}
  - name: area_members
    description: "The BAAs summed into each market's area: one row per trade date, market and member."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
      - {name: area, data_type: "varchar", description: "The area"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
  - name: capacity_factors
    description: "VER capacity on the trade date over that on a past day: one row per BAA or area and window day."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
      - {name: history_date, data_type: "date", description: "A day in the retention window"}
      - {name: solar_capacity_mw, data_type: "double", description: "Total solar capacity on the trade date (MW)"}
      - {name: past_solar_capacity_mw, data_type: "double", description: "Total solar capacity on the past day (MW)"}
      - {name: solar_factor, data_type: "double", description: "Their ratio; 1 where the past capacity is zero"}
      - {name: wind_capacity_mw, data_type: "double", description: "Total wind capacity on the trade date (MW)"}
      - {name: past_wind_capacity_mw, data_type: "double", description: "Total wind capacity on the past day (MW)"}
      - {name: wind_factor, data_type: "double", description: "Their ratio; 1 where the past capacity is zero"}
  - name: adjusted_samples
    description: "What the models are fitted to: one row per BAA or area, past interval and extreme."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
      - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
      - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the past interval"}
      - {name: extreme, data_type: "varchar", description: "Which of the interval's realised values this is; `only` where there is one"}
      - {name: demand_mw, data_type: "double", description: "The earlier demand forecast, at the trade date's capacity (MW)"}
      - {name: solar_mw, data_type: "double", description: "The earlier solar forecast, at the trade date's capacity (MW)"}
      - {name: wind_mw, data_type: "double", description: "The earlier wind forecast, at the trade date's capacity (MW)"}
      - {name: demand_error_mw, data_type: "double", description: "The demand error, at the trade date's capacity (MW)"}
      - {name: solar_error_mw, data_type: "double", description: "The solar error, at the trade date's capacity (MW)"}
      - {name: wind_error_mw, data_type: "double", description: "The wind error, at the trade date's capacity (MW)"}
      - {name: net_demand_error_mw, data_type: "double", description: "The error of demand less solar and wind (MW)"}
  - name: realised_samples
    description: "What the requirements are judged by: the trade date's own samples, of each BAA or area that has a window."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
      - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
      - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: extreme, data_type: "varchar", description: "Which of the interval's realised values this is; `only` where there is one"}
      - {name: demand_mw, data_type: "double", description: "The earlier demand forecast (MW)"}
      - {name: solar_mw, data_type: "double", description: "The earlier solar forecast (MW)"}
      - {name: wind_mw, data_type: "double", description: "The earlier wind forecast (MW)"}
      - {name: net_demand_error_mw, data_type: "double", description: "The error of demand less solar and wind (MW)"}
  - name: requirement_forecasts
    description: "The forecasts at which the models are evaluated: one row per BAA or area and complete interval."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
      - {name: days_ahead, data_type: "bigint", description: "1 for the trade date (D+1), then 2 and 3"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
      - {name: run, data_type: "varchar", description: "The forecast run; the oldest, where series or an area's members differ"}
      - {name: demand_mw, data_type: "double", description: "The demand forecast (MW)"}
      - {name: solar_mw, data_type: "double", description: "The solar forecast (MW)"}
      - {name: wind_mw, data_type: "double", description: "The wind forecast (MW)"}
  - name: requirement_thresholds
    description: "The thresholds in force: one row per trade date, market, BAA or area and direction."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
      - {name: direction, data_type: "varchar", description: "Upward or downward"}
      - {name: min_mw, data_type: "double", description: "Least requirement (MW)"}
      - {name: max_mw, data_type: "double", description: "Greatest requirement (MW)"}
  - name: stand_in_models
    description: "The published models that size requirements in the place of ours: one row per BAA, hour and direction."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: hour_ending, data_type: "bigint", description: "Pacific clock hour plus one; the repeated autumn hour is 2"}
      - {name: direction, data_type: "varchar", description: "Upward or downward"}
      - {name: model_date, data_type: "date", description: "The trade date for which it was published"}
      - {name: percentile, data_type: "double", description: "The one that sizes this direction; its complement for solar and wind"}
      - {name: demand_a, data_type: "double", description: "The demand polynomial's quadratic coefficient"}
      - {name: demand_b, data_type: "double", description: "The demand polynomial's linear coefficient"}
      - {name: demand_c, data_type: "double", description: "The demand polynomial's constant"}
      - {name: solar_a, data_type: "double", description: "The solar polynomial's quadratic coefficient"}
      - {name: solar_b, data_type: "double", description: "The solar polynomial's linear coefficient"}
      - {name: solar_c, data_type: "double", description: "The solar polynomial's constant"}
      - {name: wind_a, data_type: "double", description: "The wind polynomial's quadratic coefficient"}
      - {name: wind_b, data_type: "double", description: "The wind polynomial's linear coefficient"}
      - {name: wind_c, data_type: "double", description: "The wind polynomial's constant"}
      - {name: mosaic_a, data_type: "double", description: "The mosaic polynomial's quadratic coefficient"}
      - {name: mosaic_b, data_type: "double", description: "The mosaic polynomial's linear coefficient"}
      - {name: mosaic_c, data_type: "double", description: "The mosaic polynomial's constant"}
      - {name: demand_histogram_mw, data_type: "double", description: "The demand error at that percentile (MW)"}
      - {name: solar_histogram_mw, data_type: "double", description: "The solar error at that percentile (MW)"}
      - {name: wind_histogram_mw, data_type: "double", description: "The wind error at that percentile (MW)"}
      - {name: net_demand_histogram_mw, data_type: "double", description: "The net demand error at that percentile (MW)"}
      - {name: histogram_low_mw, data_type: "double", description: "The histogram's low bound; empty if none is published (MW)"}
      - {name: histogram_high_mw, data_type: "double", description: "Its high bound, likewise (MW)"}
      - {name: min_mw, data_type: "double", description: "Least requirement; empty if none is published, and then ours holds (MW)"}
      - {name: max_mw, data_type: "double", description: "Greatest requirement, likewise (MW)"}
  - name: requirement_status
    description: "Whether each BAA or area has a requirement, and why not: one row per trade date and market."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
      - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
      - {name: fewest_samples, data_type: "bigint", description: "Samples in the hour that has fewest"}
      - {name: intervals, data_type: "bigint", description: "Intervals of the trade date with a requirement"}
      - {name: zero_fuels, data_type: "varchar", description: "Fuels not reported as far back as the windows reach, and so taken as zero"}
      - {name: reason, data_type: "varchar", description: "Why some or all intervals have no requirement"}
  - name: master_file
    description: "Each resource as the market sees it on a trade date."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: resource_type, data_type: "varchar", description: "What it is"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: portfolio, data_type: "varchar", description: "Its portfolio in competitive path assessment; empty for a net buyer"}
      - {name: in_day_ahead_market, data_type: "boolean", description: "Whether its BAA has joined"}
      - {name: ruc_opt_in, data_type: "boolean", description: "Whether its coordinator takes part in RUC: always"}
      - {name: committable, data_type: "boolean", description: "Whether the market decides when it is online"}
      - {name: ramp_mw_per_min, data_type: "double", description: "Its highest ramp rate (MW/min)"}
      - {name: default_energy_bid, data_type: "double", description: "Variable cost and grid management charges, times the scalar ($/MWh)"}
      - {name: ramp_down_mw_per_min, data_type: "double", description: "Its highest ramp rate down; empty if it ramps alike both ways (MW/min)"}
  - name: certified_capacities
    description: "Eligibility, certified MW and default availability bid: one row per trade date, resource and product."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: eligible, data_type: "boolean", description: "Whether it may bid the product"}
      - {name: certified_mw, data_type: "double", description: "The most that it may be awarded (MW)"}
      - {name: offline_mw, data_type: "double", description: "The most that it can reach from offline in time (MW)"}
      - {name: calculated_rank, data_type: "bigint", description: "Rank of the calculated default bid"}
      - {name: negotiated_rank, data_type: "bigint", description: "Rank of the negotiated one"}
      - {name: default_bid_price, data_type: "double", description: "The default availability bid ($/MWh)"}
      - {name: default_bid_mw, data_type: "double", description: "Its one segment: pmax_mw less pmin_mw (MW)"}
  - name: imbalance_hubs
    description: "Default distribution factors of each BAA's imbalance demand hub: its load, and its solar and wind capacity."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: bus, data_type: "varchar", description: "A bus of the hub"}
      - {name: surplus_zone, data_type: "varchar", description: "The bus's surplus zone"}
      - {name: factor, data_type: "double", description: "Its share of the hub"}
  - name: clean_bids
    description: "The bids that the day-ahead market clears: one row per hour, resource, product and segment."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
      - {name: product, data_type: "varchar", description: "What is bid"}
      - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
      - {name: quantity_mw, data_type: "double", description: "Where the segment ends, counted from zero; positive for load and exports too (MW)"}
      - {name: price, data_type: "double", description: "Rising along supply bids and falling along demand bids; empty for a self-schedule ($/MWh)"}
  - name: bid_changes
    description: "Each bid segment that validation changed, inserted or refused, with the rule that did it."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
      - {name: product, data_type: "varchar", description: "What is bid"}
      - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
      - {name: action, data_type: "varchar", description: "What happened"}
      - {name: rule, data_type: "varchar", description: "The rules, each with its requirement where it has one"}
      - {name: submitted_mw, data_type: "double", description: "The quantity as submitted (MW)"}
      - {name: submitted_price, data_type: "double", description: "The price as submitted ($/MWh)"}
      - {name: quantity_mw, data_type: "double", description: "The clean quantity (MW)"}
      - {name: price, data_type: "double", description: "The clean price ($/MWh)"}
  - name: real_time_bids
    description: "The energy and greenhouse gas bids that the real-time market clears."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
      - {name: product, data_type: "varchar", description: "What is bid"}
      - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
      - {name: quantity_mw, data_type: "double", description: "Where the segment ends, counted from zero; positive for load and exports too (MW)"}
      - {name: price, data_type: "double", description: "Rising along supply bids and falling along demand bids; empty for a self-schedule ($/MWh)"}
  - name: provisional_bids
    description: "The real-time bids that stand for an hour until its bids close: the day-ahead and the standing ones."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
      - {name: product, data_type: "varchar", description: "What is bid"}
      - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
      - {name: quantity_mw, data_type: "double", description: "Where the segment ends, counted from zero; positive for load and exports too (MW)"}
      - {name: price, data_type: "double", description: "Rising along supply bids and falling along demand bids; empty for a self-schedule ($/MWh)"}
  - name: real_time_bid_changes
    description: "Each real-time bid segment that a rule changed, inserted or refused."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: configuration, data_type: "varchar", description: "For a multi-stage generator's energy; otherwise empty"}
      - {name: product, data_type: "varchar", description: "What is bid"}
      - {name: segment, data_type: "bigint", description: "Energy may have several, from 1"}
      - {name: action, data_type: "varchar", description: "What happened"}
      - {name: rule, data_type: "varchar", description: "The rules, each with its requirement where it has one"}
      - {name: submitted_mw, data_type: "double", description: "The quantity as submitted (MW)"}
      - {name: submitted_price, data_type: "double", description: "The price as submitted ($/MWh)"}
      - {name: quantity_mw, data_type: "double", description: "The clean quantity (MW)"}
      - {name: price, data_type: "double", description: "The clean price ($/MWh)"}
  - name: tag_validations
    description: "Each hour in which an import or export holds IRU or RCU and has an e-tag to check. If that fails, real time takes its upper limit to be zero."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: required_mw, data_type: "double", description: "Its IFM schedule, with an import's IRU and RCU (MW)"}
      - {name: transmission_profile_mw, data_type: "double", description: "What its tag reserved; empty if only the result was given (MW)"}
      - {name: passed, data_type: "boolean", description: "Whether that is enough, or else the result that intertie_tags gives"}
  - name: backtest_scores
    description: "A range's scores, in all and by hour and month."
    columns:
      - {name: trade_date, data_type: "date", description: "The range's last trade date. Several back-tests may end on it"}
      - {name: first_date, data_type: "date", description: "Its first, which tells them apart"}
      - {name: market, data_type: "varchar", description: "The market whose uncertainty this is"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
      - {name: method, data_type: "varchar", description: "How the requirement was sized"}
      - {name: direction, data_type: "varchar", description: "Upward or downward"}
      - {name: breakdown, data_type: "varchar", description: "What the row covers"}
      - {name: period, data_type: "varchar", description: "`all`, the hour ending as 01 to 24, or the month as 2026-06"}
      - {name: samples, data_type: "bigint", description: "How many were scored"}
      - {name: target_coverage, data_type: "double", description: "What coverage should be"}
      - {name: coverage, data_type: "double", description: "The share of samples whose error was within the requirement"}
      - {name: mean_mw, data_type: "double", description: "The mean requirement (MW)"}
      - {name: pinball_mw, data_type: "double", description: "The mean pinball loss at the target; lower is better (MW)"}
      - {name: mean_exceedance_mw, data_type: "double", description: "The mean excess of the errors that were not covered (MW)"}
      - {name: max_exceedance_mw, data_type: "double", description: "The largest (MW)"}
      - {name: histogram_high_share, data_type: "double", description: "How often histogram_high set the requirement"}
      - {name: histogram_low_share, data_type: "double", description: "How often histogram_low set the requirement"}
      - {name: max_threshold_share, data_type: "double", description: "How often max_threshold set the requirement"}
      - {name: min_threshold_share, data_type: "double", description: "How often min_threshold set the requirement"}
  - name: compared_figures
    description: "Each of our figures beside the published one. Those of a model or a threshold stand at the start of their hour."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "2da and 3da are the advisory days that follow trade_date"}
      - {name: baa, data_type: "varchar", description: "A BAA, area or pass group; for prices at a node that we do not have, the node"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: stage, data_type: "varchar", description: "The step of the calculation"}
      - {name: direction, data_type: "varchar", description: "up or down; empty text for a figure of both"}
      - {name: subject, data_type: "varchar", description: "The series and percentile, test, segment or node; empty text if the figure needs none"}
      - {name: figure, data_type: "varchar", description: "The column of the published table. passed and in_contingency are 1 or 0"}
      - {name: ours, data_type: "double", description: "Our value, in the figure's unit"}
      - {name: published, data_type: "double", description: "The published value"}
      - {name: difference, data_type: "double", description: "Ours less the published one"}
      - {name: tolerance, data_type: "double", description: "What the published rounding can account for"}
      - {name: outcome, data_type: "varchar", description: "How they compare"}
  - name: compared_intervals
    description: "For each market, BAA and interval: whether our figures are the published ones, and the first stage at which they part."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market, data_type: "varchar", description: "2da and 3da are the advisory days that follow trade_date"}
      - {name: baa, data_type: "varchar", description: "A BAA, area or pass group; for prices at a node that we do not have, the node"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: outcome, data_type: "varchar", description: "equal if every published figure has its equal among ours; see docs/how-to/compare.md"}
      - {name: first_stage, data_type: "varchar", description: "The first stage at which they differ"}
      - {name: direction, data_type: "varchar", description: "Of that stage's greatest difference: up or down; empty text for a figure of both"}
      - {name: subject, data_type: "varchar", description: "Of that stage's greatest difference: The series and percentile, test, segment or node; empty text if the figure needs none"}
      - {name: figure, data_type: "varchar", description: "Of that stage's greatest difference: The column of the published table. passed and in_contingency are 1 or 0"}
      - {name: ours, data_type: "double", description: "Our value, in the figure's unit"}
      - {name: published, data_type: "double", description: "The published value"}
      - {name: difference, data_type: "double", description: "Ours less the published one"}
      - {name: tolerance, data_type: "double", description: "What the published rounding can account for"}
      - {name: equal_stages, data_type: "varchar", description: "The stages whose published figures all equal ours"}
      - {name: differing_stages, data_type: "varchar", description: "Those with a difference"}
      - {name: not_published, data_type: "varchar", description: "Those with figures that only we have"}
      - {name: not_ours, data_type: "varchar", description: "Those with figures that are only published"}
  - name: settled_energy
    description: "Each physical resource's five-minute energy, load included. Consumption is negative."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: expected_mwh, data_type: "double", description: "Its RTD dispatch; for load, its day-ahead or base schedule (MWh)"}
      - {name: metered_mwh, data_type: "double", description: "What it delivered (MWh)"}
      - {name: uninstructed_mwh, data_type: "double", description: "Metered less expected, except for imports and exports (MWh)"}
      - {name: operational_adjustment_mwh, data_type: "double", description: "The same, for imports and exports (MWh)"}
      - {name: uncertainty_movement_mwh, data_type: "double", description: "What it could not help changing between the advisory run and the binding one (MWh)"}
      - {name: source, data_type: "varchar", description: "Of metered_mwh. A gap in supplied readings is estimated as the expected energy"}
  - name: corrected_prices
    description: "Each node's price that a correction changed."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: market_run, data_type: "varchar", description: "The market run"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: product, data_type: "varchar", description: "The product"}
      - {name: original_price, data_type: "double", description: "As the market cleared ($/MWh)"}
      - {name: price, data_type: "double", description: "As settled ($/MWh)"}
      - {name: cause, data_type: "varchar", description: "What changed it"}
  - name: contingency_status
    description: "Each BAA's contingency status in each RTD interval, as the market had it and as settled."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: original, data_type: "boolean", description: "Whether RTD had it in contingency"}
      - {name: in_contingency, data_type: "boolean", description: "Whether it is settled so. No correction counts while the host BAA is in contingency"}
  - name: schedule_movement
    description: "The change in each resource's day-ahead or base schedule from the hour before, virtual awards included."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: schedule_mw, data_type: "double", description: "This hour's schedule (MW)"}
      - {name: movement_mw, data_type: "double", description: "Over the hour; zero in the day's first if the day before is not stored (MW)"}
  - name: ramp_capable_portions
    description: "How much of each imbalance reserve award could be delivered in five minutes."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: direction, data_type: "varchar", description: "Upward or downward"}
      - {name: award_mw, data_type: "double", description: "The IRU or IRD award (MW)"}
      - {name: five_minute_ramp_mw, data_type: "double", description: "Five minutes at its ramp rate at the day-ahead schedule (MW)"}
      - {name: ramp_capable_mw, data_type: "double", description: "The award, up to what the schedule's own movement leaves of that ramp (MW)"}
  - name: ex_post_capacity
    description: "The range in which the FMM could have scheduled each resource, by 15 minutes. Consumption is negative."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: day_ahead_mw, data_type: "double", description: "Its day-ahead energy schedule (MW)"}
      - {name: operating_reserve_mw, data_type: "double", description: "Its day-ahead spinning and non-spinning reserve (MW)"}
      - {name: min_mw, data_type: "double", description: "The least, given its self-schedule and any rerate (MW)"}
      - {name: max_mw, data_type: "double", description: "The most, given its bid, operating reserve, derate, forecast, tag and start-up time (MW)"}
      - {name: short_mw, data_type: "double", description: "How far max_mw is under the schedule; for an export, how far its self-schedule exceeds it (MW)"}
      - {name: over_mw, data_type: "double", description: "How far min_mw, or an import's self-schedule, is over it; for an export, what its tag cuts (MW)"}
  - name: ex_post_allocations
    description: "How much of each imbalance reserve and reliability capacity award that range covers, by 15 minutes."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: direction, data_type: "varchar", description: "Upward or downward"}
      - {name: award_mw, data_type: "double", description: "The award (MW)"}
      - {name: allocated_mw, data_type: "double", description: "The part that is covered, after operating reserve and, for RC, imbalance reserve (MW)"}
  - name: true_up_flags
    description: "The effective true-up flag of each pair that has a showing that month or an election."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: lse, data_type: "varchar", description: "Load-serving entity"}
      - {name: lse_election, data_type: "varchar", description: "The LSE's choice that counts that day; empty if none"}
      - {name: resource_election, data_type: "varchar", description: "The resource's, likewise"}
      - {name: effective_from, data_type: "date", description: "The first trade date on which those choices count"}
      - {name: opted_in, data_type: "boolean", description: "Whether both opted in, and the transitional period is running"}
  - name: ra_overlap_segments
    description: "Each 15-minute overlap of an award with resource adequacy capacity, by final day-ahead energy bid segment."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "The award"}
      - {name: segment, data_type: "bigint", description: "0 for capacity with no priced bid, such as minimum load"}
      - {name: overlap_mw, data_type: "double", description: "The part of the overlap in this segment (MW)"}
      - {name: bid_price, data_type: "double", description: "The segment's price, after mitigation ($/MWh)"}
      - {name: energy_price, data_type: "double", description: "The resource's IFM price of energy ($/MWh)"}
      - {name: opportunity_cost_usd, data_type: "double", description: "Over the 15 minutes; zero for RCU and RCD ($)"}
  - name: ra_overlaps
    description: "Each 15-minute overlap of an award with resource adequacy capacity, in total."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "The award"}
      - {name: award_mw, data_type: "double", description: "The hour's award (MW)"}
      - {name: overlap_mw, data_type: "double", description: "The part of it within resource adequacy capacity and the FMM's limits (MW)"}
      - {name: opportunity_cost_usd, data_type: "double", description: "Over the 15 minutes; zero for RCU and RCD ($)"}
  - name: commitment_costs
    description: "The commitment costs that may be recovered. Each is counted once, and only if the resource ran."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: market, data_type: "varchar", description: "The market that caused it"}
      - {name: start_up_cost_usd, data_type: "double", description: "Starts and transitions, in the hour in which they were made ($)"}
      - {name: min_load_cost_usd, data_type: "double", description: "In RUC and real time, beyond the IFM's configuration: negative for a lower one ($)"}
  - name: crr_constraints
    description: "The 1B test of each host limit that binds in the IFM, on days with CRRs. Flows are in the binding direction."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: element, data_type: "varchar", description: "A flow limit as in shadow_prices, or an intertie followed by `import` or `export`"}
      - {name: scenario, data_type: "varchar", description: "The IFM's base case, or a deployment scenario"}
      - {name: host_price, data_type: "double", description: "The size of its shadow price, times the host BAA's share in the limit ($/MWh)"}
      - {name: energy_flow_mw, data_type: "double", description: "From day-ahead schedules (MW)"}
      - {name: reserve_flow_mw, data_type: "double", description: "From IRU or IRD awards and surplus, less requirements, times the deployment factor (MW)"}
      - {name: crr_flow_mw, data_type: "double", description: "From all CRRs, net (MW)"}
      - {name: prevailing_flow_mw, data_type: "double", description: "From the CRRs that flow in the binding direction (MW)"}
      - {name: shortfall_mw, data_type: "double", description: "crr_flow_mw less the energy and reserve flows, between zero and prevailing_flow_mw (MW)"}
  - name: crr_values
    description: "Each CRR's hourly value on each binding limit of the host BAA."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: crr, data_type: "varchar", description: "The right's name"}
      - {name: element, data_type: "varchar", description: "A flow limit as in shadow_prices, or an intertie followed by `import` or `export`"}
      - {name: scenario, data_type: "varchar", description: "The IFM's base case, or a deployment scenario"}
      - {name: sc, data_type: "varchar", description: "The coordinator that holds it"}
      - {name: flow_mw, data_type: "double", description: "crr_mw times the source's shift factor less the sink's, in the binding direction (MW)"}
      - {name: notional_usd, data_type: "double", description: "flow_mw * host_price; positive for the holder ($)"}
      - {name: shortfall_usd, data_type: "double", description: "Its part of the limit's shortfall, which it is not paid ($)"}
  - name: crr_clawbacks
    description: "The hours in which a holder's virtual awards moved a host limit, in its CRRs' favour, by more than the threshold."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: sc, data_type: "varchar", description: "The coordinator that holds it"}
      - {name: element, data_type: "varchar", description: "A flow limit as in shadow_prices, or an intertie followed by `import` or `export`"}
      - {name: scenario, data_type: "varchar", description: "The IFM's base case, or a deployment scenario"}
      - {name: period, data_type: "varchar", description: "The time of use"}
      - {name: limit_mw, data_type: "double", description: "The limit (MW)"}
      - {name: impact_mw, data_type: "double", description: "The flow from its virtual awards, and from intertie schedules that it reduced in HASP (MW)"}
      - {name: portfolio_flow_mw, data_type: "double", description: "The flow from its CRRs (MW)"}
      - {name: day_ahead_usd, data_type: "double", description: "Their value on this limit in this scenario, after any shortfall ($)"}
      - {name: fmm_usd, data_type: "double", description: "Their value on the same limit in the FMM's base case ($)"}
      - {name: clawback_usd, data_type: "double", description: "The difference, if the differences of the period's hours add to more than zero ($)"}
  - name: market_determinants
    description: "The bill determinants that the markets produced."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: name, data_type: "varchar", description: "The determinant"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: resource_type, data_type: "varchar", description: "One of GEN, ITIE, ETIE, LOAD, VSUP, VDEM"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: value, data_type: "decimal(18, 9)", description: "In the determinant's own unit"}
      - {name: attribute, data_type: "varchar", description: "Tells apart several rows of one interval, such as two adjustments"}
      - {name: subject, data_type: "varchar", description: "Derived: the resource, or else the coordinator and BAA"}
  - name: participant_determinants
    description: "The bill determinants that follow from reported awards, meter readings and published prices."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: name, data_type: "varchar", description: "The determinant"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: resource_type, data_type: "varchar", description: "One of GEN, ITIE, ETIE, LOAD, VSUP, VDEM"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: value, data_type: "decimal(18, 9)", description: "In the determinant's own unit"}
      - {name: attribute, data_type: "varchar", description: "Tells apart several rows of one interval, such as two adjustments"}
      - {name: subject, data_type: "varchar", description: "Derived: the resource, or else the coordinator and BAA"}
      - {name: source, data_type: "varchar", description: "The input that it came from"}
  - name: energy_settlement
    description: "The working of energy and greenhouse gas lines. Supply is positive and demand negative."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: charge, data_type: "varchar", description: "The kind of line"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: from_mw, data_type: "decimal(18, 9)", description: "What was settled before this; empty if the quantity was supplied or shared (MW)"}
      - {name: to_mw, data_type: "decimal(18, 9)", description: "What this settles it to (MW)"}
      - {name: quantity_mwh, data_type: "decimal(18, 9)", description: "to_mw less from_mw, over the interval (MWh)"}
      - {name: price, data_type: "decimal(18, 9)", description: "The price that it is settled at ($/MWh)"}
      - {name: exact_usd, data_type: "decimal(18, 9)", description: "-quantity_mwh * price ($)"}
  - name: service_settlement
    description: "The working of ancillary service payments and no-pay."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: charge, data_type: "varchar", description: "The kind of line"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: award_mw, data_type: "decimal(18, 9)", description: "The award that it then held (MW)"}
      - {name: quantity_mwh, data_type: "decimal(18, 9)", description: "The capacity paid for, over the interval; negative for no-pay (MWh)"}
      - {name: price, data_type: "decimal(18, 9)", description: "For no-pay, the mean price that the award was paid ($/MWh)"}
      - {name: exact_usd, data_type: "decimal(18, 9)", description: "-quantity_mwh * price ($)"}
  - name: day_ahead_offsets
    description: "What each BAA's day-ahead energy lines collect, and why. What the market collects is positive."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: energy_usd, data_type: "decimal(18, 9)", description: "Its lines of 6011 and 6013 ($)"}
      - {name: congestion_usd, data_type: "decimal(18, 9)", description: "Their congestion components, as in congestion_revenue ($)"}
      - {name: transfer_value_usd, data_type: "decimal(18, 9)", description: "Its net exports, at its own energy component ($)"}
      - {name: transfer_revenue_usd, data_type: "decimal(18, 9)", description: "Its share of what transfers earn between their ends ($)"}
      - {name: loss_surplus_usd, data_type: "decimal(18, 9)", description: "energy_usd - congestion_usd + transfer_value_usd ($)"}
  - name: real_time_offsets
    description: "What each BAA's real-time energy lines collect, and why. What the market collects is positive."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: energy_usd, data_type: "decimal(18, 9)", description: "Its lines of instructed, uninstructed, unaccounted-for and virtual energy ($)"}
      - {name: congestion_usd, data_type: "decimal(18, 9)", description: "Their congestion components, whoever's limits cause them ($)"}
      - {name: loss_usd, data_type: "decimal(18, 9)", description: "Their loss components ($)"}
      - {name: ghg_usd, data_type: "decimal(18, 9)", description: "Their greenhouse gas components ($)"}
      - {name: transfer_value_usd, data_type: "decimal(18, 9)", description: "Its net exports beyond the day-ahead or base ones, at its own energy component ($)"}
      - {name: ghg_surplus_usd, data_type: "decimal(18, 9)", description: "Its share of all greenhouse gas components less all of 491 ($)"}
      - {name: energy_surplus_usd, data_type: "decimal(18, 9)", description: "What is left, for 6477 ($)"}
      - {name: saved_losses_usd, data_type: "decimal(18, 9)", description: "The part of that from losses below the day-ahead ones, at its energy component ($)"}
      - {name: load_pricing_usd, data_type: "decimal(18, 9)", description: "The part from pricing load and unaccounted-for energy by the hour ($)"}
      - {name: caused_congestion_usd, data_type: "decimal(18, 9)", description: "The congestion components, in any BAA, that its own limits cause ($)"}
      - {name: transfer_revenue_usd, data_type: "decimal(18, 9)", description: "Its share of what transfers earn between their ends ($)"}
      - {name: unaccounted_mwh, data_type: "decimal(18, 9)", description: "Its meters, less its net exports and losses (MWh)"}
  - name: ramp_uncertainty
    description: "The working of 7071 and 7081: the guide's outputs 1 to 16, unrounded. settlement_outputs has them by name."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: direction, data_type: "varchar", description: "Upward or downward"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: resource_type, data_type: "varchar", description: "As the determinants give it"}
      - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
      - {name: total_usd, data_type: "decimal(18, 9)", description: "assessment_usd + rescission_usd ($)"}
      - {name: adjustment_usd, data_type: "decimal(18, 9)", description: "Pass-through adjustments ($)"}
      - {name: rtd_usd, data_type: "decimal(18, 9)", description: "-rtd_increment_mwh * the RTD price ($)"}
      - {name: rtd_increment_mwh, data_type: "decimal(18, 9)", description: "(rtd_award_mw - fmm_award_mw) / 12 (MWh)"}
      - {name: fmm_usd, data_type: "decimal(18, 9)", description: "-fmm_mwh * the FMM price, for the whole 15 minutes ($)"}
      - {name: fmm_mwh, data_type: "decimal(18, 9)", description: "(fmm_award_mw - the ramp-capable portion of any imbalance reserve award) / 4 (MWh)"}
      - {name: fmm_award_mw, data_type: "decimal(18, 9)", description: "The FMM award (MW)"}
      - {name: rtd_award_mw, data_type: "decimal(18, 9)", description: "The RTD award (MW)"}
      - {name: rescission_usd, data_type: "decimal(18, 9)", description: "award_rescinded_mwh * the RTD price ($)"}
      - {name: movement_rescinded_mwh, data_type: "decimal(18, 9)", description: "rescinded_mwh - award_rescinded_mwh (MWh)"}
      - {name: award_rescinded_mwh, data_type: "decimal(18, 9)", description: "min(rtd_award_mw / 12, rescinded_mwh) (MWh)"}
      - {name: rescinded_mwh, data_type: "decimal(18, 9)", description: "min(total_ramp_mwh, deviation_mwh) (MWh)"}
      - {name: deviation_mwh, data_type: "decimal(18, 9)", description: "Uninstructed energy, unless exempt, and operational adjustment, in this direction; GEN, ITIE and ETIE only (MWh)"}
      - {name: total_ramp_mwh, data_type: "decimal(18, 9)", description: "(rtd_award_mw + gross_movement_mw) / 12 (MWh)"}
      - {name: gross_movement_mw, data_type: "decimal(18, 9)", description: "RTD's movement in this direction (MW)"}
      - {name: assessment_usd, data_type: "decimal(18, 9)", description: "rtd_usd + fmm_usd / 3 + adjustment_usd ($)"}
  - name: ramp_uncertainty_totals
    description: "The guide's outputs 17 and 18: ramp_uncertainty by BAA, and by BAA and constraint."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: direction, data_type: "varchar", description: "Upward or downward"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: pool, data_type: "varchar", description: "The constraint: EIM_AREA for the pass group, or the BAA itself"}
      - {name: total_usd, data_type: "decimal(18, 9)", description: "With rescission ($)"}
      - {name: assessment_usd, data_type: "decimal(18, 9)", description: "Without it ($)"}
  - name: ramp_movement
    description: "The working of 7070. Movement is paid the up price and charged the down price."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: fmm_increment_mw, data_type: "decimal(18, 9)", description: "FMM movement less a twelfth of the hourly schedule's (MW)"}
      - {name: rtd_increment_mw, data_type: "decimal(18, 9)", description: "RTD movement less FMM movement (MW)"}
      - {name: rescinded_mwh, data_type: "decimal(18, 9)", description: "Upward movement rescinded, less downward (MWh)"}
      - {name: up_usd, data_type: "decimal(18, 9)", description: "-fmm_increment_mw / 12 * the FMM price - (rtd_increment_mw / 12 - rescinded_mwh) * RTD's ($)"}
      - {name: down_usd, data_type: "decimal(18, 9)", description: "The same at the down prices, with the opposite sign ($)"}
      - {name: up_pool, data_type: "varchar", description: "The pool that pays up_usd"}
      - {name: down_pool, data_type: "varchar", description: "The pool that pays down_usd"}
  - name: uncertainty_bases
    description: "A day's quantities and allocations of uncertainty cost, peak and off-peak, from which the month is re-allocated."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: direction, data_type: "varchar", description: "Upward or downward"}
      - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
      - {name: period, data_type: "varchar", description: "Peak is hours ending 7 to 22"}
      - {name: basis, data_type: "varchar", description: "A category, or metered demand"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator; MARKET_OPERATOR on the row of the category's own movement"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: movement_mwh, data_type: "decimal(18, 9)", description: "The category's net uncertainty movement in this direction, added over intervals (MWh)"}
      - {name: weight_mwh, data_type: "decimal(18, 9)", description: "The resource's quantity, added likewise (MWh)"}
      - {name: allocated_usd, data_type: "decimal(18, 9)", description: "What it was allocated ($)"}
  - name: capacity_settlement
    description: "The working of 8071, 8081, 8800 and 8810: each hourly award, its payment and its no-pay."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: direction, data_type: "varchar", description: "Upward or downward"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: award_mw, data_type: "decimal(18, 9)", description: "The award (MW)"}
      - {name: price, data_type: "decimal(18, 9)", description: "The resource's marginal price of the product ($/MWh)"}
      - {name: unavailable_mw, data_type: "decimal(18, 9)", description: "What its FMM ex-post capacity did not cover, as the hour's mean (MW)"}
      - {name: no_pay_mw, data_type: "decimal(18, 9)", description: "The same, less an imbalance reserve's ramp-capable portion in each 15 minutes (MW)"}
      - {name: payment_usd, data_type: "decimal(18, 9)", description: "-award_mw * price ($)"}
      - {name: no_pay_usd, data_type: "decimal(18, 9)", description: "No-pay at price or, for imbalance reserve, the FMM's ramp price if that is higher ($)"}
      - {name: total_usd, data_type: "decimal(18, 9)", description: "payment_usd + no_pay_usd ($)"}
  - name: capacity_costs
    description: "Each BAA's hourly cost of imbalance reserve and reliability capacity, and its split between the two tiers."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: pool, data_type: "varchar", description: "The BAA"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: cost_usd, data_type: "decimal(18, 9)", description: "For IR the requirement's cost, for RC the payments, each less no-pay ($)"}
      - {name: procured_mw, data_type: "decimal(18, 9)", description: "For IR the requirement less the surplus, for RC the awards, each less no-pay (MW)"}
      - {name: tier_1_mwh, data_type: "decimal(18, 9)", description: "The sum of the tier-1 quantities (MWh)"}
      - {name: tier_1_usd, data_type: "decimal(18, 9)", description: "cost_usd * tier_1_mwh / max(tier_1_mwh, procured_mw) ($)"}
      - {name: tier_2_usd, data_type: "decimal(18, 9)", description: "The rest ($)"}
      - {name: area_usd, data_type: "decimal(18, 9)", description: "The part of cost_usd that moves to it from other BAAs, where the area needs more than they do together ($)"}
  - name: ra_true_ups
    description: "The working of each resource's hourly true-up charge."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: award, data_type: "varchar", description: "The capacity product"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: overlap_mwh, data_type: "decimal(18, 9)", description: "The four 15-minute overlaps / 4 (MWh)"}
      - {name: price, data_type: "decimal(18, 9)", description: "The award's price ($/MWh)"}
      - {name: opportunity_cost_usd, data_type: "decimal(18, 9)", description: "The four 15-minute lost opportunity costs ($)"}
      - {name: overlap_usd, data_type: "decimal(18, 9)", description: "overlap_mwh * price - opportunity_cost_usd ($)"}
      - {name: shown_mw, data_type: "decimal(18, 9)", description: "All LSEs' generic and flexible showings of the resource (MW)"}
      - {name: opted_in_mw, data_type: "decimal(18, 9)", description: "The showings of the LSEs that are opted in (MW)"}
      - {name: charge_usd, data_type: "decimal(18, 9)", description: "overlap_usd * opted_in_mw / shown_mw ($)"}
  - name: ra_true_up_shares
    description: "The working of the hourly true-up payments to the coordinators of LSEs."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: award, data_type: "varchar", description: "The capacity product"}
      - {name: sc, data_type: "varchar", description: "The LSEs' coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: overlap_usd, data_type: "decimal(18, 9)", description: "overlap_mwh * price - opportunity_cost_usd ($)"}
      - {name: shown_mw, data_type: "decimal(18, 9)", description: "All LSEs' generic and flexible showings of the resource (MW)"}
      - {name: opted_in_mw, data_type: "decimal(18, 9)", description: "The showings of this coordinator's LSEs that are opted in (MW)"}
      - {name: payment_usd, data_type: "decimal(18, 9)", description: "-overlap_usd * opted_in_mw / shown_mw ($)"}
  - name: fees
    description: "The working of the hourly grid management charges."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: charge, data_type: "varchar", description: "The fee"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: day_ahead_mwh, data_type: "decimal(18, 9)", description: "Market services: the size of the IFM's energy award (MWh)"}
      - {name: real_time_mwh, data_type: "decimal(18, 9)", description: "Market services: the sizes of the FMM's and RTD's changes (MWh)"}
      - {name: capacity_mwh, data_type: "decimal(18, 9)", description: "Market services: ancillary service, IR and RC awards (MWh)"}
      - {name: quantity, data_type: "decimal(18, 9)", description: "What the fee is levied on: MWh, or bid segments"}
      - {name: rate, data_type: "decimal(18, 9)", description: "From gmc_rates, in $ for each ($)"}
      - {name: exact_usd, data_type: "decimal(18, 9)", description: "quantity * rate ($)"}
  - name: hasp_reversals
    description: "The working of the HASP reversal. MW are positive for imports and exports alike."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: position_mw, data_type: "decimal(18, 9)", description: "IFM energy + RCU - RCD; RCU lowers an export (MW)"}
      - {name: hour_ahead_mw, data_type: "decimal(18, 9)", description: "The hour-ahead schedule (MW)"}
      - {name: reversed_mw, data_type: "decimal(18, 9)", description: "position_mw - hour_ahead_mw (MW)"}
      - {name: gain_price, data_type: "decimal(18, 9)", description: "The IFM's price less the FMM's, or for an export the opposite; at least zero ($/MWh)"}
      - {name: exact_usd, data_type: "decimal(18, 9)", description: "reversed_mw * gain_price / 4 ($)"}
  - name: bid_cost_recovery
    description: "The working of 6630 and 6620: each eligible resource's hourly costs and revenues. What it earns is positive."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "The hours that are netted together"}
      - {name: market, data_type: "varchar", description: "The market that caused it"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: start_up_cost_usd, data_type: "decimal(18, 9)", description: "Starts and transitions ($)"}
      - {name: min_load_cost_usd, data_type: "decimal(18, 9)", description: "Minimum load; negative for a lower configuration or the value of pumping ($)"}
      - {name: energy_cost_usd, data_type: "decimal(18, 9)", description: "Energy at its bid; in real time, for the change from the schedule ($)"}
      - {name: capacity_cost_usd, data_type: "decimal(18, 9)", description: "IR or RC at its bid, less no-pay and RC's overlap with RA capacity ($)"}
      - {name: service_cost_usd, data_type: "decimal(18, 9)", description: "Ancillary services and greenhouse gas attribution at their bids ($)"}
      - {name: day_ahead_energy_usd, data_type: "decimal(18, 9)", description: "The part of 6011 that is for energy that was bid ($)"}
      - {name: fmm_energy_usd, data_type: "decimal(18, 9)", description: "That of the FMM's instructed energy ($)"}
      - {name: rtd_energy_usd, data_type: "decimal(18, 9)", description: "That of RTD's ($)"}
      - {name: capacity_revenue_usd, data_type: "decimal(18, 9)", description: "The same IR or RC at its marginal price ($)"}
      - {name: service_revenue_usd, data_type: "decimal(18, 9)", description: "Their lines, before no-pay ($)"}
      - {name: ramp_revenue_usd, data_type: "decimal(18, 9)", description: "Flexible ramp awards and forecasted movement, less what was rescinded ($)"}
      - {name: shortfall_usd, data_type: "decimal(18, 9)", description: "The five costs less the six revenues ($)"}
  - name: recovery_payments
    description: "Each eligible resource's shortfalls, netted over the day, and what it is paid. A surplus is negative."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: ifm_shortfall_usd, data_type: "decimal(18, 9)", description: "The day's, in the IFM ($)"}
      - {name: ruc_shortfall_usd, data_type: "decimal(18, 9)", description: "The day's, in the RUC ($)"}
      - {name: real_time_shortfall_usd, data_type: "decimal(18, 9)", description: "The day's, in the RTM ($)"}
      - {name: ifm_paid_usd, data_type: "decimal(18, 9)", description: "max(0, ifm_shortfall_usd) ($)"}
      - {name: real_time_paid_usd, data_type: "decimal(18, 9)", description: "max(0, ruc_shortfall_usd + real_time_shortfall_usd) ($)"}
      - {name: ruc_share_usd, data_type: "decimal(18, 9)", description: "The part of that which RUC's shortfall explains ($)"}
  - name: congestion_revenue
    description: "What each BAA's day-ahead schedules and reserves pay for congestion, on days when the whole market is known."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: baa, data_type: "varchar", description: "The BAA of the schedules, awards and requirement"}
      - {name: causing_baa, data_type: "varchar", description: "The BAA whose limits cause the congestion, and whose pool gets it"}
      - {name: product, data_type: "varchar", description: "What was scheduled or awarded"}
      - {name: requirement_usd, data_type: "decimal(18, 9)", description: "The requirement times its hub's congestion component ($)"}
      - {name: surplus_usd, data_type: "decimal(18, 9)", description: "Each zone's surplus times the zone's ($)"}
      - {name: awards_usd, data_type: "decimal(18, 9)", description: "Each schedule or award times its resource's ($)"}
      - {name: floor_usd, data_type: "decimal(18, 9)", description: "What the floor at zero adds to the reserve's allocation cost ($)"}
      - {name: revenue_usd, data_type: "decimal(18, 9)", description: "requirement_usd - surplus_usd - awards_usd + floor_usd ($)"}
  - name: crr_settlement
    description: "The working of each holder's CRR lines. crr_values and crr_clawbacks have it by limit and scenario."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: sc, data_type: "varchar", description: "The coordinator that holds it"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: notional_usd, data_type: "decimal(18, 9)", description: "Its CRRs' value; positive for the holder ($)"}
      - {name: shortfall_usd, data_type: "decimal(18, 9)", description: "What the 1B rule takes from that ($)"}
      - {name: clawback_usd, data_type: "decimal(18, 9)", description: "What is clawed back, over all scenarios ($)"}
  - name: settlement_gaps
    description: "What was not settled for want of an input, and what rests on an assumption in its place."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: charge, data_type: "varchar", description: "The kind of line"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: determinant, data_type: "varchar", description: "The determinant that is absent"}
      - {name: interval_end, data_type: "timestamptz", description: "End of the line's interval, or of the day for what holds all day"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: charge_code, data_type: "bigint", description: "The charge's code on that trade date"}
      - {name: lacks, data_type: "varchar", description: "The input that would give it"}
      - {name: assumption, data_type: "varchar", description: "What the line rests on instead; empty if there is no line"}
  - name: revenue
    description: "Each resource's settlement lines by product, added before they are rounded. Earnings are positive."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "What the money is for"}
      - {name: revenue_usd, data_type: "decimal(18, 2)", description: "Negative for what it pays ($)"}
      - {name: quantity_mwh, data_type: "decimal(18, 9)", description: "Energy delivered, or for demand consumed; capacity held (MWh)"}
      - {name: capture_price, data_type: "double", description: "revenue_usd / quantity_mwh. For storage it is net of charging ($/MWh)"}
      - {name: capacity_mw, data_type: "double", description: "The resource's size (MW)"}
      - {name: usd_per_kw_month, data_type: "double", description: "What a month of such days would earn ($/kW-month)"}
      - {name: complete, data_type: "boolean", description: "False if settlement_gaps has a line of this product that was not settled"}
  - name: allocations
    description: "Each share of a pool's cost: cost_usd times weight over total_weight."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: charge, data_type: "varchar", description: "The kind of line; a code may have several"}
      - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: basis, data_type: "varchar", description: "What the weights measure"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator, or MARKET_OPERATOR for the market's own accounts"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area; empty text if it has none"}
      - {name: resource, data_type: "varchar", description: "Resource; empty text for a line of the coordinator itself"}
      - {name: cost_usd, data_type: "decimal(18, 9)", description: "The part of the pool's cost that is shared on this basis ($)"}
      - {name: weight, data_type: "decimal(18, 9)", description: "This party's quantity; empty where nobody had one"}
      - {name: total_weight, data_type: "decimal(18, 9)", description: "Everyone's"}
      - {name: exact_usd, data_type: "decimal(18, 9)", description: "The share, before rounding ($)"}
  - name: settlement_pools
    description: "The balance of each product's pools, on days when the whole market is known."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: product, data_type: "varchar", description: "What the money is for. Each product's pools balance, except fees"}
      - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
      - {name: payments_usd, data_type: "decimal(18, 2)", description: "Its negative lines ($)"}
      - {name: charges_usd, data_type: "decimal(18, 2)", description: "Its positive lines ($)"}
      - {name: neutrality_usd, data_type: "decimal(18, 2)", description: "Its neutrality line ($)"}
      - {name: unallocated_usd, data_type: "decimal(18, 2)", description: "The part of those lines that stays with the operator, for want of anyone to charge ($)"}
      - {name: imbalance_usd, data_type: "decimal(18, 9)", description: "What its amounts add to before rounding ($)"}
  - name: settlement_changes
    description: "The lines that each version after the first changed. With settlement_lines they give every earlier version."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: version, data_type: "bigint", description: "The day's version: 1, and one more whenever an amount changes"}
      - {name: charge_code, data_type: "bigint", description: "Its charge code on that trade date"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator, or MARKET_OPERATOR for the market's own accounts"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area; empty text if it has none"}
      - {name: resource, data_type: "varchar", description: "Resource; empty text for a line of the coordinator itself"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: charge, data_type: "varchar", description: "The kind of line; a code may have several"}
      - {name: product, data_type: "varchar", description: "What the money is for. Each product's pools balance, except fees"}
      - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
      - {name: previous_usd, data_type: "decimal(18, 2)", description: "In the version before; empty if there was no such line ($)"}
      - {name: current_usd, data_type: "decimal(18, 2)", description: "In this version; empty if the line went ($)"}
  - name: settlement_versions
    description: "Each version of a settled day."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: version, data_type: "bigint", description: "The day's version: 1, and one more whenever an amount changes"}
      - {name: lines, data_type: "bigint", description: "How many lines it has"}
      - {name: changed_lines, data_type: "bigint", description: "How many differ from the version before"}
      - {name: whole_market, data_type: "boolean", description: "Whether the whole market was known. If not, nothing was allocated or balanced"}
      - {name: closes_month, data_type: "boolean", description: "Whether it holds the month's re-allocation"}
  - name: settlement_lines
    description: "Every payment and charge, in the day's latest version. A month's lines stand on its last day."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: charge_code, data_type: "bigint", description: "Its charge code on that trade date"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator, or MARKET_OPERATOR for the market's own accounts"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area; empty text if it has none"}
      - {name: resource, data_type: "varchar", description: "Resource; empty text for a line of the coordinator itself"}
      - {name: interval_start, data_type: "timestamptz", description: "Start of the interval"}
      - {name: charge, data_type: "varchar", description: "The kind of line; a code may have several"}
      - {name: product, data_type: "varchar", description: "What the money is for. Each product's pools balance, except fees"}
      - {name: pool, data_type: "varchar", description: "Whose cost it is: EIM_AREA for the pass group, or a BAA"}
      - {name: amount_usd, data_type: "decimal(18, 2)", description: "Negative for a payment ($)"}
      - {name: version, data_type: "bigint", description: "The day's version: 1, and one more whenever an amount changes"}
  - name: report_sld_fcst
    description: "Demand forecast: the public report SLD_FCST."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the forecast"}
      - {name: tac_area_name, data_type: "varchar", description: "The BAA; CISO is CA ISO-TAC"}
      - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
      - {name: execution_type, data_type: "varchar", description: "RTPD or RTD within RTM; otherwise the market run"}
      - {name: label, data_type: "varchar", description: "The forecast in words"}
      - {name: load_type, data_type: "bigint", description: "OASIS's code for the run"}
      - {name: pos, data_type: "double", description: "OASIS's sort order"}
      - {name: mw, data_type: "double", description: "Demand (MW)"}
  - name: report_sld_ren_fcst
    description: "Wind and solar forecast: the public report SLD_REN_FCST."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the forecast"}
      - {name: trading_hub, data_type: "varchar", description: "The BAA, or for CISO its hubs where they add up to it"}
      - {name: renewable_type, data_type: "varchar", description: "The fuel"}
      - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
      - {name: label, data_type: "varchar", description: "The forecast in words"}
      - {name: market_run_id_pos, data_type: "bigint", description: "OASIS's sort order of runs"}
      - {name: renew_pos, data_type: "bigint", description: "OASIS's sort order of fuels"}
      - {name: mw, data_type: "double", description: "Generation (MW)"}
  - name: report_sld_adv_fcst
    description: "Demand forecast of the first advisory interval: the public report SLD_ADV_FCST."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: mkt_type, data_type: "varchar", description: "The real-time market"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: value, data_type: "double", description: "Demand (MW)"}
  - name: report_sld_flex_ramp_fcst
    description: "Flexible ramping forecasts: the public report SLD_FLEX_RAMP_FCST."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: mkt_type, data_type: "varchar", description: "The real-time market"}
      - {name: run_type, data_type: "varchar", description: "Which interval of the run"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: demand_mw, data_type: "double", description: "Total demand (MW)"}
      - {name: solar_mw, data_type: "double", description: "Total solar (MW)"}
      - {name: wind_mw, data_type: "double", description: "Total wind (MW)"}
  - name: report_prc_lmp
    description: "Day-ahead locational marginal prices: the public report PRC_LMP."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: lmp_type, data_type: "varchar", description: "The LMP, or its congestion, energy, loss or GHG part"}
      - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
      - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
      - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the price"}
      - {name: grp_type, data_type: "varchar", description: "ALL_APNODES for an aggregate of buses"}
      - {name: price, data_type: "double", description: "The price ($/MWh)"}
  - name: report_prc_hasp_lmp
    description: "HASP's advisory locational marginal prices: the public report PRC_HASP_LMP."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: lmp_type, data_type: "varchar", description: "The LMP, or its congestion, energy, loss or GHG part"}
      - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
      - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
      - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the price"}
      - {name: grp_type, data_type: "varchar", description: "ALL_APNODES for an aggregate of buses"}
      - {name: price, data_type: "double", description: "The price ($/MWh)"}
  - name: report_prc_rtpd_lmp
    description: "FMM locational marginal prices: the public report PRC_RTPD_LMP."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: lmp_type, data_type: "varchar", description: "The LMP, or its congestion, energy, loss or GHG part"}
      - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
      - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
      - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the price"}
      - {name: grp_type, data_type: "varchar", description: "ALL_APNODES for an aggregate of buses"}
      - {name: price, data_type: "double", description: "The price ($/MWh)"}
  - name: report_prc_intvl_lmp
    description: "RTD locational marginal prices: the public report PRC_INTVL_LMP."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: lmp_type, data_type: "varchar", description: "The LMP, or its congestion, energy, loss or GHG part"}
      - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
      - {name: market_run_id, data_type: "varchar", description: "OASIS's name for the market run"}
      - {name: xml_data_item, data_type: "varchar", description: "OASIS's name for the price"}
      - {name: grp_type, data_type: "varchar", description: "ALL_APNODES for an aggregate of buses"}
      - {name: price, data_type: "double", description: "The price ($/MWh)"}
  - name: report_prc_cap
    description: "Imbalance reserve and reliability capacity prices: the public report PRC_CAP."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: product, data_type: "varchar", description: "The product"}
      - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
      - {name: marginal_clearing_price, data_type: "double", description: "The nodal price ($/MWh)"}
      - {name: capacity_price, data_type: "double", description: "Its part from the BAA's requirement, or for RCU and RCD its balance ($/MWh)"}
      - {name: congestion_price, data_type: "double", description: "Its part from congestion, with any correction ($/MWh)"}
      - {name: loss_price, data_type: "double", description: "Its part from losses; empty for IRU and IRD ($/MWh)"}
  - name: report_dam_cap_req_awrd
    description: "Day-ahead capacity requirements and awards: the public report DAM_CAP_REQ_AWRD."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: product_type, data_type: "varchar", description: "The product"}
      - {name: req_mw, data_type: "double", description: "The requirement after the diversity benefit; empty for RCU and RCD (MW)"}
      - {name: agg_awd_mw, data_type: "double", description: "Awards, with proxy RCU; empty where no market has run (MW)"}
      - {name: surplus_mw, data_type: "double", description: "The part of the requirement that was not bought, likewise (MW)"}
      - {name: apnode, data_type: "varchar", description: "The BAA's imbalance demand hub; empty for RCU and RCD"}
  - name: report_2da_cap_req_awrd
    description: "Advisory imbalance reserve requirements and awards for D+2: the public report 2DA_CAP_REQ_AWRD."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: product_type, data_type: "varchar", description: "The product"}
      - {name: req_mw, data_type: "double", description: "The requirement after the diversity benefit; empty for RCU and RCD (MW)"}
      - {name: agg_awd_mw, data_type: "double", description: "Awards, with proxy RCU; empty where no market has run (MW)"}
      - {name: surplus_mw, data_type: "double", description: "The part of the requirement that was not bought, likewise (MW)"}
      - {name: apnode, data_type: "varchar", description: "The BAA's imbalance demand hub; empty for RCU and RCD"}
  - name: report_3da_cap_req_awrd
    description: "Advisory imbalance reserve requirements and awards for D+3: the public report 3DA_CAP_REQ_AWRD."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: product_type, data_type: "varchar", description: "The product"}
      - {name: req_mw, data_type: "double", description: "The requirement after the diversity benefit; empty for RCU and RCD (MW)"}
      - {name: agg_awd_mw, data_type: "double", description: "Awards, with proxy RCU; empty where no market has run (MW)"}
      - {name: surplus_mw, data_type: "double", description: "The part of the requirement that was not bought, likewise (MW)"}
      - {name: apnode, data_type: "varchar", description: "The BAA's imbalance demand hub; empty for RCU and RCD"}
  - name: report_2da_ene_ir_surplus
    description: "Advisory imbalance reserve surplus by zone for D+2: the public report 2DA_ENE_IR_SURPLUS."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: surplus_zone, data_type: "varchar", description: "The surplus zone"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
      - {name: apnode, data_type: "varchar", description: "The node that has the zone's price"}
      - {name: requirement_mw, data_type: "double", description: "The zone's part of its BAA's requirement (MW)"}
      - {name: surplus_mw, data_type: "double", description: "How much of that the IFM left unbought (MW)"}
  - name: report_3da_ene_ir_surplus
    description: "Advisory imbalance reserve surplus by zone for D+3: the public report 3DA_ENE_IR_SURPLUS."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: surplus_zone, data_type: "varchar", description: "The surplus zone"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
      - {name: apnode, data_type: "varchar", description: "The node that has the zone's price"}
      - {name: requirement_mw, data_type: "double", description: "The zone's part of its BAA's requirement (MW)"}
      - {name: surplus_mw, data_type: "double", description: "How much of that the IFM left unbought (MW)"}
  - name: report_ene_uncertainty_hist
    description: "Requirement inputs: uncertainty histograms: the public report ENE_UNCERTAINTY_HIST."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: mkt_type, data_type: "varchar", description: "The 60-, 15- or 5-minute model"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: ramp_type, data_type: "varchar", description: "The direction"}
      - {name: series, data_type: "varchar", description: "Whose error"}
      - {name: percentile, data_type: "double", description: "The one that sizes this direction; its complement for solar and wind"}
      - {name: histogram_mw, data_type: "double", description: "The error at that percentile: realised minus forecast (MW)"}
      - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
  - name: report_ene_uncertainty_poly
    description: "Requirement inputs: polynomials: the public report ENE_UNCERTAINTY_POLY."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: mkt_type, data_type: "varchar", description: "The 60-, 15- or 5-minute model"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: ramp_type, data_type: "varchar", description: "The direction"}
      - {name: series, data_type: "varchar", description: "Which regression"}
      - {name: percentile, data_type: "double", description: "The one that sizes this direction; its complement for solar and wind"}
      - {name: coefficient_a, data_type: "double", description: "Of the regressor's square (1/MW)"}
      - {name: coefficient_b, data_type: "double", description: "Of the regressor"}
      - {name: coefficient_c, data_type: "double", description: "The constant (MW)"}
      - {name: basis, data_type: "varchar", description: "What forecasts were compared with: the binding forecast, or hourly actuals"}
  - name: report_ene_uncertainty_threshold
    description: "Requirement thresholds: the public report ENE_UNCERTAINTY_THRESHOLD."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: mkt_type, data_type: "varchar", description: "The 60-, 15- or 5-minute model"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: ramp_type, data_type: "varchar", description: "The direction"}
      - {name: histogram_low_mw, data_type: "double", description: "Net demand error at the low threshold percentile; empty with no model (MW)"}
      - {name: histogram_high_mw, data_type: "double", description: "Likewise at the high one (MW)"}
      - {name: min_threshold_mw, data_type: "double", description: "Least requirement; positive in both directions (MW)"}
      - {name: max_threshold_mw, data_type: "double", description: "Greatest requirement (MW)"}
  - name: report_ene_ir_fcst
    description: "Forecasts behind the imbalance reserve requirements: the public report ENE_IR_FCST."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: demand_mw, data_type: "double", description: "The demand forecast (MW)"}
      - {name: solar_mw, data_type: "double", description: "The solar forecast (MW)"}
      - {name: wind_mw, data_type: "double", description: "The wind forecast (MW)"}
  - name: report_ene_ir_dc
    description: "Imbalance reserve demand curves: the public report ENE_IR_DC."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
      - {name: segment, data_type: "bigint", description: "Position on the curve, from 1"}
      - {name: segment_mw, data_type: "double", description: "Where it ends, counted from zero, before the market fits the curve to the requirement (MW)"}
      - {name: segment_prc, data_type: "double", description: "What a MW in it is worth ($/MWh)"}
  - name: report_ene_flex_ramp_reqt
    description: "Flexible ramp requirements of the final sufficiency test: the public report ENE_FLEX_RAMP_REQT."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
      - {name: ramp_type, data_type: "varchar", description: "The direction"}
      - {name: flex_ramp_req_mw, data_type: "double", description: "The ramp that the BAA had to show, after the diversity benefit and credit (MW)"}
      - {name: net_demand_mw, data_type: "double", description: "Its change in demand since the last interval before the hour, in this direction (MW)"}
      - {name: uncertainty_mw, data_type: "double", description: "Its own 15-minute uncertainty requirement (MW)"}
  - name: report_ene_eim_flex_ramp_input
    description: "Inputs and results of each flexible ramp sufficiency test: the public report ENE_EIM_FLEX_RAMP_INPUT."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: snapshot_indicator, data_type: "varchar", description: "How long before the hour it was run"}
      - {name: baa_id, data_type: "varchar", description: "Balancing authority area"}
      - {name: ramp_type, data_type: "varchar", description: "The direction"}
      - {name: flex_ramp_req_mw, data_type: "double", description: "Its own 15-minute uncertainty requirement; positive in both directions (MW)"}
      - {name: credit, data_type: "double", description: "Up: its net export before the hour. Down: its net import (MW)"}
      - {name: net_import_capability, data_type: "double", description: "What its transfers can still bring in (MW)"}
      - {name: net_export_capability, data_type: "double", description: "What they can still take out (MW)"}
      - {name: diversity_benefit_uc, data_type: "double", description: "Its uncertainty requirement, less its share of the area's (MW)"}
      - {name: ramp_cap, data_type: "double", description: "How far its resources can move by then (MW)"}
      - {name: requirement_amount, data_type: "double", description: "Demand change and uncertainty, less the benefit and credit up to the transfer capability (MW)"}
      - {name: insufficiency_amount, data_type: "double", description: "The requirement amount less the ramp capability; negative if it has more than it needs (MW)"}
      - {name: net_demand_mw, data_type: "double", description: "Its change in demand since the last interval before the hour, in this direction (our own column) (MW)"}
      - {name: status, data_type: "varchar", description: "The result, with the tolerance and the capacity test (our own column)"}
  - name: report_prc_flex_ramp
    description: "Flexible ramp constraint results: the public report PRC_FLEX_RAMP."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "A BAA, FRU_PASS_GRP or FRD_PASS_GRP"}
      - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
      - {name: ramp_up_cap_req, data_type: "double", description: "A group's requirement, or what falls on a BAA; empty for FRD_PASS_GRP (MW)"}
      - {name: ramp_up_shadow_prc, data_type: "double", description: "A BAA's shadow price, or the members' weighted by requirement ($/MWh)"}
      - {name: ramp_down_cap_req, data_type: "double", description: "Likewise downward; empty for FRU_PASS_GRP (MW)"}
      - {name: ramp_down_shadow_prc, data_type: "double", description: "Likewise downward ($/MWh)"}
      - {name: members, data_type: "varchar", description: "A pass group's BAAs, joined by +; empty for a BAA"}
  - name: report_ene_flex_ramp_grp
    description: "Flexible ramp test result groups: the public report ENE_FLEX_RAMP_GRP."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
      - {name: ramp_type, data_type: "varchar", description: "The direction"}
      - {name: status, data_type: "varchar", description: "CONTINGENCY if it bought no ramp because of its own contingency or the host BAA's"}
      - {name: group_id, data_type: "varchar", description: "FRU_PASS_GRP, FRD_PASS_GRP, or the BAA itself"}
      - {name: members, data_type: "varchar", description: "The BAAs that share the requirement, joined by +"}
  - name: report_ene_flex_ramp_dc
    description: "Flexible ramp surplus price curves by BAA: the public report ENE_FLEX_RAMP_DC."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
      - {name: ramp_type, data_type: "varchar", description: "The direction"}
      - {name: segment, data_type: "bigint", description: "Position on the curve, from 1"}
      - {name: segment_mw, data_type: "double", description: "The surplus at which the segment ends, counted from zero; negative downward (MW)"}
      - {name: segment_prc, data_type: "double", description: "The cost of a MW of surplus in it; negative downward ($/MWh)"}
  - name: report_ene_flex_ramp_zone_dc
    description: "Flexible ramp surplus price curves by zone: the public report ENE_FLEX_RAMP_ZONE_DC."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
      - {name: ramp_type, data_type: "varchar", description: "The direction"}
      - {name: surplus_zone, data_type: "varchar", description: "The surplus zone"}
      - {name: segment, data_type: "bigint", description: "Position on the curve, from 1"}
      - {name: segment_mw, data_type: "double", description: "The surplus at which the segment ends, counted from zero; negative downward (MW)"}
      - {name: segment_prc, data_type: "double", description: "The cost of a MW of surplus in it; negative downward ($/MWh)"}
  - name: report_ene_aggr_flex_ramp
    description: "Flexible ramp awards by BAA: the public report ENE_AGGR_FLEX_RAMP."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
      - {name: ramp_type, data_type: "varchar", description: "The direction"}
      - {name: aggr_flex_ramp_mw, data_type: "double", description: "Its resources' uncertainty awards; positive in both directions (MW)"}
  - name: report_prc_flex_ramp_node
    description: "Flexible ramp nodal prices: the public report PRC_FLEX_RAMP_NODE."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: mkt_type, data_type: "varchar", description: "RTPD is the FMM"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: product, data_type: "varchar", description: "Flexible ramp up or down"}
      - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
      - {name: node_type, data_type: "varchar", description: "What the node is"}
      - {name: marginal_clearing_price, data_type: "double", description: "The nodal price ($/MWh)"}
      - {name: capacity_price, data_type: "double", description: "Its part from the BAA's requirement ($/MWh)"}
      - {name: congestion_price, data_type: "double", description: "Its part from flow and intertie limits, with any correction ($/MWh)"}
  - name: report_ene_baa_contingency
    description: "BAA contingency status: the public report ENE_BAA_CONTINGENCY."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: mkt_type, data_type: "varchar", description: "Always RTD"}
      - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
      - {name: contingency_status, data_type: "varchar", description: "A BAA that was not in contingency has no row, unless it is corrected"}
  - name: report_pub_cap_bid
    description: "Imbalance reserve and reliability capacity bids: the public report PUB_CAP_BID."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: resource_pseudonym, data_type: "varchar", description: "Stands for a resource until any resource's registration changes"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: bid_mw, data_type: "double", description: "The clean quantity (MW)"}
      - {name: bid_price, data_type: "double", description: "The clean price, before mitigation ($/MWh)"}
  - name: report_prc_cap_mpm
    description: "Imbalance reserve and reliability capacity prices in the mitigation passes: the public report PRC_CAP_MPM."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: marginal_clearing_price, data_type: "double", description: "The nodal price in IFM-MPM or RUC-MPM ($/MWh)"}
      - {name: capacity_price, data_type: "double", description: "Its part from the BAA's requirement; empty for RCU and RCD ($/MWh)"}
      - {name: congestion_price, data_type: "double", description: "Its part from congestion, likewise ($/MWh)"}
      - {name: loss_price, data_type: "double", description: "Its part from losses, likewise ($/MWh)"}
  - name: report_prc_ir_cnstr
    description: "Imbalance reserve constraint results: the public report PRC_IR_CNSTR."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
      - {name: capacity_mw, data_type: "double", description: "What the IFM bought: the requirement less the surplus (MW)"}
      - {name: shadow_price, data_type: "double", description: "Of the BAA's requirement. Its capacity price adds that of DAM_AREA, if that has a row ($/MWh)"}
  - name: report_ene_ir_surplus
    description: "Imbalance reserve surplus by zone: the public report ENE_IR_SURPLUS."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: surplus_zone, data_type: "varchar", description: "The surplus zone"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
      - {name: apnode, data_type: "varchar", description: "The node that has the zone's price"}
      - {name: requirement_mw, data_type: "double", description: "The zone's part of its BAA's requirement (MW)"}
      - {name: surplus_mw, data_type: "double", description: "How much of that the IFM left unbought (MW)"}
  - name: report_stlmt_cap_daily
    description: "Daily capacity payments and no-pay by BAA: the public report STLMT_CAP_DAILY."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: baa_grp_id, data_type: "varchar", description: "Balancing authority area, or a group of them"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: charge_code, data_type: "bigint", description: "The product's charge code"}
      - {name: data_version, data_type: "varchar", description: "As first settled, or the latest version if a day was settled again"}
      - {name: opr_dt, data_type: "date", description: "The trade date"}
      - {name: payment_usd, data_type: "decimal(18, 2)", description: "For the awards; negative. Empty in an original that has been corrected ($)"}
      - {name: no_pay_usd, data_type: "decimal(18, 2)", description: "Taken back for capacity that was unavailable; likewise ($)"}
      - {name: total_usd, data_type: "decimal(18, 2)", description: "The sum of the statement lines, each rounded to the cent ($)"}
  - name: report_stlmt_cap_monthly
    description: "Monthly capacity payments and no-pay by resource, on the month's last day: the public report STLMT_CAP_MONTHLY."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource_pseudonym, data_type: "varchar", description: "Stands for a resource until any resource's registration changes"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: charge_code, data_type: "bigint", description: "The product's charge code"}
      - {name: data_version, data_type: "varchar", description: "As first settled, or the latest version if a day was settled again"}
      - {name: opr_month, data_type: "date", description: "The month's first day"}
      - {name: days_settled, data_type: "bigint", description: "How many of the month's days the amounts cover"}
      - {name: payment_usd, data_type: "decimal(18, 2)", description: "For the awards; negative. Empty in an original that has been corrected ($)"}
      - {name: no_pay_usd, data_type: "decimal(18, 2)", description: "Taken back for capacity that was unavailable; likewise ($)"}
      - {name: total_usd, data_type: "decimal(18, 2)", description: "The sum of the statement lines, each rounded to the cent ($)"}
  - name: report_prc_cap_cnstr
    description: "Shadow prices of limits on imbalance reserve, reliability capacity and flexible ramp: the public report PRC_CAP_CNSTR."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: mkt_type, data_type: "varchar", description: "The run; RTPD is the FMM"}
      - {name: product, data_type: "varchar", description: "Whose deployment it limits; RC is RCU and RCD"}
      - {name: constraint_type, data_type: "varchar", description: "FLOW is a branch or flowgate. An intertie's limit is on energy, or in RUC on energy and awards. With _DEPLOYED it is on both, and with _AWARDS on awards alone. DIVERSITY_BENEFIT is a BAA's need for transfer capacity"}
      - {name: constraint_id, data_type: "varchar", description: "The limit's name; a flow limit's is followed by its contingency, if it has one"}
      - {name: shadow_price, data_type: "double", description: "The rise in cost per MW rise in the limit: negative for an upper limit. A gas limit's is per MMBtu ($/MWh)"}
      - {name: flow_mw, data_type: "double", description: "The flow or transfer with the product deployed; empty for other limits (MW)"}
  - name: report_prc_mpm_cnstr_cmp
    description: "Competitive paths of the day-ahead mitigation passes: the public report PRC_MPM_CNSTR_CMP."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: mkt_type, data_type: "varchar", description: "The pass"}
      - {name: scenario, data_type: "varchar", description: "The base case, or a deployment scenario"}
      - {name: constraint_id, data_type: "varchar", description: "The limit's name; a flow limit's is followed by its contingency, if it has one"}
      - {name: constraint_type, data_type: "varchar", description: "A branch or flowgate, or an intertie"}
      - {name: competitive, data_type: "boolean", description: "Whether supply without the pivotal suppliers gives enough counterflow"}
  - name: report_mpp_shift_factors
    description: "Shift factors of the limits that bind in the IFM's deployment scenarios: the participant report MPP_SHIFT_FACTORS."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
      - {name: constraint_id, data_type: "varchar", description: "The limit's name; a flow limit's is followed by its contingency, if it has one"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: shift_factor, data_type: "double", description: "Flow per MW injected there and withdrawn at the distributed load"}
  - name: report_cmri_default_bids
    description: "Default availability bids: the coordinator report CMRI_DEFAULT_BIDS."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: opr_dt, data_type: "date", description: "The trade date"}
      - {name: default_bid_mw, data_type: "double", description: "The curve's one segment (MW)"}
      - {name: default_bid_price, data_type: "double", description: "Its price ($/MWh)"}
  - name: report_cmri_cap_bids
    description: "Clean and mitigated capacity bids: the coordinator report CMRI_CAP_BIDS."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: bid_mw, data_type: "double", description: "The clean quantity (MW)"}
      - {name: clean_price, data_type: "double", description: "After validation ($/MWh)"}
      - {name: final_price, data_type: "double", description: "After mitigation, as the IFM or RUC had it ($/MWh)"}
      - {name: mitigated, data_type: "boolean", description: "Whether a mitigation pass lowered it"}
  - name: report_cmri_awards
    description: "Capacity and flexible ramp awards, with their prices: the coordinator report CMRI_AWARDS."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: mkt_type, data_type: "varchar", description: "The run; RTPD is the FMM"}
      - {name: product, data_type: "varchar", description: "The product"}
      - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
      - {name: award_mw, data_type: "double", description: "Awarded on the resource's bid (MW)"}
      - {name: proxy_mw, data_type: "double", description: "RCU awarded on an export's proxy bid, which is unpaid (MW)"}
      - {name: cleared_mw, data_type: "double", description: "The two together (MW)"}
      - {name: price, data_type: "double", description: "The resource's marginal price ($/MWh)"}
      - {name: capacity_price, data_type: "double", description: "Its part from the BAA's requirement; empty for RCU and RCD ($/MWh)"}
      - {name: congestion_price, data_type: "double", description: "Its part from congestion at the node, likewise ($/MWh)"}
      - {name: loss_price, data_type: "double", description: "Its part from losses, likewise ($/MWh)"}
      - {name: resource_price, data_type: "double", description: "Its part that the node's price lacks, such as a gas nomogram's; likewise ($/MWh)"}
  - name: report_cmri_ren
    description: "Reliability energy schedules: the coordinator report CMRI_REN."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: ren_mw, data_type: "double", description: "RUC's schedule of a physical supply resource or an intertie; negative for consumption (MW)"}
  - name: report_cmri_ra_overlap
    description: "Awards that overlap resource adequacy capacity, for the resource's coordinator and its LSEs': the coordinator report CMRI_RA_OVERLAP."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: overlap_mw, data_type: "double", description: "The part of the award within resource adequacy capacity (MW)"}
      - {name: opportunity_cost_usd, data_type: "double", description: "Lost over the 15 minutes; empty for RCU and RCD ($)"}
  - name: report_cmri_movement
    description: "Forecasted movement of day-ahead, base and virtual schedules: the coordinator report CMRI_MOVEMENT."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator who may read the row"}
      - {name: schedule_type, data_type: "varchar", description: "Which schedule moves"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: resource, data_type: "varchar", description: "Empty text for virtual awards, which are netted by node"}
      - {name: movement_mw, data_type: "double", description: "The change in net supply from the hour before (MW)"}
  - name: report_ferc_deployment
    description: "Deployment factors and activation flags: the regulator report FERC_DEPLOYMENT."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: item, data_type: "varchar", description: "What the value is"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve up or down"}
      - {name: constraint_id, data_type: "varchar", description: "The branch or flowgate; empty text for a factor"}
      - {name: opr_dt, data_type: "date", description: "The trade date"}
      - {name: value, data_type: "double", description: "The factor; or 1 if the limit is enforced in the product's scenario, else 0"}
  - name: report_ferc_resources
    description: "Eligibility, default availability bids and resource adequacy capacity: the regulator report FERC_RESOURCES."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: opr_dt, data_type: "date", description: "The trade date"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area"}
      - {name: eligible, data_type: "boolean", description: "Whether it may bid the product"}
      - {name: default_bid_mw, data_type: "double", description: "The default bid's one segment (MW)"}
      - {name: default_bid_price, data_type: "double", description: "Its price ($/MWh)"}
      - {name: ra_resource, data_type: "boolean", description: "Whether it has resource adequacy capacity that day"}
      - {name: generic_ra_mw, data_type: "double", description: "The resource's generic capacity that day, on each of its rows (MW)"}
      - {name: flex_ra_mw, data_type: "double", description: "Its flexible capacity, likewise (MW)"}
  - name: report_ferc_ra_showings
    description: "The month's resource adequacy showings, with the day's true-up flags: the regulator report FERC_RA_SHOWINGS."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: lse, data_type: "varchar", description: "Load-serving entity"}
      - {name: opr_dt, data_type: "date", description: "The trade date"}
      - {name: generic_mw, data_type: "double", description: "Generic capacity that this LSE showed (MW)"}
      - {name: flex_mw, data_type: "double", description: "Flexible capacity that it showed (MW)"}
      - {name: resource_generic_mw, data_type: "double", description: "Generic capacity that all LSEs showed of the resource (MW)"}
      - {name: resource_flex_mw, data_type: "double", description: "Flexible capacity, likewise (MW)"}
      - {name: opted_in, data_type: "boolean", description: "Whether the pair is opted in to the true-up"}
  - name: report_ferc_cap_bids
    description: "All clean and final capacity bids: the regulator report FERC_CAP_BIDS."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: bid_mw, data_type: "double", description: "The clean quantity (MW)"}
      - {name: clean_price, data_type: "double", description: "After validation ($/MWh)"}
      - {name: final_price, data_type: "double", description: "After mitigation, as the IFM or RUC had it ($/MWh)"}
      - {name: mitigated, data_type: "boolean", description: "Whether a mitigation pass lowered it"}
  - name: report_ferc_awards
    description: "All day-ahead capacity awards, with their prices: the regulator report FERC_AWARDS."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: mkt_type, data_type: "varchar", description: "The run"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
      - {name: award_mw, data_type: "double", description: "Awarded on the resource's bid (MW)"}
      - {name: proxy_mw, data_type: "double", description: "RCU awarded on an export's proxy bid, which is unpaid (MW)"}
      - {name: cleared_mw, data_type: "double", description: "The two together (MW)"}
      - {name: price, data_type: "double", description: "The resource's marginal price ($/MWh)"}
      - {name: capacity_price, data_type: "double", description: "Its part from the BAA's requirement, or for RCU and RCD its balance ($/MWh)"}
      - {name: congestion_price, data_type: "double", description: "Its part from congestion at the node ($/MWh)"}
      - {name: loss_price, data_type: "double", description: "Its part from losses ($/MWh)"}
      - {name: resource_price, data_type: "double", description: "Its part that the node's price lacks, such as a gas nomogram's ($/MWh)"}
  - name: report_ferc_ra_overlap
    description: "All awards that overlap resource adequacy capacity: the regulator report FERC_RA_OVERLAP."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
      - {name: resource, data_type: "varchar", description: "Resource name"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: overlap_mw, data_type: "double", description: "The part of the award within resource adequacy capacity (MW)"}
      - {name: opportunity_cost_usd, data_type: "double", description: "Lost over the 15 minutes; empty for RCU and RCD ($)"}
  - name: report_ferc_movement
    description: "All forecasted movement of day-ahead, base and virtual schedules: the regulator report FERC_MOVEMENT."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
      - {name: schedule_type, data_type: "varchar", description: "Which schedule moves"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: resource, data_type: "varchar", description: "Empty text for virtual awards, which are netted by node"}
      - {name: movement_mw, data_type: "double", description: "The change in net supply from the hour before (MW)"}
  - name: report_ferc_cap_prices
    description: "Nodal capacity prices, with congestion by BAA: the regulator report FERC_CAP_PRICES."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the interval"}
      - {name: interval_end_gmt, data_type: "timestamptz", description: "End of the interval"}
      - {name: opr_dt, data_type: "date", description: "The interval's Pacific date"}
      - {name: opr_hr, data_type: "bigint", description: "Hour ending; the repeated autumn hour is 25"}
      - {name: opr_interval, data_type: "bigint", description: "Place in the hour, from 1; 0 for an hour"}
      - {name: node, data_type: "varchar", description: "A node of marts.prices"}
      - {name: product, data_type: "varchar", description: "Imbalance reserve or reliability capacity"}
      - {name: component, data_type: "varchar", description: "The others add up to TOTAL"}
      - {name: baa, data_type: "varchar", description: "The BAA whose limits cause the congestion, if it is not zero; otherwise empty text"}
      - {name: data_version, data_type: "varchar", description: "As the market cleared, or as corrected"}
      - {name: price, data_type: "double", description: "The component's value ($/MWh)"}
  - name: report_ferc_settlement
    description: "Statement lines that imbalance reserve and reliability capacity bear on: the regulator report FERC_SETTLEMENT."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: category, data_type: "varchar", description: "What the line is for"}
      - {name: charge_code, data_type: "bigint", description: "Its charge code"}
      - {name: charge, data_type: "varchar", description: "The kind of line"}
      - {name: product, data_type: "varchar", description: "What the money is for"}
      - {name: pool, data_type: "varchar", description: "The pool that it belongs to"}
      - {name: sc, data_type: "varchar", description: "The scheduling coordinator"}
      - {name: baa, data_type: "varchar", description: "Empty text if it has none"}
      - {name: resource, data_type: "varchar", description: "Empty text for a line of the coordinator itself"}
      - {name: interval_start_gmt, data_type: "timestamptz", description: "Start of the line's interval, whose length is its charge's"}
      - {name: version, data_type: "bigint", description: "The day's latest version"}
      - {name: amount_usd, data_type: "decimal(18, 2)", description: "Negative for a payment ($)"}
      - {name: no_pay_usd, data_type: "decimal(18, 2)", description: "The no-pay charge within a PAYMENT's amount ($)"}
  - name: scenario_comparison
    description: "A what-if scenario's results beside its base's, by trade date. Empty in a home that is not a scenario."
    columns:
      - {name: trade_date, data_type: "date", description: "Pacific trade date; the partition"}
      - {name: measure, data_type: "varchar", description: "What is compared; docs/how-to/what-if.md defines each"}
      - {name: market, data_type: "varchar", description: "The requirement's market, or the market run. Like each label, empty text where it does not apply"}
      - {name: product, data_type: "varchar", description: "The product"}
      - {name: baa, data_type: "varchar", description: "Balancing authority area, or EIM_AREA or DAM_AREA for the whole"}
      - {name: direction, data_type: "varchar", description: "Of a requirement"}
      - {name: sc, data_type: "varchar", description: "Scheduling coordinator"}
      - {name: charge_code, data_type: "varchar", description: "The charge code"}
      - {name: item, data_type: "varchar", description: "The kind of constraint, the part of the bid cost, the input that is lacking, or why there is no score"}
      - {name: resource, data_type: "varchar", description: "The resource"}
      - {name: unit, data_type: "varchar", description: "Of both values"}
      - {name: base_value, data_type: "double", description: "In the base; empty for a mean of nothing"}
      - {name: scenario_value, data_type: "double", description: "In the scenario; empty for a mean of nothing"}
      - {name: base_weight, data_type: "double", description: "What to weight base_value by over several days; empty if it adds up"}
      - {name: scenario_weight, data_type: "double", description: "What to weight scenario_value by over several days; empty if it adds up"}
