"""A backfill in chunks, on this machine's cores or a cluster's workers."""
