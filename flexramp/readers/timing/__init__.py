"""When a row holds, from whichever columns say so. Each such column is used, checked against the row, or refused.

`roles` tells what a heading says of time. `intervals` reads the rows of a table that has an interval_start, and
`standing` guards the other tables. `lengths` and `meters` cut a row that lasts longer into its table's intervals.
"""
