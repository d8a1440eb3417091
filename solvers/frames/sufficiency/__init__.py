"""A BAA's own tables as the sufficiency tests' inputs, and the tests as rows."""
