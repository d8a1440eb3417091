"""A backfill in chunks: the warm-up that a chunk starts from, and the report on each seam."""
