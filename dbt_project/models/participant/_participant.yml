models:
  - name: int_participant_resources
    description: One row per trade date and resource that has reported awards or meter readings, as it is registered.
  - name: int_participant_awards
    description: The reported awards of registered resources, with demand as negative.
  - name: int_participant_schedules
    description: One row per hour and resource, with its day-ahead or base schedule and the change from the hour before.
  - name: int_participant_movement
    description: One row per FMM or RTD interval and resource, with its forecasted movement, reported or inferred.
  - name: int_participant_prices
    description: One row per market run, interval, resource and product whose published price its bill may need.
  - name: int_participant_faults
    description: One row per thing wrong with a participant's inputs, in words.
