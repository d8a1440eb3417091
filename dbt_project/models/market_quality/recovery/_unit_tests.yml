unit_tests:
  # SELF's 300 MW needs its second configuration. BASE may be dispatched down from its base schedule as far as its
  # first. OPEN is derated to 350 MW.
  - name: a_resource_commits_itself_by_self_schedule_base_schedule_or_must_run
    model: int_economic_ranges
    given:
      - input: ref('int_operating_modes')
        format: csv
        rows: |
          trade_date,resource,configuration,pmin_mw,pmax_mw,usd_per_h,always_on
          2026-06-17,SELF,ONE,100,200,1000,false
          2026-06-17,SELF,TWO,250,400,2400,false
          2026-06-17,BASE,ONE,100,200,1000,false
          2026-06-17,BASE,TWO,250,400,2400,false
          2026-06-17,OPEN,ONE,100,400,1000,false
          2026-06-17,MUST,ONE,100,400,1000,true
      - input: source('run', 'hours')
        format: csv
        rows: |
          trade_date,interval_start
          2026-06-17,2026-06-17 10:00:00Z
      - input: source('store', 'clean_bids')
        format: csv
        rows: |
          interval_start,resource,product,quantity_mw
          2026-06-17 10:00:00Z,SELF,energy,400
          2026-06-17 10:00:00Z,OPEN,energy,400
      - input: source('store', 'real_time_bids')
        format: csv
        rows: |
          interval_start,resource,product,quantity_mw
          2026-06-17 10:00:00Z,SELF,self_schedule,300
          2026-06-17 10:00:00Z,SELF,energy,400
          2026-06-17 10:00:00Z,BASE,energy,400
          2026-06-17 10:00:00Z,OPEN,energy,400
      - input: source('store', 'base_schedules')
        format: csv
        rows: |
          interval_start,resource,schedule_mw
          2026-06-17 10:00:00Z,BASE,300
      - input: source('store', 'resources')
        format: csv
        rows: |
          resource,resource_type
          OPEN,thermal
      - input: source('store', 'resource_forecasts')
        format: csv
        rows: |
          interval_start,resource,run,max_mw
          2026-06-17 10:00:00Z,OPEN,dam,350
    expect:
      format: csv
      rows: |
        resource,market,own_configuration,floor_mw,ceiling_mw
        SELF,dam,,0,400
        SELF,rtm,TWO,300,400
        BASE,dam,ONE,100,100
        BASE,rtm,TWO,100,400
        OPEN,dam,,0,350
        OPEN,rtm,,0,350
        MUST,dam,ONE,100,100
        MUST,rtm,ONE,100,100

  # The configurations cost $1,000, $2,400 and $4,000 an hour. RUC raises UP, and lowers DOWN. It gives UNPAID no
  # award. Real time takes PAST beyond RUC's configuration, which adds $3,000 to the IFM's and not $1,600 to RUC's.
  # OWN chose its first configuration itself, and OUT did not run.
  - name: ruc_commits_by_its_awards_and_minimum_load_is_measured_from_the_ifm
    model: int_commitment_states
    config: {meta: {proves: [DAME-BRQ-07620, DAME-BRQ-07630]}}
    given:
      - input: ref('int_operating_modes')
        format: csv
        rows: |
          trade_date,resource,configuration,pmin_mw,pmax_mw,usd_per_h,always_on
          2026-06-17,UP,ONE,100,200,1000,false
          2026-06-17,UP,TWO,250,400,2400,false
          2026-06-17,UP,THREE,450,600,4000,false
          2026-06-17,DOWN,ONE,100,200,1000,false
          2026-06-17,DOWN,TWO,250,400,2400,false
          2026-06-17,DOWN,THREE,450,600,4000,false
          2026-06-17,UNPAID,ONE,100,200,1000,false
          2026-06-17,UNPAID,TWO,250,400,2400,false
          2026-06-17,UNPAID,THREE,450,600,4000,false
          2026-06-17,PAST,ONE,100,200,1000,false
          2026-06-17,PAST,TWO,250,400,2400,false
          2026-06-17,PAST,THREE,450,600,4000,false
          2026-06-17,OWN,ONE,100,200,1000,false
          2026-06-17,OWN,TWO,250,400,2400,false
          2026-06-17,OWN,THREE,450,600,4000,false
          2026-06-17,OUT,ONE,100,200,1000,false
          2026-06-17,OUT,TWO,250,400,2400,false
          2026-06-17,OUT,THREE,450,600,4000,false
      - input: source('store', 'day_ahead_commitments')
        format: csv
        rows: |
          trade_date,market_run,interval_start,resource,online,configuration
          2026-06-17,ifm,2026-06-17 10:00:00Z,UP,true,ONE
          2026-06-17,ruc,2026-06-17 10:00:00Z,UP,true,TWO
          2026-06-17,ifm,2026-06-17 10:00:00Z,DOWN,true,TWO
          2026-06-17,ruc,2026-06-17 10:00:00Z,DOWN,true,ONE
          2026-06-17,ifm,2026-06-17 10:00:00Z,UNPAID,true,ONE
          2026-06-17,ruc,2026-06-17 10:00:00Z,UNPAID,true,TWO
          2026-06-17,ifm,2026-06-17 10:00:00Z,PAST,true,ONE
          2026-06-17,ruc,2026-06-17 10:00:00Z,PAST,true,TWO
          2026-06-17,ifm,2026-06-17 10:00:00Z,OWN,true,TWO
          2026-06-17,ruc,2026-06-17 10:00:00Z,OWN,true,TWO
          2026-06-17,ifm,2026-06-17 10:00:00Z,OUT,true,ONE
          2026-06-17,ruc,2026-06-17 10:00:00Z,OUT,true,ONE
      - input: source('store', 'real_time_commitments')
        format: csv
        rows: |
          trade_date,market_run,interval_start,resource,online,configuration
          2026-06-17,fmm,2026-06-17 10:15:00Z,UP,true,TWO
          2026-06-17,rtd,2026-06-17 10:15:00Z,UP,true,TWO
          2026-06-17,fmm,2026-06-17 10:15:00Z,DOWN,true,ONE
          2026-06-17,fmm,2026-06-17 10:15:00Z,UNPAID,true,TWO
          2026-06-17,fmm,2026-06-17 10:15:00Z,PAST,true,THREE
          2026-06-17,fmm,2026-06-17 10:15:00Z,OWN,true,TWO
          2026-06-17,fmm,2026-06-17 10:15:00Z,OUT,false,
      - input: ref('int_economic_ranges')
        format: csv
        rows: |
          trade_date,interval_start,resource,market,own_configuration,has_base_schedule
          2026-06-17,2026-06-17 10:00:00Z,OWN,dam,ONE,false
          2026-06-17,2026-06-17 10:00:00Z,OWN,rtm,ONE,false
      - input: ref('int_settled_awards')
        format: csv
        rows: |
          market_run,interval_start,resource,product
          ruc,2026-06-17 10:00:00Z,UP,rcu
          ruc,2026-06-17 10:00:00Z,DOWN,rcd
          ruc,2026-06-17 10:00:00Z,PAST,rcu
      - input: source('store', 'resource_forecasts')
        rows: []
    expect:
      format: csv
      rows: |
        resource,ruc_committed,reference_configuration,ifm_usd_per_h,added_usd_per_h,is_out
        UP,true,ONE,1000,1400,false
        DOWN,true,TWO,2400,-1400,false
        UNPAID,false,ONE,1000,1400,false
        PAST,false,ONE,1000,3000,false
        OWN,false,TWO,1400,0,false
        OUT,false,,1000,0,true

  # RUC moves EARLY's start ahead of the IFM's, which still pays for it, once. TWICE is started by RUC, stops, and is
  # started again in real time. SELF's start leads into its own schedule. ABSENT never starts.
  - name: each_start_is_counted_once_under_the_market_that_first_planned_it
    model: commitment_costs
    config: {meta: {proves: [DAME-BRQ-07620]}}
    given:
      - input: ref('int_commitment_states')
        format: csv
        rows: |
          trade_date,resource,interval_start,hour_start,configuration,starts,start_up_cost_usd,ifm_starts,ifm_start_up_cost_usd,ruc_start_up_cost_usd,ruc_committed,ifm_usd_per_h,added_usd_per_h,rtm_own_configuration
          2026-06-17,EARLY,2026-06-17 09:45:00Z,2026-06-17 09:00:00Z,ON,true,1000,false,0,1000,true,0,800,
          2026-06-17,EARLY,2026-06-17 10:00:00Z,2026-06-17 10:00:00Z,ON,false,0,true,1000,-1000,false,800,0,
          2026-06-17,EARLY,2026-06-17 10:15:00Z,2026-06-17 10:00:00Z,ON,false,0,true,1000,-1000,false,800,0,
          2026-06-17,TWICE,2026-06-17 09:45:00Z,2026-06-17 09:00:00Z,ON,true,400,false,0,400,true,0,200,
          2026-06-17,TWICE,2026-06-17 10:00:00Z,2026-06-17 10:00:00Z,,false,0,false,0,0,false,0,0,
          2026-06-17,TWICE,2026-06-17 10:15:00Z,2026-06-17 10:00:00Z,ON,true,400,false,0,0,false,0,200,
          2026-06-17,SELF,2026-06-17 09:45:00Z,2026-06-17 09:00:00Z,ON,true,400,false,0,0,false,0,200,
          2026-06-17,SELF,2026-06-17 10:00:00Z,2026-06-17 10:00:00Z,ON,false,0,false,0,0,false,0,0,ON
          2026-06-17,ABSENT,2026-06-17 10:00:00Z,2026-06-17 10:00:00Z,,false,0,true,1000,0,false,800,0,
    expect:
      format: csv
      rows: |
        resource,interval_start,market,start_up_cost_usd,min_load_cost_usd
        EARLY,2026-06-17 09:00:00Z,ifm,1000,0
        EARLY,2026-06-17 09:00:00Z,ruc,0,200
        EARLY,2026-06-17 10:00:00Z,ifm,0,400
        TWICE,2026-06-17 09:00:00Z,ruc,400,50
        TWICE,2026-06-17 10:00:00Z,real_time,400,50
        SELF,2026-06-17 09:00:00Z,real_time,0,50

  # SELF fixed 60 of its 100 MW. OUT missed half the hour, and so half of its 40 MW of minimum load.
  - name: day_ahead_energy_counts_only_where_the_market_chose_it
    model: int_day_ahead_bid_energy
    given:
      - input: ref('int_economic_ranges')
        format: csv
        rows: |
          interval_start,resource,market,floor_mw,ceiling_mw
          2026-06-17 10:00:00Z,SELF,dam,60,200
          2026-06-17 10:00:00Z,OUT,dam,0,200
          2026-06-17 10:00:00Z,BATTERY,dam,-50,50
          2026-06-17 10:00:00Z,FORCED,dam,-50,50
      - input: ref('int_own_charge_hours')
        format: csv
        rows: |
          interval_start,resource,market
          2026-06-17 10:00:00Z,FORCED,dam
          2026-06-17 10:00:00Z,BATTERY,rtm
      - input: ref('int_commitment_states')
        format: csv
        rows: |
          hour_start,resource,configuration,ifm_configuration,ifm_pmin_mw
          2026-06-17 10:00:00Z,OUT,,ON,40
          2026-06-17 10:00:00Z,OUT,,ON,40
          2026-06-17 10:00:00Z,OUT,ON,ON,40
      - input: source('store', 'day_ahead_commitments')
        format: csv
        rows: |
          market_run,interval_start,resource,output_mw,energy_cost_usd
          ifm,2026-06-17 10:00:00Z,SELF,100,1200
          ruc,2026-06-17 10:00:00Z,SELF,150,0
          ifm,2026-06-17 10:00:00Z,OUT,100,1800
          ifm,2026-06-17 10:00:00Z,BATTERY,-30,-600
          ifm,2026-06-17 10:00:00Z,FORCED,-30,-600
    expect:
      format: csv
      rows: |
        resource,energy_mw,cost_usd
        SELF,40,1200
        OUT,80,1800
        BATTERY,-30,-600

  # UP adds 30 MW at $24 and 30 MW at $60, which the FMM mitigated to $36: $1,800 an hour. STAGED leaves 50 MW at $48
  # in its second configuration for 80 MW at $24 in its first. DERATED bid for none of its fall. EMPTY gives up
  # its schedule to discharge and FULL its schedule to charge, which is their own risk. EAGER adds 12 MW at $40.
  # FORCED charges for its own end-of-hour bid.
  - name: real_time_energy_costs_the_mitigated_bid_from_the_schedule_to_the_dispatch
    model: int_real_time_bid_energy
    given:
      - input: source('store', 'resources')
        format: csv
        rows: |
          resource,resource_type,dispatch_minutes
          UP,thermal,5
          STAGED,thermal,5
          DERATED,thermal,5
          EMPTY,storage,5
          FULL,storage,5
          EAGER,storage,5
          FORCED,storage,5
      - input: ref('int_own_charge_hours')
        format: csv
        rows: |
          interval_start,resource,market
          2026-06-17 10:00:00Z,FORCED,rtm
          2026-06-17 10:00:00Z,EAGER,dam
      - input: ref('int_operating_modes')
        format: csv
        rows: |
          trade_date,resource,configuration,pmin_mw
          2026-06-17,UP,ONE,100
          2026-06-17,STAGED,ONE,100
          2026-06-17,STAGED,TWO,250
          2026-06-17,DERATED,ONE,100
          2026-06-17,EMPTY,ONE,-100
          2026-06-17,FULL,ONE,-100
          2026-06-17,EAGER,ONE,-100
          2026-06-17,FORCED,ONE,-100
      - input: ref('int_settled_awards')
        format: csv
        rows: |
          market_run,interval_start,resource,product,award_mw
          fmm,2026-06-17 10:00:00Z,UP,energy,160
          rtd,2026-06-17 10:05:00Z,UP,energy,180
          fmm,2026-06-17 10:00:00Z,STAGED,energy,200
          rtd,2026-06-17 10:05:00Z,STAGED,energy,180
          fmm,2026-06-17 10:00:00Z,DERATED,energy,130
          rtd,2026-06-17 10:05:00Z,DERATED,energy,130
          fmm,2026-06-17 10:00:00Z,EMPTY,energy,0
          rtd,2026-06-17 10:05:00Z,EMPTY,energy,-10
          fmm,2026-06-17 10:00:00Z,FULL,energy,0
          rtd,2026-06-17 10:05:00Z,FULL,energy,0
          fmm,2026-06-17 10:00:00Z,EAGER,energy,50
          rtd,2026-06-17 10:05:00Z,EAGER,energy,72
          fmm,2026-06-17 10:00:00Z,FORCED,energy,-60
          rtd,2026-06-17 10:05:00Z,FORCED,energy,-72
      - input: ref('int_commitment_states')
        format: csv
        rows: |
          interval_start,hour_start,resource,configuration,reference_configuration
          2026-06-17 10:00:00Z,2026-06-17 10:00:00Z,UP,ONE,ONE
          2026-06-17 10:00:00Z,2026-06-17 10:00:00Z,STAGED,ONE,TWO
          2026-06-17 10:00:00Z,2026-06-17 10:00:00Z,DERATED,ONE,ONE
          2026-06-17 10:00:00Z,2026-06-17 10:00:00Z,EMPTY,ONE,ONE
          2026-06-17 10:00:00Z,2026-06-17 10:00:00Z,FULL,ONE,ONE
          2026-06-17 10:00:00Z,2026-06-17 10:00:00Z,EAGER,ONE,ONE
          2026-06-17 10:00:00Z,2026-06-17 10:00:00Z,FORCED,ONE,ONE
      - input: ref('int_economic_ranges')
        format: csv
        rows: |
          interval_start,resource,market,floor_mw,ceiling_mw
          2026-06-17 10:00:00Z,UP,rtm,0,200
          2026-06-17 10:00:00Z,STAGED,rtm,0,400
          2026-06-17 10:00:00Z,DERATED,rtm,0,200
          2026-06-17 10:00:00Z,EMPTY,rtm,-100,100
          2026-06-17 10:00:00Z,FULL,rtm,-100,100
          2026-06-17 10:00:00Z,EAGER,rtm,-100,100
          2026-06-17 10:00:00Z,FORCED,rtm,-100,100
      - input: ref('int_schedules')
        format: csv
        rows: |
          interval_start,resource,schedule_mw
          2026-06-17 10:00:00Z,UP,120
          2026-06-17 10:00:00Z,STAGED,300
          2026-06-17 10:00:00Z,DERATED,190
          2026-06-17 10:00:00Z,EMPTY,60
          2026-06-17 10:00:00Z,FULL,-60
          2026-06-17 10:00:00Z,EAGER,60
      - input: source('store', 'overrides')
        rows: []
      - input: source('store', 'resource_forecasts')
        format: csv
        rows: |
          interval_start,resource,run,max_mw
          2026-06-17 10:05:00Z,DERATED,rtd_binding,130
      - input: source('store', 'real_time_mitigated_bids')
        format: csv
        rows: |
          market_run,interval_start,resource,product,mitigated_price
          fmm,2026-06-17 10:00:00Z,UP,energy,36
      - input: source('store', 'real_time_bids')
        format: csv
        rows: |
          trade_date,interval_start,resource,configuration,product,segment,quantity_mw,price
          2026-06-17,2026-06-17 10:00:00Z,UP,ONE,energy,1,150,24
          2026-06-17,2026-06-17 10:00:00Z,UP,ONE,energy,2,200,60
          2026-06-17,2026-06-17 10:00:00Z,STAGED,ONE,energy,1,200,24
          2026-06-17,2026-06-17 10:00:00Z,STAGED,TWO,energy,1,400,48
          2026-06-17,2026-06-17 10:00:00Z,DERATED,ONE,energy,1,200,24
          2026-06-17,2026-06-17 10:00:00Z,EMPTY,ONE,energy,1,100,40
          2026-06-17,2026-06-17 10:00:00Z,FULL,ONE,energy,1,100,40
          2026-06-17,2026-06-17 10:00:00Z,EAGER,ONE,energy,1,100,40
          2026-06-17,2026-06-17 10:00:00Z,FORCED,ONE,energy,1,100,40
    expect:
      format: csv
      rows: |
        resource,fmm_increment_mw,rtd_increment_mw,cost_usd
        UP,40,20,150
        STAGED,-100,-20,-40
        DERATED,0,0,0
        EMPTY,0,0,0
        FULL,0,0,0
        EAGER,0,12,40
        FORCED,0,0,0

  # QUICK and SLOW bid for the hour from 13:00, and LOOSE bids only its own limits. The IFM ends SLOW's day at its
  # end-of-day limit, and QUICK's clear of it.
  - name: storage_is_at_its_own_risk_where_its_own_limits_on_charge_can_force_it
    model: int_own_charge_hours
    given:
      - input: source('store', 'resources')
        format: csv
        rows: |
          resource,resource_type,min_soc_mwh,max_soc_mwh,min_end_of_day_mwh,max_end_of_day_mwh
          QUICK,storage,0,100,40,60
          SLOW,storage,0,200,,150
          LOOSE,storage,0,100,0,
      - input: source('run', 'hours')
        format: csv
        rows: |
          trade_date,interval_start
          2026-06-17,2026-06-17 10:00:00Z
          2026-06-17,2026-06-17 11:00:00Z
          2026-06-17,2026-06-17 12:00:00Z
          2026-06-17,2026-06-17 13:00:00Z
          2026-06-17,2026-06-17 14:00:00Z
      - input: source('store', 'state_of_charge_bids')
        format: csv
        rows: |
          trade_date,interval_start,resource,min_end_of_hour_mwh,max_end_of_hour_mwh
          2026-06-17,2026-06-17 13:00:00Z,QUICK,,50
          2026-06-17,2026-06-17 13:00:00Z,SLOW,50,
          2026-06-17,2026-06-17 13:00:00Z,LOOSE,0,100
      - input: source('store', 'day_ahead_commitments')
        format: csv
        rows: |
          trade_date,market_run,interval_start,resource,state_of_charge_mwh
          2026-06-17,ifm,2026-06-17 13:00:00Z,QUICK,40
          2026-06-17,ifm,2026-06-17 14:00:00Z,QUICK,50
          2026-06-17,ifm,2026-06-17 14:00:00Z,SLOW,150
          2026-06-17,ifm,2026-06-17 14:00:00Z,LOOSE,0
    expect:
      format: csv
      rows: |
        interval_start,resource,market
        2026-06-17 10:00:00Z,SLOW,dam
        2026-06-17 11:00:00Z,SLOW,dam
        2026-06-17 12:00:00Z,SLOW,dam
        2026-06-17 13:00:00Z,SLOW,dam
        2026-06-17 14:00:00Z,SLOW,dam
        2026-06-17 12:00:00Z,QUICK,rtm
        2026-06-17 13:00:00Z,QUICK,rtm
        2026-06-17 12:00:00Z,SLOW,rtm
        2026-06-17 13:00:00Z,SLOW,rtm

  # SPIN adds 8 MW for a quarter hour. RTD keeps 12 MW of CLEAN's attribution for one interval.
  - name: services_count_what_each_market_adds
    model: int_service_costs
    given:
      - input: ref('int_settled_awards')
        format: csv
        rows: |
          trade_date,market_run,interval_start,resource,product,award_mw,price
          2026-06-17,ifm,2026-06-17 10:00:00Z,SPIN,spin,20,5
          2026-06-17,fmm,2026-06-17 10:15:00Z,SPIN,spin,28,9
          2026-06-17,rtd,2026-06-17 10:15:00Z,SPIN,spin,28,
          2026-06-17,fmm,2026-06-17 10:00:00Z,CLEAN,ghg,12,4
          2026-06-17,rtd,2026-06-17 10:00:00Z,CLEAN,ghg,12,3
      - input: source('store', 'clean_bids')
        format: csv
        rows: |
          interval_start,resource,product,price
          2026-06-17 10:00:00Z,SPIN,spin,2
      - input: source('store', 'real_time_bids')
        format: csv
        rows: |
          interval_start,resource,product,price
          2026-06-17 10:00:00Z,CLEAN,ghg,1
    expect:
      format: csv
      rows: |
        resource,market,cost_usd
        SPIN,ifm,40
        SPIN,real_time,4
        CLEAN,real_time,1

  - name: capacity_bids_count_as_mitigated
    model: int_recovery_determinants
    given:
      - input: ref('int_operating_modes')
        format: csv
        rows: |
          trade_date,resource
          2026-06-17,G
      - input: ref('commitment_costs')
        rows: []
      - input: ref('int_day_ahead_bid_energy')
        rows: []
      - input: ref('int_real_time_bid_energy')
        rows: []
      - input: ref('int_service_costs')
        rows: []
      - input: ref('int_settled_awards')
        format: csv
        rows: |
          trade_date,market_run,interval_start,resource,product
          2026-06-17,ifm,2026-06-17 10:00:00Z,G,iru
          2026-06-17,ruc,2026-06-17 10:00:00Z,G,rcd
          2026-06-17,ruc,2026-06-17 10:00:00Z,G,proxy_rcu
      - input: source('store', 'clean_bids')
        format: csv
        rows: |
          interval_start,resource,product,price
          2026-06-17 10:00:00Z,G,iru,80
          2026-06-17 10:00:00Z,G,rcd,3
      - input: source('store', 'day_ahead_mitigated_bids')
        format: csv
        rows: |
          interval_start,resource,product,mitigated_price
          2026-06-17 10:00:00Z,G,iru,55
    expect:
      format: csv
      rows: |
        term,direction,value
        reserve_bid_price,up,55
        reliability_bid_price,down,3
