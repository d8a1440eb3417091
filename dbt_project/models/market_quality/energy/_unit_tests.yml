unit_tests:
  # EARLIER's hour was stored with no HASP run.
  - name: the_hour_ahead_schedule_is_the_supplied_one_or_else_the_mean_of_hasps
    model: int_intertie_tags
    given:
      - input: ref('int_settled_awards')
        format: csv
        rows: |
          trade_date,market_run,interval_start,resource,product,award_mw
          2026-06-17,fmm,2026-06-17 12:00:00+00,IN,energy,70
          2026-06-17,fmm,2026-06-17 12:00:00+00,OUT,energy,-5
          2026-06-17,fmm,2026-06-17 12:00:00+00,EARLIER,energy,30
      - input: source('store', 'real_time_awards')
        format: csv
        rows: |
          market_run,interval_start,resource,product,award_mw
          hasp,2026-06-17 12:00:00+00,IN,energy,10
          hasp,2026-06-17 12:15:00+00,IN,energy,20
          hasp,2026-06-17 12:30:00+00,IN,energy,30
          hasp,2026-06-17 12:45:00+00,IN,energy,40
          hasp,2026-06-17 13:00:00+00,IN,energy,99
          stuc,2026-06-17 12:00:00+00,IN,energy,99
          hasp,2026-06-17 12:00:00+00,OUT,energy,-40
      - input: ref('int_market_resources')
        format: csv
        rows: |
          trade_date,resource,resource_type
          2026-06-17,IN,ITIE
          2026-06-17,OUT,ETIE
          2026-06-17,EARLIER,ITIE
      - input: source('store', 'intertie_tags')
        format: csv
        rows: |
          interval_start,resource,hasp_mw
          2026-06-17 12:00:00+00,OUT,15
      - input: source('store', 'tag_validations')
        rows: []
    expect:
      format: csv
      rows: |
        resource,hasp_mw,energy_profile_mw
        IN,25,70
        OUT,15,5
        EARLIER,30,30
