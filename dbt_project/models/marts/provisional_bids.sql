with obligations as (
    {{ with_obligations(ref('int_provisional_submitted_bids'), ref('int_provisional_energy_bids')) }}
)

{{ clean_bids('obligations') }}
