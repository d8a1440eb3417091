"""What every market shares: the network and units from their tables, and a run as rows."""
