"""One clearing engine for every market. A market is a list of constraint families and their parameters."""
