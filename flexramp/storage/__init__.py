"""A home on disk: its Parquet partitions, what each was built from, and the marts' views."""
