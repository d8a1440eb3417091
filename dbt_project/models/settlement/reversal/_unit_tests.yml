unit_tests:
  - name: reversals_are_credited_to_the_baas_metered_demand
    model: int_reversal_allocations
    given:
      - input: ref('int_reversal_entries')
        format: csv
        rows: |
          trade_date,interval_start,pool,exact_usd
          2026-06-17,2026-06-17 17:00:00+00,A,30
          2026-06-17,2026-06-17 17:00:00+00,A,10
      - input: ref('int_whole_market_days')
        format: csv
        rows: |
          trade_date
          2026-06-17
      - input: ref('int_metered_demand')
        format: csv
        rows: |
          trade_date,interval_start,baa,resource,demand_mwh
          2026-06-17,2026-06-17 17:00:00+00,A,BIG,2
          2026-06-17,2026-06-17 17:10:00+00,A,BIG,1
          2026-06-17,2026-06-17 17:05:00+00,A,SMALL,1
          2026-06-17,2026-06-17 17:15:00+00,A,LATER,9
          2026-06-17,2026-06-17 17:00:00+00,B,AWAY,9
    expect:
      format: csv
      rows: |
        resource,exact_usd
        BIG,-30
        SMALL,-10

  # IN gives up 100 + 30 - 10 - 80 MW, and OUT 100 - 20 - 60 MW.
  - name: an_untagged_intertie_returns_what_it_gained
    model: int_hasp_reversals
    config: {meta: {proves: [DAME-BRQ-09610]}}
    given:
      - input: ref('int_determinants')
        format: csv
        rows: |
          trade_date,resource,resource_type,term,direction,minutes,interval_start,value
          2026-06-17,IN,ITIE,untagged,,60,2026-06-17 17:00:00+00,1
          2026-06-17,IN,ITIE,day_ahead_energy,,60,2026-06-17 17:00:00+00,100
          2026-06-17,IN,ITIE,reliability_award,up,60,2026-06-17 17:00:00+00,30
          2026-06-17,IN,ITIE,reliability_award,down,60,2026-06-17 17:00:00+00,10
          2026-06-17,IN,ITIE,hour_ahead_schedule,,60,2026-06-17 17:00:00+00,80
          2026-06-17,IN,ITIE,day_ahead_energy_price,,60,2026-06-17 17:00:00+00,40
          2026-06-17,IN,ITIE,fmm_energy_price,,15,2026-06-17 17:00:00+00,30
          2026-06-17,IN,ITIE,fmm_energy_price,,15,2026-06-17 17:15:00+00,50
          2026-06-17,IN,ITIE,fmm_energy_price,,15,2026-06-17 17:30:00+00,40
          2026-06-17,IN,ITIE,fmm_energy_price,,15,2026-06-17 17:45:00+00,39
          2026-06-17,OUT,ETIE,untagged,,60,2026-06-17 17:00:00+00,1
          2026-06-17,OUT,ETIE,day_ahead_energy,,60,2026-06-17 17:00:00+00,-100
          2026-06-17,OUT,ETIE,reliability_award,up,60,2026-06-17 17:00:00+00,20
          2026-06-17,OUT,ETIE,hour_ahead_schedule,,60,2026-06-17 17:00:00+00,-60
          2026-06-17,OUT,ETIE,day_ahead_energy_price,,60,2026-06-17 17:00:00+00,40
          2026-06-17,OUT,ETIE,fmm_energy_price,,15,2026-06-17 17:00:00+00,30
          2026-06-17,OUT,ETIE,fmm_energy_price,,15,2026-06-17 17:15:00+00,52
          2026-06-17,OUT,ETIE,fmm_energy_price,,15,2026-06-17 17:30:00+00,40
          2026-06-17,OUT,ETIE,fmm_energy_price,,15,2026-06-17 17:45:00+00,39
          2026-06-17,TAGGED,ITIE,day_ahead_energy,,60,2026-06-17 17:00:00+00,100
          2026-06-17,AWAY,ITIE,untagged,,60,2026-06-17 17:00:00+00,1
          2026-06-17,AWAY,ITIE,day_ahead_energy,,60,2026-06-17 17:00:00+00,100
      - input: ref('int_settled_resources')
        format: csv
        rows: |
          trade_date,resource,resource_type,baa
          2026-06-17,IN,ITIE,A
          2026-06-17,OUT,ETIE,A
          2026-06-17,TAGGED,ITIE,A
          2026-06-17,AWAY,ITIE,B
      - input: ref('int_settled_baas')
        format: csv
        rows: |
          trade_date,baa,is_host
          2026-06-17,A,true
          2026-06-17,B,false
    expect:
      format: csv
      rows: |
        resource,reversed_mw,gain_price,exact_usd
        IN,40,10,100
        IN,40,0,0
        IN,40,0,0
        IN,40,1,10
        OUT,20,0,0
        OUT,20,12,60
        OUT,20,0,0
        OUT,20,0,0
