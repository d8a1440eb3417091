models:
  - name: int_reported_series
    description: One row per trade date, BAA and run, with how much of each series it has as far back as the windows reach.
  - name: int_reported_fuels
    description: One row per trade date and BAA, saying whether it reports solar and wind.
  - name: int_forecasts
    description: One row per BAA, run and interval, without the values that the findings leave out.
  - name: int_published_models
    description: One row per trade date, market, BAA, hour, direction and date of a published model, with the terms that it lacks.
  - name: int_ramp_forecasts
    description: One row per trade date, real-time market, BAA and interval, with each series from the best run that has it.
  - name: int_comparisons
    description: One row per market and basis, naming the forecast run and the run that realises it.
    data_tests:
      - grain: {arguments: {columns: [market, basis]}}
  - name: int_day_types
    description: One row per calendar date that a window of this run can reach, with its day type.
    columns:
      - name: calendar_date
        data_tests: [unique]
  - name: int_model_members
    description: One row per trade date, market, modelled BAA or area, and BAA that is summed into it.
    data_tests:
      - grain: {arguments: {columns: [trade_date, market, baa, member]}}
  - name: int_ver_capacity
    description: One row per calendar date and BAA, with its total solar and wind capacity.
  - name: int_window_days
    description: One row per trade date, model and day of its window, naming the trade date that holds that day's samples.
  - name: int_window_errors
    description: One row per trade date, model and complete realised interval that it holds, summed over members.
  - name: int_samples
    description: One row per trade date, model, basis, past interval that it holds and extreme, at the trade date's capacity.
  - name: int_chosen_days
    description: The rows of int_window_days whose model has samples, with the basis that it uses.
  - name: int_sample_counts
    description: One row per trade date, model and hour, counting the samples of the basis that the model uses.
    data_tests:
      - grain: {arguments: {columns: [trade_date, market, baa, hour_ending]}}
