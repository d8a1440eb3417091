{{ metered_withdrawals('LOAD') }}
